//! Declarations of datatypes, in both syntaxes, and what their constructors, selectors and patterns stand for.

use std::rc::Rc;

use super::lexer::written;
use super::sorts::{applied_to_parameters, filled, split};
use super::{Function, Identifier, Reader, Template, numeral_or, symbol};
use crate::prelude::*;
use crate::read::build::widened;
use crate::read::{BYTES_PER_NAME, Token, code};

/// The name of each constructor, and the templates of the sorts of its fields.
type Declaration<'a> = Rc<[(&'a str, Vec<String>)]>;

/// No command removes a datatype, since its sorts may be in a query.
#[derive(Default)]
pub(super) struct Datatypes<'a> {
    /// Every datatype so far, by the head of its text.
    pub all: FxHashMap<String, Declaration<'a>>,
    /// The number that the last datatype of each name got, and the count of the sorts that are datatypes.
    numbers: FxHashMap<&'a str, usize>,
    pub instances: usize,
}

/// A datatype's name, its parameters, and the token at which its constructors start.
type Outline<'a> = (Token<'a>, Rc<[Token<'a>]>, Token<'a>);

/// A constructor, or with a `field` one of its selectors, at any instance of its datatype.
#[derive(Clone)]
pub(super) struct Member {
    /// The template of the datatype.
    datatype: Rc<str>,
    constructor: usize,
    field: Option<usize>,
}

/// The cases of a `match` that have been read.
pub(super) struct Match<'a> {
    pub start: Token<'a>,
    pub subject: Term,
    pub tests: Vec<Term>,
    pub bodies: Vec<Term>,
}

impl<'a> Reader<'a, '_> {
    /// A field may use a name that comes later, so the constructors are skipped until all names are declared.
    pub(super) fn declare_datatypes(&mut self, command: Token) -> Result {
        let (outlines, is_old) = self.outlines(command)?;
        let (end, mut templates) = (self.tokens.next, Vec::new());
        for (name, parameters, _) in &outlines {
            // A name that is declared again, after a `pop`, is another datatype.
            let earlier = self.datatypes.numbers.entry(name.text).and_modify(|count| *count += 1).or_default();
            templates.push(applied_to_parameters(&format!("{}#{earlier}", written(name.text)), parameters.len()));
            self.add_sort(*name, parameters.len(), templates[templates.len() - 1].clone())?;
        }
        let outer = self.stack.sorts.len();
        for ((name, parameters, _), text) in outlines.iter().zip(templates.clone()).filter(|_| is_old) {
            let (arity, era) = (parameters.len(), self.stack.era);
            self.stack.sorts.push(name.text, Template { arity, text, may_be_bare: true, era });
        }
        for ((_, parameters, start), template) in outlines.iter().zip(&templates) {
            self.tokens.next = *start;
            self.constructors(parameters, template.as_str().into())?;
        }
        self.stack.sorts.split_off(outer);
        self.tokens.next = end;
        let mut without_parameters = templates.iter().filter(|template| !template.contains('\\'));
        without_parameters.try_for_each(|template| self.sort_of_text(template, command.place).map(drop))
    }

    /// The datatypes of a command, and whether it has the older syntax: `(parameter ...) ((name constructor ...) ...)`.
    fn outlines(&mut self, command: Token) -> Result<(Vec<Outline<'a>>, bool)> {
        let sort_name = |reader: &mut Self| symbol(&mut reader.tokens, "the name of a sort");
        if command.text == "declare-datatype" {
            return Ok((vec![sort_name(self).and_then(|name| self.outline(name, None))?], false));
        }
        let start = self.tokens.next;
        let is_old = self.tokens.eat("(")? && self.tokens.next.text != "(";
        self.tokens.next = start;
        if is_old {
            let shared: Rc<[Token]> = self.parameters()?.into();
            let outline = |reader: &mut Self| Ok((sort_name(reader)?, shared.clone(), reader.skip_constructors()?));
            return Ok((self.list(|reader| reader.enclosed(outline))?, true));
        }
        let names = self.list(|reader| reader.enclosed(|r| Ok((sort_name(r)?, numeral_or(&mut r.tokens, 0)?))))?;
        Ok((self.enclosed(|r| names.into_iter().try_map(|(name, arity)| r.outline(name, Some(arity))))?, false))
    }

    /// `(constructor ...)`, or `(par (parameter ...) (constructor ...))`.
    fn outline(&mut self, name: Token<'a>, arity: Option<u32>) -> Result<Outline<'a>> {
        let (parameters, start) = self.enclosed(|reader| match reader.tokens.eat("par")? {
            true => Ok((reader.parameters()?, reader.enclosed(Self::skip_constructors)?)),
            false => Ok((Vec::new(), reader.skip_constructors()?)),
        })?;
        let arity = arity.map_or(parameters.len(), |arity| arity as usize);
        name.require(parameters.len() == arity, &format!("the sort {{}} has the arity {arity}"))?;
        Ok((name, parameters.into(), start))
    }

    fn skip_constructors(&mut self) -> Result<Token<'a>> {
        let start = self.tokens.next;
        self.skip(usize::MAX).map(|()| start)
    }

    fn constructors(&mut self, parameters: &[Token<'a>], datatype: Rc<str>) -> Result {
        let (outer, mut constructors, mut seen) = (self.stack.sorts.len(), Vec::new(), FxHashSet::default());
        self.bind_parameters(parameters);
        while !self.tokens.eat(")")? {
            let (is_list, constructor, mut fields) = (self.tokens.eat("(")?, constructors.len(), Vec::new());
            let member = |field| Member { datatype: Rc::clone(&datatype), constructor, field };
            let name = self.member(member(None), &mut seen)?;
            while is_list && !self.tokens.eat(")")? {
                let field = self.enclosed(|r| r.member(member(Some(fields.len())), &mut seen).and(r.sort_text(0)))?;
                self.terms.budget.reserve(field.len())?;
                fields.push(field);
            }
            constructors.push((name, fields));
        }
        self.stack.sorts.split_off(outer);
        self.datatypes.all.insert(split(&datatype)[0].into(), constructors.into());
        Ok(())
    }

    /// Reads the name of a constructor or a selector, and declares it.
    fn member(&mut self, member: Member, seen: &mut FxHashSet<(&'a str, bool)>) -> Result<&'a str> {
        let name = symbol(&mut self.tokens, "the name of a constructor or a selector")?;
        name.require(seen.insert((name.text, member.field.is_some())), "this datatype has {} already")?;
        self.stack.functions.push(name.text, (Function::Member(member), self.stack.era));
        self.terms.budget.reserve(BYTES_PER_NAME).map(|()| name.text)
    }

    /// The symbol of a member at the instance that `as` or the arguments call for, if there is one.
    pub(super) fn instance(&mut self, member: &Member, identifier: Identifier, args: &[Term]) -> Result<Option<Head>> {
        let family = split(&member.datatype)[0];
        let sort = match (member.field, identifier.sort, args.first()) {
            (Some(_), _, None) => return Ok(None),
            (Some(_), _, Some(&value)) => self.terms.sort(value),
            (None, Some(sort), _) => sort,
            (None, None, _) => {
                let Some(text) = self.inferred(member, args, identifier.name)? else { return Ok(None) };
                self.sort_of_text(&text, identifier.name.place)?
            }
        };
        if split(self.text_of(sort))[0] != family {
            return Ok(None);
        }
        let (c, fields) = (member.constructor, &self.terms.constructors(sort)[member.constructor].fields);
        Ok(Some(self.terms.intern(match member.field {
            Some(field) => Symbol::Builtin(Operator::Selector(c, field), vec![sort], fields[field]),
            None => Symbol::Builtin(Operator::Constructor(c), fields.clone(), sort),
        })))
    }

    /// The instance that the arguments of a constructor suggest. The caller checks that they fit it.
    fn inferred(&self, member: &Member, args: &[Term], name: Token) -> Result<Option<String>> {
        let pieces = split(&member.datatype);
        let fields = self.datatypes.all[pieces[0]][member.constructor].1.iter().map(String::as_str);
        let mut pending = Vec::from_iter(fields.zip(args.iter().map(|&arg| self.text_of(self.terms.sort(arg)))));
        let mut found = FxHashMap::default();
        while let Some((template, text)) = pending.pop() {
            self.terms.budget.tick()?;
            let text = if self.stack.has_only_reals && text == "#Int" { "#Real" } else { text };
            if !template.starts_with('\\') {
                pending.extend(split(template).into_iter().zip(split(text)).skip(1));
            } else if text == "#Real" || !found.contains_key(template) {
                found.insert(template, text);
            }
        }
        let parameters: Option<Vec<&&str>> = pieces[1..].iter().map(|parameter| found.get(parameter)).collect();
        parameters.map(|parameters| filled(&member.datatype, &parameters, name.place)).transpose()
    }

    /// Elsewhere `_` begins an indexed identifier.
    fn name_in_pattern(&mut self, what: &str) -> Result<Token<'a>> {
        if self.tokens.next.text == "_" { self.tokens.advance() } else { symbol(&mut self.tokens, what) }
    }

    /// Reads `(pattern`, binds its variables, and gives its test.
    pub(super) fn pattern(&mut self, subject: Term) -> Result<Term> {
        self.tokens.expect("(")?;
        let is_list = self.tokens.eat("(")?;
        let name = self.name_in_pattern("a pattern")?;
        let constructors = self.terms.constructors(self.terms.sort(subject));
        if !is_list && !constructors.iter().any(|c| c.name == name.text && c.fields.is_empty()) {
            self.bound.push(name.text, subject);
            return Ok(Term::TRUE);
        }
        let constructor = constructor(self.terms, name, subject)?;
        for field in self.terms.selections(constructor, subject)? {
            let variable = self.name_in_pattern("a variable for each field")?;
            self.bound.push(variable.text, field);
        }
        self.tokens.expect_if(is_list, ")").and_then(|()| self.terms.tester(constructor, subject))
    }
}

/// The number of the constructor of this name, in the sort of `value`.
pub(super) fn constructor(terms: &Terms, name: Token, value: Term) -> Result<usize> {
    let sort = terms.sort(value);
    let fault = || format!("the sort {} has no constructor {}", show::sort(terms, sort), code(name.text));
    terms.constructors(sort).iter().position(|c| c.name == name.text).map_or_else(|| name.place.malformed(fault()), Ok)
}

impl Match<'_> {
    /// The last case needs no test, since the patterns cover every constructor.
    pub(super) fn term(self, terms: &mut Terms) -> Result<Term> {
        let (count, tests) = (terms.constructors(terms.sort(self.subject)).len(), FxHashSet::from_iter(&self.tests));
        let is_covered = count > 0 && (tests.len() >= count || tests.contains(&Term::TRUE));
        self.start.require(is_covered, "`match` needs a datatype, and a case for each of its constructors")?;
        let sort = super::theories::common_sort(terms, &self.bodies);
        let bodies = widened(terms, self.start, &vec![sort; self.bodies.len()], &self.bodies)?;
        let mut cases = self.tests.into_iter().zip(bodies).rev();
        let last = cases.next().expect("a datatype has a constructor").1;
        cases.try_fold(last, |rest, (test, body)| terms.make(Symbol::Ite(sort), &[test, body, rest]))
    }
}
