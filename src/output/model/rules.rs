//! What a saturation by superposition says of its model: rewrite rules, and ground facts in the user's symbols.

use rustc_hash::FxHashMap;

use super::Fact;
use super::facts::is_informative;
use crate::logic::closed::Closed;
use crate::logic::{Op, Sort, Term, Terms};

/// The rules among some facts, in lines that begin with `comment`. `show` writes a term in the user's language.
pub(super) fn listing(facts: &[Fact], comment: &str, show: impl Fn(Term) -> String) -> String {
    let mut text = String::new();
    for fact in facts {
        let &Fact::Rule { left, right, is_oriented } = fact else { continue };
        if text.is_empty() {
            text = format!("{comment} Terms that these rules rewrite to one normal form are equal in the model.\n");
        }
        let (arrow, remark) = if is_oriented { ("->", "") } else { ("<->", ", towards the smaller term") };
        let rule = format!("{} {arrow} {}", show(left), show(right)).replace(char::is_control, " ");
        text += &format!("{comment}   {rule}{remark}\n");
    }
    text
}

/// The theory's ground units, as far as the user's symbols can say them, and then its rules.
pub(super) fn facts(terms: &Terms, closed: &Closed) -> Vec<Fact> {
    let names = names(terms, closed);
    let units = closed.theory.iter().filter_map(|(clause, _)| <[_; 1]>::try_from(&clause[..]).ok());
    let facts = units.filter(|[unit]| is_informative(terms, unit.atom())).filter_map(|[unit]| {
        let Some((s, t)) = terms.as_equation(unit.atom()) else {
            return Some(Fact::Literal(unit.with_atom(*names.get(&unit.atom())?)));
        };
        let (&s, &t) = (names.get(&s)?, names.get(&t)?);
        (s != t).then_some(if unit.is_positive() { Fact::Equation(s, t) } else { Fact::Difference(s, t) })
    });
    let rules = closed.equations(terms).filter(|rule| terms.sort(rule.left) != Sort::BOOL);
    let rules = rules.map(|rule| Fact::Rule { left: rule.left, right: rule.right, is_oriented: rule.is_oriented });
    facts.chain(rules).collect()
}

/// For ground terms and atoms, a smallest one in the user's symbols that has the same value. A ground model is stated over constants
/// of the solver's own, so each of the user's terms is followed through the ground rules to see what it can name.
fn names(terms: &Terms, closed: &Closed) -> FxHashMap<Term, Term> {
    let ground_rules = closed.equations(terms).filter(|rule| rule.is_oriented && terms.is_ground(rule.left));
    let results: FxHashMap<Term, Term> = ground_rules.map(|rule| (rule.left, rule.right)).collect();
    let (mut names, mut values) = (FxHashMap::default(), FxHashMap::<Term, Term>::default());
    // A term comes after its arguments, and the user's terms come before those that the search has built.
    for term in (0..terms.len()).map(Term::new) {
        if !matches!(terms.head_op(term), Op::Declared(_) | Op::Object(..) | Op::True | Op::False) {
            continue;
        }
        let arguments: Option<Vec<Term>> = terms.args(term).iter().map(|part| values.get(part).copied()).collect();
        let Some(arguments) = arguments else { continue };
        names.entry(term).or_insert(term);
        let start = terms.find(terms.head(term), &arguments).unwrap_or(term);
        for value in std::iter::successors(Some(start), |value| results.get(value).copied()) {
            let name = names.entry(value).or_insert(term);
            if terms.size(term) < terms.size(*name) {
                *name = term;
            }
            values.insert(term, value);
        }
    }
    names
}
