//! The route of `spec/superposition.md`: what it accepts, and forgeries that it rejects.

mod accepted;
mod forger;
mod forgeries;
mod unsatisfiable;

use trigsat_check::{Error, Report};

use crate::builder::{self, assert_fails, items};

/// A saturation in text. Lists are joined by `;`, and `*` stands before a selected literal.
///
/// A lemma is `clause by 0: instance + 3: instance`. A witness is `main => lemma`.
#[derive(Clone, Default)]
struct Claim {
    order: String,
    theory: String,
    lemmas: String,
    witnesses: String,
    consequences: String,
}

fn claim(order: &str, theory: &str) -> Claim {
    Claim { order: order.into(), theory: theory.into(), ..Claim::default() }
}

fn list(text: &str, separator: char, item: impl Fn(&str) -> String) -> String {
    format!("[{}]", items(text, separator).map(item).collect::<Vec<_>>().join(", "))
}

/// `$false` is the empty clause, as in the checker's messages.
fn clause(text: &str) -> String {
    if text.trim() == "$false" { "[]".into() } else { format!("{{{}}}", text.replace('*', "")) }
}

/// The clause of a lemma, and its premises.
fn justified(text: &str) -> (String, String) {
    let (conclusion, premises) = text.split_once(" by").unwrap_or((text, ""));
    let premise = |premise: &str| {
        let (source, instance) = premise.split_once(':').unwrap();
        format!("({source}, {})", clause(instance))
    };
    (clause(conclusion), list(premises, '+', premise))
}

impl Claim {
    fn lemmas(self, text: &str) -> Claim {
        Claim { lemmas: text.into(), ..self }
    }

    fn witnesses(self, text: &str) -> Claim {
        Claim { witnesses: text.into(), ..self }
    }

    fn consequences(self, text: &str) -> Claim {
        Claim { consequences: text.into(), ..self }
    }

    fn saturation(&self) -> String {
        let theory = list(&self.theory, ';', |text| {
            let selected = items(text, '|').position(|literal| literal.starts_with('*'));
            format!("({}, {})", clause(text), selected.map_or("Maximal".into(), |at| format!("Negative({at})")))
        });
        let lemma = |text: &str| {
            let (clause, premises) = justified(text);
            format!("({clause}, {premises})")
        };
        let witnesses = list(&self.witnesses, ';', |text| {
            let (main, rest) = text.split_once("=>").unwrap();
            let (conclusion, premises) = justified(rest);
            format!("(main: {}, conclusion: {conclusion}, premises: {premises})", clause(main))
        });
        let (lemmas, consequences) = (list(&self.lemmas, ';', lemma), list(&self.consequences, ';', lemma));
        // The order comes last, so that the builder has met each of its symbols.
        format!(
            "(theory: {theory}, lemmas: {lemmas}, witnesses: {witnesses}, consequences: {consequences}, order: {})",
            builder::order(&self.order)
        )
    }

    fn answer(&self) -> String {
        format!("Superposition({})", self.saturation())
    }

    fn outcome(&self, problem: &str) -> Result<Report, Error> {
        outcome(problem, &self.answer())
    }

    /// The problem whose clauses are the theory's.
    fn own_problem(&self) -> String {
        self.theory.replace('*', "")
    }

    #[track_caller]
    fn proves(&self, problem: &str) -> Report {
        self.outcome(problem).unwrap_or_else(|error| panic!("{error}"))
    }

    #[track_caller]
    fn is_saturated(&self) -> Report {
        self.proves(&self.own_problem())
    }

    #[track_caller]
    fn fails_on(&self, problem: &str, message: &str) {
        assert_fails(self.outcome(problem), 1, message);
    }

    #[track_caller]
    fn fails(&self, message: &str) {
        self.fails_on(&self.own_problem(), message);
    }
}

/// Checks an answer, or a whole claim, in a file of version 2.
fn outcome(problem: &str, claim: &str) -> Result<Report, Error> {
    let (problem, certificate) = builder::files(problem, claim);
    builder::run(&problem, &certificate.replacen("version: 1", "version: 2", 1))
}
