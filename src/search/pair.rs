//! The product of two explicit automata.
//!
//! Which edges of two states read a common letter depends only on their shapes, so it is worked
//! out once for each pair of shapes. A state of the product then costs no operation on guards.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::pair_index::PairIndex;
use super::product::{Source, Step};
use super::view::{Follower, Row, View};
use crate::acceptance::Acceptance;
use crate::automaton::Automaton;
use crate::base::error::{Error, Result};
use crate::base::lists::Lists;
use crate::base::options::Budget;
use crate::guard::{Alphabet, Guard, Guards, Unions};

/// With up to this many edges on the right, every pair of edges is tried.
const FEW_EDGES: usize = 8;

/// The disjoint guards of a shape with many edges, arranged for look-up.
struct WideRow {
    sorted: Vec<(Guard, u32)>,
    /// Built when some guard is not found among `sorted`.
    unions: Option<Unions>,
    /// For the guards asked of `unions`: where in `met` their edges are.
    asked: FxHashMap<Guard, u32>,
    met: Lists<u32>,
}

/// In a pairing, the edge to the sink.
const TO_SINK: u32 = u32::MAX;

pub(crate) struct Pair<'a> {
    pub(crate) alphabet: Alphabet,
    pub(crate) guards: Guards,
    views: [View<'a>; 2],
    pub(crate) acceptances: [&'a Acceptance; 2],
    shape_pairs: PairIndex,
    /// For each pair of shapes, the pairs of edges that share a letter.
    pairings: Lists<[u32; 2]>,
    wide: FxHashMap<u32, WideRow>,
}

impl<'a> Pair<'a> {
    /// A side that is `completed` must be deterministic, and can reject by lacking an edge.
    pub(crate) fn new(
        automata: [&'a Automaton; 2],
        completed: [bool; 2],
        budget: &Budget,
    ) -> Result<Self> {
        let mut alphabet = Alphabet::default();
        let places = automata.map(|automaton| alphabet.merge(&automaton.alphabet));
        let mut guards = Guards::new(alphabet.len(), budget);
        let mut view =
            |side: usize| View::new(automata[side], &places[side], completed[side], &mut guards);
        let views = [view(0)?, view(1)?];
        let shape_pairs =
            PairIndex::new(Some(automata.map(|automaton| automaton.shapes.len() + 1)));
        let acceptances = automata.map(Automaton::acceptance);
        Ok(Self {
            alphabet,
            guards,
            views,
            acceptances,
            shape_pairs,
            pairings: Lists::default(),
            wide: FxHashMap::default(),
        })
    }

    pub(crate) fn initial(&self) -> impl Iterator<Item = [u32; 2]> + use<'a> {
        let right = self.views[1].initial();
        self.views[0]
            .initial()
            .into_iter()
            .flat_map(move |left| right.clone().into_iter().map(move |right| [left, right]))
    }

    #[inline]
    fn pairing(&mut self, shapes: [u32; 2]) -> Result<u32> {
        let number = self.shape_pairs.intern(shapes);
        if number as usize == self.pairings.len() {
            self.pair_edges(shapes)?;
        }
        Ok(number)
    }

    fn pair_edges(&mut self, shapes: [u32; 2]) -> Result<()> {
        let Self { views, guards, pairings, wide, .. } = self;
        let (left, right) = (views[0].row(shapes[0], guards)?, views[1].row(shapes[1], guards)?);
        let edge = |number: u32, row: &Row| {
            if number as usize + 1 == row.len() { TO_SINK } else { number }
        };
        let mut add = |i: u32, j: u32| {
            let edges = [edge(i, &left), edge(j, &right)];
            // Nothing is ever wanted of a word that both sides reject.
            if edges != [TO_SINK; 2] {
                pairings.add(edges);
            }
        };
        let few =
            right.len() <= FEW_EDGES || guards.uses_tables() || views[1].automaton.gaps.is_none();
        for (i, &guard) in (0..).zip(&left).filter(|(_, guard)| **guard != Guard::FALSE) {
            guards.budget().spend(if few { right.len() } else { 8 })?;
            if few {
                for (j, &other) in (0..).zip(&right) {
                    if guards.intersects(guard, other)? {
                        add(i, j);
                    }
                }
            } else {
                wide.entry(shapes[1]).or_insert_with(|| WideRow::new(&right)).meeting(
                    guard,
                    &right,
                    guards,
                    |j| add(i, j),
                )?;
            }
        }
        pairings.close();
        Ok(())
    }
}

impl WideRow {
    fn new(row: &[Guard]) -> Self {
        let mut sorted: Vec<(Guard, u32)> = row.iter().copied().zip(0..).collect();
        sorted.sort_unstable();
        Self { sorted, unions: None, asked: FxHashMap::default(), met: Lists::default() }
    }

    fn meeting(
        &mut self,
        guard: Guard,
        row: &[Guard],
        guards: &mut Guards,
        mut found: impl FnMut(u32),
    ) -> Result<()> {
        if let Ok(same) = self.sorted.binary_search_by_key(&guard, |&(guard, _)| guard) {
            found(self.sorted[same].1);
            return Ok(());
        }
        if !self.asked.contains_key(&guard) {
            if self.unions.is_none() {
                self.unions = Unions::of_disjoint(row, guards)?;
            }
            let unions =
                self.unions.as_ref().ok_or_else(|| Error::internal("disjoint guards overlap"))?;
            unions.meeting(guard, guards, |edge| self.met.add(edge))?;
            self.asked.insert(guard, self.met.close());
        }
        self.met[self.asked[&guard]].iter().copied().for_each(found);
        Ok(())
    }
}

impl Source for Pair<'_> {
    fn bounds(&self) -> Option<[[usize; 2]; 2]> {
        let [left, right] = [self.views[0].sink(), self.views[1].sink()];
        Some(
            [[left.target, right.target], [left.marks, right.marks]]
                .map(|sinks| sinks.map(|sink| sink as usize + 1)),
        )
    }

    fn warm(&self, states: &[[u32; 2]]) {
        for (side, view) in self.views.iter().enumerate() {
            view.warm(states.iter().map(|state| state[side]));
        }
    }

    #[inline]
    fn expand(&mut self, [p, q]: [u32; 2], steps: &mut Vec<Step>) -> Result<()> {
        let ((left_shape, left), (right_shape, right)) =
            (self.views[0].locate(p), self.views[1].locate(q));
        let pairing = self.pairing([left_shape, right_shape])?;
        let sinks = [self.views[0].sink(), self.views[1].sink()];
        steps.extend(self.pairings[pairing].iter().map(|&[i, j]| {
            // `TO_SINK` is past the end of any table.
            let (a, b) = (
                left.get(i as usize).unwrap_or(&sinks[0]),
                right.get(j as usize).unwrap_or(&sinks[1]),
            );
            Step { target: [a.target, b.target], marks: [a.marks, b.marks] }
        }));
        Ok(())
    }

    fn guard(&mut self, state: [u32; 2], choice: usize) -> Result<Guard> {
        let shapes = [0, 1].map(|side| self.views[side].locate(state[side]).0);
        let pairing = self.pairing(shapes)?;
        let edges = self.pairings[pairing][choice];
        let mut guard = |side: usize| {
            self.views[side].guard(shapes[side], edges[side] as usize, &mut self.guards)
        };
        let (left, right) = (guard(0)?, guard(1)?);
        self.guards.and(left, right)
    }

    fn guards(&mut self) -> &mut Guards {
        &mut self.guards
    }

    fn marks(&self, side: usize, number: u32) -> Option<&[u32]> {
        self.views[side].marks(number)
    }

    fn acceptance(&self, side: usize) -> Cow<'_, Acceptance> {
        Cow::Borrowed(self.acceptances[side])
    }
}
