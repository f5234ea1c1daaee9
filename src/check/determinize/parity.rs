//! Gives a deterministic automaton parity acceptance, by its alternating cycle decomposition.
//!
//! A new state is an old one and a branch of loops through it. An edge gets the depth of the
//! deepest loop of the branch that holds it, and the branch moves on to that loop's next child.
//! No automaton that covers the old one has fewer states (Casares, Colcombet and Fijalkow, 2021).

use crate::acceptance::Parity;
use crate::automaton::{Automaton, Builder};
use crate::base::error::Result;
use crate::base::lists::Interner;
use crate::base::options::Budget;
use crate::check::alternation::Alternation;
use crate::search::Survey;

pub(super) fn from_deterministic(automaton: &Automaton, budget: &Budget) -> Result<Automaton> {
    let mut survey = Survey::new(automaton, budget)?;
    let Alternation { nodes, roots } = Alternation::new(&mut survey)?;
    let root_of = survey
        .membership(&nodes[..roots].iter().map(|root| root.edges.clone()).collect::<Vec<_>>());
    let passes = |node: usize, state: u32| nodes[node].edges.states.binary_search(&state).is_ok();
    // A key is the branch from its root, then the state.
    let descend = |mut key: Vec<u32>, state: u32| {
        while let Some(&child) = key.last().and_then(|&node| {
            nodes[node as usize].children.iter().find(|&&child| passes(child, state))
        }) {
            key.push(child as u32);
        }
        key.push(state);
        key
    };
    let entry = |state: u32| descend(Vec::from_iter(root_of[state as usize]), state);

    let mut states = Interner::default();
    let initial: Vec<u32> =
        automaton.initial.iter().map(|&state| states.intern(&entry(state))).collect();
    let mut builder = Builder::like(automaton, budget);
    let mut colors = 1;
    while builder.states.len() < states.len() {
        budget.check_states(states.len())?;
        let mut branch = states[builder.states.len() as u32].to_vec();
        let state = branch.pop().unwrap_or_default();
        for (guard, arrow) in automaton.row(state) {
            let holds = |&node: &u32| {
                passes(node as usize, arrow.target)
                    && nodes[node as usize].edges.labels.binary_search(&arrow.marks).is_ok()
            };
            let (key, color) = match branch.iter().rposition(holds) {
                None => (entry(arrow.target), 0),
                Some(depth) => {
                    let children = &nodes[branch[depth] as usize].children;
                    budget.spend(children.len())?;
                    let after = branch
                        .get(depth + 1)
                        .and_then(|&last| children.iter().position(|&child| child == last as usize))
                        .map_or(0, |at| at + 1);
                    let next = children[after..]
                        .iter()
                        .chain(&children[..after])
                        .find(|&&child| passes(child, arrow.target));
                    let stem = branch[..=depth]
                        .iter()
                        .copied()
                        .chain(next.map(|&child| child as u32))
                        .collect();
                    (
                        descend(stem, arrow.target),
                        depth as u32 + u32::from(nodes[branch[0] as usize].accepting),
                    )
                }
            };
            colors = colors.max(color + 1);
            let marks = builder.marks(&[color]);
            builder.edge(guard, states.intern(&key), marks);
        }
        builder.close_state()?;
    }
    builder.finish(&initial, Parity::min_odd(colors).acceptance())
}
