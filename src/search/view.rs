//! One side of a product, seen through the product's table of guards.

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::acceptance::Acceptance;
use crate::automaton::{Arrow, Automaton};
use crate::base::error::Result;
use crate::guard::{Guard, Guards, Import};

pub(super) type Row = SmallVec<[Guard; 16]>;

/// An automaton that gives the edges of a state when asked, and may only then construct them.
pub(crate) trait Follower {
    fn initial(&self) -> SmallVec<[u32; 2]>;

    /// Appends the edges of `state`, with their guards cut down to `within` and none false.
    fn follow(
        &mut self,
        state: u32,
        within: Guard,
        guards: &mut Guards,
        edges: &mut Vec<(Guard, Arrow)>,
    ) -> Result<()>;

    /// The sorted marks with this number, or `None` for those of the sink.
    fn marks(&self, number: u32) -> Option<&[u32]>;

    /// The condition on the marks shown so far.
    fn acceptance(&self) -> Cow<'_, Acceptance>;
}

/// An automaton as one side of a product, with its guards carried to the product's table.
///
/// The sink comes after the last state, with a shape and a mark set after the last ones.
pub(crate) struct View<'a> {
    pub(crate) automaton: &'a Automaton,
    import: Import,
    /// Missing edges lead to the sink. Without it they end the run.
    completed: bool,
}

impl<'a> View<'a> {
    /// `places` are the numbers of the automaton's propositions in `guards`. Only a deterministic
    /// automaton can be `completed`.
    pub(crate) fn new(
        automaton: &'a Automaton,
        places: &[u32],
        completed: bool,
        guards: &mut Guards,
    ) -> Result<Self> {
        Ok(Self { automaton, import: Import::renaming(places, guards)?, completed })
    }

    #[inline]
    pub(super) fn sink(&self) -> Arrow {
        Arrow {
            target: self.automaton.states.len() as u32,
            marks: self.automaton.mark_sets.len() as u32,
        }
    }

    /// The shape of a state, and the edges from its first one on.
    #[inline]
    pub(super) fn locate(&self, state: u32) -> (u32, &'a [Arrow]) {
        match self.automaton.states.get(state as usize) {
            Some(row) => (row.shape, &self.automaton.arrows[row.first as usize..]),
            None => (self.automaton.shapes.len() as u32, &[]),
        }
    }

    /// The guards of a shape in the automaton's own table, and that of the edge to the sink.
    #[inline]
    fn own_guards(&self, shape: u32) -> (&'a [Guard], Guard) {
        let Automaton { shapes, gaps, .. } = self.automaton;
        if shape as usize == shapes.len() {
            return (&[], Guard::TRUE);
        }
        (
            &shapes[shape],
            gaps.as_ref()
                .filter(|_| self.completed)
                .map_or(Guard::FALSE, |gaps| gaps[shape as usize]),
        )
    }

    /// The number of real edges of a shape.
    pub(super) fn width(&self, shape: u32) -> usize {
        self.own_guards(shape).0.len()
    }

    /// The guard of an edge of a shape. Any edge after the real ones is the one to the sink.
    pub(super) fn guard(&mut self, shape: u32, edge: usize, guards: &mut Guards) -> Result<Guard> {
        let (real, gap) = self.own_guards(shape);
        self.import.carry(real.get(edge).copied().unwrap_or(gap), &self.automaton.diagrams, guards)
    }

    /// Reads the edges of `states` into the cache, level by level, so that the misses overlap.
    #[inline]
    pub(super) fn warm(&self, states: impl Iterator<Item = u32> + Clone) {
        let Automaton { states: rows, arrows, .. } = self.automaton;
        if arrows.len() >= 1 << 13 {
            let firsts =
                states.filter_map(|state| rows.get(state as usize)).map(|row| row.first as usize);
            std::hint::black_box(firsts.clone().sum::<usize>());
            let ends =
                firsts.flat_map(|first| [first, first + 3]).filter_map(|edge| arrows.get(edge));
            std::hint::black_box(ends.fold(0, |sum, arrow| sum ^ arrow.target));
        }
    }

    /// The guards of a shape, and last that of the edge to the sink, which may be false.
    pub(super) fn row(&mut self, shape: u32, guards: &mut Guards) -> Result<Row> {
        let (real, gap) = self.own_guards(shape);
        let mut row = Row::from_slice(real);
        row.push(gap);
        for guard in &mut row {
            *guard = self.import.carry(*guard, &self.automaton.diagrams, guards)?;
        }
        Ok(row)
    }
}

impl Follower for View<'_> {
    fn initial(&self) -> SmallVec<[u32; 2]> {
        let sink =
            (self.completed && self.automaton.initial.is_empty()).then_some(self.sink().target);
        self.automaton.initial.iter().copied().chain(sink).collect()
    }

    fn follow(
        &mut self,
        state: u32,
        within: Guard,
        guards: &mut Guards,
        edges: &mut Vec<(Guard, Arrow)>,
    ) -> Result<()> {
        let (shape, arrows) = self.locate(state);
        let arrows = arrows[..self.width(shape)].iter().copied().chain([self.sink()]);
        for (guard, arrow) in self.row(shape, guards)?.into_iter().zip(arrows) {
            let guard = guards.and(guard, within)?;
            edges.extend((guard != Guard::FALSE).then_some((guard, arrow)));
        }
        Ok(())
    }

    fn marks(&self, number: u32) -> Option<&[u32]> {
        (number != self.sink().marks).then(|| &self.automaton.mark_sets[number])
    }

    fn acceptance(&self) -> Cow<'_, Acceptance> {
        Cow::Borrowed(&self.automaton.acceptance)
    }
}
