//! The product of an explicit automaton with one that is determinised as it follows.
//!
//! The left side leads: only letters that it can read on the way to acceptance are determinised.
//!
//! Against a safety automaton, a counterexample is a path to the empty subset. A pair whose
//! subset lies above one already met with the same left state reaches it no sooner, so the edge
//! to that pair is left out (the antichains of De Wulf et al., CAV 2006).

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::{Determinizer, Reduced};
use crate::acceptance::Acceptance;
use crate::automaton::{Arrow, Automaton};
use crate::base::error::Result;
use crate::base::options::Budget;
use crate::guard::{Alphabet, Guard, Guards};
use crate::search::{Follower, Source, Step, Survey, View};

pub(in crate::check) struct Chase<'a> {
    pub(in crate::check) alphabet: Alphabet,
    pub(in crate::check) guards: Guards,
    left: View<'a>,
    /// Whether each left state accepts some word.
    live: Vec<bool>,
    right: Determinizer<'a>,
    /// For each left state, the least subsets met with it.
    antichains: Vec<Vec<u32>>,
    /// Decisions are kept, so that a state has the same edges whenever it is asked.
    admitted: FxHashMap<[u32; 2], bool>,
    edges: [Vec<(Guard, Arrow)>; 2],
}

impl<'a> Chase<'a> {
    pub(in crate::check) fn new(
        left: &'a Automaton,
        right: &'a Reduced,
        budget: &Budget,
    ) -> Result<Self> {
        let mut alphabet = Alphabet::default();
        let places = [left, &right.automaton].map(|automaton| alphabet.merge(&automaton.alphabet));
        let mut guards = Guards::new(alphabet.len(), budget);
        Ok(Self {
            live: Survey::new(left, budget)?.can_reach(true)?,
            antichains: vec![Vec::new(); left.state_count()],
            left: View::new(left, &places[0], false, &mut guards)?,
            right: Determinizer::new(right, &places[1], &mut guards)?,
            alphabet,
            guards,
            admitted: FxHashMap::default(),
            edges: Default::default(),
        })
    }

    pub(in crate::check) fn initial(&self) -> Vec<[u32; 2]> {
        self.left.initial().into_iter().map(|left| [left, self.right.initial()[0]]).collect()
    }

    fn admits(&mut self, [state, subset]: [u32; 2]) -> Result<bool> {
        let Self { antichains, right, admitted, guards, .. } = self;
        let least = &mut antichains[state as usize];
        guards.budget().spend(least.len() * (1 + right.size(subset)))?;
        Ok(!right.is_safety()
            || *admitted.entry([state, subset]).or_insert_with(|| {
                let new = !least.iter().any(|&known| right.is_below(known, subset));
                if new {
                    least.retain(|&known| !right.is_below(subset, known));
                    least.push(subset);
                }
                new
            }))
    }

    fn for_each_edge(
        &mut self,
        [p, q]: [u32; 2],
        mut visit: impl FnMut(Guard, Step),
    ) -> Result<()> {
        let [mut left, mut right] = std::mem::take(&mut self.edges);
        self.left.follow(p, Guard::TRUE, &mut self.guards, &mut left)?;
        left.retain(|(_, arrow)| self.live[arrow.target as usize]);
        for (within, a) in left.drain(..) {
            self.right.follow(q, within, &mut self.guards, &mut right)?;
            for (guard, b) in right.drain(..) {
                if self.admits([a.target, b.target])? {
                    visit(guard, Step { target: [a.target, b.target], marks: [a.marks, b.marks] });
                }
            }
        }
        self.edges = [left, right];
        Ok(())
    }
}

impl Source for Chase<'_> {
    fn expand(&mut self, state: [u32; 2], steps: &mut Vec<Step>) -> Result<()> {
        self.for_each_edge(state, |_, step| steps.push(step))
    }

    fn guard(&mut self, state: [u32; 2], choice: usize) -> Result<Guard> {
        let mut guards = Vec::new();
        self.for_each_edge(state, |guard, _| guards.push(guard))?;
        Ok(guards[choice])
    }

    fn guards(&mut self) -> &mut Guards {
        &mut self.guards
    }

    fn marks(&self, side: usize, number: u32) -> Option<&[u32]> {
        if side == 0 { self.left.marks(number) } else { self.right.marks(number) }
    }

    fn acceptance(&self, side: usize) -> Cow<'_, Acceptance> {
        if side == 0 { self.left.acceptance() } else { self.right.acceptance() }
    }
}
