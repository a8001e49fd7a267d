//! The grammar of `spec/certificate.md`, as it stands in the file. Nothing here has been checked yet.
//!
//! Sorts, symbols, terms and literals are numbers in the file's own tables. `Tables` turns them into the checker's.

mod load;
mod tables;

use serde::Deserialize;

use crate::prelude::*;
use crate::report::Guarantee;
use crate::superposition::grammar::Saturation;
pub(crate) use load::load;
pub(crate) use tables::Tables;

#[derive(Clone, Copy, Deserialize)]
#[serde(transparent)]
pub(crate) struct SymbolNumber(u32);

#[derive(Clone, Copy, Deserialize)]
#[serde(transparent)]
pub(crate) struct TermNumber(pub(crate) u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash, Deserialize)]
#[serde(transparent)]
pub(crate) struct LiteralNumber(i32);

pub(crate) type StepNumber = u32;
/// The number of a symbol or of a theory clause, and then those of terms.
pub(crate) type Row = Box<[u32]>;
pub(crate) type Position = usize;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct File {
    #[serde(deserialize_with = "load::version")]
    version: u64,
    pub(crate) digest: String,
    sorts: Vec<String>,
    symbols: Vec<Symbol>,
    terms: Vec<Row>,
    pub(crate) claim: Claim,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Claim {
    Answers(Vec<Query>),
    Theory(Box<Theory>),
    Consistent(Box<Consistent>),
    Script { alone: Vec<Query>, sharing: Vec<Turn> },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Query {
    pub(crate) formulas: Vec<TermNumber>,
    pub(crate) quantified: Naming,
    pub(crate) ground: Naming,
    pub(crate) answer: Answer,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Turn {
    pub(crate) keep: usize,
    pub(crate) frames: Vec<Frame>,
    pub(crate) evidence: Evidence,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Frame {
    pub(crate) formulas: Vec<TermNumber>,
    pub(crate) quantified: Naming,
    pub(crate) ground: Naming,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Evidence {
    Steps(Vec<Step>),
    Whole(Box<Answer>),
    Amended { dropped: FxHashSet<LiteralNumber>, added: Vec<LiteralNumber> },
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Naming {
    named: Vec<TermNumber>,
    fresh: Vec<SymbolNumber>,
}

#[derive(Deserialize)]
pub(crate) enum Answer {
    Unknown(String),
    Unsat(Vec<Step>),
    Saturated(Saturated),
    Congruence(Vec<LiteralNumber>),
    Finite(Finite),
    Lemmas(Vec<Justified>),
    Superposition(Box<Saturation>),
    Values(Values),
    Definitions(Box<Definitions>),
}

pub(crate) type Justified = (TermNumber, Reason);

#[derive(Deserialize)]
pub(crate) enum Reason {
    Given,
    Follows(Vec<u32>, Refutation),
    Definition,
    Choice(TermNumber),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Refutation {
    pub(crate) quantified: Naming,
    pub(crate) ground: Naming,
    pub(crate) steps: Vec<Step>,
}

pub(crate) type Step = (Box<[LiteralNumber]>, Rule);

#[derive(Deserialize)]
pub(crate) enum Rule {
    Input,
    Instance(StepNumber),
    Propagation(Box<[StepNumber]>),
    Congruence(Box<[StepNumber]>),
    Component,
    Split(StepNumber, StepNumber),
    Case,
    Builtin(Box<Lemma>),
}

impl Rule {
    /// The steps that it uses. Every rule is listed, so that a new one cannot be forgotten.
    pub(crate) fn premises(&self) -> Vec<StepNumber> {
        match *self {
            Rule::Instance(premise) => vec![premise],
            Rule::Propagation(ref hints) | Rule::Congruence(ref hints) => hints.to_vec(),
            Rule::Split(premise, component) => vec![premise, component],
            Rule::Input | Rule::Component | Rule::Case | Rule::Builtin(_) => Vec::new(),
        }
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Definitions {
    pub(crate) subject: Subject,
    pub(crate) domains: Vec<(Sort, Domain)>,
    pub(crate) symbols: Vec<(SymbolNumber, TermNumber)>,
    pub(crate) refutation: Refutation,
}

#[derive(Deserialize)]
pub(crate) enum Subject {
    Formulas,
    Clauses,
}

#[derive(Clone, Copy, Deserialize)]
pub(crate) enum Domain {
    Finite(u32),
    Numbers(Sort),
}

#[derive(Deserialize)]
pub(crate) enum Lemma {
    Farkas(Vec<String>),
    Ring,
    Axiom(TermNumber),
    Cycle(Vec<(TermNumber, TermNumber)>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Values {
    pub(crate) sizes: Vec<(Sort, u32)>,
    pub(crate) tables: Vec<(SymbolNumber, Vec<Vec<TermNumber>>, TermNumber)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Saturated {
    pub(crate) equality: Equality,
    pub(crate) steps: Vec<Step>,
    pub(crate) order: Order,
    pub(crate) theory: Vec<Selected>,
    pub(crate) route: Route,
}

#[derive(Deserialize)]
pub(crate) enum Equality {
    Absent,
    Axioms,
    Identity(Vec<(TermNumber, TermNumber)>),
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) enum Route {
    Triggers { ground: Vec<StepNumber>, instances: Vec<Row>, model: Vec<LiteralNumber> },
    Classical,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Selected {
    pub(crate) step: StepNumber,
    pub(crate) selection: Vec<Position>,
    pub(crate) triggers: Vec<Position>,
    pub(crate) covers: Vec<Position>,
    pub(crate) dominates: Vec<(Position, Position)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Order {
    pub(crate) kind: OrderKind,
    pub(crate) variable_weight: u32,
    pub(crate) symbols: Vec<(SymbolNumber, u32, u32)>,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
pub(crate) enum OrderKind {
    KnuthBendix,
    Path,
    Subterm,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Finite {
    pub(crate) sizes: Vec<(Sort, u32)>,
    pub(crate) tables: Vec<(SymbolNumber, Vec<u32>)>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Theory {
    pub(crate) formulas: Vec<TermNumber>,
    pub(crate) naming: Naming,
    pub(crate) steps: Vec<Step>,
    pub(crate) order: Order,
    pub(crate) theory: Vec<Selected>,
    pub(crate) ground: Vec<StepNumber>,
    pub(crate) guarantees: Vec<Guarantee>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Consistent {
    pub(crate) formulas: Vec<TermNumber>,
    pub(crate) naming: Naming,
    pub(crate) steps: Vec<Step>,
    pub(crate) saturation: Saturation,
}
