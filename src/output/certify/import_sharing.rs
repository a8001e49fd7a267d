//! Reads back the queries that share their context, each with its whole evidence; see `spec/shared-queries.md`.

use rustc_hash::FxHashSet;
use serde::Deserialize;

use super::format;
use super::import::{Checked, Query, Tables};
use crate::logic::verdict::{Equality, Route, Saturated, Verdict};
use crate::logic::{Derivation, Lit, StepId};

/// What `sharing` writes for one query.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct WrittenTurn {
    #[serde(rename = "keep")]
    kept_frames: usize,
    #[serde(rename = "frames")]
    new_frames: Vec<WrittenFrame>,
    #[serde(rename = "evidence")]
    verdict: WrittenVerdict,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct WrittenFrame {
    formulas: Vec<format::TermNumber>,
    quantified: format::Naming,
    ground: format::Naming,
}

/// A verdict, without what earlier turns have written.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
enum WrittenVerdict {
    /// One that leaves nothing out.
    Whole(Box<format::Answer>),
    /// The last model, changed.
    Amended { dropped: Vec<format::Literal>, added: Vec<format::Literal> },
    /// The end of a refutation, which continues the one derivation of all turns.
    Steps(Vec<format::Step>),
}

impl Tables<'_> {
    pub(super) fn turns(&self, turns: &[WrittenTurn]) -> Checked<Vec<Query>> {
        let (mut formulas, mut frames, mut queries) = (Vec::new(), Vec::new(), Vec::new());
        let (mut steps, mut last_model) = (Derivation::default(), None);
        for turn in turns {
            frames.truncate(turn.kept_frames);
            formulas.truncate(frames.last().map_or(0, |&(end, _)| end));
            for frame in &turn.new_frames {
                formulas.extend(self.term_list(&frame.formulas)?);
                frames.push((formulas.len(), [self.naming(&frame.quantified)?, self.naming(&frame.ground)?]));
            }
            let mut verdict = match &turn.verdict {
                WrittenVerdict::Steps(more) => {
                    steps = self.extended(steps, more)?;
                    let last = steps.steps.len().checked_sub(1).ok_or("a refutation has no step")?;
                    let mut refutation = steps.clone();
                    refutation.trim(&[StepId::new(last)]);
                    Ok(Verdict::Unsat(refutation))
                }
                WrittenVerdict::Whole(answer) => self.answer(answer)?,
                WrittenVerdict::Amended { dropped, added } => {
                    let mut verdict: Verdict = last_model.take().ok_or("there is no earlier model to amend")?;
                    let dropped: FxHashSet<Lit> = self.literals(dropped)?.into_iter().collect();
                    if let Some(model) = model_of(&mut verdict) {
                        model.retain(|literal| !dropped.contains(literal));
                        model.extend(self.literals(added)?);
                    }
                    Ok(verdict)
                }
            };
            if let Ok(verdict) = &mut verdict
                && model_of(verdict).is_some()
            {
                last_model = Some(verdict.clone());
            }
            let mut earlier_frames = frames.clone();
            let (_, [quantified, ground]) = earlier_frames.pop().unwrap_or_default();
            queries.push(Query { formulas: formulas.clone(), earlier_frames, quantified, ground, verdict });
        }
        Ok(queries)
    }
}

/// The literals of a model that may be amended.
fn model_of(verdict: &mut Verdict) -> Option<&mut Vec<Lit>> {
    match verdict {
        Verdict::Congruence(literals) => Some(literals),
        Verdict::Saturated(saturated) => match &mut **saturated {
            Saturated { equality: Equality::Absent, route: Route::Triggers { model, .. }, .. } => {
                Some(&mut model.literals)
            }
            _ => None,
        },
        _ => None,
    }
}
