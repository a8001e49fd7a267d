//! A solver for quantified first-order formulas whose every answer comes with a certificate.
//!
//! Get a [`Problem`] from a TPTP or SMT-LIB file, from text, or from a [`Builder`], and call [`Problem::solve`]. You need
//! not trust the answer: the crate `trigsat-check`, which shares no code with this one, verifies the certificate
//! against the problem's text.
//!
//! A strict order in which everything has a successor has only infinite models:
//!
//! ```
//! use trigsat::{Answer, Builder, Options, Sort, Term, Variable};
//!
//! let mut builder = Builder::new();
//! let point = builder.sort("Point");
//! let before = builder.function("before", &[&point, &point], &Sort::bool());
//! let [x, y, z] = [(); 3].map(|()| builder.variable(&point));
//! let less = |a: &Variable, b: &Variable| before.apply([a.term(), b.term()]);
//! builder.assert(Term::forall(&[&x], !less(&x, &x)));
//! builder.assert(Term::forall(&[&x, &y, &z], Term::and([less(&x, &y), less(&y, &z)]).implies(less(&x, &z))));
//! builder.assert(Term::forall(&[&x], Term::exists(&[&y], less(&x, &y))));
//! let problem = builder.build()?;
//!
//! let mut options = Options::default();
//! options.timeout = Some(std::time::Duration::from_secs(60));
//! let solution = problem.solve(&options);
//! assert_eq!(solution.answers(), [Answer::Sat]);
//!
//! let certificate = solution.certificate().ok_or("no query")?;
//! let source = trigsat_check::Source::Bytes { bytes: problem.text().as_bytes(), folder: ".".as_ref() };
//! let report = trigsat_check::check(source, certificate.as_bytes(), &Default::default())?;
//! let trigsat_check::Claim::Answers(queries) = report.claim else { panic!("a theory file") };
//! assert_eq!(queries[0].answer, trigsat_check::Answer::Sat);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod api;
mod audit;
mod batch;
mod budget;
mod certify;
mod child;
mod clausify;
#[doc(hidden)]
pub mod cli;
mod equality;
mod explain;
mod finite;
mod ground;
mod guided;
mod logic;
mod markup;
mod model;
mod read;
mod saturate;
mod schedule;
mod script;
mod session;
mod triggers;
mod verdict;

pub use api::{Builder, Function, Options, Problem, Solution, Sort, Term, Variable};
pub use read::{Diagnostic, Format};
pub use session::Answer;
