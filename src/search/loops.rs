//! Finds the loops of a graph that satisfy a goal.
//!
//! A *loop* is a strongly connected set of edges. If a component is not yet good, the goal says
//! which marks every good loop in it avoids; their edges are dropped and the rest is decomposed
//! again (Baier et al., "Generic Emptiness Check for Fun and Profit", ATVA 2019). Parity, Büchi
//! and Streett goals never need more, and each round removes a mark.
//!
//! Where a disjunction leaves a choice, each operand is tried in turn, and the branch that drops
//! a mark *requires* the marks dropped by the branches before it. The branches are thus disjoint,
//! so one set of marks is reached at most once in a component. To violate a Muller table the
//! search branches only at sets in the table, which makes it polynomial with nothing to remember.
//!
//! Dropping works on labels. The graph is decomposed only once the labels that are left could
//! satisfy the goal, which saves most passes.

use std::rc::Rc;

use smallvec::SmallVec;

use super::components::{Components, Scratch};
use super::goal::{CERTAIN, Goals, NOW, POSSIBLE, Values, Word};
use super::graph::Graph;
use crate::base::bits::{Bits, ones};
use crate::base::error::Result;
use crate::base::options::Budget;

pub(crate) type Labels = SmallVec<[u32; 12]>;

/// The edges between `states` that have one of `labels`. In a result they are strongly connected.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Loop {
    /// In increasing order.
    pub(crate) states: Rc<[u32]>,
    pub(crate) labels: Labels,
}

/// What a loop still has to do.
#[derive(Clone)]
struct Plan {
    /// Nodes that must hold.
    open: SmallVec<[u32; 6]>,
    /// Marks that it must see.
    required: Bits,
}

/// One way to satisfy a disjunction.
#[derive(Clone, Copy)]
enum Choice {
    Avoid(u32),
    See(u32),
    Satisfy(u32),
}

enum Work {
    Region(Loop, Plan),
    /// The components from this number on.
    Components(Box<Components>, u32, Plan),
    /// A component and the choices left for it, the next one last.
    Choices(Loop, Plan, Vec<Choice>),
}

enum Analysis {
    Hopeless,
    Avoid(Bits),
    Satisfied,
    /// The disjunction at this place in the plan is best to branch on.
    Branch(usize),
}

/// Yields good loops. Every good loop lies inside one that is yielded.
pub(super) struct Loops<'a> {
    graph: &'a Graph,
    goals: &'a Goals,
    budget: &'a Budget,
    stack: Vec<Work>,
    values: Values,
}

impl<'a> Loops<'a> {
    /// The search in `region` for loops on which all the nodes in `roots` hold.
    pub(super) fn new(
        graph: &'a Graph,
        goals: &'a Goals,
        roots: &[u32],
        region: Loop,
        budget: &'a Budget,
    ) -> Self {
        let mut stack = Vec::with_capacity(4);
        stack.push(Work::Region(
            region,
            Plan { open: SmallVec::from_slice(roots), required: goals.no_marks() },
        ));
        Self { graph, goals, budget, stack, values: Values::new() }
    }

    pub(super) fn next(&mut self, scratch: &mut Scratch) -> Result<Option<Loop>> {
        while let Some((region, plan, connected)) = self.take() {
            if let Some(found) = self.refine(region, plan, connected, scratch)? {
                return Ok(Some(found));
            }
        }
        Ok(None)
    }

    /// The next region to look at, and whether it is known to be strongly connected.
    fn take(&mut self) -> Option<(Loop, Plan, bool)> {
        loop {
            match self.stack.last_mut()? {
                Work::Components(components, next, plan)
                    if (*next as usize) < components.states.len() =>
                {
                    let region = Loop {
                        states: components.states[*next].into(),
                        labels: Labels::from_slice(&components.labels[*next]),
                    };
                    *next += 1;
                    return Some((region, plan.clone(), true));
                }
                Work::Choices(region, later, choices) if !choices.is_empty() => {
                    let (mut region, mut plan, choice) =
                        (region.clone(), later.clone(), choices.pop()?);
                    let mut avoided = self.goals.no_marks();
                    plan.adopt(choice, &mut avoided);
                    match choice {
                        Choice::Avoid(mark) => _ = later.required.insert(mark),
                        // Taking a clause's atoms at once spares an evaluation of the whole goal.
                        Choice::Satisfy(node) if self.goals.nodes[node as usize].all => {
                            plan.adopt_atoms(&self.goals.words[node], &mut avoided)
                        }
                        _ => {}
                    }
                    let before = region.labels.len();
                    region.labels.retain(|&mut label| self.goals.count(label, &avoided) == 0);
                    let connected = region.labels.len() == before;
                    return Some((region, plan, connected));
                }
                _ => {
                    if let Work::Region(region, plan) = self.stack.pop()? {
                        return Some((region, plan, false));
                    }
                }
            }
        }
    }

    /// Returns the region if it is good. Otherwise leaves its promising parts on the stack.
    fn refine(
        &mut self,
        mut region: Loop,
        mut plan: Plan,
        mut connected: bool,
        scratch: &mut Scratch,
    ) -> Result<Option<Loop>> {
        while !region.labels.is_empty() {
            let seen = self.goals.marks_of(region.labels.iter().copied());
            let work = self.goals.evaluate(&plan.open, &seen, &plan.required, &mut self.values);
            self.budget.spend(work + (16 + region.labels.len()) * seen.words().len())?;
            match self.analyse(&mut plan, &seen) {
                Analysis::Hopeless => break,
                Analysis::Avoid(marks) => {
                    region.labels.retain(|&mut label| self.goals.count(label, &marks) == 0);
                    connected = false;
                }
                _ if !connected => {
                    let components = scratch.components(
                        self.graph,
                        &region.states,
                        &region.labels,
                        self.budget,
                    )?;
                    self.stack.push(Work::Components(Box::new(components), 0, plan));
                    break;
                }
                Analysis::Satisfied => return Ok(Some(region)),
                Analysis::Branch(place) => {
                    let node = plan.open.swap_remove(place);
                    self.require_companions(&region.labels, &mut plan.required);
                    let mut choices: Vec<Choice> =
                        self.choices(node, &seen, &plan.required).collect();
                    choices.reverse();
                    self.stack.push(Work::Choices(region, plan, choices));
                    break;
                }
            }
        }
        Ok(None)
    }

    /// Takes every step that the plan forces, until only disjunctions are open.
    fn analyse(&self, plan: &mut Plan, seen: &Bits) -> Analysis {
        let goals = self.goals;
        let mut avoided = goals.no_marks();
        let mut undecided = SmallVec::new();
        let mut narrowest = None;
        while let Some(node) = plan.open.pop() {
            let value = self.values[node as usize];
            if value & POSSIBLE == 0 {
                return Analysis::Hopeless;
            } else if goals.nodes[node as usize].all {
                plan.adopt_atoms(&goals.words[node], &mut avoided);
                plan.open.extend_from_slice(&goals.children[node]);
            } else if value & NOW == 0 {
                let (count, last) = self
                    .choices(node, seen, &plan.required)
                    .fold((0, None), |(count, _), choice| (count + 1, Some(choice)));
                match last {
                    None => return Analysis::Hopeless,
                    Some(only) if count == 1 => plan.adopt(only, &mut avoided),
                    Some(_) => {
                        narrowest = Some(
                            narrowest.unwrap_or((usize::MAX, 0)).min((count, undecided.len())),
                        );
                        undecided.push(node);
                    }
                }
            } else if value & CERTAIN == 0 {
                undecided.push(node);
            }
        }
        plan.open = undecided;
        if !plan.required.is_subset(seen) || avoided.intersects(&plan.required) {
            return Analysis::Hopeless;
        }
        if avoided.intersects(seen) {
            return Analysis::Avoid(avoided);
        }
        // Settling on one clause of a table first gives marks to require, which prune the rest.
        let table = || plan.open.iter().position(|&node| goals.nodes[node as usize].table);
        narrowest
            .map_or(Analysis::Satisfied, |(_, place)| Analysis::Branch(table().unwrap_or(place)))
    }

    /// The ways to satisfy a disjunction that is not certain.
    fn choices(&self, node: u32, seen: &Bits, required: &Bits) -> impl Iterator<Item = Choice> {
        let words = self.goals.words[node].iter();
        let see = words
            .clone()
            .flat_map(|word| ones(word.index, word.inf & seen.words()[word.index as usize]));
        let avoid = words
            .flat_map(|word| ones(word.index, word.fin & !required.words()[word.index as usize]));
        let satisfy = self.goals.children[node]
            .iter()
            .copied()
            .filter(|&child| self.values[child as usize] & POSSIBLE != 0);
        see.map(Choice::See).chain(avoid.map(Choice::Avoid)).chain(satisfy.map(Choice::Satisfy))
    }

    /// A required mark that only one label has makes all the marks of that label required.
    fn require_companions(&self, labels: &[u32], required: &mut Bits) {
        let (mut once, mut sole) = (self.goals.no_marks(), required.clone());
        for &(index, word) in labels.iter().flat_map(|&label| &self.goals.labels[label]) {
            sole.words_mut()[index as usize] &= !(once.words()[index as usize] & word);
            once.words_mut()[index as usize] |= word;
        }
        labels
            .iter()
            .filter(|&&label| self.goals.count(label, &sole) > 0)
            .for_each(|&label| self.goals.see(label, required));
    }
}

impl Plan {
    /// Takes on the atoms of a conjunction.
    fn adopt_atoms(&mut self, words: &[Word], avoided: &mut Bits) {
        for word in words {
            self.required.words_mut()[word.index as usize] |= word.inf;
            avoided.words_mut()[word.index as usize] |= word.fin;
        }
    }

    fn adopt(&mut self, choice: Choice, avoided: &mut Bits) {
        match choice {
            Choice::Avoid(mark) => drop(avoided.insert(mark)),
            Choice::See(mark) => drop(self.required.insert(mark)),
            Choice::Satisfy(node) => self.open.push(node),
        }
    }
}
