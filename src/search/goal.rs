//! What a loop must satisfy: acceptance formulas or their negations, over one range of bits.
//!
//! Each automaton gets a bit for its implicit sink, one for each set, and one for each set that
//! its formula complements. A node of a formula keeps its atoms as sparse words of those bits, so
//! a Muller clause over 300 sets is five words, and a level of a parity condition is one.

use smallvec::SmallVec;

use crate::acceptance::{Acceptance, Atom, Term};
use crate::base::bits::{Bits, ones};
use crate::base::lists::Lists;

/// The `Inf` and `Fin` atoms of a node among bits `64 · index` and up.
#[derive(Clone, Copy)]
pub(super) struct Word {
    pub(super) index: u32,
    pub(super) inf: u64,
    pub(super) fin: u64,
}

#[derive(Clone, Copy)]
pub(super) struct Node {
    pub(super) all: bool,
    /// A disjunction at the top of an automaton's formula: a Muller table or Rabin pairs.
    pub(super) table: bool,
    /// Its descendants are the nodes from this one up to itself.
    first: u32,
}

/// Where the bits of one automaton are: the sink, then the sets, then the complements.
struct Layout {
    sink: u32,
    sets: u32,
    complemented: Vec<u32>,
}

impl Layout {
    fn bit(&self, atom: Atom) -> u32 {
        let place = if atom.complemented {
            self.sets + self.complemented.partition_point(|&set| set < atom.set) as u32
        } else {
            atom.set
        };
        self.sink + 1 + place
    }
}

/// The value of a node on a loop that sees all the marks at hand.
pub(super) const NOW: u8 = 1;
/// Clear if the node is false on every loop that sees the required marks and only those at hand.
pub(super) const POSSIBLE: u8 = 2;
/// Set only if the node is true on every such loop.
pub(super) const CERTAIN: u8 = 4;

/// One entry for each node.
pub(super) type Values = SmallVec<[u8; 32]>;

pub(super) struct Goals {
    width: usize,
    layouts: SmallVec<[Layout; 2]>,
    pub(super) nodes: SmallVec<[Node; 16]>,
    pub(super) words: Lists<Word>,
    pub(super) children: Lists<u32>,
    /// The bits of each label of the graph, as an index and a word.
    pub(super) labels: Lists<(u32, u64)>,
}

#[derive(Clone, Copy)]
enum Operand {
    Bit { bit: u32, finite: bool },
    Node(u32),
}

impl Goals {
    pub(super) fn new(acceptances: &[&Acceptance]) -> Self {
        let mut layouts = SmallVec::new();
        let mut width = 0;
        for acceptance in acceptances {
            let sets = acceptance.atoms().map(|atom| atom.set + 1).max().unwrap_or(0);
            let mut complemented: Vec<u32> =
                acceptance.atoms().filter(|atom| atom.complemented).map(|atom| atom.set).collect();
            complemented.sort_unstable();
            complemented.dedup();
            let sink = width;
            width += 1 + sets + complemented.len() as u32;
            layouts.push(Layout { sink, sets, complemented });
        }
        Self {
            width: width as usize,
            layouts,
            nodes: SmallVec::new(),
            words: Lists::default(),
            children: Lists::default(),
            labels: Lists::default(),
        }
    }

    pub(super) fn no_marks(&self) -> Bits {
        Bits::new(self.width)
    }

    pub(super) fn complement_count(&self) -> usize {
        self.layouts.iter().map(|layout| layout.complemented.len()).sum()
    }

    /// Whether there are so few marks that even trying all sets of them is quick.
    pub(super) fn is_small(&self) -> bool {
        self.width <= 24
    }

    /// Declares the next label by what each automaton sees: sorted marks, or `None` in its sink.
    pub(super) fn add_label(&mut self, sides: &[Option<&[u32]>]) {
        let mut word = (0, 0);
        let mut add = |bit: u32| {
            if bit / 64 != word.0 {
                self.labels.add(std::mem::replace(&mut word, (bit / 64, 0)));
            }
            word.1 |= 1 << (bit % 64);
        };
        for (layout, marks) in self.layouts.iter().zip(sides) {
            let Some(marks) = marks else {
                add(layout.sink);
                continue;
            };
            marks
                .iter()
                .take_while(|&&mark| mark < layout.sets)
                .for_each(|mark| add(layout.sink + 1 + mark));
            for (bit, set) in (layout.sink + 1 + layout.sets..).zip(&layout.complemented) {
                if marks.binary_search(set).is_err() {
                    add(bit);
                }
            }
        }
        self.labels.add(word);
        self.labels.close();
    }

    /// The node for "automaton number `side` accepts", or for "it rejects", sink included.
    pub(super) fn add_goal(&mut self, side: usize, acceptance: &Acceptance, accepts: bool) -> u32 {
        let mut stack = SmallVec::<[Operand; 16]>::new();
        for &term in acceptance.terms() {
            match if accepts { term } else { term.negated() } {
                Term::Atom(atom) => stack
                    .push(Operand::Bit { bit: self.layouts[side].bit(atom), finite: atom.finite }),
                operator => {
                    let from = stack.len() - operator.arity() as usize;
                    let node = self.add_node(matches!(operator, Term::All(_)), &stack[from..]);
                    stack.truncate(from);
                    stack.push(Operand::Node(node));
                }
            }
        }
        if let Operand::Node(root) = stack[0] {
            self.nodes[root as usize].table =
                !self.nodes[root as usize].all && self.children[root].len() > 1;
        }
        self.add_node(
            accepts,
            &[Operand::Bit { bit: self.layouts[side].sink, finite: accepts }, stack[0]],
        )
    }

    fn add_node(&mut self, all: bool, operands: &[Operand]) -> u32 {
        let mut first = self.nodes.len() as u32;
        let mut open: Option<Word> = None;
        for &operand in operands {
            match operand {
                Operand::Node(child) => {
                    first = first.min(self.nodes[child as usize].first);
                    self.children.add(child);
                }
                Operand::Bit { bit, finite } => {
                    if let Some(full) = open.take_if(|word| word.index != bit / 64) {
                        self.words.add(full);
                    }
                    let word = open.get_or_insert(Word { index: bit / 64, inf: 0, fin: 0 });
                    *if finite { &mut word.fin } else { &mut word.inf } |= 1 << (bit % 64);
                }
            }
        }
        self.nodes.push(Node { all, table: false, first });
        self.words.push(open);
        self.children.close()
    }

    /// Adds the bits of `label` to `marks`.
    #[inline]
    pub(super) fn see(&self, label: u32, marks: &mut Bits) {
        let words = marks.words_mut();
        self.labels[label].iter().for_each(|&(index, word)| words[index as usize] |= word);
    }

    pub(super) fn marks_of(&self, labels: impl IntoIterator<Item = u32>) -> Bits {
        let mut marks = self.no_marks();
        labels.into_iter().for_each(|label| self.see(label, &mut marks));
        marks
    }

    /// How many of `marks` the label has.
    #[inline]
    pub(super) fn count(&self, label: u32, marks: &Bits) -> u32 {
        self.labels[label]
            .iter()
            .map(|&(index, word)| (marks.words()[index as usize] & word).count_ones())
            .sum()
    }

    /// Fills in `values` for `roots` and their descendants, and returns the work done.
    pub(super) fn evaluate(
        &self,
        roots: &[u32],
        seen: &Bits,
        required: &Bits,
        values: &mut Values,
    ) -> usize {
        values.resize(self.nodes.len(), 0);
        let (seen, required, values) = (seen.words(), required.words(), values.as_mut_slice());
        let (nodes, mut work) = (self.nodes.as_slice(), 0);
        for node in roots.iter().flat_map(|&root| nodes[root as usize].first..root + 1) {
            // A disjunction is evaluated as the conjunction of its negated operands.
            let all = nodes[node as usize].all;
            let flip = if all { 0 } else { NOW | POSSIBLE | CERTAIN };
            let mut value =
                self.children[node].iter().fold(NOW | POSSIBLE | CERTAIN, |value, &child| {
                    value & (values[child as usize] ^ flip)
                });
            for word in &self.words[node] {
                let (seen, required) = (seen[word.index as usize], required[word.index as usize]);
                let holds = |inf: u64, fin: u64| {
                    u8::from(
                        if all {
                            word.inf & !inf | word.fin & !fin
                        } else {
                            word.inf & inf | word.fin & fin
                        } == 0,
                    )
                };
                value &= holds(seen, !seen) * NOW
                    + holds(seen, !required) * POSSIBLE
                    + holds(required, !seen) * CERTAIN;
                work += 1;
            }
            values[node as usize] = value ^ flip;
        }
        work
    }

    /// Marks of `seen` that a cycle with the marks `have` should add to come closer to `roots`,
    /// which must hold on `seen`. There are none exactly when `roots` hold on `have`.
    pub(super) fn lacking(&self, roots: &[u32], have: &Bits, seen: &Bits) -> Bits {
        let (mut so_far, mut in_full, mut lacking) =
            (Values::new(), Values::new(), self.no_marks());
        self.evaluate(roots, have, have, &mut so_far);
        if roots.iter().all(|&root| so_far[root as usize] & NOW != 0) {
            return lacking;
        }
        self.evaluate(roots, seen, seen, &mut in_full);
        let mut todo = SmallVec::<[u32; 8]>::from_slice(roots);
        while let Some(node) = todo.pop() {
            if so_far[node as usize] & NOW != 0 {
                continue;
            }
            let most = if self.nodes[node as usize].all { usize::MAX } else { 1 };
            let absent = |word: &Word| {
                ones(
                    word.index,
                    word.inf
                        & seen.words()[word.index as usize]
                        & !have.words()[word.index as usize],
                )
            };
            let mut taken = 0;
            for bit in self.words[node].iter().flat_map(absent).take(most) {
                lacking.insert(bit);
                taken += 1;
            }
            todo.extend(
                self.children[node]
                    .iter()
                    .copied()
                    .filter(|&child| in_full[child as usize] & NOW != 0)
                    .take(most - taken),
            );
        }
        lacking
    }
}
