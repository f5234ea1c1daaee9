//! Finds a short cycle that satisfies a goal, inside a loop that does.
//!
//! The cycle walks to the nearest edge with a mark that it needs, again and again, and then home.
//! It starts by needing as little as the goal allows. Where a mark that it picked up on the way
//! spoils the goal, it needs the marks that make up for it, and walks again.

use super::goal::Goals;
use super::graph::{Graph, Hop, Link, Paths};
use super::loops::Loop;
use crate::base::bits::Bits;
use crate::base::error::{Error, Result};
use crate::base::options::Budget;

/// So many states of a loop are tried as the start of its cycle, if the loop is this small.
const STARTS: usize = 6;
const SMALL: usize = 1 << 14;

/// A path from a root and a cycle from where it ends.
#[derive(Clone, Debug)]
pub(crate) struct Route {
    pub(crate) hops: Vec<Hop>,
    pub(crate) cycle_start: usize,
}

impl Route {
    /// The route to `cycle` that enters it at its first state.
    pub(super) fn to(cycle: &[Hop], paths: &Paths) -> Self {
        let mut hops = paths.to(cycle[0].state);
        let cycle_start = hops.len();
        hops.extend_from_slice(cycle);
        Self { hops, cycle_start }
    }

    pub(crate) fn cycle(&self) -> &[Hop] {
        &self.hops[self.cycle_start..]
    }
}

/// Walks inside one loop.
pub(super) struct Walker<'a> {
    graph: &'a Graph,
    goals: &'a Goals,
    roots: &'a [u32],
    budget: &'a Budget,
    within: &'a Loop,
    seen: Bits,
    /// The marks that any cycle needs at first.
    needed: Bits,
    allowed: Bits,
    /// For each state: the last walk that reached it, and how. Outside the loop, `u32::MAX`.
    reached: Vec<(u32, Hop)>,
    walks: u32,
    queue: Vec<u32>,
}

impl<'a> Walker<'a> {
    /// The nodes in `roots` must hold on the loop `within`.
    pub(super) fn new(
        graph: &'a Graph,
        goals: &'a Goals,
        roots: &'a [u32],
        within: &'a Loop,
        budget: &'a Budget,
    ) -> Self {
        let mut reached = vec![
            (u32::MAX, Hop::default());
            within.states.last().map_or(0, |&last| last as usize + 1)
        ];
        within.states.iter().for_each(|&state| reached[state as usize].0 = 0);
        let mut allowed = Bits::new(graph.labels);
        within.labels.iter().for_each(|&label| _ = allowed.insert(label));
        let seen = goals.marks_of(within.labels.iter().copied());
        let needed = goals.lacking(roots, &goals.no_marks(), &seen);
        Self {
            graph,
            goals,
            roots,
            budget,
            within,
            seen,
            needed,
            allowed,
            reached,
            walks: 0,
            queue: Vec::with_capacity(within.states.len()),
        }
    }

    /// Extends `path` from `from` by a shortest walk whose last edge has a score, the highest
    /// among the nearest. Returns that edge.
    pub(super) fn walk(
        &mut self,
        from: u32,
        path: &mut Vec<Hop>,
        score: impl Fn(Link) -> u32,
    ) -> Result<Link> {
        self.walks += 1;
        self.reached[from as usize].0 = self.walks;
        self.queue.clear();
        self.queue.push(from);
        let (mut next, mut best) = (0, (0, Hop::default()));
        while best.0 == 0 {
            if next == self.queue.len() {
                return Err(Error::internal("a loop lacks an edge that it was said to have"));
            }
            for at in std::mem::replace(&mut next, self.queue.len())..next {
                let state = self.queue[at];
                self.budget.spend(4 + self.graph.links_of(state).len())?;
                for (choice, &link) in (0..).zip(self.graph.links_of(state)) {
                    let Some(entry) = self.reached.get_mut(link.target as usize) else { continue };
                    if entry.0 == u32::MAX || !self.allowed.contains(link.label) {
                        continue;
                    }
                    let hop = Hop { state, choice };
                    best = std::cmp::max_by_key((score(link), hop), best, |&(score, _)| score);
                    if entry.0 != self.walks {
                        *entry = (self.walks, hop);
                        self.queue.push(link.target);
                    }
                }
            }
        }
        let start = path.len();
        path.extend(std::iter::successors(Some(best.1), |hop| {
            (hop.state != from).then(|| self.reached[hop.state as usize].1)
        }));
        path[start..].reverse();
        Ok(self.graph.link(best.1))
    }

    fn marks(&self, path: &[Hop]) -> Bits {
        self.goals.marks_of(path.iter().map(|&hop| self.graph.link(hop).label))
    }

    /// A good cycle from `home` that begins with `lead`.
    pub(super) fn cycle(&mut self, home: u32, lead: &[Hop]) -> Result<Vec<Hop>> {
        let goals = self.goals;
        let mut needed = self.needed.clone();
        let mut path = Vec::with_capacity(8);
        loop {
            path.clear();
            path.extend_from_slice(lead);
            let mut here = lead.last().map_or(home, |&hop| self.graph.link(hop).target);
            let mut missing = needed.clone();
            missing.subtract(&self.marks(lead));
            while !missing.is_empty() {
                let walked = path.len();
                let score = |link: Link| match goals.count(link.label, &missing) {
                    0 => 0,
                    count => 2 * count + u32::from(link.target == home),
                };
                here = self.walk(here, &mut path, score)?.target;
                missing.subtract(&self.marks(&path[walked..]));
            }
            if here != home || path.is_empty() {
                self.walk(here, &mut path, |link| u32::from(link.target == home))?;
            }
            let lacking = goals.lacking(self.roots, &self.marks(&path), &self.seen);
            self.budget.spend(goals.nodes.len())?;
            if lacking.is_empty() {
                return Ok(path);
            }
            needed.unite(&lacking);
        }
    }

    /// The shortest route found to a good cycle, if it has fewer hops than `bound`.
    pub(super) fn route(&mut self, paths: &Paths, mut bound: usize) -> Result<Option<Route>> {
        let states = &*self.within.states;
        let mut home = states.iter().copied().min_by_key(|&state| paths.depth(state));
        let mut others = states.iter().copied().filter(move |&state| Some(state) != home);
        let mut best = None;
        for attempt in 0..if states.len() <= SMALL { STARTS } else { 2 } {
            let Some(start) = home.filter(|&home| (paths.depth(home) as usize) + 1 < bound) else {
                break;
            };
            let mut cycle = self.cycle(start, &[])?;
            // The marks may lie far from the first start, on a much shorter cycle of their own.
            let marked = cycle
                .iter()
                .find(|&&hop| self.goals.count(self.graph.link(hop).label, &self.needed) > 0);
            home = marked
                .map(|hop| hop.state)
                .filter(|&state| attempt == 0 && state != start)
                .or_else(|| others.next());
            let entry =
                (0..cycle.len()).min_by_key(|&at| paths.depth(cycle[at].state)).unwrap_or(0);
            cycle.rotate_left(entry);
            let length = paths.depth(cycle[0].state) as usize + cycle.len();
            if length < bound {
                (best, bound) = (Some(cycle), length);
            }
        }
        Ok(best.map(|cycle| Route::to(&cycle, paths)))
    }
}
