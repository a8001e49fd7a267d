//! Clauses from text, so that unit tests of a stage do not depend on the readers.

use super::{Clause, Lit, Sort, Term, Terms};

impl Terms {
    /// Reads a clause such as `~p(X,f(a)) | X != b`, over the sort `$i`. Variables count by first occurrence.
    pub(crate) fn parse_clause(&mut self, text: &str) -> Clause {
        let mut variables = Vec::new();
        let literals = text.split('|').map(str::trim).filter(|literal| !literal.is_empty());
        literals.map(|literal| self.parse_literal(literal, &mut variables)).collect()
    }

    /// Reads clauses that are separated by full stops.
    pub(crate) fn parse_clauses(&mut self, text: &str) -> Vec<Clause> {
        text.split('.').filter(|clause| !clause.trim().is_empty()).map(|clause| self.parse_clause(clause)).collect()
    }

    fn parse_literal<'a>(&mut self, text: &'a str, variables: &mut Vec<&'a str>) -> Lit {
        let sort = self.sort_named("$i");
        let atom = match text.split_once('=') {
            Some((left, right)) => {
                let left = self.parse_term(left.trim_end_matches('!'), sort, variables);
                let right = self.parse_term(right, sort, variables);
                self.equation(left, right)
            }
            None => self.parse_term(text.trim_start_matches('~'), Sort::BOOL, variables),
        };
        Lit::new(atom, !text.starts_with('~') && !text.contains("!="))
    }

    fn parse_term<'a>(&mut self, text: &'a str, result: Sort, variables: &mut Vec<&'a str>) -> Term {
        let (text, sort) = (text.trim(), self.sort_named("$i"));
        if text.starts_with(char::is_uppercase) {
            let known = variables.iter().position(|&name| name == text);
            variables.extend(known.is_none().then_some(text));
            return self.variable(known.unwrap_or(variables.len() - 1), sort);
        }
        let (name, inside) = text.strip_suffix(')').and_then(|call| call.split_once('(')).unwrap_or((text, ""));
        let mut depth = 0;
        let parts = inside.split_terminator(|c| {
            depth += i32::from(c == '(') - i32::from(c == ')');
            c == ',' && depth == 0
        });
        let arguments: Vec<Term> = parts.map(|part| self.parse_term(part, sort, variables)).collect();
        let symbol = self.declare(name, &vec![sort; arguments.len()], result);
        self.apply(symbol, &arguments)
    }
}
