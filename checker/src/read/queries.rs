//! The queries of a problem. Each is kept as a change to the one before, so that they take no more room than the file.

use crate::prelude::*;

#[derive(Default)]
pub(crate) struct Queries {
    pub(crate) changes: Vec<Change>,
    /// The closed formulas of the last query.
    pub(crate) last: Vec<Term>,
}

pub(crate) struct Change {
    /// How many formulas at the start are those of the query before. The next one is not.
    pub(crate) kept: usize,
    pub(crate) added: Vec<Term>,
}

impl Queries {
    pub(crate) fn of(formulas: &[Term]) -> Queries {
        Queries { changes: vec![Change { kept: 0, added: formulas.to_vec() }], last: formulas.to_vec() }
    }

    /// Adds the query that has the first `known` formulas of the last one, and then the `rest`.
    pub(crate) fn push(&mut self, known: usize, rest: &[Term]) {
        let same = self.last[known..].iter().zip(rest).take_while(|(old, new)| old == new).count();
        let change = Change { kept: known + same, added: rest[same..].to_vec() };
        change.apply(&mut self.last);
        self.changes.push(change);
    }
}

impl Change {
    /// Turns the formulas of the query before into those of this one.
    pub(crate) fn apply(&self, formulas: &mut Vec<Term>) {
        formulas.truncate(self.kept);
        formulas.extend(&self.added);
    }
}
