//! `sat` by a ground model: tables that define a standard structure, in which each input clause has a true literal.

use super::evaluate::{Structure, truth};
use crate::certificate::Values;
use crate::prelude::*;

pub(crate) fn check(terms: &mut Terms, tables: &Tables, input: &[Clause], claim: &Values) -> Result<Counts> {
    tables.require_version_2("Values")?;
    let mut structure = Structure::default();
    for &(sort, size) in &claim.sizes {
        let sort = tables.sort(sort)?;
        let is_first = structure.sizes.insert(sort, size.into()).is_none();
        require_free_sort(terms, sort, is_first && size > 0)?;
    }
    // The tables come into force together, so no value rests on another symbol's.
    let (mut rows, mut defaults) = (Vec::new(), FxHashMap::default());
    for (symbol, table, default) in &claim.tables {
        let head = tables.head(*symbol)?;
        for row in table.iter().rev() {
            let mut args = row.iter().try_map(|&entry| structure.value(terms, tables.term(entry)?))?;
            let value = args.pop().filter(|&value| terms.sort(value) == terms.result(head));
            require!(value.is_some(), Model, "a row of {} ends in no value of its sort", show::symbol(terms, head));
            let on_values = terms.apply(head, &args).map_err(|error| error.at("a row of a table"))?;
            rows.extend(value.map(|value| (on_values, value)));
        }
        let default = structure.value(terms, tables.term(*default)?)?;
        let fits = terms.sort(default) == terms.result(head);
        require!(fits, Model, "the default {} has the wrong sort", show::term(terms, default));
        require!(defaults.insert(head, default).is_none(), Model, "{} has two tables", show::symbol(terms, head));
    }
    let counts = vec![("tables", defaults.len()), ("table entries", rows.len())];
    (structure.rows, structure.defaults) = (rows.into_iter().collect(), defaults);
    for clause in input {
        let ground = Vec::from_iter(clause.iter().filter(|literal| terms.is_ground(literal.atom())));
        let truths = ground.iter().try_map(|l| Ok(structure.value(terms, l.atom())? == truth(l.is_positive())))?;
        let holds = truths.contains(&true);
        require!(holds, Model, "no ground literal of the input clause {} is true", show::clause(terms, clause));
    }
    Ok(counts)
}

/// A model may choose the domain of an uninterpreted sort, once, and of no other sort.
pub(super) fn require_free_sort(terms: &Terms, sort: Sort, is_one_choice: bool) -> Result {
    let (name, is_free) = (|| show::sort(terms, sort), *terms.kind(sort) == SortKind::Uninterpreted);
    require!(is_free, Model, "the sort {} is built in, and has its domain", name());
    require!(is_one_choice, Model, "the sort {} must be given one domain, which is not empty", name());
    Ok(())
}
