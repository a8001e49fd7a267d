//! What a successful check verified.

use std::collections::BTreeMap;
use std::fmt;

use serde::Deserialize;

/// What was verified about a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Report {
    /// The SHA-256 that names the problem or, for a theory file, its axioms.
    pub digest: String,
    /// Whether a TPTP problem has a conjecture, which `unsat` then proves.
    pub has_conjecture: bool,
    /// What the file's own `:status` or `% Status` says of each query, counted from 0, as it is written. It is not
    /// verified, and nothing that is verified depends on it.
    pub stated: BTreeMap<usize, String>,
    /// The verified claim.
    pub claim: Claim,
}

/// The two kinds of certificate.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Claim {
    /// One entry for each query of the problem, in order.
    Answers(Vec<Query>),
    /// A saturated theory of the problem's axioms.
    Theory(Theory),
}

/// How many things of each kind were checked, such as `("steps", 40)`. They are for people to read.
pub type Counts = Vec<(&'static str, usize)>;

/// What was verified about one query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// The answer.
    pub answer: Answer,
    /// How it was shown. An unknown answer has no route.
    pub route: Option<Route>,
    /// What that took.
    pub counts: Counts,
    /// Whether the refutation never uses the conjecture, and so shows that the axioms contradict each other.
    pub contradictory_axioms: bool,
}

/// The answer to a query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Answer {
    /// The formulas have a model.
    Sat,
    /// The formulas have no model.
    Unsat,
    /// The certificate claims nothing, and gives this reason, which is not checked.
    Unknown(String),
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Unknown(_) => "unknown",
        })
    }
}

/// The argument behind an answer. It displays as a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Route {
    /// A derivation of the empty clause.
    Refutation,
    /// A saturated theory, and a ground model that satisfies all that it triggers.
    Triggers,
    /// The same, with the equality axioms.
    TriggersWithAxioms,
    /// The same, with `=` read as identity of terms.
    TriggersWithIdentity,
    /// A saturation of all clauses, without the empty one.
    Classical,
    /// The same, with the equality axioms.
    ClassicalWithAxioms,
    /// The same, with `=` read as identity of terms.
    ClassicalWithIdentity,
    /// A ground model that is consistent under congruence closure.
    Congruence,
    /// A finite model.
    Finite,
    /// A saturation by superposition, without the empty clause.
    Superposition,
    /// A ground model with the values of built-in sorts.
    Values,
    /// Definitions of the symbols, and a refutation of the negated formulas with those in place.
    Definitions,
    /// A list of formulas that ends in false, as made from another prover's proof.
    Lemmas,
}

impl Route {
    /// A short name for programs to read, such as `triggers` or `classical+axioms`.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Route::Refutation => ("refutation", "a refutation"),
            Route::Lemmas => ("lemmas", "a refutation by lemmas"),
            Route::Triggers => ("triggers", "complete triggers"),
            Route::TriggersWithAxioms => ("triggers+axioms", "complete triggers, with the equality axioms"),
            Route::TriggersWithIdentity => ("triggers+identity", "complete triggers, with = as identity of terms"),
            Route::Classical => ("classical", "classical saturation"),
            Route::ClassicalWithAxioms => ("classical+axioms", "classical saturation, with the equality axioms"),
            Route::ClassicalWithIdentity => ("classical+identity", "classical saturation, with = as identity of terms"),
            Route::Congruence => ("congruence", "a ground model under congruence closure"),
            Route::Finite => ("finite", "a finite model"),
            Route::Superposition => ("superposition", "saturation by superposition"),
            Route::Definitions => ("definitions", "a model by definitions"),
            Route::Values => ("values", "a ground model of the built-in theories"),
        }
    }
}

impl fmt::Display for Route {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.words().1)
    }
}

/// What was verified about a theory file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Theory {
    /// How it is saturated: [`Route::Triggers`], or [`Route::Superposition`] for axioms with equality.
    pub route: Route,
    /// The guarantees that it states, all of which hold.
    pub guarantees: Vec<Guarantee>,
    /// What the check took.
    pub counts: Counts,
}

impl Theory {
    /// What the verified theory file means.
    pub fn meaning(&self) -> String {
        String::from(match self.route {
            Route::Superposition => "these axioms have a model, and the saturated clauses are equivalent to theirs",
            _ => "these triggers are complete for every set of equality-free ground clauses",
        })
    }
}

/// A promise about instantiation with a theory's triggers, for any ground clauses. It displays as its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[non_exhaustive]
pub enum Guarantee {
    /// When no trigger adds anything, the clauses are satisfiable.
    Complete,
    /// It halts, as each unselected atom is below a selected one that holds its variables.
    HaltsByMaximum,
    /// It halts, as all maximal literals are selected and each atom has finitely many below it.
    HaltsByFiniteOrder,
    /// It halts, as no argument can outgrow the input.
    HaltsByBoundedArguments,
    /// The number of instances is a polynomial of this degree, by the subterm order.
    PolynomialByOrder(u32),
    /// The number of instances is a polynomial of this degree, as all arguments are subterms of the input.
    PolynomialByLocality(u32),
    /// It takes polynomial time if the ground clauses are Horn.
    HornTime,
    /// It takes polynomial time if no ground clause has over two literals.
    BinaryTime,
}

impl fmt::Display for Guarantee {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Guarantee::Complete => write!(f, "complete: a halt is an answer"),
            Guarantee::HaltsByMaximum => write!(f, "halts: each unselected literal is below a selected one"),
            Guarantee::HaltsByFiniteOrder => write!(f, "halts: each atom has finitely many below it"),
            Guarantee::HaltsByBoundedArguments => write!(f, "halts: no argument can outgrow the input"),
            Guarantee::PolynomialByOrder(d) => write!(f, "polynomially many instances, of degree {d}, by the order"),
            Guarantee::PolynomialByLocality(d) => write!(f, "polynomially many instances, of degree {d}, by locality"),
            Guarantee::HornTime => write!(f, "polynomial time on Horn ground clauses"),
            Guarantee::BinaryTime => write!(f, "polynomial time on ground clauses of at most two literals"),
        }
    }
}
