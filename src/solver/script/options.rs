//! `set-option` and `get-option`.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use super::Response;
use crate::logic::budget::SECOND;

/// The values that an option may take.
#[derive(Clone, Copy)]
enum Kind {
    Boolean,
    Numeral,
    OneOf(&'static [&'static str]),
}

/// The work that one unit of `:rlimit` stands for. Z3 gets through a few million of those in a second.
const WORK_PER_RESOURCE: u64 = 25;
/// A client that turns off Z3's search for models expects a goal that fails to end in `unknown`, even with no limit.
const WORK_WITHOUT_MODELS: u64 = 5 * SECOND;

const STDOUT: &str = "\"stdout\"";
const STDERR: &str = "\"stderr\"";

/// The supported options, with their defaults. Models and cores can always be asked for, and nothing is random, so
/// most are only remembered.
const OPTIONS: [(&str, Kind, &str); 16] = [
    (":print-success", Kind::Boolean, "false"),
    (":global-declarations", Kind::Boolean, "false"),
    (":produce-models", Kind::Boolean, "true"),
    (":produce-assignments", Kind::Boolean, "true"),
    (":produce-assertions", Kind::Boolean, "true"),
    (":produce-unsat-cores", Kind::Boolean, "true"),
    (":produce-unsat-assumptions", Kind::Boolean, "true"),
    (":interactive-mode", Kind::Boolean, "true"),
    (":incremental", Kind::Boolean, "true"),
    (":random-seed", Kind::Numeral, "0"),
    (":verbosity", Kind::Numeral, "0"),
    (":timeout", Kind::Numeral, "0"),
    (":tlimit-per", Kind::Numeral, "0"),
    (":rlimit", Kind::Numeral, "0"),
    (":regular-output-channel", Kind::OneOf(&[STDOUT]), STDOUT),
    (":diagnostic-output-channel", Kind::OneOf(&[STDOUT, STDERR]), STDERR),
];

/// What the command line says of a script.
#[derive(Clone, Default)]
pub(crate) struct Setup {
    /// Whether to answer as Z3 does, where that is not what the standard says.
    pub is_z3: bool,
    /// When the time of the whole script is over.
    pub end: Option<Instant>,
    /// The `:rlimit` until the script sets its own.
    pub rlimit: u64,
}

pub(super) struct Options {
    pub setup: Setup,
    values: BTreeMap<&'static str, String>,
    /// Whether Z3's `:smt.mbqi` has been turned off. Z3 then instantiates by patterns alone, and its clients rely on that:
    /// Dafny's axioms contradict each other otherwise, so every program would be proved.
    pub only_patterns: bool,
}

impl Options {
    pub(super) fn new(setup: Setup) -> Options {
        let values = OPTIONS.iter().map(|&(keyword, _, default)| (keyword, default.into())).collect();
        Options { setup, values, only_patterns: false }
    }

    pub(super) fn set(&mut self, keyword: &str, value: String) -> Response {
        // Z3 ignores the case of an option's name, and Boogie sends `:TIMEOUT`.
        let keyword = if self.setup.is_z3 { &keyword.to_ascii_lowercase() } else { keyword };
        let response = self.set_known(keyword, &value);
        if self.setup.is_z3 && keyword == ":smt.mbqi" {
            self.only_patterns = value == "false";
        }
        // Z3 takes its own options in silence, and its clients treat any response as an error.
        if self.setup.is_z3 && matches!(response, Response::Unsupported) { Response::Success } else { response }
    }

    fn set_known(&mut self, keyword: &str, value: &str) -> Response {
        let Some(&(keyword, kind, _)) = OPTIONS.iter().find(|option| option.0 == keyword) else {
            return Response::Unsupported;
        };
        match kind {
            Kind::Boolean if value.parse::<bool>().is_err() => {
                Response::Error(format!("{keyword} takes true or false"))
            }
            Kind::Numeral if value.parse::<u64>().is_err() => Response::Error(format!("{keyword} takes a numeral")),
            Kind::OneOf(allowed) if !allowed.contains(&value) => Response::Unsupported,
            _ => {
                self.values.insert(keyword, value.into());
                Response::Success
            }
        }
    }

    pub(super) fn get(&self, keyword: &str) -> Response {
        self.values.get(keyword).cloned().map_or(Response::Unsupported, Response::Text)
    }

    /// Restores the defaults. As in Z3, the options that a client's protocol rests on stay as they are.
    pub(super) fn reset(&mut self) {
        let protocol = [":print-success", ":diagnostic-output-channel"];
        let others = OPTIONS.iter().filter(|(keyword, ..)| !protocol.contains(keyword));
        self.values.extend(others.map(|&(keyword, _, default)| (keyword, default.into())));
    }

    pub(super) fn print_success(&self) -> bool {
        self.values[":print-success"] == "true"
    }

    pub(super) fn quiet(&self) -> bool {
        self.values[":diagnostic-output-channel"] == STDOUT
    }

    /// The script's own limit on a search. Z3's and cvc5's options count milliseconds, and 0 is no limit.
    pub(super) fn timeout(&self) -> Option<Duration> {
        let asked = [":timeout", ":tlimit-per"].into_iter().filter_map(|keyword| self.values[keyword].parse().ok());
        let left = self.setup.end.map(|end| end.saturating_duration_since(Instant::now()));
        asked.filter(|&count| count > 0).map(Duration::from_millis).chain(left).min()
    }

    /// The most counted work for a search. Unlike a time limit, it gives the same answers on any machine.
    pub(super) fn work(&self) -> Option<u64> {
        let rlimit =
            [self.values[":rlimit"].parse().unwrap_or(0), self.setup.rlimit].into_iter().find(|&count| count > 0);
        let by_default = (self.only_patterns && self.timeout().is_none()).then_some(WORK_WITHOUT_MODELS);
        rlimit.map(|count| count.saturating_mul(WORK_PER_RESOURCE)).or(by_default)
    }

    /// Whether the time of the whole script is over.
    pub(super) fn has_ended(&self) -> bool {
        self.setup.end.is_some_and(|end| Instant::now() >= end)
    }
}
