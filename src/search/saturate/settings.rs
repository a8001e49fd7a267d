//! The choices that make one saturation strategy differ from another. `spec/schedule.md` has their names.

use crate::logic::inference::Rules;

/// What the inferences are, and so what a saturated set proves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Calculus {
    /// Resolution on valid selections, with ground clauses kept apart. The selections are complete triggers.
    Triggers,
    /// Ordered resolution with selection on all clauses. A saturated set is satisfiable.
    Classical,
    /// Resolution and superposition. A saturated set has a model in which `=` is equality.
    Superposition,
}

/// Which literals of a clause take part in inferences.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selector {
    /// Maximal literals, a negative one if there is one.
    Maximal,
    /// Negative literals wherever there are any, as in hyperresolution.
    Negative,
    /// A negative literal, unless one positive literal is the only maximal one and also the largest.
    Guarded,
    /// Whichever complete choice has the fewest partners so far.
    Lookahead,
    /// The smallest ground negative literal, or else the negative literal whose sides differ most in size.
    Ground,
    /// Just the largest literal. This and those below are incomplete, so only a refutation counts.
    Largest,
    /// Just the largest negative equation, or else the largest literal.
    Disequation,
    /// Just the literal with the most symbols that are not variables.
    Specific,
    /// Just the literal with the fewest partners so far.
    Fewest,
}

impl Selector {
    /// Whether it selects a negative literal or else all maximal ones.
    pub(crate) fn is_complete(self) -> bool {
        !matches!(self, Selector::Largest | Selector::Disequation | Selector::Specific | Selector::Fewest)
    }
}

/// Which clauses simplify others.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Loop {
    /// Only processed clauses, which makes a new clause cheap.
    Discount,
    /// Waiting clauses too, which keeps the set small.
    Otter,
}

/// When a clause is split into variable-disjoint components, which are then tried one case at a time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Splitting {
    Off,
    /// When it begins to simplify others.
    On,
    /// As soon as it is derived.
    Early,
}

/// Whether the axioms are kept from having inferences among themselves, so that every conclusion rests on the goal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Support {
    Off,
    On,
    /// And every literal of an axiom is selected.
    AllLiterals,
}

/// An order on the waiting clauses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Queue {
    Oldest,
    Lightest,
    /// The lightest when the goal's symbols and descendants are made cheap.
    NearestGoal,
    /// The lightest when a symbol weighs more the further it is from the goal.
    Relevant,
    /// The lightest when each positive literal but one, and each assumed case, makes a clause dearer.
    Definite,
    /// The lightest when a repeated subterm is cheap.
    Shared,
    /// The one that a small network finds most like the clauses of other problems' proofs.
    Learned,
}

impl Queue {
    pub(crate) const ALL: [Queue; 7] = [
        Queue::Oldest,
        Queue::Lightest,
        Queue::NearestGoal,
        Queue::Relevant,
        Queue::Definite,
        Queue::Shared,
        Queue::Learned,
    ];
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Settings {
    pub calculus: Calculus,
    pub selector: Selector,
    pub simplifiers: Loop,
    /// By [`Queue`]: how many given clauses it supplies in one round. Some queue supplies one.
    pub picks: [u32; Queue::ALL.len()],
    /// What a variable weighs in the queues, where a symbol weighs 3. General clauses tend to be the useful ones.
    pub variable_weight: u32,
    /// About this many clauses may wait for each that has been given. With 0, only memory limits them.
    pub horizon: u32,
    /// A conclusion that is larger than its premises may have this many symbols more than the largest clause of the goal.
    /// With 0 there is no such limit.
    pub growth: u32,
    pub splitting: Splitting,
    pub support: Support,
    /// Also resolve all literals of a clause, or all but one, with unit clauses.
    pub unit_resulting: bool,
    /// Also resolve `s ≠ t` with the `X = Y` of an axiom of extensionality.
    pub extensionality: bool,
    /// Delete the equations that commutativity and its like seem to make needless.
    pub joinability: bool,
    /// Under superposition, make only the simplifications that leave their premise redundant. Otherwise a clause is also
    /// rewritten by larger equations, and loses each `X ≠ t`, and only a refutation counts.
    pub keeps_complete: bool,
    /// After a refutation, print examples for the learned queue to standard error.
    pub traces: bool,
}

impl Settings {
    pub(crate) const fn new(calculus: Calculus, selector: Selector) -> Settings {
        Settings {
            calculus,
            selector,
            simplifiers: Loop::Otter,
            picks: [1, 4, 0, 0, 0, 0, 0],
            variable_weight: 2,
            horizon: 0,
            growth: 0,
            splitting: Splitting::Off,
            support: Support::Off,
            unit_resulting: false,
            extensionality: false,
            joinability: false,
            keeps_complete: false,
            traces: false,
        }
    }

    pub(crate) const fn complete(self) -> Settings {
        Settings { keeps_complete: true, ..self }
    }

    pub(crate) const fn split(self) -> Settings {
        Settings { splitting: Splitting::On, ..self }
    }

    pub(super) fn has_equality(&self) -> bool {
        self.calculus == Calculus::Superposition
    }

    /// Whether the learned queue is in use, or is to learn from the run.
    pub(super) fn is_scored(&self) -> bool {
        self.picks[Queue::Learned as usize] > 0 || self.traces
    }

    pub(super) fn rules(&self) -> Rules {
        let is_ordered = self.selector.is_complete() && self.support != Support::AllLiterals;
        Rules { checks_maximality: self.has_equality() && is_ordered, ..Rules::default() }
    }

    /// Whether running out of inferences proves anything, as long as no clause is dropped for lack of room.
    pub(super) fn is_complete(&self) -> bool {
        let simplifies_safely = !self.has_equality() || self.keeps_complete && !self.joinability;
        simplifies_safely && self.selector.is_complete() && self.support == Support::Off
    }
}
