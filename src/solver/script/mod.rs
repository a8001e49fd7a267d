//! Runs an SMT-LIB script, and answers each command as it arrives; see `spec/smtlib.md`.

mod defined;
mod input;
mod labels;
mod loss;
mod options;
mod requests;
mod state;
mod values;

use std::io::{self, Write};
use std::time::{Duration, Instant};

use input::Input;
use loss::Loss;
use options::Options;
pub(crate) use options::Setup;
pub(crate) use state::State;

use crate::input::read::smtlib::{Command, Next, Written};
use crate::input::read::{Assertion, Diagnostic, ReadError, Source};
use crate::logic::budget::Stop;
use crate::output::model::smt_string;
use crate::solver::session::{Answer, Session, Solved};

/// The release of Z3 whose ways the Z3 mode follows. Its clients choose their options by it.
pub(crate) const Z3_VERSION: &str = "4.8.12";

/// Hears what the standard's responses do not tell.
pub(crate) trait Observer {
    /// Called before a `check-sat` has its response, with the script up to there.
    fn reached(&mut self, session: &Session, script: &str, answer: Answer);

    /// Called once a `check-sat` has its response. What is written to `out` follows that.
    fn answered(&mut self, answered: Answered, out: &mut dyn Write) -> io::Result<()>;

    /// Called for each fault in the input, unless the script has asked for quiet.
    fn diagnostic(&mut self, diagnostic: &Diagnostic);
}

pub(crate) struct Answered<'a> {
    pub session: &'a Session,
    pub assertions: &'a [Assertion],
    pub solved: &'a Solved,
    /// The script has turned diagnostics away from standard error. Such a client may never read from there.
    pub quiet: bool,
}

/// How a script ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Finished,
    /// A command was malformed, or the input could not be read.
    Malformed,
    /// The time or memory ran out while reading. The response was one `unknown`, for the query to come.
    Stopped(Stop),
}

enum Response {
    Success,
    Unsupported,
    Text(String),
    Error(String),
}

struct Runner<'a> {
    source: &'a mut Source,
    session: &'a mut Session,
    out: &'a mut dyn Write,
    observer: &'a mut dyn Observer,
    state: State,
    input: Input,
    options: Options,
    loss: Option<Loss>,
}

/// The session's clock must be running. An error is one of `out`.
pub(crate) fn run(
    source: &mut Source,
    session: &mut Session,
    setup: Setup,
    out: &mut dyn Write,
    observer: &mut dyn Observer,
) -> io::Result<Ending> {
    let (input, options) = (Input::new(session), Options::new(setup));
    Runner { source, session, out, observer, state: State::default(), input, options, loss: None }.run()
}

impl Runner<'_> {
    fn run(&mut self) -> io::Result<Ending> {
        let mut ending = Ending::Finished;
        loop {
            match self.input.next(self.source, &mut self.state.script, self.session) {
                Ok(Next::End) => return Ok(ending),
                Ok(Next::Command(Command::Exit)) => return self.respond(Response::Success).map(|()| ending),
                Ok(Next::Command(command)) => {
                    self.execute(command)?;
                    // Z3 ends at its `-T:`. Otherwise each query that is left is answered `unknown`.
                    if self.is_over() {
                        return Ok(ending);
                    }
                }
                Ok(Next::Unanswerable(diagnostic)) => self.complain(&diagnostic)?,
                Ok(Next::Malformed(diagnostic)) if self.input.has_more() => {
                    self.complain(&diagnostic)?;
                    self.pass_over(&diagnostic);
                    ending = Ending::Malformed;
                }
                Ok(Next::Malformed(diagnostic)) | Err(ReadError::Invalid(diagnostic)) => {
                    return self.complain(&diagnostic).map(|()| Ending::Malformed);
                }
                Err(ReadError::Stopped(stop)) => {
                    self.respond(Response::Text(Answer::Unknown.to_string()))?;
                    return Ok(if ending == Ending::Finished { Ending::Stopped(stop) } else { ending });
                }
            }
        }
    }

    fn execute(&mut self, command: Command) -> io::Result<()> {
        let response = match command {
            Command::Done | Command::Exit => Response::Success,
            Command::StackChanged => {
                self.state.note_change();
                self.loss.take_if(|loss| self.state.script.levels() < loss.level);
                Response::Success
            }
            Command::Reset | Command::ResetAssertions => {
                self.state.note_change();
                self.loss = None;
                if command == Command::Reset {
                    self.options.reset();
                }
                Response::Success
            }
            Command::CheckSat(assumptions) => return self.check_sat(assumptions),
            Command::SetOption { keyword, value } => self.options.set(&keyword, value),
            Command::Get(request) => self.answer(request).unwrap_or_else(Response::Error),
            // Z3 prints the string's contents, where the standard keeps its quotes.
            Command::Echo(text) if self.options.setup.is_z3 => {
                Response::Text(text[1..text.len() - 1].replace("\"\"", "\""))
            }
            Command::Echo(text) => Response::Text(text),
        };
        self.respond(response)
    }

    fn check_sat(&mut self, assumptions: Vec<Written>) -> io::Result<()> {
        self.state.last = None;
        if self.loss.is_some() {
            return self.respond(Response::Text(Answer::Unknown.to_string()));
        }
        self.session.settings.work = self.options.work();
        self.session.settings.only_patterns = self.options.only_patterns;
        let answer = self.state.check(self.session, assumptions, self.options.timeout());
        // A client may end this process as soon as it has the answer, so what is to be kept of it comes first.
        self.observer.reached(self.session, &self.source.text()[..self.state.script.position], answer);
        self.respond(Response::Text(if self.is_over() { "timeout".into() } else { answer.to_string() }))?;
        if let Some(last) = &self.state.last {
            let (assertions, quiet) = (self.state.query(), self.options.quiet());
            self.observer
                .answered(Answered { session: self.session, assertions, solved: &last.solved, quiet }, self.out)?;
        }
        self.input.restart_clock(self.session);
        self.out.flush()
    }

    fn is_over(&self) -> bool {
        self.options.setup.is_z3 && self.options.has_ended() && self.state.last_with(Answer::Unknown).is_ok()
    }

    /// Goes on after a malformed command of a pipe.
    fn pass_over(&mut self, diagnostic: &Diagnostic) {
        let text = self.input.pass_over(self.source, &mut self.state.script);
        let Some(level) = loss::level(text, self.state.script.levels()) else {
            self.state.last.take_if(|_| text.contains("check-sat"));
            return;
        };
        self.state.last = None;
        if self.loss.as_ref().is_none_or(|loss| level < loss.level) {
            self.loss = Some(Loss { level, line: diagnostic.position().map_or(0, |(line, _)| line) });
        }
    }

    fn complain(&mut self, diagnostic: &Diagnostic) -> io::Result<()> {
        if !self.options.quiet() {
            self.observer.diagnostic(diagnostic);
        }
        self.respond(Response::Error(diagnostic.summary()))
    }

    fn respond(&mut self, response: Response) -> io::Result<()> {
        let text = match response {
            Response::Success if !self.options.print_success() => return Ok(()),
            Response::Success => "success".into(),
            Response::Unsupported => "unsupported".into(),
            Response::Text(text) => text,
            Response::Error(message) => format!("(error {})", smt_string(&message)),
        };
        self.out.write_all((text + "\n").as_bytes())?;
        self.out.flush()
    }
}

/// Brings the deadline forward, if this much time from now is less than what is left.
fn shorten(session: &mut Session, limit: Option<Duration>) {
    let deadline = &mut session.settings.cutoff.deadline;
    *deadline = limit.and_then(|limit| Instant::now().checked_add(limit)).into_iter().chain(*deadline).min();
}
