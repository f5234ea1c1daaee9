//! Propositions, matched by name.

use std::ops::Deref;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Diagrams, Guard, Letter, Literal};

/// The name of a proposition, shared between an automaton and the letters that mention it.
pub(crate) type Name = Arc<str>;

/// Up to this many names are found by scanning.
const SCANNED: usize = 16;

/// Distinct names, numbered in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Alphabet {
    names: Vec<Name>,
    numbers: FxHashMap<Name, u32>,
}

impl Deref for Alphabet {
    type Target = [Name];

    fn deref(&self) -> &[Name] {
        &self.names
    }
}

impl Alphabet {
    pub(crate) fn number(&self, name: &str) -> Option<u32> {
        if self.names.len() <= SCANNED {
            return self
                .names
                .iter()
                .position(|known| **known == *name)
                .map(|number| number as u32);
        }
        self.numbers.get(name).copied()
    }

    /// The number of `name`, which is added if it is new.
    pub(crate) fn add(&mut self, name: Name) -> u32 {
        self.number(&name).unwrap_or_else(|| {
            if self.names.capacity() == 0 {
                self.names = Vec::with_capacity(8);
            }
            self.names.push(name);
            if self.names.len() > SCANNED {
                let indexed = self.numbers.len();
                self.numbers.extend(self.names[indexed..].iter().cloned().zip(indexed as u32..));
            }
            self.names.len() as u32 - 1
        })
    }

    /// Adds the names of `other`, and returns the number that each has here.
    pub(crate) fn merge(&mut self, other: &Self) -> SmallVec<[u32; 8]> {
        other.iter().map(|name| self.add(name.clone())).collect()
    }

    pub(crate) fn name_literals(&self, literals: impl IntoIterator<Item = Literal>) -> Letter {
        Letter::of(
            literals
                .into_iter()
                .map(|(number, value)| (self.names[number as usize].clone(), value)),
        )
    }

    /// A letter with few literals whose completions all lie in `guard`, which must not be false.
    pub(crate) fn letter(&self, diagrams: &Diagrams, guard: Guard) -> Letter {
        self.name_literals(diagrams.cube(guard))
    }

    /// The value that `letter` gives to each of these propositions.
    pub(crate) fn values(&self, letter: &Letter) -> SmallVec<[Option<bool>; 16]> {
        let mut values = SmallVec::from_elem(None, self.len());
        for (name, value) in letter.literals() {
            if let Some(number) = self.number(name) {
                values[number as usize] = Some(value);
            }
        }
        values
    }
}
