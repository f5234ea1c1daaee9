//! A deterministic automaton whose states and edges are constructed when they are asked for.
//!
//! Letters stay symbolic. The guards of a macrostate's edges cut the letters that the product can
//! read there into classes, and each class has one successor.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

use super::Reduced;
use super::construction::{Construction, Ranked};
use crate::acceptance::Acceptance;
use crate::automaton::Arrow;
use crate::base::error::Result;
use crate::base::lists::{Interner, Lists, is_sorted_subset};
use crate::guard::{Guard, Guards, Import};
use crate::search::Follower;

/// The empty macrostate, and the number of its marks.
const SINK: Arrow = Arrow { target: 0, marks: 0 };

/// The numbers of the other mark sets: none, then one for each colour.
const UNCOLORED: u32 = 1;
const FIRST_COLOR: u32 = 2;

pub(in crate::check) struct Determinizer<'a> {
    reduced: &'a Reduced,
    /// The shapes of the Büchi automaton, in the product's table.
    shapes: Lists<Guard>,
    macrostates: Interner<u32>,
    /// The numbers up to the highest colour shown, to lend out as mark sets.
    colors: Vec<u32>,
    known: FxHashMap<(u32, Guard), u32>,
    edges: Lists<(Guard, Arrow)>,
}

impl<'a> Determinizer<'a> {
    /// `places` are the numbers of the automaton's propositions in `guards`.
    pub(in crate::check) fn new(
        reduced: &'a Reduced,
        places: &[u32],
        guards: &mut Guards,
    ) -> Result<Self> {
        let mut import = Import::renaming(places, guards)?;
        let mut shapes = Lists::default();
        for shape in reduced.automaton.shapes.iter() {
            for &guard in shape {
                shapes.add(import.carry(guard, &reduced.automaton.diagrams, guards)?);
            }
            shapes.close();
        }
        let mut macrostates = Interner::default();
        macrostates.insert(&[]);
        macrostates.insert(&reduced.construction.initial(&reduced.automaton.initial));
        Ok(Self {
            reduced,
            shapes,
            macrostates,
            colors: Vec::new(),
            known: FxHashMap::default(),
            edges: Lists::default(),
        })
    }

    pub(super) fn state_count(&self) -> usize {
        self.macrostates.len()
    }

    pub(super) fn size(&self, state: u32) -> usize {
        self.macrostates[state].len()
    }

    /// Whether only reaching the sink rejects, so that [`Self::is_below`] orders the states.
    pub(super) fn is_safety(&self) -> bool {
        self.reduced.construction == Construction::Subsets
    }

    /// For subsets: whether it is plain that `upper` survives every word that `lower` does.
    pub(super) fn is_below(&self, lower: u32, upper: u32) -> bool {
        let (lower, upper) = (&self.macrostates[lower], &self.macrostates[upper]);
        match &self.reduced.simulation {
            Some(simulation) => lower
                .iter()
                .all(|&state| upper.iter().any(|&other| simulation.is_below(state, other))),
            None => is_sorted_subset(lower, upper),
        }
    }

    /// For each successor and rank, the letters of `within` on which that is its least rank.
    fn moves(
        &self,
        macrostate: &[u32],
        within: Guard,
        guards: &mut Guards,
    ) -> Result<Vec<(Guard, Ranked)>> {
        let Reduced { automaton, component_of, .. } = self.reduced;
        let (mut offers, fresh) = (Vec::new(), self.reduced.construction.fresh_ranks(macrostate));
        for (state, ranks) in self.reduced.construction.members(macrostate) {
            for (&guard, arrow) in self.shapes[automaton.states[state as usize].shape]
                .iter()
                .zip(automaton.arrows_of(state))
            {
                let guard = guards.and(guard, within)?;
                let stays = component_of[state as usize] == component_of[arrow.target as usize];
                let ranks = if stays { ranks } else { fresh };
                offers.extend(
                    (guard != Guard::FALSE)
                        .then_some(((arrow.target, ranks[usize::from(arrow.marks != 0)]), guard)),
                );
            }
            guards.budget().spend(4 * automaton.arrows_of(state).len())?;
        }
        offers.sort_unstable();
        let mut moves = Vec::new();
        for same_target in offers.chunk_by(|a, b| a.0.0 == b.0.0) {
            let mut taken = Guard::FALSE;
            for same_rank in same_target.chunk_by(|a, b| a.0 == b.0) {
                let better = taken;
                taken =
                    same_rank.iter().try_fold(taken, |taken, offer| guards.or(taken, offer.1))?;
                moves.extend(
                    (taken != better).then_some((guards.and(taken, !better)?, same_rank[0].0)),
                );
            }
        }
        moves.sort_unstable();
        Ok(moves)
    }

    /// Appends the edges of `state` on the letters of `within`.
    pub(super) fn construct(
        &mut self,
        state: u32,
        within: Guard,
        guards: &mut Guards,
        edges: &mut Vec<(Guard, Arrow)>,
    ) -> Result<()> {
        let macrostate = self.macrostates[state].to_vec();
        let moves = self.moves(&macrostate, within, guards)?;
        let groups: Vec<&[(Guard, Ranked)]> = moves.chunk_by(|a, b| a.0 == b.0).collect();
        let mut found = Vec::new();
        let (mut chosen, mut reached, mut next) = (Vec::<Ranked>::new(), Vec::new(), Vec::new());
        // Depth first: some letters, the groups decided so far, and how much of `chosen` they gave.
        let mut todo = vec![(within, 0, 0)];
        while let Some((mut letters, decided, kept)) = todo.pop() {
            chosen.truncate(kept);
            for (at, group) in groups.iter().enumerate().skip(decided) {
                let inside = guards.and(letters, group[0].0)?;
                if inside != Guard::FALSE {
                    todo.extend((inside != letters).then_some((
                        guards.and(letters, !inside)?,
                        at + 1,
                        chosen.len(),
                    )));
                    chosen.extend(group.iter().map(|&(_, ranked)| ranked));
                    letters = inside;
                }
            }
            reached.clear();
            reached.extend(chosen.iter().filter(|&&ranked| !self.is_needless(ranked, &chosen)));
            reached.sort_unstable();
            guards.budget().spend(16 + groups.len() + chosen.len() * (4 + chosen.len() / 16))?;
            found.push((letters, self.arrow(&macrostate, &reached, &mut next)));
            guards.budget().check_states(self.macrostates.len() - 1)?;
        }
        found.sort_by_key(|&(_, arrow)| (arrow.target, arrow.marks));
        for parallel in found.chunk_by(|a, b| (a.1.target, a.1.marks) == (b.1.target, b.1.marks)) {
            edges.push((
                parallel.iter().try_fold(Guard::FALSE, |all, edge| guards.or(all, edge.0))?,
                parallel[0].1,
            ));
        }
        Ok(())
    }

    /// Whether another state, of no worse rank, simulates this one and so can stand for its runs.
    /// Of equals, the first stands for the rest.
    ///
    /// Where ranks matter, both must be in one component. A stand-in from an earlier one could
    /// make a run start afresh infinitely often.
    fn is_needless(&self, (state, rank): Ranked, reached: &[Ranked]) -> bool {
        let Reduced { simulation: Some(simulation), component_of, .. } = self.reduced else {
            return false;
        };
        let component = component_of[state as usize];
        let is_near = |other: u32| {
            self.is_safety() || (component.is_some() && component == component_of[other as usize])
        };
        reached.iter().any(|&(other, other_rank)| {
            let is_ahead =
                || (other_rank, other) < (rank, state) || !simulation.is_below(other, state);
            other_rank <= rank && simulation.is_below(state, other) && is_ahead() && is_near(other)
        })
    }

    fn arrow(&mut self, macrostate: &[u32], reached: &[Ranked], next: &mut Vec<u32>) -> Arrow {
        if reached.is_empty() {
            return SINK;
        }
        next.clear();
        let color = self.reduced.construction.advance(macrostate, reached, next);
        self.colors.extend(self.colors.len() as u32..color.map_or(0, |color| color + 1));
        Arrow {
            target: self.macrostates.intern(next),
            marks: color.map_or(UNCOLORED, |color| FIRST_COLOR + color),
        }
    }
}

impl Follower for Determinizer<'_> {
    fn initial(&self) -> SmallVec<[u32; 2]> {
        smallvec![1]
    }

    fn follow(
        &mut self,
        state: u32,
        within: Guard,
        guards: &mut Guards,
        edges: &mut Vec<(Guard, Arrow)>,
    ) -> Result<()> {
        if state == SINK.target {
            edges.push((within, SINK));
        } else if let Some(&known) = self.known.get(&(state, within)) {
            edges.extend_from_slice(&self.edges[known]);
        } else {
            let start = edges.len();
            self.construct(state, within, guards, edges)?;
            self.known.insert((state, within), self.edges.push(edges[start..].iter().copied()));
        }
        Ok(())
    }

    fn marks(&self, number: u32) -> Option<&[u32]> {
        let color = number
            .checked_sub(FIRST_COLOR)
            .map_or(&[][..], |color| &self.colors[color as usize..][..1]);
        (number != SINK.marks).then_some(color)
    }

    fn acceptance(&self) -> Cow<'_, Acceptance> {
        Cow::Owned(self.reduced.construction.acceptance(self.colors.len() as u32))
    }
}
