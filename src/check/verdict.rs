//! Verdicts, and the witnesses that explain them.

use super::replay;
use crate::automaton::{Automaton, Outcome, Run};
use crate::base::error::{Error, Result, Side};
use crate::base::options::Budget;
use crate::guard::Lasso;

/// The answer to a yes-or-no question. A "no" carries its explanation.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict<F = Witness> {
    /// The property holds.
    Holds,
    /// It fails, for this reason.
    Fails(F),
}

impl<F> Verdict<F> {
    /// Whether the property holds.
    pub fn holds(&self) -> bool {
        matches!(self, Self::Holds)
    }

    /// The reason, if the property fails.
    pub fn failure(&self) -> Option<&F> {
        match self {
            Self::Holds => None,
            Self::Fails(reason) => Some(reason),
        }
    }

    pub(crate) fn unless(failure: Option<F>) -> Self {
        failure.map_or(Self::Holds, Self::Fails)
    }
}

/// A word, and what each automaton of the question does on it.
///
/// The runs come from replaying the word on the automata as they were given, with an evaluator
/// that shares nothing with the search. They hold for every completion of the letters.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    lasso: Lasso,
    runs: Box<[Option<Run>; 2]>,
    accepted: [bool; 2],
}

/// Longer witnesses are not worth a replay for each of their letters.
const LONGEST_THINNED: usize = 24;

fn replay_all(
    lasso: &Lasso,
    automata: [Option<&Automaton>; 2],
    accepted: [bool; 2],
    budget: &Budget,
) -> Result<Option<Box<[Option<Run>; 2]>>> {
    let mut runs = Box::new([None, None]);
    for side in 0..2 {
        if let Some(automaton) = automata[side] {
            let Some(run) = replay::confirm(automaton, lasso, accepted[side], budget)? else {
                return Ok(None);
            };
            runs[side] = Some(run);
        }
    }
    Ok(Some(runs))
}

impl Witness {
    /// [`Self::confirmed`], and then without each letter that a replay shows it can spare. A word
    /// can be shorter than its path in the product, which may take several turns to close.
    pub(crate) fn shortest(
        lasso: Lasso,
        automata: [Option<&Automaton>; 2],
        accepted: [bool; 2],
        budget: &Budget,
    ) -> Result<Self> {
        let mut witness = Self::confirmed(lasso, automata, accepted, budget)?;
        let length = witness.lasso.letters().len();
        for position in (0..length).rev().filter(|_| length <= LONGEST_THINNED) {
            let Some(lasso) = witness.lasso.without(position) else { continue };
            // A limit that is reached here must not cost the verdict.
            match replay_all(&lasso, automata, accepted, budget) {
                Ok(Some(runs)) => witness = Self { lasso, runs, accepted },
                Ok(None) => {}
                Err(_) => break,
            }
        }
        Ok(witness)
    }

    /// Replays `lasso` on each automaton that is given, which must treat it as `accepted` says.
    pub(crate) fn confirmed(
        lasso: Lasso,
        automata: [Option<&Automaton>; 2],
        accepted: [bool; 2],
        budget: &Budget,
    ) -> Result<Self> {
        let replay_all = |lasso: &Lasso| replay_all(lasso, automata, accepted, budget);
        if let Some(runs) = replay_all(&lasso)? {
            return Ok(Self { lasso, runs, accepted });
        }
        // A word found on merged edges can have completions that need different runs. One
        // completion is then the witness, and its replay is exact.
        let lasso = automata.iter().flatten().fold(lasso, |lasso, automaton| {
            lasso.map(|letter| letter.completed(&automaton.alphabet))
        });
        match replay_all(&lasso)? {
            Some(runs) => Ok(Self { lasso, runs, accepted }),
            None => Err(Error::internal(
                "a witness failed when it was replayed, so no verdict is given",
            )),
        }
    }

    /// The word.
    pub fn lasso(&self) -> &Lasso {
        &self.lasso
    }

    /// The side that accepts the word, if exactly one does.
    pub fn accepted_by(&self) -> Option<Side> {
        match self.accepted {
            [true, false] => Some(Side::Left),
            [false, true] => Some(Side::Right),
            _ => None,
        }
    }

    /// The run of one side. A circuit has none, and a question on one automaton has no right side.
    pub fn run(&self, side: Side) -> Option<&Run> {
        self.runs[usize::from(side == Side::Right)].as_ref()
    }

    /// Whether both sides have an infinite run.
    pub(crate) fn is_endless(&self) -> bool {
        self.runs
            .iter()
            .flatten()
            .all(|run| matches!(run.outcome(), Outcome::Accepts | Outcome::Rejects))
    }
}
