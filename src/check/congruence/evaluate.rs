//! Runs one lasso from every state at once, in time linear in the states times its length.
//!
//! One turn of the cycle is a function on the states. The verdict is worked out once for each
//! cycle of that function, and the states that lead to it share it.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::separators::NumberedLasso;
use crate::automaton::{Arrow, Automaton};
use crate::base::error::Result;
use crate::base::lists::Interner;
use crate::base::options::Budget;
use crate::check::replay::accepts_cycle;
use crate::guard::Guard;

/// For each state of a complete deterministic automaton, whether it accepts the lasso.
pub(super) fn accepts_from_all(
    automaton: &Automaton,
    alphabet: &Interner<u32>,
    (letters, cycle_start): &NumberedLasso,
    budget: &Budget,
) -> Result<Vec<bool>> {
    Evaluator { automaton, alphabet, choices: FxHashMap::default(), budget }
        .accepts_from_all(letters, *cycle_start)
}

struct Evaluator<'a> {
    automaton: &'a Automaton,
    /// The true propositions of each letter.
    alphabet: &'a Interner<u32>,
    /// For a letter and a shape, the edge that reads it.
    choices: FxHashMap<(u32, u32), usize>,
    budget: &'a Budget,
}

impl Evaluator<'_> {
    fn step(&mut self, state: u32, letter: u32) -> Arrow {
        let Self { automaton, alphabet, .. } = *self;
        let row = automaton.states[state as usize];
        let reads = |&guard: &Guard| {
            automaton
                .diagrams
                .holds(guard, |proposition| alphabet[letter].binary_search(&proposition).is_ok())
        };
        let choice = self.choices.entry((letter, row.shape)).or_insert_with(|| {
            automaton.shapes[row.shape].iter().take_while(|guard| !reads(guard)).count()
        });
        automaton.arrows[row.first as usize + *choice]
    }

    /// Where `letters` lead from each state.
    fn image(&mut self, letters: &[u32]) -> Result<Vec<u32>> {
        let mut states: Vec<u32> = self.automaton.state_numbers().collect();
        for &letter in letters {
            self.budget.spend(states.len())?;
            states.iter_mut().for_each(|state| *state = self.step(*state, letter).target);
        }
        Ok(states)
    }

    fn accepts_from_all(&mut self, letters: &[u32], cycle_start: usize) -> Result<Vec<bool>> {
        let (prefix, cycle) = letters.split_at(cycle_start);
        let turn = self.image(cycle)?;
        let mut verdicts: Vec<Option<bool>> = vec![None; turn.len()];
        let (mut visited, mut trail) = (vec![false; turn.len()], Vec::new());
        for mut state in 0..turn.len() {
            while !std::mem::replace(&mut visited[state], true) {
                trail.push(state);
                state = turn[state] as usize;
            }
            let verdict = match verdicts[state] {
                Some(known) => known,
                None => self.accepts_orbit(state as u32, cycle)?,
            };
            trail.drain(..).for_each(|state| verdicts[state] = Some(verdict));
        }
        Ok(self
            .image(prefix)?
            .into_iter()
            .map(|state| verdicts[state as usize] == Some(true))
            .collect())
    }

    /// The verdict from a state to which turns of `cycle` return.
    fn accepts_orbit(&mut self, start: u32, cycle: &[u32]) -> Result<bool> {
        let (mut state, mut mark_sets) = (start, FxHashSet::default());
        while mark_sets.is_empty() || state != start {
            self.budget.spend(cycle.len())?;
            for &letter in cycle {
                let arrow = self.step(state, letter);
                mark_sets.insert(arrow.marks);
                state = arrow.target;
            }
        }
        self.budget.spend(self.automaton.acceptance.terms().len())?;
        Ok(accepts_cycle(self.automaton, &mut SmallVec::from_iter(mark_sets)).0)
    }
}
