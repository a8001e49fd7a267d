//! The SHA-256 that names a problem, as `spec/formulas.md` defines it. It sees only the formulas, so layout,
//! comments and encoding do not change it.

use sha2::{Digest, Sha256};

use crate::prelude::*;
use crate::read::Queries;

const NO_NUMBER: u32 = u32::MAX;

/// The first `alone` queries are written in full, and the others as changes.
pub(crate) fn digest(terms: &Terms, queries: &Queries, alone: usize) -> Result<String> {
    let mut hash = Sha256::new();
    let (mut symbols, mut numbers, mut count) = (FxHashMap::default(), vec![NO_NUMBER; terms.len()], 0);
    let (mut query, mut sorts) = (Vec::new(), Vec::new());
    for (index, change) in queries.changes.iter().enumerate() {
        change.apply(&mut query);
        if index >= alone {
            record(&mut hash, "K", &[change.kept as u32]);
        }
        for &formula in if index < alone { &query } else { &change.added } {
            for term in terms.subterms([formula], |term| numbers[term.index()] == NO_NUMBER)? {
                let (args, next) = (terms.args(term), symbols.len() as u32);
                let symbol = *symbols.entry(terms.head(term)).or_insert(next);
                if symbol == next {
                    sorts.extend(symbol_record(&mut hash, terms, terms.top(term).clone()));
                }
                record(&mut hash, "T", &[symbol, args.len() as u32]);
                args.iter().for_each(|arg| record(&mut hash, "", &[numbers[arg.index()]]));
                (numbers[term.index()], count) = (count, count + 1);
            }
            record(&mut hash, "F", &[numbers[formula.index()]]);
        }
        record(&mut hash, "Q", &[]);
    }
    datatype_records(&mut hash, terms, sorts)?;
    Ok(hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

/// Writes the record of a symbol, and gives the sorts in it.
fn symbol_record(hash: &mut Sha256, terms: &Terms, mut symbol: Symbol) -> Vec<Sort> {
    let name = match &symbol {
        Symbol::Builtin(operator, ..) => format!("{operator:?}"),
        Symbol::Declared(name, ..) | Symbol::Object(name) => name.clone(),
        Symbol::Variable(number, _) => number.to_string(),
        _ => String::new(),
    };
    strings(hash, "S", &[&symbol.kind(), &name]);
    let sorts = Vec::from_iter(symbol.sorts().into_iter().map(|sort| *sort));
    sort_names(hash, terms, &sorts);
    sorts
}

/// What the formulas mean also depends on the constructors that they do not hold.
fn datatype_records(hash: &mut Sha256, terms: &Terms, sorts: Vec<Sort>) -> Result {
    let mut datatypes = Vec::from_iter(terms.reachable_sorts(sorts)?);
    datatypes.retain(|&sort| !terms.constructors(sort).is_empty());
    datatypes.sort_by_key(|&sort| terms.sort_name(sort));
    for sort in datatypes {
        strings(hash, "D", &[terms.sort_name(sort)]);
        record(hash, "", &[terms.constructors(sort).len() as u32]);
        for constructor in terms.constructors(sort) {
            strings(hash, "", &[&constructor.name]);
            sort_names(hash, terms, &constructor.fields);
        }
    }
    Ok(())
}

fn sort_names(hash: &mut Sha256, terms: &Terms, sorts: &[Sort]) {
    record(hash, "", &[sorts.len() as u32]);
    sorts.iter().for_each(|&sort| strings(hash, "", &[terms.sort_name(sort)]));
}

fn record(hash: &mut Sha256, letter: &str, numbers: &[u32]) {
    hash.update(letter);
    numbers.iter().for_each(|number| hash.update(number.to_le_bytes()));
}

fn strings(hash: &mut Sha256, letter: &str, texts: &[&str]) {
    hash.update(letter);
    texts.iter().for_each(|text| hash.update([&(text.len() as u32).to_le_bytes(), text.as_bytes()].concat()));
}
