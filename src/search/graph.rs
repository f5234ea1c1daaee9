//! The graph that the search works on, and shortest paths into it.

use crate::automaton::Automaton;
use crate::base::error::Result;
use crate::base::options::Budget;

/// An edge. Its label stands for the marks that the automata see on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub(crate) target: u32,
    pub(crate) label: u32,
}

/// A state, and which of its edges is taken.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hop {
    pub(crate) state: u32,
    pub(crate) choice: u32,
}

/// Edges in compressed rows: 4 bytes for a state and 8 for an edge.
///
/// The states below [`Self::expanded`] have their edges. The others are only targets so far.
pub(crate) struct Graph {
    pub(super) first: Vec<u32>,
    pub(super) links: Vec<Link>,
    pub(super) states: usize,
    pub(super) labels: usize,
}

impl Graph {
    pub(super) fn empty() -> Self {
        let mut first = Vec::with_capacity(32);
        first.push(0);
        Self { first, links: Vec::with_capacity(64), states: 0, labels: 0 }
    }

    /// The graph of an automaton, with its state numbers, and its mark sets as labels.
    pub(crate) fn of(automaton: &Automaton) -> Self {
        let mut graph = Self {
            states: automaton.state_count(),
            labels: automaton.mark_sets.len(),
            ..Self::empty()
        };
        for state in automaton.state_numbers() {
            graph.links.extend(
                automaton
                    .arrows_of(state)
                    .iter()
                    .map(|arrow| Link { target: arrow.target, label: arrow.marks }),
            );
            graph.first.push(graph.links.len() as u32);
        }
        graph
    }

    pub(super) fn expanded(&self) -> usize {
        self.first.len() - 1
    }

    #[inline]
    pub(crate) fn links_of(&self, state: u32) -> &[Link] {
        &self.links[self.first[state as usize] as usize..self.first[state as usize + 1] as usize]
    }

    #[inline]
    pub(super) fn link(&self, hop: Hop) -> Link {
        self.links_of(hop.state)[hop.choice as usize]
    }
}

/// A breadth-first tree from some roots.
pub(crate) struct Paths {
    /// For each state, its distance and the hop that reaches it.
    reached: Vec<(u32, Hop)>,
}

impl Paths {
    const UNREACHED: u32 = u32::MAX;

    pub(super) fn new(
        graph: &Graph,
        roots: impl Iterator<Item = u32>,
        budget: &Budget,
    ) -> Result<Self> {
        let mut reached = vec![(Self::UNREACHED, Hop::default()); graph.expanded()];
        let mut queue = Vec::with_capacity(graph.expanded());
        for root in roots.filter(|&root| (root as usize) < graph.expanded()) {
            reached[root as usize].0 = 0;
            queue.push(root);
        }
        let mut next = 0;
        while let Some(&state) = queue.get(next) {
            next += 1;
            let depth = reached[state as usize].0 + 1;
            budget.spend(graph.links_of(state).len())?;
            for (choice, link) in (0..).zip(graph.links_of(state)) {
                if let Some(entry @ (Self::UNREACHED, _)) = reached.get_mut(link.target as usize) {
                    *entry = (depth, Hop { state, choice });
                    queue.push(link.target);
                }
            }
        }
        Ok(Self { reached })
    }

    pub(crate) fn reaches(&self, state: u32) -> bool {
        self.depth(state) != Self::UNREACHED
    }

    pub(super) fn depth(&self, state: u32) -> u32 {
        self.reached[state as usize].0
    }

    /// A shortest path from a root to a state that the tree reaches.
    pub(super) fn to(&self, mut state: u32) -> Vec<Hop> {
        let mut path = vec![Hop::default(); self.depth(state) as usize];
        for hop in path.iter_mut().rev() {
            *hop = self.reached[state as usize].1;
            state = hop.state;
        }
        path
    }
}
