//! The SHA-256 that names a problem, as `spec/formulas.md` defines it. It sees only the formulas, so layout,
//! comments and encoding do not change it.

use rustc_hash::FxHashMap;
use sha2::{Digest, Sha256};

use crate::error::Result;
use crate::terms::{Head, Symbol, Term, Terms};

pub(crate) fn digest<Q: AsRef<[Term]>>(terms: &Terms, queries: &[Q]) -> Result<String> {
    let mut writer =
        Writer { terms, hash: Sha256::new(), heads: FxHashMap::default(), numbers: vec![None; terms.len()], count: 0 };
    for query in queries {
        for &formula in query.as_ref() {
            terms.budget.tick()?;
            for term in terms.subterms([formula], |term| writer.numbers[term.index()].is_none())? {
                writer.term(term);
            }
            writer.hash.update("F");
            writer.reference(formula);
        }
        writer.hash.update("Q");
    }
    Ok(writer.hash.finalize().iter().map(|byte| format!("{byte:02x}")).collect())
}

struct Writer<'a> {
    terms: &'a Terms,
    hash: Sha256,
    /// The numbers of the symbols and terms that have a record, and the count of those terms.
    heads: FxHashMap<Head, usize>,
    numbers: Vec<Option<u32>>,
    count: u32,
}

impl Writer<'_> {
    fn term(&mut self, term: Term) {
        let (head, args) = (self.terms.head(term), self.terms.args(term));
        if !self.heads.contains_key(&head) {
            self.heads.insert(head, self.heads.len());
            self.symbol(self.terms.symbol(head));
        }
        self.hash.update("T");
        self.number(self.heads[&head]);
        self.number(args.len());
        args.iter().for_each(|&arg| self.reference(arg));
        self.numbers[term.index()] = Some(self.count);
        self.count += 1;
    }

    fn symbol(&mut self, symbol: &Symbol) {
        let (name, sorts) = match symbol {
            Symbol::Declared(name, args, result) => (name.clone(), [args, &[*result][..]].concat()),
            Symbol::Object(name) => (name.clone(), Vec::new()),
            Symbol::Variable(number, sort) => (number.to_string(), vec![*sort]),
            Symbol::Ite(sort) | Symbol::Equal(sort) | Symbol::Distinct(sort) => (String::new(), vec![*sort]),
            _ => (String::new(), Vec::new()),
        };
        self.hash.update("S");
        self.string(format!("{symbol:?}").split('(').next().unwrap_or_default());
        self.string(&name);
        self.number(sorts.len());
        sorts.into_iter().for_each(|sort| self.string(self.terms.sort_name(sort)));
    }

    fn reference(&mut self, term: Term) {
        self.hash.update(self.numbers[term.index()].expect("a term's record precedes its uses").to_le_bytes());
    }

    fn string(&mut self, text: &str) {
        self.number(text.len());
        self.hash.update(text);
    }

    fn number(&mut self, number: usize) {
        self.hash.update((number as u32).to_le_bytes());
    }
}
