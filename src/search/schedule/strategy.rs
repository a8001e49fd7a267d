//! The strategies: a kind of search, and values for its options. To add a kind, add a row to [`KINDS`].

use std::fmt;
use std::str::FromStr;

use super::cases::Cases;
use super::equality::{Axioms, Identity};
use super::guard::Guarded;
use super::herbrand::Interleaving;
use super::labels::Labels;
use super::options::{KNOBS, Options, Scope};
use super::portfolio::Shape;
use super::race::Started;
use super::saturating::Saturating;
use crate::logic::budget::{Budget, Stop};
use crate::logic::verdict::{Theory, Verdict};
use crate::logic::{ClauseSet, Terms};
use crate::search::closure::GroundClosure;
use crate::search::definitions::{ModelBased, TemplateSearch};
use crate::search::finite::DomainSearch;
use crate::search::ground::Engine;
use crate::search::ground::quantifiers::ematch::{self, Tactic};
use crate::search::ground::quantifiers::instantiate::UnderTheory;
use crate::search::guided::GuidedSearch;
use crate::search::preprocess::Preprocessed;
use crate::search::resume::Search;

/// What a strategy starts from.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a> {
    pub input: &'a ClauseSet,
    pub shape: Shape,
    /// A saturation of the non-ground clauses, if one is known.
    pub theory: Option<&'a Theory>,
    /// The same under superposition.
    pub superposed: Option<&'a Theory>,
}

impl<'a> Problem<'a> {
    /// With no saturation known.
    pub(super) fn new(terms: &Terms, input: &'a ClauseSet) -> Problem<'a> {
        Problem { input, shape: Shape::of(terms, input), theory: None, superposed: None }
    }
}

/// What a kind of search takes for granted. It could answer wrongly otherwise, so it is never started without.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Need {
    NoVariables,
    NoEquality,
    /// It can say only `sat`, and by a route that is not argued for built-in sorts.
    NoBuiltins,
    /// It sees to it itself that its model is a standard one, so the guard lets that pass.
    Builtins,
    Equality,
    Theory,
}

struct Kind {
    /// What `--strategy` calls it.
    name: &'static str,
    /// What `--stats` calls it.
    title: &'static str,
    options: Scope,
    needs: &'static [Need],
    /// No allowance pauses this, so it should take time in proportion to the input.
    start: for<'a> fn(&Options, &mut Terms, Problem<'a>, &mut Budget) -> Started<'a>,
}

const KINDS: &[Kind] = &[
    Kind {
        name: "ground",
        title: "ground search",
        options: Scope::Nothing,
        needs: &[Need::NoVariables],
        start: |_, terms, problem, budget| {
            let mut engine = Engine::for_ground_clauses(terms, problem.input);
            engine.add_all(terms, problem.input, budget)?;
            Ok(Box::new(engine))
        },
    },
    Kind {
        name: "instantiation",
        title: "triggers",
        options: Scope::Nothing,
        needs: &[Need::NoEquality, Need::Theory],
        start: |_, terms, Problem { input, theory, .. }, budget| {
            Ok(Box::new(UnderTheory::load(terms, input, theory.expect("it is needed").clone(), budget)?))
        },
    },
    Kind {
        name: "triggers",
        title: "triggers",
        options: Scope::Calculus,
        needs: &[Need::NoEquality],
        start: |options, terms, problem, _| {
            Ok(Box::new(Interleaving::new(terms, problem.input, options.recipe, options.settings.selector)))
        },
    },
    Kind {
        name: "pinned",
        title: "pinned triggers",
        options: Scope::Nothing,
        needs: &[],
        start: |options, terms, problem, budget| {
            if problem.shape.has_equality {
                return e_matching(Tactic::PINNED, options, terms, problem, budget);
            }
            Ok(Box::new(Interleaving::pinned(terms, problem.input)))
        },
    },
    Kind {
        name: "saturation",
        title: "resolution",
        options: Scope::Refutation,
        needs: &[],
        start: |options, terms, problem, budget| Ok(Box::new(Saturating::new(terms, problem.input, options, budget)?)),
    },
    Kind {
        name: "ground-closure",
        title: "closure of a ground model",
        options: Scope::Calculus,
        needs: &[Need::Equality, Need::NoBuiltins],
        start: |options, terms, Problem { input, superposed, .. }, budget| {
            Ok(Box::new(match superposed {
                Some(theory) => GroundClosure::under(terms, input, theory.clone(), budget)?,
                None => GroundClosure::new(terms, input, options.recipe, options.settings.selector),
            }))
        },
    },
    Kind {
        name: "guided",
        title: "model-guided instantiation",
        options: Scope::Nothing,
        needs: &[Need::NoEquality],
        start: |_, terms, problem, _| Ok(Box::new(GuidedSearch::new(terms, problem.input))),
    },
    Kind {
        name: "e-matching",
        title: "E-matching",
        options: Scope::Preprocessing,
        needs: &[],
        start: |options, terms, problem, budget| e_matching(Tactic::BY_TERMS, options, terms, problem, budget),
    },
    Kind {
        name: "eager-e-matching",
        title: "E-matching",
        options: Scope::Preprocessing,
        needs: &[],
        start: |options, terms, problem, budget| e_matching(Tactic::EAGER, options, terms, problem, budget),
    },
    Kind {
        name: "literal-triggers",
        title: "literal triggers",
        options: Scope::Preprocessing,
        needs: &[],
        start: |options, terms, problem, budget| e_matching(Tactic::BY_LITERALS, options, terms, problem, budget),
    },
    Kind {
        name: "forward-chaining",
        title: "forward chaining",
        options: Scope::Preprocessing,
        needs: &[Need::NoBuiltins],
        start: |options, terms, problem, budget| e_matching(Tactic::FORWARD, options, terms, problem, budget),
    },
    Kind {
        name: "patterns",
        title: "E-matching",
        options: Scope::Nothing,
        needs: &[],
        start: |options, terms, problem, budget| e_matching(Tactic::BY_PATTERNS, options, terms, problem, budget),
    },
    Kind {
        name: "cases",
        title: "E-matching by cases",
        options: Scope::Nothing,
        needs: &[],
        start: |_, terms, problem, _| Ok(Box::new(Cases::new(terms, problem))),
    },
    Kind {
        name: "finite-model",
        title: "finite model",
        options: Scope::Nothing,
        needs: &[Need::NoBuiltins],
        start: |_, _, _, _| Ok(Box::new(DomainSearch::default())),
    },
    Kind {
        name: "model-based",
        title: "model-based instantiation",
        options: Scope::Nothing,
        needs: &[],
        start: |_, _, _, _| Ok(Box::new(ModelBased::default())),
    },
    Kind {
        name: "small-domains",
        title: "model-based instantiation",
        options: Scope::Nothing,
        needs: &[],
        start: |_, _, _, _| Ok(Box::new(ModelBased::with_small_domains())),
    },
    Kind {
        name: "templates",
        title: "linear templates",
        options: Scope::Nothing,
        needs: &[],
        start: |_, _, _, _| Ok(Box::new(TemplateSearch::default())),
    },
    Kind {
        name: "labels",
        title: "superposition",
        options: Scope::Loop,
        needs: &[Need::Builtins],
        start: |options, terms, problem, budget| Ok(Box::new(Labels::new(terms, problem.input, *options, budget)?)),
    },
    Kind {
        name: "identity",
        title: "identity of terms",
        options: Scope::Nothing,
        needs: &[Need::Equality, Need::NoBuiltins],
        start: |_, terms, problem, _| Ok(Box::new(Identity::new(terms, problem.theory))),
    },
    Kind {
        name: "equality-axioms",
        title: "equality axioms",
        options: Scope::Nothing,
        needs: &[Need::Equality, Need::NoBuiltins],
        start: |_, terms, problem, budget| Ok(Box::new(Axioms::new(terms, problem.input, budget)?)),
    },
];

fn e_matching<'a>(
    tactic: Tactic,
    options: &Options,
    terms: &mut Terms,
    problem: Problem,
    budget: &mut Budget,
) -> Started<'a> {
    if options.preprocessing.changes_nothing() {
        return Ok(Box::new(ematch::load(terms, problem.input, tactic, budget)?));
    }
    let (clauses, way_back) = options.preprocessing.run(terms, problem.input, budget)?;
    let search = ematch::load(terms, &clauses, tactic, budget)?;
    Ok(Box::new(Preprocessed { search, clauses, way_back }))
}

impl Search for Engine {
    fn resume(&mut self, terms: &mut Terms, _: &ClauseSet, budget: &mut Budget) -> Result<Option<Verdict>, Stop> {
        self.verdict(terms, budget)
    }
}

/// It parses from, and displays as, `NAME[:OPTION=VALUE,...]`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Strategy {
    /// An index in [`KINDS`].
    kind: usize,
    options: Options,
}

impl Strategy {
    /// One of each kind, with the default options.
    pub(super) fn all() -> impl Iterator<Item = Strategy> {
        (0..KINDS.len()).map(|kind| Strategy { kind, options: Options::DEFAULT })
    }

    pub(super) fn named(name: &str) -> Strategy {
        Strategy::all().find(|strategy| strategy.name() == name).expect("the table has this name")
    }

    pub(super) fn name(&self) -> &'static str {
        KINDS[self.kind].name
    }

    pub(super) fn title(&self, shape: Shape) -> &'static str {
        match self.name() {
            "saturation" if self.options.preprocessing.depth > 0 => "axiom selection",
            "saturation" if shape.has_equality => "superposition",
            _ => KINDS[self.kind].title,
        }
    }

    /// Whether it has a use for a saturation of the non-ground clauses.
    pub(super) fn uses_theory(&self) -> bool {
        KINDS[self.kind].needs.contains(&Need::Theory) || self.name() == "identity"
    }

    /// What it needs and the problem lacks.
    pub(super) fn obstacle(&self, problem: Problem) -> Option<&'static str> {
        KINDS[self.kind].needs.iter().find_map(|need| match need {
            Need::NoVariables if !problem.shape.is_ground => Some("clauses without variables"),
            Need::NoEquality if problem.shape.has_equality => Some("clauses without equality"),
            Need::NoBuiltins if problem.shape.has_builtins => Some("clauses without numbers, arrays and datatypes"),
            Need::Builtins if !problem.shape.has_builtins => Some("clauses with numbers or datatypes"),
            Need::Equality if !problem.shape.has_equality => Some("clauses with equality"),
            Need::Theory if problem.theory.is_none() => Some("a saturation of the axioms, and none was found"),
            _ => None,
        })
    }

    pub(super) fn start<'a>(&self, terms: &mut Terms, problem: Problem<'a>, budget: &mut Budget) -> Started<'a> {
        assert_eq!(self.obstacle(problem), None, "the strategy {self} does not apply");
        let search = (KINDS[self.kind].start)(&self.options, terms, problem, budget)?;
        let is_guarded = problem.shape.has_builtins && !KINDS[self.kind].needs.contains(&Need::Builtins);
        Ok(if is_guarded { Box::new(Guarded(search)) } else { search })
    }
}

impl FromStr for Strategy {
    type Err = String;

    fn from_str(text: &str) -> Result<Strategy, String> {
        let (name, settings) = text.split_once(':').map_or((text, None), |(name, rest)| (name, Some(rest)));
        let Some(mut strategy) = Strategy::all().find(|strategy| strategy.name() == name) else {
            let names: Vec<&str> = KINDS.iter().map(|kind| kind.name).collect();
            return Err(format!("there is no strategy `{}`; there are {}", name.escape_debug(), names.join(", ")));
        };
        let knobs: Vec<_> = KNOBS.iter().filter(|knob| KINDS[strategy.kind].options.holds(knob.scope)).collect();
        let mut given = Vec::new();
        for setting in settings.into_iter().flat_map(|settings| settings.split(',')) {
            let (option, value) = setting.split_once('=').unwrap_or((setting, ""));
            let Some(knob) = knobs.iter().find(|knob| knob.name == option) else {
                let names: Vec<&str> = knobs.iter().map(|knob| knob.name).collect();
                let names = if names.is_empty() { "none".into() } else { names.join(", ") };
                return Err(format!("`{name}` has no option `{}`; it has {names}", option.escape_debug()));
            };
            if given.contains(&option) {
                return Err(format!("the option `{option}` is given twice"));
            }
            given.push(option);
            (knob.set)(&mut strategy.options, value)
                .map_err(|values| format!("`{option}` is {values}, and not `{}`", value.escape_debug()))?;
        }
        if strategy.options.settings.picks.iter().all(|&picks| picks == 0) {
            return Err("no queue supplies any clause; make `oldest` or `lightest` positive".into());
        }
        Ok(strategy)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.name())?;
        let changed = KNOBS.iter().filter(|knob| (knob.get)(&self.options) != (knob.get)(&Options::DEFAULT));
        for (count, knob) in changed.enumerate() {
            write!(out, "{}{}={}", if count == 0 { ':' } else { ',' }, knob.name, (knob.get)(&self.options))?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_strategy_displays_as_it_parses_but_for_defaults() {
        let text = "saturation:order=lpo,select=fewest,oldest=0,goal=3,depth=2,names=on";
        assert_eq!(text.parse::<Strategy>().unwrap().to_string(), text);
        assert_eq!("triggers:order=kbo".parse::<Strategy>().unwrap().to_string(), "triggers");
    }

    #[test]
    fn an_error_says_what_there_is() {
        for (text, part) in [
            ("Saturation", "there are ground, "),
            ("guided:order=lpo", "it has none"),
            ("triggers:split=on", "it has order, precedence, levels, select"),
            ("saturation:", "no option ``"),
            ("saturation:order", "one of kbo, lpo"),
            ("saturation:goal=-1", "from 0 to 1000"),
            ("saturation:goal=1,goal=2", "twice"),
            ("saturation:oldest=0,lightest=0", "no queue"),
        ] {
            let error = text.parse::<Strategy>().unwrap_err();
            assert!(error.contains(part), "{text}: {error}");
        }
    }
}
