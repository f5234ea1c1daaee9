//! The alternating cycle decomposition of a deterministic automaton.
//!
//! Each component is a root, and the children of a loop are its largest loops with the opposite
//! verdict (Casares, Colcombet and Fijalkow, ICALP 2021). A loop is stored once however many
//! parents it has. That keeps the size polynomial for parity and for Muller tables, where the
//! trees themselves can be exponential.

use rustc_hash::FxHashMap;

use crate::base::error::Result;
use crate::search::{Loop, Survey};

pub(super) struct Node {
    pub(super) edges: Loop,
    pub(super) accepting: bool,
    pub(super) children: Vec<usize>,
    /// The length of the longest alternating chain that starts here.
    pub(super) height: usize,
}

pub(super) struct Alternation {
    /// The components come first.
    pub(super) nodes: Vec<Node>,
    pub(super) roots: usize,
}

impl Alternation {
    pub(super) fn new(survey: &mut Survey) -> Result<Self> {
        let leaf =
            |edges: Loop, accepting| Node { edges, accepting, children: Vec::new(), height: 1 };
        let components = survey.components(&survey.whole())?;
        let mut nodes: Vec<Node> = components
            .into_iter()
            .map(|edges| (survey.accepts(&edges), edges))
            .map(|(accepting, edges)| leaf(edges, accepting))
            .collect();
        let roots = nodes.len();
        let mut known = FxHashMap::default();
        let mut next = 0;
        while let Some(parent) = nodes.get(next) {
            let accepting = !parent.accepting;
            for edges in survey.maximal(&parent.edges, accepting)? {
                let child =
                    *known.entry((edges.states[0], edges.labels.clone())).or_insert_with(|| {
                        nodes.push(leaf(edges, accepting));
                        nodes.len() - 1
                    });
                nodes[next].children.push(child);
            }
            next += 1;
        }
        // A child has fewer labels than its parent.
        let mut upwards: Vec<usize> = (0..nodes.len()).collect();
        upwards.sort_by_key(|&node| nodes[node].edges.labels.len());
        for node in upwards {
            nodes[node].height +=
                nodes[node].children.iter().map(|&child| nodes[child].height).max().unwrap_or(0);
        }
        Ok(Self { nodes, roots })
    }

    /// The fewest colours of any complete deterministic parity automaton for the language.
    pub(super) fn parity_colors(&self) -> usize {
        let tallest = |accepting| {
            self.nodes[..self.roots]
                .iter()
                .filter(|root| root.accepting == accepting)
                .map(|root| root.height)
                .max()
                .unwrap_or(0)
        };
        let (accepting, rejecting) = (tallest(true), tallest(false));
        accepting.max(rejecting) + usize::from(accepting == rejecting)
    }

    /// A loop with this verdict, and one with the opposite verdict inside it.
    pub(super) fn nested(&self, outer_accepts: bool) -> Option<[&Loop; 2]> {
        let outer = self
            .nodes
            .iter()
            .find(|node| node.accepting == outer_accepts && !node.children.is_empty())?;
        Some([&outer.edges, &self.nodes[outer.children[0]].edges])
    }
}
