//! Runs a lasso on an automaton, to confirm what a search claims about it.
//!
//! Nothing here uses `search`, the joint alphabet or a derived automaton: letters are matched by
//! name against the guards as they were read, and the acceptance formula is evaluated as written.

mod branching;

use smallvec::SmallVec;

use crate::acceptance::{Atom, evaluate};
use crate::automaton::{Automaton, Outcome, Run, StateId};
use crate::base::error::Result;
use crate::base::options::Budget;
use crate::guard::Lasso;

/// The value of each proposition of the automaton, for each letter.
type Values = [SmallVec<[Option<bool>; 16]>];

/// The run that shows that the automaton accepts every completion of `lasso`, or rejects every
/// one, as `accepted` says. `None` if that is false, or if completions need different runs.
pub(super) fn confirm(
    automaton: &Automaton,
    lasso: &Lasso,
    accepted: bool,
    budget: &Budget,
) -> Result<Option<Run>> {
    let values: SmallVec<[_; 4]> =
        lasso.letters().iter().map(|letter| automaton.alphabet.values(letter)).collect();
    let run = match only_run(automaton, lasso, &values, budget)? {
        Some(run) => run,
        None => branching::accepting_run(automaton, lasso, &values, accepted, budget)?
            .unwrap_or_else(Run::none),
    };
    Ok(((run.outcome == Outcome::Accepts) == accepted).then_some(run))
}

/// Whether the automaton accepts a run that takes edges with these mark sets for ever.
pub(super) fn accepts_cycle(
    automaton: &Automaton,
    mark_sets: &mut SmallVec<[u32; 8]>,
) -> (bool, SmallVec<[u32; 4]>) {
    mark_sets.sort_unstable();
    mark_sets.dedup();
    let mut marks: SmallVec<[u32; 4]> =
        mark_sets.iter().flat_map(|&number| &automaton.mark_sets[number]).copied().collect();
    marks.sort_unstable();
    marks.dedup();
    let recurs = |atom: Atom| match atom.complemented {
        false => atom.covers(&marks),
        true => mark_sets.iter().any(|&number| atom.covers(&automaton.mark_sets[number])),
    };
    (evaluate(automaton.acceptance.terms(), |atom| recurs(atom) != atom.finite), marks)
}

impl Run {
    /// Ends a run on `lasso` whose last edge returns to step `cycle_start`.
    fn closed(mut self, automaton: &Automaton, lasso: &Lasso, mut cycle_start: usize) -> Self {
        let step = |run: &Self, at: usize| (run.states[at], run.choices[at]);
        while cycle_start > lasso.prefix().len()
            && step(&self, cycle_start - 1) == step(&self, self.states.len() - 1)
        {
            self.states.pop();
            self.choices.pop();
            cycle_start -= 1;
        }
        let mut mark_sets = (cycle_start..self.states.len())
            .map(|at| automaton.arrows_of(self.states[at].0)[self.choices[at] as usize].marks)
            .collect();
        let (accepts, marks) = accepts_cycle(automaton, &mut mark_sets);
        (self.cycle_start, self.marks) = (cycle_start, marks);
        self.outcome = if accepts { Outcome::Accepts } else { Outcome::Rejects };
        self
    }
}

/// The run, if there is exactly one and it is the same for all completions.
fn only_run(
    automaton: &Automaton,
    lasso: &Lasso,
    values: &Values,
    budget: &Budget,
) -> Result<Option<Run>> {
    let [mut state] = automaton.initial[..] else { return Ok(None) };
    let mut run = Run::none();
    let mut turns = rustc_hash::FxHashMap::default();
    let mut position = 0;
    loop {
        if position == lasso.prefix().len()
            && let Some(earlier) = turns.insert(state, run.states.len())
        {
            return Ok(Some(run.closed(automaton, lasso, earlier)));
        }
        run.states.push(StateId(state));
        budget.spend(8 + automaton.guards_of(state).len())?;
        let meets = |guard| automaton.diagrams.meets(guard, &values[position]);
        let mut edges = (0..).zip(automaton.row(state)).filter(|&(_, (guard, _))| meets(guard));
        match (edges.next(), edges.next()) {
            (None, _) => {
                return Ok(Some(Run {
                    outcome: Outcome::Stuck,
                    cycle_start: run.states.len(),
                    ..run
                }));
            }
            (Some((choice, (guard, arrow))), None) if !meets(!guard) => {
                run.choices.push(choice);
                (state, position) = (arrow.target, lasso.after(position));
            }
            _ => return Ok(None),
        }
    }
}
