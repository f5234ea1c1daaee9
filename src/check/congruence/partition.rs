//! Refines a partition of the states of a complete deterministic automaton to a congruence.
//!
//! This is Hopcroft's algorithm on guards, O(m log n), with every split in two and the splits
//! taken up in the order in which they were made. When a split's turn comes, each block already
//! enters its two halves together on the same letters. So one letter before the word that told
//! the halves apart tells the parts of a block apart, and each split has one separator.

use std::collections::VecDeque;
use std::ops::Range;

use crate::automaton::Automaton;
use crate::base::error::Result;
use crate::base::lists::{Interner, Lists};
use crate::base::options::Budget;
use crate::guard::{Guard, Guards};

/// A word that tells two halves apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Separator {
    /// The lasso with this number.
    Lasso(u32),
    /// A letter, then an earlier separator.
    Before { letter: u32, rest: u32 },
}

pub(super) struct Partition {
    guards: Guards,
    /// For each state, the edges into it as a source and a guard.
    entering: Lists<(u32, Guard)>,
    /// The states, each block in one stretch. A stretch keeps its states when it is split.
    order: Vec<u32>,
    places: Vec<u32>,
    blocks: Vec<Range<u32>>,
    pub(super) block_of: Vec<u32>,
    /// The smaller half of each split that has not been taken up, and its separator.
    pending: VecDeque<(Range<u32>, u32)>,
    /// The letters into the half at hand. False between uses.
    into_half: Vec<Guard>,
    /// Each is the list of its true propositions; all others are false.
    pub(super) letters: Interner<u32>,
    /// Each list is one separator.
    pub(super) separators: Interner<Separator>,
}

impl Partition {
    /// All the states in one block.
    pub(super) fn new(automaton: &Automaton, budget: &Budget) -> Self {
        let count = automaton.state_count();
        let edges = automaton.state_numbers().flat_map(|state| {
            automaton.row(state).map(move |(guard, arrow)| (arrow.target, (state, guard)))
        });
        Self {
            guards: Guards::resume(&automaton.diagrams, budget),
            entering: Lists::grouped(count, edges),
            order: automaton.state_numbers().collect(),
            places: automaton.state_numbers().collect(),
            blocks: vec![automaton.state_numbers()],
            block_of: vec![0; count],
            pending: VecDeque::new(),
            into_half: vec![Guard::FALSE; count],
            letters: Interner::default(),
            separators: Interner::default(),
        }
    }

    pub(super) fn blocks(&self) -> impl ExactSizeIterator<Item = &[u32]> {
        self.blocks.iter().map(|block| &self.order[block.start as usize..block.end as usize])
    }

    /// Makes a block of `states`, which share one, unless they are all of it.
    pub(super) fn split_off(&mut self, states: &[u32], separator: Separator) {
        let block = self.block_of[states[0] as usize] as usize;
        let Range { start, end } = self.blocks[block];
        let middle = end - states.len() as u32;
        if middle == start {
            return;
        }
        for (place, &state) in (middle..end).zip(states) {
            let (old, displaced) = (self.places[state as usize], self.order[place as usize]);
            self.order.swap(old as usize, place as usize);
            (self.places[displaced as usize], self.places[state as usize]) = (old, place);
            self.block_of[state as usize] = self.blocks.len() as u32;
        }
        self.blocks[block].end = middle;
        self.blocks.push(middle..end);
        let smaller = if middle - start < end - middle { start..middle } else { middle..end };
        self.pending.push_back((smaller, self.separators.intern(&[separator])));
    }

    /// Splits every block into those of its states that are among `states`, and the others.
    pub(super) fn split_all(&mut self, mut states: Vec<u32>, separator: Separator) {
        states.sort_by_key(|&state| self.block_of[state as usize]);
        let mut rest = &states[..];
        while let Some(&first) = rest.first() {
            let length = rest.partition_point(|&state| {
                self.block_of[state as usize] == self.block_of[first as usize]
            });
            self.split_off(&rest[..length], separator);
            rest = &rest[length..];
        }
    }

    /// Splits until all the states of a block enter the same blocks on the same letters.
    pub(super) fn stabilize(&mut self) -> Result<()> {
        let (mut sources, mut touched) = (Vec::new(), Vec::new());
        while let Some((half, separator)) = self.pending.pop_front() {
            for &state in &self.order[half.start as usize..half.end as usize] {
                self.guards.budget().spend(8 + 8 * self.entering[state].len())?;
                for &(source, guard) in &self.entering[state] {
                    let letters = &mut self.into_half[source as usize];
                    sources.extend((*letters == Guard::FALSE).then_some(source));
                    *letters = self.guards.or(*letters, guard)?;
                }
            }
            touched.clear();
            for source in sources.drain(..) {
                let (block, letters) = (
                    self.block_of[source as usize],
                    std::mem::take(&mut self.into_half[source as usize]),
                );
                touched.extend(
                    (self.blocks[block as usize].len() > 1).then_some((block, letters, source)),
                );
            }
            touched.sort_unstable();
            for in_block in touched.chunk_by_mut(|a, b| a.0 == b.0) {
                self.split_by_letters(in_block, separator)?;
            }
        }
        Ok(())
    }

    /// Splits one block until its states agree on their letters into a half. Those that have
    /// such letters are given, sorted by them.
    fn split_by_letters(&mut self, touched: &mut [(u32, Guard, u32)], rest: u32) -> Result<()> {
        let mut todo = smallvec::SmallVec::<[_; 4]>::from_iter([touched]);
        while let Some(part) = todo.pop() {
            let (Some(&(_, first, state)), Some(&(_, last, _))) = (part.first(), part.last())
            else {
                continue;
            };
            let other = if part.len() < self.blocks[self.block_of[state as usize] as usize].len() {
                Guard::FALSE
            } else {
                last
            };
            if first == other {
                continue;
            }
            self.guards.budget().spend(part.len())?;
            let differ = self.guards.choose(other, !first, first)?;
            let letter = self.guards.true_in_some_letter(differ);
            let stays = |entry: &(u32, Guard, u32)| {
                !self
                    .guards
                    .holds(entry.1, |proposition| letter.binary_search(&proposition).is_ok())
            };
            part.sort_by_cached_key(stays);
            let (moved, stayed) = part.split_at_mut(part.partition_point(|entry| !stays(entry)));
            let separator = Separator::Before { letter: self.letters.intern(&letter), rest };
            self.split_off(
                &moved.iter().map(|entry| entry.2).collect::<smallvec::SmallVec<[u32; 16]>>(),
                separator,
            );
            todo.extend([moved, stayed]);
        }
        Ok(())
    }

    /// The coarsest congruence in which the states of a block show the same marks on each letter.
    pub(super) fn bisimilar(automaton: &Automaton, budget: &Budget) -> Result<Self> {
        let mut partition = Self::new(automaton, budget);
        let (mut signatures, mut edges, mut signature) =
            (Interner::default(), Vec::new(), Vec::new());
        let mut kinds = Vec::with_capacity(automaton.state_count());
        for state in automaton.state_numbers() {
            edges.clear();
            edges.extend(automaton.row(state).map(|(guard, arrow)| (arrow.marks, guard)));
            edges.sort_unstable();
            budget.spend(8 * edges.len())?;
            signature.clear();
            for same in edges.chunk_by(|a, b| a.0 == b.0) {
                signature.push((
                    same[0].0,
                    partition.guards.any(
                        &mut same
                            .iter()
                            .map(|edge| edge.1)
                            .collect::<smallvec::SmallVec<[Guard; 16]>>(),
                    )?,
                ));
            }
            kinds.push((signatures.intern(&signature), state));
        }
        for states in Lists::grouped(signatures.len(), kinds.iter().copied()).iter() {
            // No word is asked of this partition.
            partition.split_off(states, Separator::Lasso(0));
        }
        partition.stabilize()?;
        Ok(partition)
    }
}
