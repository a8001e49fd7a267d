//! The grammar of `spec/superposition.md`, as it stands in the file. Nothing here has been checked yet.

use serde::Deserialize;

use crate::certificate::{LiteralNumber, Order, Position};

pub(super) type Literals = Box<[LiteralNumber]>;
/// A clause, and the premises that it follows from.
pub(super) type Lemma = (Literals, Box<[Premise]>);
/// The number of a source, and an instance of it.
pub(super) type Premise = (usize, Literals);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Saturation {
    pub(super) order: Order,
    pub(crate) theory: Vec<(Literals, Selection)>,
    pub(super) lemmas: Vec<Lemma>,
    pub(super) witnesses: Vec<Witness>,
    pub(super) consequences: Vec<Lemma>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
pub(crate) enum Selection {
    Maximal,
    Negative(Position),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Witness {
    pub(super) main: Literals,
    pub(super) conclusion: Literals,
    pub(super) premises: Box<[Premise]>,
}

impl Saturation {
    /// Every clause that it states, in any role.
    pub(super) fn clauses(&self) -> impl Iterator<Item = &Literals> {
        let lemmas = || self.lemmas.iter().chain(&self.consequences);
        let premises = lemmas().flat_map(|(_, premises)| premises);
        let premises = premises.chain(self.witnesses.iter().flat_map(|witness| &witness.premises));
        let stated = self.theory.iter().map(|(clause, _)| clause).chain(lemmas().map(|(clause, _)| clause));
        let inferences = self.witnesses.iter().flat_map(|witness| [&witness.main, &witness.conclusion]);
        stated.chain(inferences).chain(premises.map(|(_, instance)| instance))
    }
}
