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

    /// The number of real edges of a shape.
    fn width(&self, shape: u32) -> usize {
        if shape as usize == self.automaton.shapes.len() {
            0
        } else {
            self.automaton.shapes[shape].len()
        }
    }

    /// The guard of an edge of a shape. Any edge after the real ones is the one to the sink.
    #[inline]
    pub(super) fn guard(&mut self, shape: u32, edge: usize, guards: &mut Guards) -> Result<Guard> {
        let Automaton { shapes, gaps, diagrams, .. } = self.automaton;
        let gap = || {
            gaps.as_ref()
                .filter(|_| self.completed)
                .map_or(Guard::FALSE, |gaps| gaps[shape as usize])
        };
        let guard = if shape as usize == shapes.len() {
            Guard::TRUE
        } else {
            shapes[shape].get(edge).copied().unwrap_or_else(gap)
        };
        self.import.carry(guard, diagrams, guards)
    }

    pub(super) fn row(&mut self, shape: u32, guards: &mut Guards) -> Result<Row> {
        let mut row = Row::new();
        for edge in 0..=self.width(shape) {
            row.push(self.guard(shape, edge, guards)?);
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
