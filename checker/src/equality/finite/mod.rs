//! `sat` by a finite model: domains that are not empty, total tables, and every input clause true in them.

mod search;

use crate::certificate::Finite;
use crate::prelude::*;

/// A domain takes a few bytes to claim, and long to walk. One over this size must be borne out by the tables.
const SMALL: usize = 1024;

#[derive(Default)]
struct Model<'a> {
    /// By sort. One that is not listed has 0.
    sizes: Vec<u32>,
    /// By symbol. One that is not listed has an empty table.
    tables: Vec<&'a [u32]>,
    /// For each listed symbol, the mean of its entries. For a predicate that is the share of the true ones, which steers
    /// the search.
    densities: FxHashMap<Head, f64>,
    /// By term: its value when it was last evaluated or, for a variable, assigned.
    values: Vec<u32>,
}

pub(crate) fn check(terms: &mut Terms, tables: &Tables, input: &[Clause], claim: &Finite) -> Result<Counts> {
    let mut model = Model { sizes: vec![2], values: vec![0; terms.len()], ..Model::default() };
    let total: usize = claim.tables.iter().map(|(_, entries)| entries.len()).sum();
    for &(sort, size) in &claim.sizes {
        model.add_domain(terms, tables.sort(sort)?, size, total.max(SMALL))?;
    }
    let mut objects = FxHashSet::default();
    for (symbol, entries) in &claim.tables {
        let head = tables.head(*symbol)?;
        model.add_table(terms, head, entries)?;
        let is_apart = !matches!(terms.symbol(head), Symbol::Object(_)) || objects.insert(entries[0]);
        require!(is_apart, Model, "{} has the value of another distinct object", show::symbol(terms, head));
    }
    for term in terms.subterms(all_atoms(input), |_| true)? {
        model.size(terms, terms.sort(term))?;
        let is_known = terms.top(term).arguments().is_none() || model.densities.contains_key(&terms.head(term));
        require!(is_known, Model, "{} has no table", show::symbol(terms, terms.head(term)));
        if terms.is_ground(term) {
            model.evaluate(terms, term);
        }
    }
    for clause in input {
        terms.scratch(|terms| search::check(terms, &mut model, clause))?;
    }
    let elements = claim.sizes.iter().map(|&(_, size)| size as usize).sum();
    Ok(vec![("elements", elements), ("table entries", total)])
}

impl<'a> Model<'a> {
    fn add_domain(&mut self, terms: &Terms, sort: Sort, size: u32, most: usize) -> Result {
        require!(sort != Sort::BOOL, Model, "Bool is given a size, and always has two values");
        let name = show::sort(terms, sort);
        require!(size > 0, Model, "the domain of {name} is empty");
        require!(self.size(terms, sort).is_err(), Model, "{name} has two sizes");
        limit(size as usize <= most, || format!("the domain of {name} has over {most} elements"))?;
        self.sizes.resize(self.sizes.len().max(sort.index() + 1), 0);
        self.sizes[sort.index()] = size;
        Ok(())
    }

    fn add_table(&mut self, terms: &Terms, head: Head, entries: &'a [u32]) -> Result {
        let name = || show::symbol(terms, head);
        let args = terms.symbol(head).arguments().ok_or_else(|| rejection!(Model, "{} cannot have a table", name()))?;
        require!(!self.densities.contains_key(&head), Model, "{} has two tables", name());
        let sizes = args.iter().try_map(|&sort| Ok(self.size(terms, sort)? as usize))?;
        let tuples = sizes.into_iter().fold(1, usize::saturating_mul);
        require!(entries.len() == tuples, Model, "the table of {} does not have one value for each tuple", name());
        let size = self.size(terms, terms.result(head))?;
        require!(entries.iter().all(|&value| value < size), Model, "the table of {} leaves its domain", name());
        self.densities.insert(head, entries.iter().map(|&value| f64::from(value)).sum::<f64>() / tuples as f64);
        self.tables.resize(self.tables.len().max(head.index() + 1), &[]);
        self.tables[head.index()] = entries;
        Ok(())
    }

    fn size(&self, terms: &Terms, sort: Sort) -> Result<u32> {
        let size = self.sizes.get(sort.index()).copied().filter(|&size| size > 0);
        size.ok_or_else(|| rejection!(Model, "the sort {} has no size", show::sort(terms, sort)))
    }

    /// Gives a term that is no variable its value, from those of its arguments.
    fn evaluate(&mut self, terms: &Terms, term: Term) {
        let (args, value) = (terms.args(term), |arg: &Term| self.values[arg.index()]);
        self.values[term.index()] = match terms.top(term) {
            Symbol::True => 1,
            Symbol::False => 0,
            Symbol::Holds => value(&args[0]),
            Symbol::Equal(_) => u32::from(value(&args[0]) == value(&args[1])),
            Symbol::Distinct(_) => u32::from(FxHashSet::from_iter(args.iter().map(value)).len() == args.len()),
            _ => {
                let size = |arg: &Term| self.sizes[terms.sort(*arg).index()] as usize;
                let row = args.iter().fold(0, |row, arg| row * size(arg) + value(arg) as usize);
                self.tables[terms.head(term).index()][row]
            }
        };
    }

    fn is_true(&self, literal: Literal) -> bool {
        self.values[literal.atom().index()] == u32::from(literal.is_positive())
    }
}
