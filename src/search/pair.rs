//! The product of two explicit automata.
//!
//! Which edges of two states read a common letter depends only on their shapes, so it is worked
//! out once for each pair of shapes. A state of the product then costs no operation on guards.

use std::borrow::Cow;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::pair_index::PairIndex;
use super::product::{Source, Step};
use super::view::{Follower, Row, View};
use crate::acceptance::Acceptance;
use crate::automaton::Automaton;
use crate::base::error::Result;
use crate::base::lists::Lists;
use crate::base::options::Budget;
use crate::guard::{Alphabet, Guard, Guards, Outline, Outlines};

/// With fewer edges than this on the right, every pair of edges is simply tried.
const FEW_EDGES: u32 = 8;

/// The guards of a shape with many edges, arranged for look-up.
struct WideRow {
    row: Vec<Guard>,
    /// Empty unless the guards are disjoint. Then one that is equal is the only one to meet.
    sorted: Vec<(Guard, u32)>,
    /// Worked out when some guard is not found among `sorted`.
    outlines: Vec<Outline>,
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
    outlines: Outlines,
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
            outlines: Outlines::default(),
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
        let Self { views, guards, pairings, wide, outlines, .. } = self;
        let left = views[0].row(shapes[0], guards)?;
        let sinks = [left.len() - 1, views[1].width(shapes[1])].map(|edge| edge as u32);
        let mut add = |i: u32, j: u32| {
            // Nothing is ever wanted of a word that both sides reject.
            if [i, j] != sinks {
                pairings.add([
                    if i == sinks[0] { TO_SINK } else { i },
                    if j == sinks[1] { TO_SINK } else { j },
                ]);
            }
        };
        let edges = (0..).zip(left.iter().copied()).filter(|&(_, guard)| guard != Guard::FALSE);
        if sinks[1] < FEW_EDGES || guards.uses_tables() {
            let right = views[1].row(shapes[1], guards)?;
            for (i, guard) in edges {
                guards.budget().spend(right.len())?;
                for (j, &other) in (0..).zip(&right) {
                    if guards.intersects(guard, other)? {
                        add(i, j);
                    }
                }
            }
        } else {
            let right = match wide.entry(shapes[1]) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(WideRow::new(
                    views[1].row(shapes[1], guards)?,
                    views[1].automaton.gaps.is_some(),
                )),
            };
            for (i, guard) in edges {
                right.meeting(guard, guards, outlines, |j| add(i, j))?;
            }
        }
        pairings.close();
        Ok(())
    }
}

impl WideRow {
    fn new(row: Row, disjoint: bool) -> Self {
        let mut sorted: Vec<(Guard, u32)> =
            row.iter().copied().zip(0..).filter(|_| disjoint).collect();
        sorted.sort_unstable();
        Self { row: row.into_vec(), sorted, outlines: Vec::new() }
    }

    /// Calls `found` with each edge whose guard meets `guard`, in order.
    fn meeting(
        &mut self,
        guard: Guard,
        guards: &mut Guards,
        outlines: &mut Outlines,
        mut found: impl FnMut(u32),
    ) -> Result<()> {
        if let Ok(same) = self.sorted.binary_search_by_key(&guard, |&(guard, _)| guard) {
            found(self.sorted[same].1);
            return guards.budget().spend(8);
        }
        self.outlines.extend(
            self.row[self.outlines.len()..].iter().map(|&guard| outlines.of(guard, guards)),
        );
        let outline = outlines.of(guard, guards);
        for (edge, _) in (0..).zip(&self.outlines).filter(|(_, other)| !other.clashes(&outline)) {
            if guards.intersects(guard, self.row[edge as usize])? {
                found(edge);
            }
        }
        guards.budget().spend(self.row.len())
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
        if self.pairings[pairing].len() > 1 << 16 {
            // Each edge takes 24 bytes before the product next looks at its budget.
            self.guards.budget().reserve(24 * self.pairings[pairing].len())?;
        }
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
