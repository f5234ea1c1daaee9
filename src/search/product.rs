//! Explores a product breadth-first, and searches what it has each time that has grown fourfold,
//! or twofold where searching has been cheap.
//!
//! A counterexample near the start thus costs only the states near the start, and the early
//! searches add about a third to the cost of the last one. The edges keep no guards: the few on a
//! witness are asked of the source again.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::components::Scratch;
use super::cycle::{Route, Walker};
use super::goal::Goals;
use super::graph::{Graph, Link, Paths};
use super::loops::{Loop, Loops};
use super::pair_index::PairIndex;
use crate::acceptance::Acceptance;
use crate::base::error::{Error, Result};
use crate::base::limits::Resource;
use crate::base::options::Budget;
use crate::guard::{Guard, GuardLasso, Guards};

const FIRST_ROUND: usize = 256;

/// States whose successors are looked up together, so that their cache misses overlap.
const BATCH: usize = 32;
const BATCH_EDGES: usize = 1 << 10;

/// In a product this small, so many good loops compete for the shortest witness.
const SMALL: usize = 1 << 12;
const RIVALS: usize = 4;

/// An edge of a product: the state that each side reaches, and the number of the marks it sees.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub(crate) target: [u32; 2],
    pub(crate) marks: [u32; 2],
}

/// Two sides that read the same letters. A side may be explicit, a circuit, or determinised as it
/// is explored, and it numbers its states and its mark sets as it likes.
pub(crate) trait Source {
    /// Bounds on the numbers of the states and of the mark sets, where they are known.
    fn bounds(&self) -> Option<[[usize; 2]; 2]> {
        None
    }

    /// Announces the states that are expanded next.
    fn warm(&self, _states: &[[u32; 2]]) {}

    /// Appends the edges of `state`.
    fn expand(&mut self, state: [u32; 2], steps: &mut Vec<Step>) -> Result<()>;

    /// The guard of edge number `choice` of a state that has been expanded.
    fn guard(&mut self, state: [u32; 2], choice: usize) -> Result<Guard>;

    /// The table of those guards.
    fn guards(&mut self) -> &mut Guards;

    /// The sorted marks with this number, or `None` if the side has fallen into its sink.
    fn marks(&self, side: usize, number: u32) -> Option<&[u32]>;

    /// The condition of a side, on the marks that it has shown so far.
    fn acceptance(&self, side: usize) -> Cow<'_, Acceptance>;
}

/// For each side, whether it has to accept the word or to reject it.
pub(crate) type Want = [bool; 2];

/// A word that the sides treat as wanted.
pub(crate) struct Found {
    pub(crate) want: Want,
    /// The seed from which it is read.
    pub(crate) origin: [u32; 2],
    pub(crate) lasso: GuardLasso,
}

pub(crate) enum Progress<T = Found> {
    Found(T),
    /// The whole product has been searched.
    Exhausted,
    Unfinished,
}

impl<T> Progress<T> {
    pub(crate) fn map<U>(self, change: impl FnOnce(T) -> U) -> Progress<U> {
        match self {
            Self::Found(found) => Progress::Found(change(found)),
            Self::Exhausted => Progress::Exhausted,
            Self::Unfinished => Progress::Unfinished,
        }
    }
}

pub(crate) struct Product<S> {
    pub(crate) source: S,
    states: PairIndex,
    labels: PairIndex,
    graph: Graph,
    seeds: u32,
    rounds: usize,
    /// How many times larger the next round is.
    growth: usize,
    budget: Budget,
}

impl<S: Source> Product<S> {
    pub(crate) fn new(mut source: S, seeds: impl IntoIterator<Item = [u32; 2]>) -> Result<Self> {
        let [mut states, labels] =
            [0, 1].map(|kind| PairIndex::new(source.bounds().map(|bounds| bounds[kind])));
        let budget = source.guards().budget().clone();
        for seed in seeds {
            budget.check_states(states.intern(seed) as usize + 1)?;
            budget.spend(1)?;
        }
        Ok(Self {
            source,
            seeds: states.pairs().len() as u32,
            rounds: 0,
            growth: 4,
            states,
            labels,
            graph: Graph::empty(),
            budget,
        })
    }

    /// A word that is as one of `wants` asks, if there is any.
    pub(crate) fn find(&mut self, wants: &[Want]) -> Result<Option<Found>> {
        loop {
            match self.advance(wants)? {
                Progress::Found(found) => return Ok(Some(found)),
                Progress::Exhausted => return Ok(None),
                Progress::Unfinished => {}
            }
        }
    }

    pub(crate) fn expanded(&self) -> usize {
        self.graph.expanded()
    }

    pub(crate) fn rounds(&self) -> usize {
        self.rounds
    }

    /// One more round. It must not be called again after any result but `Unfinished`.
    pub(crate) fn advance(&mut self, wants: &[Want]) -> Result<Progress> {
        self.rounds += 1;
        self.explore(FIRST_ROUND.max(self.growth * self.graph.expanded()))?;
        if (self.graph.expanded() + 1..2 * self.graph.expanded()).contains(&self.graph.states)
            && self.graph.expanded() > SMALL
        {
            // The frontier is thin, so the end may be near, and one search may do for two.
            self.explore(2 * self.graph.expanded())?;
        }
        let exhausted = self.graph.expanded() == self.graph.states;
        if exhausted {
            self.states.freeze();
        }
        tracing::debug!(
            states = self.graph.expanded(),
            edges = self.graph.links.len(),
            whole = exhausted,
            "explored the product"
        );
        let mut scratch = Scratch::default();
        if let Some((want, route)) = self.search(wants, &mut scratch)? {
            return self.spell(want, &route).map(Progress::Found);
        }
        let was_cheap =
            self.graph.expanded() >= SMALL && scratch.searched < self.graph.expanded() / 8;
        self.growth = if was_cheap { 2 } else { 4 };
        self.budget.check_states(self.graph.states)?;
        Ok(if exhausted { Progress::Exhausted } else { Progress::Unfinished })
    }

    /// Expands states until `count` have their edges, or none is left, or there are too many.
    fn explore(&mut self, count: usize) -> Result<()> {
        let Self { source, states, labels, graph, budget, .. } = self;
        let mut steps = Vec::with_capacity(32);
        loop {
            let batch =
                graph.expanded()..states.pairs().len().min(count).min(graph.expanded() + BATCH);
            if batch.is_empty() || budget.check_states(states.pairs().len()).is_err() {
                (graph.states, graph.labels) = (states.pairs().len(), labels.pairs().len());
                return Ok(());
            }
            steps.clear();
            source.warm(&states.pairs()[batch.clone()]);
            for &state in &states.pairs()[batch] {
                source.expand(state, &mut steps)?;
                graph.first.push((graph.links.len() + steps.len()) as u32);
                if steps.len() > BATCH_EDGES {
                    break;
                }
            }
            Resource::Edges.check((graph.links.len() + steps.len()) as u64)?;
            budget.spend(steps.len())?;
            states.warm(steps.iter().map(|step| step.target));
            graph.links.extend(steps.iter().map(|step| Link {
                target: states.intern(step.target),
                label: labels.intern(step.marks),
            }));
        }
    }

    fn search(&self, wants: &[Want], scratch: &mut Scratch) -> Result<Option<(Want, Route)>> {
        let Self { source, graph, budget, .. } = self;
        let acceptances = [0, 1].map(|side| source.acceptance(side));
        let mut goals = Goals::new(&[&acceptances[0], &acceptances[1]]);
        for &[left, right] in self.labels.pairs() {
            let marks = [source.marks(0, left), source.marks(1, right)];
            budget.spend(
                1 + marks.iter().flatten().map(|marks| marks.len()).sum::<usize>()
                    + goals.complement_count(),
            )?;
            goals.add_label(&marks);
        }
        let roots: SmallVec<[[u32; 2]; 2]> = wants
            .iter()
            .map(|want| [0, 1].map(|side| goals.add_goal(side, &acceptances[side], want[side])))
            .collect();
        let region = Loop {
            states: (0..graph.expanded() as u32).collect(),
            labels: (0..graph.labels as u32).collect(),
        };
        let (mut paths, mut best) = (None, None);
        // Further loops are a luxury, so they are sought only where they cannot take long.
        let rivals = if graph.states <= SMALL && goals.is_small() { RIVALS } else { 1 };
        for (&want, roots) in wants.iter().zip(&roots) {
            let mut loops = Loops::new(graph, &goals, roots, region.clone(), budget);
            for _ in 0..rivals {
                let Some(good) = loops.next(scratch)? else { break };
                let paths = match &paths {
                    Some(paths) => paths,
                    None => paths.insert(Paths::new(graph, 0..self.seeds, budget)?),
                };
                let bound =
                    best.as_ref().map_or(usize::MAX, |(_, route): &(Want, Route)| route.hops.len());
                if let Some(route) =
                    Walker::new(graph, &goals, roots, &good, budget).route(paths, bound)?
                {
                    if rivals == 1 || route.hops.len() == 1 {
                        return Ok(Some((want, route)));
                    }
                    best = Some((want, route));
                } else if best.is_none() {
                    return Err(Error::internal("a good loop has no route"));
                }
            }
        }
        Ok(best)
    }

    fn spell(&mut self, want: Want, route: &Route) -> Result<Found> {
        let pairs = self.states.pairs();
        let steps: Result<_> = route
            .hops
            .iter()
            .map(|hop| self.source.guard(pairs[hop.state as usize], hop.choice as usize))
            .collect();
        let mut lasso = GuardLasso { steps: steps?, cycle_start: route.cycle_start };
        lasso.shorten(self.source.guards())?;
        Ok(Found { want, origin: pairs[route.hops[0].state as usize], lasso })
    }
}
