//! What an automaton does on a lasso.

use smallvec::SmallVec;

use super::StateId;

/// How an automaton treats a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The run satisfies the acceptance condition.
    Accepts,
    /// The run is infinite and violates the acceptance condition.
    Rejects,
    /// The last state of the run has no edge for the next letter.
    Stuck,
    /// There is no initial state, or there are several runs and none accepts. No state is listed.
    NoAcceptingRun,
}

/// The states that an automaton passes through on a lasso.
///
/// State `i` of the prefix followed by the cycle reads letter `i` of the word. The cycle of the
/// run can span several turns of the word's cycle.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Run {
    pub(crate) outcome: Outcome,
    pub(crate) states: SmallVec<[StateId; 8]>,
    /// Which of its edges each state takes.
    pub(crate) choices: SmallVec<[u32; 8]>,
    pub(crate) cycle_start: usize,
    pub(crate) marks: SmallVec<[u32; 4]>,
}

impl Run {
    pub(crate) fn none() -> Self {
        Self {
            outcome: Outcome::NoAcceptingRun,
            states: SmallVec::new(),
            choices: SmallVec::new(),
            cycle_start: 0,
            marks: SmallVec::new(),
        }
    }

    /// How the run ends.
    pub fn outcome(&self) -> Outcome {
        self.outcome
    }

    /// The states before the cycle, or all of them if the run is stuck.
    pub fn prefix(&self) -> &[StateId] {
        &self.states[..self.cycle_start]
    }

    /// The states that repeat.
    pub fn cycle(&self) -> &[StateId] {
        &self.states[self.cycle_start..]
    }

    /// The marks seen on the cycle, in increasing order.
    pub fn marks(&self) -> &[u32] {
        &self.marks
    }
}
