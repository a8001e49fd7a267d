//! The sorts and symbols of a TPTP problem: those that `tff` declares, and those that are just used.

use std::collections::BTreeMap;

use super::lexer::unquoted;
use crate::prelude::*;
use crate::read::build::{self, arguments, check_arguments};
use crate::read::{Kind, Token, Tokens};

/// Each constructor copies the list of those before it.
const MAX_CONSTRUCTORS: usize = 1000;

pub(super) struct Signature {
    /// `$i`.
    pub individuals: Sort,
    pub sorts: BTreeMap<String, Sort>,
    /// With or without declarations, a name is one symbol for each arity.
    pub typed: FxHashMap<String, Vec<Head>>,
    untyped: FxHashMap<String, Vec<Head>>,
    /// The distinct objects so far, by their text with its quotes.
    objects: FxHashMap<String, Term>,
    /// Those that have a declaration, in order.
    declared_objects: Vec<Term>,
}

/// The sorts of a symbol's arguments and result, or none for a sort.
type Typing = Option<(Vec<Sort>, Sort)>;

impl Signature {
    pub fn new(terms: &mut Terms) -> Signature {
        let (sorts, typed, untyped, objects, declared_objects) = Default::default();
        Signature { individuals: terms.sort_named("$i"), sorts, typed, untyped, objects, declared_objects }
    }

    /// The symbol `name` on `args`. If it has no declaration, it gives the sort `default`.
    pub fn apply(&mut self, name: Token, args: &[Term], default: Sort, terms: &mut Terms) -> Result<Term> {
        let text = unquoted(name);
        let mut uses = self.untyped.get(&*text).into_iter().flatten();
        let used = uses.find(|&&head| arguments(terms, head).len() == args.len());
        let fits = used.is_none_or(|&head| terms.result(head) == default);
        name.require(fits, "{} is used as both a function and a predicate")?;
        let declared = self.typed.get(&*text).map_or(&[][..], Vec::as_slice);
        let fitting = declared.iter().find(|&&head| arguments(terms, head).len() == args.len());
        let head = fitting.or(declared.last()).or(used).copied().unwrap_or_else(|| {
            let head = terms.intern(Symbol::Declared(text.to_string(), vec![self.individuals; args.len()], default));
            self.untyped.entry(text.to_string()).or_default().push(head);
            head
        });
        check_arguments(terms, name, arguments(terms, head), args)?;
        terms.apply(head, args)
    }

    /// A distinct object, where it is declared with a `sort` or used. One of another sort than `$i` is a constant whose
    /// name keeps the quotes, so a name in single quotes must not spell the same.
    pub fn object(&mut self, name: Token, sort: Option<Sort>, terms: &mut Terms) -> Result<Term> {
        let known = self.objects.get(name.text).copied();
        let other_sort = sort.or(known.map(|object| terms.sort(object))).filter(|&sort| sort != self.individuals);
        let is_free = other_sort.is_none_or(|sort| *terms.kind(sort) == SortKind::Uninterpreted);
        name.require(is_free, "a distinct object must have an uninterpreted sort")?;
        let object = match other_sort {
            Some(sort) => terms.make(Symbol::Declared(name.text.into(), Vec::new(), sort), &[])?,
            None => terms.make(Symbol::Object(unquoted(name).into_owned()), &[])?,
        };
        let is_name = self.typed.get(name.text).is_some_and(|all| all.contains(&terms.head(object)));
        name.require(!is_name && known.is_none_or(|known| known == object), "{} was declared or used in another way")?;
        self.objects.insert(name.text.into(), object);
        self.declared_objects.extend(sort.map(|_| object));
        Ok(object)
    }

    /// For each sort that has declared objects, a formula that holds them all, and says that they differ.
    pub fn object_axioms(&self, terms: &mut Terms) -> Result<Vec<Term>> {
        let (mut seen, mut first) = (FxHashSet::default(), FxHashMap::default());
        let mut objects = Vec::from_iter(self.declared_objects.iter().copied().filter(|&object| seen.insert(object)));
        objects.iter().enumerate().for_each(|(i, &object)| _ = first.entry(terms.sort(object)).or_insert(i));
        objects.sort_by_key(|&object| first[&terms.sort(object)]);
        let groups = Vec::from_iter(objects.chunk_by(|&a, &b| terms.sort(a) == terms.sort(b)));
        groups.into_iter().try_map(|group| match *group {
            [only] => build::equal(terms, &[only, only]),
            _ => build::distinct(terms, group),
        })
    }

    /// The formula of a statement with the role `type`, and this subrole.
    pub fn declaration(&mut self, subrole: &str, tokens: &mut Tokens, terms: &mut Terms) -> Result {
        let (name, typing) = self.typing(tokens)?;
        let text = unquoted(name).into_owned();
        let symbol = match (name.kind, subrole, typing) {
            (Kind::Name, "" | "datatype", None) => {
                let sort = terms.sort_named(&(show::name(&text) + if subrole.is_empty() { "" } else { "#0" }));
                match self.sorts.insert(text, sort) {
                    None if !subrole.is_empty() => terms.set_kind(sort, SortKind::Datatype(Vec::new())),
                    Some(earlier) if earlier != sort => return name.refuse("this type has two roles"),
                    _ => {}
                }
                return Ok(());
            }
            (Kind::Name, "", Some((sorts, result))) => Symbol::Declared(text.clone(), sorts, result),
            (Kind::Name, "datatype_constructor", Some((fields, result))) => constructor(name, fields, result, terms)?,
            (_, "", Some((sorts, sort))) if sorts.is_empty() => return self.object(name, Some(sort), terms).map(drop),
            _ => return name.refuse("{} cannot have this type in this role"),
        };
        let head = terms.intern(symbol);
        let arity = |head| matches!(terms.symbol(head), Symbol::Declared(..)).then(|| arguments(terms, head).len());
        let is_overload = |other| arity(other).zip(arity(head)).is_some_and(|(theirs, ours)| theirs != ours);
        let rivals = self.typed.get(&text).into_iter().flatten().filter(|&&other| !is_overload(other));
        let mut earlier = self.untyped.get(&text).into_iter().flatten().chain(rivals);
        let is_object = self.objects.get(&text).is_some_and(|&object| terms.sort(object) != self.individuals);
        let is_consistent = !is_object && earlier.all(|&earlier| earlier == head);
        name.require(is_consistent, "{} was declared or used with another type")?;
        self.untyped.remove(&text);
        let overloads = self.typed.entry(text).or_default();
        if !overloads.contains(&head) {
            overloads.push(head);
        }
        Ok(())
    }

    /// `name: $tType` or `name: type`, in any number of parentheses.
    pub fn typing<'a>(&self, tokens: &mut Tokens<'a>) -> Result<(Token<'a>, Typing)> {
        let outer = opening(tokens)?;
        let name = tokens.take(&[Kind::Name, Kind::String], "the name to declare")?;
        tokens.expect(":")?;
        let mut open = opening(tokens)?;
        let typing = if tokens.eat("$tType")? { None } else { Some(self.mapping(tokens, &mut open)?) };
        if typing.is_none() && matches!(tokens.next.text, ">" | "*") {
            return name.unsupported("polymorphism");
        }
        (0..outer + open).try_for_each(|_| tokens.expect(")")).map(|()| (name, typing))
    }

    /// `a`, `a > b` or `(a * b) > c`, after `open` parentheses, of which it may close some.
    fn mapping(&self, tokens: &mut Tokens, open: &mut usize) -> Result<(Vec<Sort>, Sort)> {
        let mut sorts = Vec::new();
        while sorts.is_empty() || tokens.eat("*")? {
            sorts.push(self.sort(tokens)?);
            while *open > 0 && tokens.eat(")")? {
                *open -= 1;
            }
        }
        if sorts.len() == 1 && tokens.next.text != ">" {
            return Ok((Vec::new(), sorts[0]));
        }
        tokens.expect(">")?;
        Ok((sorts, self.sort(tokens)?))
    }

    pub fn sort(&self, tokens: &mut Tokens) -> Result<Sort> {
        let (open, Token { text, place, .. }) = (opening(tokens)?, tokens.next);
        if matches!(text, "$tType" | "!>") {
            return tokens.next.unsupported("polymorphism");
        }
        let name = tokens.take(&[Kind::Name, Kind::Keyword], "a type")?;
        (0..open).try_for_each(|_| tokens.expect(")"))?;
        match (name.kind, text, self.sorts.get(&*unquoted(name))) {
            (_, "$i" | "$iType", _) => Ok(self.individuals),
            (_, "$o" | "$oType", _) => Ok(Sort::BOOL),
            (_, "$int", _) => Ok(Sort::INT),
            (_, "$rat", _) => Ok(Sort::RAT),
            (_, "$real", _) => Ok(Sort::REAL),
            (Kind::Name, _, Some(&sort)) => Ok(sort),
            _ => place.unknown("type", text, self.sorts.keys().map(String::as_str)),
        }
    }
}

/// The symbol of a constructor, which joins its datatype unless it is there. The caller refuses a change of its type.
fn constructor(name: Token, fields: Vec<Sort>, datatype: Sort, terms: &mut Terms) -> Result<Symbol> {
    let SortKind::Datatype(mut all) = terms.kind(datatype).clone() else {
        return name.refuse("a constructor must give a datatype");
    };
    let number = all.iter().position(|known| known.name == unquoted(name)).unwrap_or(all.len());
    let fits = number < MAX_CONSTRUCTORS;
    name.place.limit(fits, || format!("a datatype may have at most {MAX_CONSTRUCTORS} constructors"))?;
    if number == all.len() {
        all.push(Constructor { name: unquoted(name).into(), fields: fields.clone() });
        terms.set_kind(datatype, SortKind::Datatype(all));
    }
    terms.budget.read_clock().map(|()| Symbol::Builtin(Operator::Constructor(number), fields, datatype))
}

/// Consumes opening parentheses, and counts them.
fn opening(tokens: &mut Tokens) -> Result<usize> {
    let mut count = 0;
    while tokens.eat("(")? {
        count += 1;
    }
    Ok(count)
}
