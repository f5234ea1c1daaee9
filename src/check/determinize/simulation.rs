//! Direct simulation on a Büchi automaton, and the reduction that it allows.
//!
//! State q simulates p if it can match each edge of p, letter by letter, with an edge that is at
//! least as accepting and whose target simulates p's. The relation is a bit matrix, refined from
//! "all pairs" by a work list: when fewer states simulate t, the edges into t are looked at again.
//! It is only an optimisation, so it is given up where it would be the slow part.

use std::collections::VecDeque;

use crate::automaton::{Arrow, Automaton, Builder};
use crate::base::bits::Bits;
use crate::base::error::Result;
use crate::base::lists::Lists;
use crate::base::options::Budget;
use crate::guard::{Guard, Guards};

/// Steps after which the refinement is given up: about a tenth of a second.
const MOST_WORK: usize = 1 << 25;

/// With more states than this, there is always more work than that.
pub(super) const MOST_STATES: usize = MOST_WORK.isqrt();

/// For each state, those that simulate it.
pub(super) struct Simulation(Vec<Bits>);

impl Simulation {
    pub(super) fn of(automaton: &Automaton, budget: &Budget) -> Result<Option<Self>> {
        let count = automaton.state_count();
        if count.saturating_mul(automaton.edge_count()) > MOST_WORK {
            return Ok(None);
        }
        let mut guards = Guards::resume(&automaton.diagrams, budget);
        let edges = automaton.state_numbers().flat_map(|state| {
            automaton
                .row(state)
                .map(move |(guard, arrow)| (arrow.target, (state, guard, arrow.marks != 0)))
        });
        let entering = Lists::grouped(count, edges);
        let mut all = Bits::new(count);
        automaton.state_numbers().for_each(|state| _ = all.insert(state));
        let (mut above, mut queued) = (vec![all.clone(); count], all);
        let mut queue: VecDeque<u32> = automaton.state_numbers().rev().collect();
        // For each state, its letters into the states at hand: on any edge, and on accepting ones.
        let mut matched = vec![[Guard::FALSE; 2]; count];
        let mut total = 0;
        while let Some(target) = queue.pop_front() {
            queued.remove(target);
            matched.fill([Guard::FALSE; 2]);
            let mut work = count / 8;
            for &(source, guard, accepting) in
                above[target as usize].iter().flat_map(|state| &entering[state])
            {
                for letters in &mut matched[source as usize][..=usize::from(accepting)] {
                    *letters = guards.or(*letters, guard)?;
                }
                work += 1;
            }
            for &(source, guard, accepting) in &entering[target] {
                for rival in above[source as usize].clone().iter() {
                    work += 1;
                    if guards.intersects(guard, !matched[rival as usize][usize::from(accepting)])? {
                        above[source as usize].remove(rival);
                        queue.extend(queued.insert(source).then_some(source));
                    }
                }
            }
            budget.spend(work)?;
            total += work;
            if total > MOST_WORK {
                return Ok(None);
            }
        }
        Ok(Some(Self(above)))
    }

    /// Whether `upper` simulates `lower`, and so accepts all its words.
    #[inline]
    pub(super) fn is_below(&self, lower: u32, upper: u32) -> bool {
        self.0[lower as usize].contains(upper)
    }

    /// Merges the states that simulate each other, and takes from each edge the letters that a
    /// better edge of its state reads too.
    pub(super) fn reduce(&self, automaton: &Automaton, budget: &Budget) -> Result<Automaton> {
        let leaders: Vec<u32> = automaton
            .state_numbers()
            .map(|state| {
                self.0[state as usize]
                    .iter()
                    .find(|&other| self.is_below(other, state))
                    .unwrap_or(state)
            })
            .collect();
        let led = |arrow: Arrow| (leaders[arrow.target as usize], arrow.marks != 0);
        let mut builder = Builder::like(automaton, budget);
        let accepting = builder.marks(&[0]);
        for state in automaton.state_numbers() {
            for (mut guard, arrow) in automaton.row(state) {
                let (target, accepts) = led(arrow);
                budget.spend(automaton.guards_of(state).len())?;
                for (other, rival) in automaton.row(state).map(|(guard, arrow)| (guard, led(arrow)))
                {
                    if rival != (target, accepts)
                        && rival.1 >= accepts
                        && self.is_below(target, rival.0)
                    {
                        guard = builder.guards.and(guard, !other)?;
                    }
                }
                builder.edge(guard, target, if accepts { accepting } else { 0 });
            }
            builder.close_state()?;
        }
        let initial: Vec<u32> =
            automaton.initial.iter().map(|&state| leaders[state as usize]).collect();
        let best: Vec<u32> = initial
            .iter()
            .copied()
            .filter(|&state| {
                !initial.iter().any(|&other| other != state && self.is_below(state, other))
            })
            .collect();
        Ok(builder.finish(&best, automaton.acceptance.clone())?.merged(Some, budget)?.0)
    }
}
