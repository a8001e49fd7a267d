//! The grammar of `spec/certificate.md`, for reading a certificate back. Numbers here are not yet checked.

use serde::Deserialize;

use super::superposition::{Consistent, Saturation};
use crate::logic::{Number, Operator};
use crate::search::triggers::Guarantee;

pub(super) type SortNumber = usize;
pub(super) type SymbolNumber = usize;
pub(super) type TermNumber = u32;
pub(super) type StepNumber = usize;
pub(super) type Literal = i32;
pub(super) type Step = (Vec<Literal>, Rule);

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct File {
    #[serde(rename = "version")]
    _version: Version,
    #[serde(rename = "digest")]
    _digest: String,
    pub sorts: Vec<String>,
    pub symbols: Vec<Symbol>,
    pub terms: Vec<Vec<u32>>,
    pub claim: Claim,
}

/// Another version is refused before anything after it is read.
#[derive(Deserialize)]
#[serde(try_from = "u32")]
struct Version;

impl TryFrom<u32> for Version {
    type Error = String;

    fn try_from(version: u32) -> Result<Version, String> {
        (1..=super::LATEST_VERSION)
            .contains(&version)
            .then_some(Version)
            .ok_or(format!("version {version} is not supported"))
    }
}

#[derive(Deserialize)]
pub(super) enum Symbol {
    Declared(String, Vec<SortNumber>, SortNumber),
    Fresh(String, Vec<SortNumber>, SortNumber),
    Object(String),
    Variable(u32, SortNumber),
    True,
    False,
    Not,
    And,
    Or,
    Iff,
    Ite(SortNumber),
    Equal(SortNumber),
    Distinct(SortNumber),
    Forall,
    Exists,
    Holds,
    Builtin(Operator, Vec<SortNumber>, SortNumber),
}

#[derive(Deserialize)]
pub(super) enum Claim {
    Answers(Vec<Query>),
    Theory(Box<Theory>),
    Script { alone: Vec<Query>, sharing: Vec<super::import_sharing::WrittenTurn> },
    Consistent(Box<Consistent>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Query {
    pub formulas: Vec<TermNumber>,
    pub quantified: Naming,
    pub ground: Naming,
    pub answer: Answer,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Naming {
    pub named: Vec<TermNumber>,
    pub fresh: Vec<SymbolNumber>,
}

#[derive(Deserialize)]
pub(super) enum Answer {
    Unknown(String),
    Unsat(Vec<Step>),
    Saturated(Box<Saturated>),
    Congruence(Vec<Literal>),
    Finite(Finite),
    Values(Values),
    Definitions(Box<super::definitions::WrittenDefinitions>),
    Superposition(Box<Saturation>),
    Lemmas(Vec<super::lemmas::WrittenLemma>),
}

#[derive(Deserialize)]
pub(super) enum Rule {
    Input,
    Instance(StepNumber),
    Propagation(Vec<StepNumber>),
    Congruence(Vec<StepNumber>),
    Component,
    Split(StepNumber, StepNumber),
    Case,
    Builtin(Lemma),
}

#[derive(Deserialize)]
pub(super) enum Lemma {
    Farkas(Vec<Number>),
    Ring,
    Axiom(TermNumber),
    Cycle(Vec<(TermNumber, TermNumber)>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Values {
    pub sizes: Vec<(SortNumber, u32)>,
    pub tables: Vec<(SymbolNumber, Vec<Vec<TermNumber>>, TermNumber)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Saturated {
    pub equality: Equality,
    pub steps: Vec<Step>,
    pub order: Order,
    pub theory: Vec<Selected>,
    pub route: Route,
}

#[derive(Deserialize)]
pub(super) enum Equality {
    Absent,
    Axioms,
    Identity(Vec<(TermNumber, TermNumber)>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) enum Route {
    Triggers { ground: Vec<StepNumber>, instances: Vec<Vec<u32>>, model: Vec<Literal> },
    Classical,
}

/// The triggers and the witnesses follow from the selection and the order, so they are passed over.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Selected {
    pub step: StepNumber,
    pub selection: Vec<usize>,
    #[serde(rename = "triggers")]
    _triggers: Vec<usize>,
    #[serde(rename = "covers")]
    _covers: Vec<usize>,
    #[serde(rename = "dominates")]
    _dominates: Vec<(usize, usize)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Order {
    pub kind: OrderKind,
    pub variable_weight: u32,
    pub symbols: Vec<(SymbolNumber, u32, u32)>,
}

#[derive(Clone, Copy, Deserialize)]
pub(super) enum OrderKind {
    KnuthBendix,
    Path,
    Subterm,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Finite {
    pub sizes: Vec<(SortNumber, u32)>,
    pub tables: Vec<(SymbolNumber, Vec<u32>)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Theory {
    pub formulas: Vec<TermNumber>,
    pub naming: Naming,
    pub steps: Vec<Step>,
    pub order: Order,
    pub theory: Vec<Selected>,
    pub ground: Vec<StepNumber>,
    pub guarantees: Vec<Guarantee>,
}
