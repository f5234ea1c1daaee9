//! The search turned on one automaton: its accepting and its rejecting loops, and words for them.

use std::cmp::Reverse;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::components::Scratch;
use super::cycle::{Route, Walker};
use super::goal::{Goals, NOW, Values};
use super::graph::{Graph, Hop, Paths};
use super::loops::{Loop, Loops};
use crate::automaton::Automaton;
use crate::base::error::Result;
use crate::base::lists::{Lists, is_sorted_subset};
use crate::base::options::Budget;
use crate::guard::GuardLasso;

pub(crate) struct Survey<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) budget: &'a Budget,
    graph: Graph,
    goals: Goals,
    /// The goals of rejecting and of accepting.
    roots: [[u32; 1]; 2],
    scratch: Scratch,
}

impl<'a> Survey<'a> {
    pub(crate) fn new(automaton: &'a Automaton, budget: &'a Budget) -> Result<Self> {
        let mut goals = Goals::new(&[&automaton.acceptance]);
        for marks in automaton.mark_sets.iter() {
            budget.spend(1 + marks.len() + goals.complement_count())?;
            goals.add_label(&[Some(marks)]);
        }
        let roots =
            [false, true].map(|accepts| [goals.add_goal(0, &automaton.acceptance, accepts)]);
        Ok(Self {
            automaton,
            budget,
            graph: Graph::of(automaton),
            goals,
            roots,
            scratch: Scratch::default(),
        })
    }

    /// All the edges between `states`, which must come in increasing order.
    pub(crate) fn region(&self, states: impl IntoIterator<Item = u32>) -> Loop {
        let states: Rc<[u32]> = states.into_iter().collect();
        if states.len() >= self.graph.labels {
            return Loop { states, labels: (0..self.graph.labels as u32).collect() };
        }
        let mut labels: Vec<u32> = states
            .iter()
            .flat_map(|&state| self.graph.links_of(state))
            .map(|link| link.label)
            .collect();
        labels.sort_unstable();
        labels.dedup();
        Loop { states, labels: labels.into() }
    }

    pub(crate) fn whole(&self) -> Loop {
        self.region(self.automaton.state_numbers())
    }

    /// The largest loops of a region, with sorted labels.
    pub(crate) fn components(&mut self, region: &Loop) -> Result<Vec<Loop>> {
        let found =
            self.scratch.components(&self.graph, &region.states, &region.labels, self.budget)?;
        let mut loops: Vec<Loop> = found
            .states
            .iter()
            .zip(found.labels.iter())
            .map(|(states, labels)| Loop { states: states.into(), labels: labels.into() })
            .collect();
        loops.iter_mut().for_each(|found| found.labels.sort_unstable());
        Ok(loops)
    }

    /// For each state, the number of the loop in `loops` that holds it.
    pub(crate) fn membership(&self, loops: &[Loop]) -> Vec<Option<u32>> {
        let mut membership = vec![None; self.graph.states];
        for (number, found) in (0..).zip(loops) {
            found.states.iter().for_each(|&state| membership[state as usize] = Some(number));
        }
        membership
    }

    /// Whether a run that takes all the edges of `found` for ever is accepted.
    pub(crate) fn accepts(&self, found: &Loop) -> bool {
        let (seen, mut values) = (self.goals.marks_of(found.labels.iter().copied()), Values::new());
        self.goals.evaluate(&self.roots[1], &seen, &seen, &mut values);
        values[self.roots[1][0] as usize] & NOW != 0
    }

    /// Some loop of the region that accepts, or some that rejects.
    pub(crate) fn find(&mut self, region: &Loop, accepting: bool) -> Result<Option<Loop>> {
        Loops::new(
            &self.graph,
            &self.goals,
            &self.roots[usize::from(accepting)],
            region.clone(),
            self.budget,
        )
        .next(&mut self.scratch)
    }

    /// The accepting, or the rejecting, loops of the region that lie in no larger one, with
    /// sorted labels.
    pub(crate) fn maximal(&mut self, region: &Loop, accepting: bool) -> Result<Vec<Loop>> {
        let mut loops = Loops::new(
            &self.graph,
            &self.goals,
            &self.roots[usize::from(accepting)],
            region.clone(),
            self.budget,
        );
        let mut found = Vec::new();
        while let Some(mut good) = loops.next(&mut self.scratch)? {
            good.labels.sort_unstable();
            found.push(good);
        }
        without_contained(found, self.budget)
    }

    /// For each state, whether some run from it accepts, or whether some run rejects.
    pub(crate) fn can_reach(&mut self, accepting: bool) -> Result<Vec<bool>> {
        let mut reaches = vec![false; self.graph.states];
        let mut todo = Vec::new();
        for component in self.components(&self.whole())? {
            if self.find(&component, accepting)?.is_some() {
                reaches[component.states[0] as usize] = true;
                todo.push(component.states[0]);
            }
        }
        let graph = &self.graph;
        let edges = self
            .automaton
            .state_numbers()
            .flat_map(|state| graph.links_of(state).iter().map(move |link| (link.target, state)));
        let sources = Lists::grouped(graph.states, edges);
        while let Some(state) = todo.pop() {
            todo.extend(
                sources[state]
                    .iter()
                    .filter(|&&source| !std::mem::replace(&mut reaches[source as usize], true)),
            );
        }
        Ok(reaches)
    }

    pub(crate) fn paths_from(&self, roots: &[u32]) -> Result<Paths> {
        Paths::new(&self.graph, roots.iter().copied(), self.budget)
    }

    fn walker<'s>(&'s self, good: &'s Loop, accepting: bool) -> Walker<'s> {
        Walker::new(
            &self.graph,
            &self.goals,
            &self.roots[usize::from(accepting)],
            good,
            self.budget,
        )
    }

    /// A short route into a loop that `paths` reach, with a cycle that is judged as the loop is.
    pub(crate) fn route(&self, paths: &Paths, good: &Loop, accepting: bool) -> Result<Route> {
        let route = self.walker(good, accepting).route(paths, usize::MAX)?;
        route.ok_or_else(|| crate::base::error::Error::internal("a good loop has no route"))
    }

    /// Like [`Self::route`], with a cycle that begins with the cycle of `inner`.
    pub(crate) fn route_around(
        &self,
        paths: &Paths,
        inner: &Route,
        good: &Loop,
        accepting: bool,
    ) -> Result<Route> {
        Ok(Route::to(
            &self.walker(good, accepting).cycle(inner.cycle()[0].state, inner.cycle())?,
            paths,
        ))
    }

    /// Like [`Self::route`], with a cycle that visits every class that the loop does. States for
    /// which `class` gives nothing need no visit.
    pub(crate) fn route_through(
        &self,
        paths: &Paths,
        good: &Loop,
        accepting: bool,
        class: impl Fn(u32) -> Option<u32>,
    ) -> Result<Route> {
        let mut unvisited: rustc_hash::FxHashSet<u32> =
            good.states.iter().filter_map(|&state| class(state)).collect();
        let mut walker = self.walker(good, accepting);
        let home = good
            .states
            .iter()
            .copied()
            .find(|&state| class(state).is_some())
            .unwrap_or(good.states[0]);
        let (mut here, mut lead) = (home, Vec::<Hop>::new());
        while class(here).is_some_and(|class| unvisited.remove(&class)) && !unvisited.is_empty() {
            here = walker
                .walk(here, &mut lead, |link| {
                    u32::from(class(link.target).is_some_and(|class| unvisited.contains(&class)))
                })?
                .target;
        }
        Ok(Route::to(&walker.cycle(home, &lead)?, paths))
    }

    pub(crate) fn steps(&self, route: &Route) -> GuardLasso {
        let steps = route
            .hops
            .iter()
            .map(|hop| self.automaton.guards_of(hop.state)[hop.choice as usize])
            .collect();
        GuardLasso { steps, cycle_start: route.cycle_start }
    }
}

/// The loops that lie in no other, the largest first. Their labels must be sorted.
///
/// A loop is a component of the edges with its labels, so it lies in any loop that shares a state
/// with it and has those labels.
fn without_contained(mut loops: Vec<Loop>, budget: &Budget) -> Result<Vec<Loop>> {
    let size = |found: &Loop| Reverse(found.labels.len());
    loops.sort_by(|a, b| (size(a), a.states[0], &a.labels).cmp(&(size(b), b.states[0], &b.labels)));
    loops.dedup();
    let mut kept: Vec<Loop> = Vec::new();
    // For each state, the kept loops through it that have more labels than the one at hand.
    let mut through = FxHashMap::<u32, SmallVec<[usize; 2]>>::default();
    let mut listed = 0;
    for found in loops {
        while let Some(larger) =
            kept.get(listed).filter(|kept| kept.labels.len() > found.labels.len())
        {
            budget.spend(4 * larger.states.len())?;
            larger.states.iter().for_each(|&state| through.entry(state).or_default().push(listed));
            listed += 1;
        }
        let rivals = through.get(&found.states[0]).map_or(&[][..], |rivals| rivals);
        budget.spend(1 + rivals.len() * found.labels.len())?;
        if !rivals.iter().any(|&rival| is_sorted_subset(&found.labels, &kept[rival].labels)) {
            kept.push(found);
        }
    }
    Ok(kept)
}
