//! SMT-LIB sorts. A sort is its text, with every `define-sort` expanded, and with `#` in the names of built-in sorts.

use super::lexer::{undeclared, written};
use super::{Reader, numeral_or, symbol};
use crate::prelude::*;
use crate::read::{Place, Token};

/// These bound the recursion below, and definitions that double in size.
const MAX_DEPTH: usize = 100;
const MAX_ARITY: usize = 100;
const MAX_BYTES: usize = 10_000;
/// A datatype that holds an instance of itself at larger parameters has infinitely many instances.
const MAX_DATATYPES: usize = if cfg!(test) { 300 } else { 10_000 };

/// The name, arity and text of the sorts that a script need not declare.
const BUILT_IN: [(&str, usize, &str); 4] =
    [("Bool", 0, "Bool"), ("Int", 0, "#Int"), ("Real", 0, "#Real"), ("Array", 2, "(#Array \\0\\ \\1\\)")];

/// What the name of a sort stands for.
#[derive(Clone)]
pub(super) struct Template {
    pub arity: usize,
    /// The text, with `\i\` for parameter i. No name holds a backslash.
    pub text: String,
    /// Whether the bare name stands for the text as it is, as inside a declaration of datatypes in the older syntax.
    pub may_be_bare: bool,
    pub era: usize,
}

/// The text of a sort that applies `head` to all its parameters.
pub(super) fn applied_to_parameters(head: &str, arity: usize) -> String {
    let parameters: String = (0..arity.min(MAX_ARITY)).map(|i| format!(" \\{i}\\")).collect();
    if arity == 0 { head.into() } else { format!("({head}{parameters})") }
}

/// The head of a sort's text, and then its arguments.
pub(super) fn split(text: &str) -> Vec<&str> {
    let Some(inner) = text.strip_prefix('(').and_then(|text| text.strip_suffix(')')) else { return vec![text] };
    let (mut depth, mut in_bars) = (0, false);
    let ends_piece = |c: char| {
        in_bars ^= c == '|';
        if !in_bars {
            depth += i32::from(c == '(') - i32::from(c == ')');
        }
        c == ' ' && depth == 0 && !in_bars
    };
    inner.split(ends_piece).collect()
}

/// A template with texts for its parameters.
pub(super) fn filled(template: &str, args: &[impl AsRef<str>], place: Place) -> Result<String> {
    let mut text = String::new();
    for (position, piece) in template.split('\\').enumerate() {
        // A parameter of the definition that is being read has no arguments, and stays as it is.
        match piece.parse().ok().and_then(|i: usize| args.get(i)) {
            _ if position % 2 == 0 => text += piece,
            Some(arg) => text += arg.as_ref(),
            None => text += &format!("\\{piece}\\"),
        }
        let fits = text.len() <= MAX_BYTES;
        place.limit(fits, || format!("a sort may be at most {MAX_BYTES} bytes long when written out"))?;
    }
    Ok(text)
}

impl<'a> Reader<'a, '_> {
    pub(super) fn declare_sort(&mut self) -> Result {
        let name = symbol(&mut self.tokens, "the name of a sort")?;
        let arity = numeral_or(&mut self.tokens, 0)? as usize;
        self.add_sort(name, arity, applied_to_parameters(&written(name.text), arity))
    }

    pub(super) fn define_sort(&mut self) -> Result {
        let (name, outer) = (symbol(&mut self.tokens, "the name of a sort")?, self.stack.sorts.len());
        let parameters = self.parameters()?;
        self.bind_parameters(&parameters);
        let text = self.sort_text(0)?;
        self.stack.sorts.split_off(outer);
        self.add_sort(name, parameters.len(), text)
    }

    pub(super) fn parameters(&mut self) -> Result<Vec<Token<'a>>> {
        self.list(|reader| symbol(&mut reader.tokens, "a parameter"))
    }

    /// Brings parameters into scope.
    pub(super) fn bind_parameters(&mut self, parameters: &[Token<'a>]) {
        for (i, parameter) in parameters.iter().enumerate() {
            let template = Template { arity: 0, text: format!("\\{i}\\"), may_be_bare: false, era: self.stack.era };
            self.stack.sorts.push(parameter.text, template);
        }
    }

    pub(super) fn add_sort(&mut self, name: Token<'a>, arity: usize, text: String) -> Result {
        let era = self.stack.era;
        let is_new = name.text != "Bool" && self.stack.sorts.get(name.text).last().is_none_or(|sort| sort.era != era);
        name.require(is_new, "the sort {} is declared already")?;
        name.place.limit(arity <= MAX_ARITY, || format!("a sort may have at most {MAX_ARITY} parameters"))?;
        self.terms.budget.reserve(text.len())?;
        self.stack.sorts.push(name.text, Template { arity, text, may_be_bare: false, era });
        Ok(())
    }

    pub(super) fn sort(&mut self) -> Result<Sort> {
        let place = self.tokens.next.place;
        self.sort_text(0).and_then(|text| self.sort_of_text(&text, place))
    }

    /// The text of a sort that exists.
    pub(super) fn text_of(&self, sort: Sort) -> &str {
        if sort == Sort::BOOL { "Bool" } else { self.terms.sort_name(sort) }
    }

    fn named(&mut self, text: &str) -> Result<Sort> {
        self.terms.budget.reserve(2 * text.len())?;
        Ok(if text == "Bool" { Sort::BOOL } else { self.terms.sort_named(text) })
    }

    /// The sort with this text. Each array and datatype that it reaches gets its meaning here, when it is first met.
    pub(super) fn sort_of_text(&mut self, text: &str, place: Place) -> Result<Sort> {
        let root = self.named(text)?;
        let (mut pending, mut new) = (vec![root], Vec::new());
        while let Some(sort) = pending.pop() {
            if *self.terms.kind(sort) != SortKind::Uninterpreted {
                continue;
            }
            let text = self.text_of(sort).to_owned();
            let kind = match split(&text)[..] {
                ["#Array", index, element] => SortKind::Array(self.named(index)?, self.named(element)?),
                [head, ref args @ ..] if self.datatypes.all.contains_key(head) => self.datatype(head, args, place)?,
                _ => continue,
            };
            self.terms.set_kind(sort, kind);
            pending.extend(self.terms.parts(sort));
            new.push(sort);
        }
        self.terms.check_new_sorts(&new)?.map_or(Ok(root), |fault| place.malformed(fault))
    }

    /// The instance of a datatype at these arguments.
    fn datatype(&mut self, head: &str, args: &[&str], place: Place) -> Result<SortKind> {
        self.datatypes.instances += 1;
        let fits = self.datatypes.instances <= MAX_DATATYPES;
        place.limit(fits, || format!("a script may make at most {MAX_DATATYPES} datatypes"))?;
        let constructors = self.datatypes.all[head].clone().iter().try_map(|(name, templates)| {
            self.terms.budget.reserve(size_of::<Constructor>() + name.len() + size_of::<Sort>() * templates.len())?;
            let fields = templates.iter().try_map(|template| self.named(&filled(template, args, place)?))?;
            Ok(Constructor { name: name.to_string(), fields })
        });
        constructors.map(SortKind::Datatype)
    }

    pub(super) fn sort_text(&mut self, depth: usize) -> Result<String> {
        self.terms.budget.tick()?;
        let is_applied = self.tokens.eat("(")?;
        let name = symbol(&mut self.tokens, "a sort")?;
        let built_in = BUILT_IN.iter().find(|sort| sort.0 == name.text);
        let (arity, template) = match (self.stack.sorts.get(name.text).last(), built_in) {
            (Some(template), _) if template.may_be_bare && !is_applied => (0, template.text.clone()),
            (Some(template), _) => (template.arity, template.text.clone()),
            (None, Some(&(_, arity, text))) => (arity, text.into()),
            _ => return undeclared("sort", name, self.stack.sorts.names().chain(BUILT_IN.map(|sort| sort.0))),
        };
        name.place.limit(depth <= MAX_DEPTH, || format!("a sort may be nested at most {MAX_DEPTH} deep"))?;
        let mut args = Vec::new();
        while is_applied && args.len() <= arity && !self.tokens.eat(")")? {
            args.push(self.sort_text(depth + 1)?);
        }
        if args.len() != arity {
            return name.refuse(&format!("the sort {{}} has the arity {arity}"));
        }
        filled(&template, &args, name.place)
    }
}
