//! IB, IC, IP and IM: whether the right congruence automaton R can carry an acceptor.
//!
//! Each loop of the automaton projects onto a loop of R, and each loop of R is such a projection.
//! A condition on the states of R is right exactly when it judges every projection as the
//! automaton judges the loop.

use rustc_hash::FxHashSet;

use super::Evidence;
use crate::acceptance::{Acceptance, Parity};
use crate::automaton::Automaton;
use crate::base::error::Result;
use crate::base::lists::Lists;
use crate::check::congruence::Refinement;
use crate::search::{Loop, Paths, Route, Survey};

const SAME_COMPONENT: &str = "\
    the accepted words together make the same connected classes recur as the rejected ones do, \
    so none of them can have the deciding colour";
const SAME_CLASSES: &str = "\
    the same classes recur on both words, so the right congruence cannot tell them apart";

/// A colour for each class, or why there is none.
type Coloring = std::result::Result<Vec<u32>, Evidence>;

/// A sorted set of classes.
type Classes = Vec<u32>;

pub(super) struct Informative<'s, 'a> {
    refinement: &'s Refinement,
    survey: &'s mut Survey<'a>,
    paths: &'s Paths,
    members: Lists<u32>,
}

impl<'s, 'a> Informative<'s, 'a> {
    pub(super) fn new(
        refinement: &'s Refinement,
        survey: &'s mut Survey<'a>,
        paths: &'s Paths,
    ) -> Self {
        let members = Lists::grouped(
            refinement.quotient.state_count(),
            refinement.class_of.iter().copied().zip(0..),
        );
        Self { refinement, survey, paths, members }
    }

    /// The evidence against IB, IC, IP and IM, and the simplest acceptor on R.
    pub(super) fn decide(mut self) -> Result<([Option<Evidence>; 4], Option<Automaton>)> {
        let parity = self.parity()?;
        if parity.is_err()
            && let Some(conflict) = self.conflict()?
        {
            return Ok((std::array::from_fn(|_| Some(conflict.clone())), None));
        }
        let (buchi, cobuchi) = (self.final_classes(true)?, self.final_classes(false)?);
        let acceptor = match (&buchi, &cobuchi, &parity) {
            (Ok(colors), ..) => Some(self.acceptor(colors, Acceptance::buchi())?),
            (_, Ok(colors), _) => Some(self.acceptor(colors, Acceptance::buchi().negated())?),
            (.., Ok(colors)) => Some(self.acceptor(
                colors,
                Parity::min_odd(colors.iter().max().map_or(0, |last| last + 1)).acceptance(),
            )?),
            _ => None,
        };
        Ok(([buchi.err(), cobuchi.err(), parity.err(), None], acceptor))
    }

    /// R with these colours on its states. One that `acceptance` has no set for is left off.
    fn acceptor(&self, colors: &[u32], acceptance: Acceptance) -> Result<Automaton> {
        let sets = acceptance.set_count();
        let marks = |class: u32, _| {
            &colors[class as usize..][..usize::from((colors[class as usize] as usize) < sets)]
        };
        Ok(self.refinement.quotient.quotient(Some, marks, acceptance, self.survey.budget)?.0)
    }

    fn class(&self, state: u32) -> u32 {
        self.refinement.class_of[state as usize]
    }

    fn projection<'l>(&self, loops: impl IntoIterator<Item = &'l Loop>) -> Classes {
        let mut classes: Classes = loops
            .into_iter()
            .flat_map(|found| found.states.iter().map(|&state| self.class(state)))
            .collect();
        classes.sort_unstable();
        classes.dedup();
        classes
    }

    fn preimage(&self, classes: &[u32]) -> Loop {
        let mut states: Vec<u32> =
            classes.iter().flat_map(|&class| &self.members[class]).copied().collect();
        states.sort_unstable();
        self.survey.region(states)
    }

    /// The part of a loop that lies over `classes`.
    fn part_over(&self, whole: &Loop, classes: &[u32]) -> Loop {
        let states = whole
            .states
            .iter()
            .copied()
            .filter(|&state| classes.binary_search(&self.class(state)).is_ok());
        Loop { states: states.collect(), labels: whole.labels.clone() }
    }

    /// Routes into some of `loops` whose cycles together visit `classes`.
    fn covering(&self, loops: &[Loop], accepting: bool, classes: &[u32]) -> Result<Vec<Route>> {
        let mut open: FxHashSet<u32> = classes.iter().copied().collect();
        let mut routes = Vec::new();
        for found in loops {
            let wanted = |state: u32| open.get(&self.class(state)).copied();
            if found.states.iter().any(|&state| wanted(state).is_some()) {
                self.survey.budget.spend(self.refinement.class_of.len())?;
                routes.push(self.survey.route_through(self.paths, found, accepting, wanted)?);
                found.states.iter().for_each(|&state| _ = open.remove(&self.class(state)));
            }
        }
        Ok(routes)
    }

    /// For Büchi, colour 0 goes to the classes on no rejecting loop, and every accepting loop
    /// must then visit one. CoBüchi is the dual.
    fn final_classes(&mut self, buchi: bool) -> Result<Coloring> {
        let opposed = self.survey.maximal(&self.survey.whole(), !buchi)?;
        let barred = self.projection(&opposed);
        let Some(missed) = self.survey.find(&self.preimage(&barred), buchi)? else {
            return Ok(Ok(self
                .refinement
                .quotient
                .state_numbers()
                .map(|class| u32::from(barred.binary_search(&class).is_ok()))
                .collect()));
        };
        let route = self.survey.route(self.paths, &missed, buchi)?;
        let visited: Classes = route.cycle().iter().map(|hop| self.class(hop.state)).collect();
        let explanation = if buchi {
            "every class that recurs on the accepted word recurs on a rejected \
                 one, so none of them can be final"
        } else {
            "every class that recurs on the rejected word recurs on an accepted \
                 one, so none of them can be final"
        };
        Ok(Err(Evidence::new(
            explanation,
            buchi,
            vec![route],
            self.covering(&opposed, !buchi, &visited)?,
        )))
    }

    /// In a component of R, only a class whose loops all have one verdict can have the deciding
    /// colour. Such classes get it and are removed, and the rest is decomposed again.
    fn parity(&mut self) -> Result<Coloring> {
        let mut quotient = Survey::new(&self.refinement.quotient, self.survey.budget)?;
        let mut colors = vec![0; self.refinement.quotient.state_count()];
        let mut todo = quotient.components(&quotient.whole())?;
        'components: while let Some(component) = todo.pop() {
            let region = self.preimage(&component.states);
            let mut loops = Vec::new();
            for accepting in [false, true] {
                loops.push(self.survey.maximal(&region, accepting)?);
                let visited = self.projection(&loops[usize::from(accepting)]);
                if visited.len() < component.states.len() {
                    // Under `min odd`, the classes that no such loop visits need the other parity.
                    let least = colors[component.states[0] as usize];
                    let color = least + u32::from((least % 2 == 1) == accepting);
                    component.states.iter().for_each(|&class| colors[class as usize] = color);
                    todo.extend(quotient.components(&quotient.region(visited))?);
                    continue 'components;
                }
            }
            return Ok(Err(Evidence::new(
                SAME_COMPONENT,
                true,
                self.covering(&loops[1], true, &component.states)?,
                self.covering(&loops[0], false, &component.states)?,
            )));
        }
        Ok(Ok(colors))
    }

    /// An accepting and a rejecting loop with the same projection, found by shrinking each to
    /// the projection of the other.
    ///
    /// Under parity the largest loops with one verdict are disjoint, so shrinking both sides
    /// meets each pair of states in one chain only. Under any other condition the rejecting side
    /// starts afresh, so that each accepting loop is expanded once: a Muller table has few.
    fn conflict(&mut self) -> Result<Option<Evidence>> {
        let shrink_both = self.refinement.automaton.acceptance.parity().is_some();
        let mut expanded = FxHashSet::default();
        let mut todo = vec![(self.survey.whole(), None)];
        while let Some((region, rival)) = todo.pop() {
            for accepting in self.survey.maximal(&region, true)? {
                if !shrink_both && !expanded.insert(accepting.clone()) {
                    continue;
                }
                let classes = self.projection([&accepting]);
                let region = rival.as_ref().map_or_else(
                    || self.preimage(&classes),
                    |rival| self.part_over(rival, &classes),
                );
                for rejecting in self.survey.maximal(&region, false)? {
                    let fewer = self.projection([&rejecting]);
                    if fewer.len() == classes.len() {
                        return Ok(Some(Evidence::new(
                            SAME_CLASSES,
                            true,
                            self.covering(&[accepting], true, &classes)?,
                            self.covering(&[rejecting], false, &classes)?,
                        )));
                    }
                    self.survey.budget.spend(accepting.states.len())?;
                    todo.push((
                        self.part_over(&accepting, &fewer),
                        shrink_both.then_some(rejecting),
                    ));
                }
            }
        }
        Ok(None)
    }
}
