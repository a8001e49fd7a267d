//! Terms, formulas and clauses in TPTP syntax, for messages. No verdict depends on this module.
//!
//! A term may be exponentially large as a tree, so the text is cut off at a fixed length. Each level of recursion
//! writes something first, which bounds the depth too.

use crate::prelude::*;

const MAX_BYTES: usize = 600;

pub(crate) fn term(terms: &Terms, term: Term) -> String {
    clause(terms, &[Literal::new(term, true)])
}

pub(crate) fn clause(terms: &Terms, clause: &[Literal]) -> String {
    let mut text = String::from(if clause.is_empty() { "$false" } else { "" });
    for (position, literal) in clause.iter().enumerate().take(MAX_BYTES) {
        text += if position == 0 { "" } else { " | " };
        write(terms, literal.atom(), literal.is_positive(), &mut text);
    }
    clipped(&text, MAX_BYTES)
}

pub(crate) fn symbol(terms: &Terms, head: Head) -> String {
    let constructors = terms.constructors(terms.result(head));
    let text = match terms.symbol(head) {
        Symbol::Declared(text, ..) | Symbol::Fresh(text, ..) => name(text),
        Symbol::Object(text) => quoted(text, '"'),
        Symbol::Variable(number, _) => format!("X{number}"),
        Symbol::Builtin(Operator::Number(text), ..) => text.clone(),
        &Symbol::Builtin(Operator::Constructor(c), ..) if c < constructors.len() => name(&constructors[c].name),
        Symbol::Builtin(operator, ..) => format!("${operator:?}").to_lowercase(),
        other => format!("${}", other.kind().to_lowercase()),
    };
    clipped(&text, MAX_BYTES)
}

pub(crate) fn sort(terms: &Terms, sort: Sort) -> String {
    clipped(if sort == Sort::BOOL { "Bool" } else { terms.sort_name(sort) }, MAX_BYTES)
}

/// The start of a user's text, on one line, with nothing that a terminal would obey.
pub(crate) fn clipped(text: &str, bytes: usize) -> String {
    let start = &text[..text.floor_char_boundary(bytes)];
    start.replace(char::is_control, " ") + if start.len() < text.len() { "..." } else { "" }
}

/// A name as TPTP writes it: bare if it is a lower word, and otherwise in single quotes.
pub(crate) fn name(name: &str) -> String {
    let is_word = name.bytes().all(|b| b.is_ascii_alphanumeric() || b == b'_');
    if is_word && name.starts_with(|c: char| c.is_ascii_lowercase()) { name.into() } else { quoted(name, '\'') }
}

fn quoted(name: &str, quote: char) -> String {
    format!("{quote}{}{quote}", name.replace('\\', "\\\\").replace(quote, &format!("\\{quote}")))
}

/// Appends a term, or else its negation.
fn write(terms: &Terms, term: Term, is_positive: bool, text: &mut String) {
    let (args, sign) = (terms.args(term), if is_positive { " = " } else { " != " });
    *text += if is_positive || matches!(terms.top(term), Symbol::Equal(_)) { "" } else { "~" };
    let (open, separator, close): (&str, &str, &str) = match terms.top(term) {
        _ if text.len() > MAX_BYTES => return,
        Symbol::Not => return write(terms, args[0], false, text),
        Symbol::And => ("(", " & ", ")"),
        Symbol::Or => ("(", " | ", ")"),
        Symbol::Iff => ("(", " <=> ", ")"),
        // Only equations between Booleans can nest directly, and those must write something first.
        Symbol::Equal(Sort::BOOL) => ("(", sign, ")"),
        Symbol::Equal(_) => ("", sign, ""),
        Symbol::Forall => ("![", &after_variable(terms, args[0]), ""),
        Symbol::Exists => ("?[", &after_variable(terms, args[0]), ""),
        _ if args.is_empty() => return text.push_str(&symbol(terms, terms.head(term))),
        _ => (&(symbol(terms, terms.head(term)) + "("), ",", ")"),
    };
    for (position, &arg) in args.iter().enumerate().take(MAX_BYTES) {
        *text += if position == 0 { open } else { separator };
        write(terms, arg, true, text);
    }
    *text += close;
}

fn after_variable(terms: &Terms, variable: Term) -> String {
    match terms.sort_name(terms.sort(variable)) {
        "$i" => "]: ".into(),
        "" => ": $o]: ".into(),
        sort => format!(": {sort}]: "),
    }
}
