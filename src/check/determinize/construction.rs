//! Three ways to follow all the runs of a Büchi automaton at once, as one step on ranks.
//!
//! A macrostate gives each of its states two ranks, for an accepting edge and for any other. On a
//! letter, every successor keeps the least rank that reaches it, and the ranks then decide the
//! next macrostate and its colour under `parity min odd`. Macrostates are lists of numbers.

use crate::acceptance::Acceptance;
use crate::automaton::{Arrow, Automaton};
use crate::base::error::Result;
use crate::base::options::Budget;
use crate::search::Survey;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Construction {
    /// Every infinite run accepts. A macrostate is a sorted set of states.
    Subsets,
    /// A run accepts if it ends among accepting edges (Miyano and Hayashi, 1984). An entry is
    /// twice a state, plus one unless the state has kept to such edges since the last breakpoint.
    Breakpoint,
    /// Any Büchi automaton (Safra, 1988, with the colours of Piterman, 2006). A macrostate is the
    /// number of nodes, their parents with the oldest node first, then pairs of a state and the
    /// deepest node that holds it.
    Safra,
}

/// A state and its rank.
pub(super) type Ranked = (u32, u32);

impl Construction {
    /// The cheapest construction for a trimmed Büchi automaton, and the automaton with the marks
    /// that it needs: on every edge into a component that has no rejecting loop.
    pub(super) fn fit(automaton: &Automaton, budget: &Budget) -> Result<(Automaton, Self)> {
        let mut survey = Survey::new(automaton, budget)?;
        let components = survey.components(&survey.whole())?;
        let component_of = survey.membership(&components);
        let always = components
            .iter()
            .map(|component| Ok(survey.find(component, false)?.is_none()))
            .collect::<Result<Vec<bool>>>()?;
        let construction = if always.iter().all(|&always| always) {
            Self::Subsets
        } else if components
            .iter()
            .zip(&always)
            .all(|(component, &always)| always || !survey.accepts(component))
        {
            Self::Breakpoint
        } else {
            Self::Safra
        };
        let marks = |source: u32, arrow: Arrow| {
            let component = component_of[arrow.target as usize];
            let kept = component.is_some()
                && component == component_of[source as usize]
                && arrow.marks != 0;
            let accepting = kept
                || construction == Self::Subsets
                || component.is_some_and(|component| always[component as usize]);
            if accepting { &[0][..] } else { &[] }
        };
        Ok((automaton.quotient(Some, marks, Acceptance::buchi(), budget)?.0, construction))
    }

    pub(super) fn initial(self, states: &[u32]) -> Vec<u32> {
        match self {
            Self::Subsets => states.to_vec(),
            Self::Breakpoint => states.iter().map(|state| 2 * state).collect(),
            Self::Safra => {
                [1, 0].into_iter().chain(states.iter().flat_map(|&state| [state, 0])).collect()
            }
        }
    }

    /// The states of a macrostate, each with its rank on a plain edge and on an accepting one.
    pub(super) fn members(self, macrostate: &[u32]) -> Vec<(u32, [u32; 2])> {
        match self {
            Self::Subsets => macrostate.iter().map(|&state| (state, [0, 0])).collect(),
            Self::Breakpoint => {
                macrostate.iter().map(|entry| (entry / 2, [1, entry % 2])).collect()
            }
            Self::Safra => {
                let (parents, entries) = tree(macrostate);
                // A node beats its ancestors and their younger children. An accepting edge leads
                // to a new youngest child, which comes just before its parent in post-order.
                let order = post_order(parents);
                entries
                    .chunks(2)
                    .map(|entry| {
                        (entry[0], [1, 0].map(|plain| 2 * order[entry[1] as usize] + plain))
                    })
                    .collect()
            }
        }
    }

    /// The ranks of a run that enters another component. It can start afresh, since it does so
    /// only finitely often, and fewer macrostates then differ.
    pub(super) fn fresh_ranks(self, macrostate: &[u32]) -> [u32; 2] {
        match self {
            Self::Subsets => [0, 0],
            Self::Breakpoint => [1, 1],
            Self::Safra => [1, 0].map(|plain| 2 * (macrostate[0] - 1) + plain),
        }
    }

    /// Writes the macrostate for `reached`, which is sorted and not empty, and returns the colour.
    pub(super) fn advance(
        self,
        macrostate: &[u32],
        reached: &[Ranked],
        next: &mut Vec<u32>,
    ) -> Option<u32> {
        match self {
            Self::Subsets => {
                next.extend(reached.iter().map(|&(state, _)| state));
                None
            }
            Self::Breakpoint => {
                let breakpoint = reached.iter().all(|&(_, rank)| rank == 1);
                next.extend(
                    reached
                        .iter()
                        .map(|&(state, rank)| 2 * state + if breakpoint { 0 } else { rank }),
                );
                breakpoint.then_some(0)
            }
            Self::Safra => advance_tree(tree(macrostate).0, reached, next),
        }
    }

    /// The condition, given a bound on the colours shown so far.
    pub(super) fn acceptance(self, colors: u32) -> Acceptance {
        match self {
            Self::Subsets => Acceptance::constant(true),
            Self::Breakpoint => Acceptance::buchi().negated(),
            // With an even count, a run that shows no colour is rejected.
            Self::Safra => {
                crate::acceptance::Parity::min_odd(colors.next_multiple_of(2)).acceptance()
            }
        }
    }
}

fn tree(macrostate: &[u32]) -> (&[u32], &[u32]) {
    macrostate[1..].split_at(macrostate[0] as usize)
}

/// The place of each node in post-order, with older children first.
fn post_order(parents: &[u32]) -> Vec<u32> {
    let mut sizes = vec![1; parents.len()];
    for node in (1..parents.len()).rev() {
        sizes[parents[node] as usize] += sizes[node];
    }
    // Each entry starts as the first place of its subtree, and moves up past each child.
    let mut places = vec![0; parents.len()];
    for node in 1..parents.len() {
        places[node] = places[parents[node] as usize];
        places[parents[node] as usize] += sizes[node];
    }
    places
}

#[derive(Clone, Copy, Default)]
struct Fate {
    /// A state stays in the node itself.
    keeps: bool,
    /// A state goes to a new child.
    spawns: bool,
    /// A state is left in its subtree.
    alive: bool,
    /// Its subtree is merged into it, or into an ancestor.
    merged: bool,
    /// The new node that takes its own states, and the one that takes its new child's.
    heirs: [u32; 2],
}

fn advance_tree(parents: &[u32], reached: &[Ranked], next: &mut Vec<u32>) -> Option<u32> {
    let mut node_at = vec![0; parents.len()];
    post_order(parents)
        .into_iter()
        .enumerate()
        .for_each(|(node, place)| node_at[place as usize] = node);
    let origin = |rank: u32| (node_at[rank as usize / 2], rank.is_multiple_of(2));
    let mut fates = vec![Fate::default(); parents.len()];
    for (node, spawned) in reached.iter().map(|&(_, rank)| origin(rank)) {
        let fate = &mut fates[node];
        *if spawned { &mut fate.spawns } else { &mut fate.keeps } = true;
        fate.alive = true;
    }
    for node in (1..parents.len()).rev() {
        fates[parents[node] as usize].alive |= fates[node].alive;
    }
    // The oldest node that dies or merges decides: its death rejects and its merge accepts.
    let color = (0..)
        .zip(&fates)
        .find(|(_, fate)| !fate.keeps)
        .map(|(node, fate)| 2 * node + u32::from(fate.alive));

    next.push(0);
    let add_node = |next: &mut Vec<u32>, parent: u32| {
        next.push(parent);
        next[0] += 1;
        next[0] - 1
    };
    for node in 0..parents.len() {
        let parent = fates[parents[node] as usize];
        if parent.merged {
            (fates[node].merged, fates[node].heirs) = (true, parent.heirs);
        } else if fates[node].alive {
            (fates[node].merged, fates[node].heirs) =
                (!fates[node].keeps, [add_node(next, parent.heirs[0]); 2]);
        }
    }
    for fate in fates.iter_mut().filter(|fate| fate.spawns && !fate.merged) {
        fate.heirs[1] = add_node(next, fate.heirs[0]);
    }
    for &(state, rank) in reached {
        let (node, spawned) = origin(rank);
        next.extend([state, fates[node].heirs[usize::from(spawned)]]);
    }
    color
}
