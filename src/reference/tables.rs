//! The paper's automata and acceptors: complete, deterministic, and with acceptance on states.

use std::collections::BTreeSet;

use crate::base::error::{Error, Result};

/// A set of states of a [`Table`].
pub type StateSet = BTreeSet<usize>;

/// The word u(v)^ω, over letters that are numbers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Periodic {
    pub(super) prefix: Vec<usize>,
    pub(super) cycle: Vec<usize>,
}

impl Periodic {
    /// The finite word u.
    pub fn prefix(&self) -> &[usize] {
        &self.prefix
    }

    /// The finite word v, which is not empty.
    pub fn cycle(&self) -> &[usize] {
        &self.cycle
    }
}

/// A complete deterministic automaton. States and letters are numbered from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Table {
    pub(super) initial: usize,
    pub(super) delta: Vec<Vec<usize>>,
}

impl Table {
    /// The automaton in which letter `x` leads from state `q` to `delta[q][x]`.
    ///
    /// # Errors
    ///
    /// Unless the rows have one length, at least 1, and all the states that are named exist.
    pub fn new(initial: usize, delta: Vec<Vec<usize>>) -> Result<Self> {
        let table = Self { initial, delta };
        table.require_states(table.delta.iter().flatten().chain([&initial]))?;
        if table.delta.iter().any(|row| row.is_empty() || row.len() != table.letter_count()) {
            return Err(Error::unsupported(
                "the rows of a table must have the same, positive length",
            ));
        }
        Ok(table)
    }

    /// The initial state.
    pub fn initial(&self) -> usize {
        self.initial
    }

    /// The transition function, one row for each state.
    pub fn delta(&self) -> &[Vec<usize>] {
        &self.delta
    }

    pub(super) fn letter_count(&self) -> usize {
        self.delta[0].len()
    }

    pub(super) fn require_states<'a>(
        &self,
        states: impl IntoIterator<Item = &'a usize>,
    ) -> Result<()> {
        match states.into_iter().find(|&&state| state >= self.delta.len()) {
            Some(state) => Err(Error::unsupported(format!("the table has no state {state}"))),
            None => Ok(()),
        }
    }

    /// The states that the run from `start` visits infinitely often.
    pub(super) fn infinity_set(&self, start: usize, word: &Periodic) -> StateSet {
        let read = |state: usize, letters: &[usize]| {
            letters.iter().fold(state, |state, &letter| self.delta[state][letter])
        };
        let mut state = read(start, &word.prefix);
        let mut turns = StateSet::new();
        while turns.insert(state) {
            state = read(state, &word.cycle);
        }
        let (first, mut recurring) = (state, StateSet::new());
        while recurring.is_empty() || state != first {
            for &letter in &word.cycle {
                state = self.delta[state][letter];
                recurring.insert(state);
            }
        }
        recurring
    }
}

/// A Büchi acceptor: some final state recurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dba {
    pub(super) table: Table,
    pub(super) finals: StateSet,
}

impl Dba {
    /// The acceptor with these final states.
    ///
    /// # Errors
    ///
    /// If one of them does not exist.
    pub fn new(table: Table, finals: StateSet) -> Result<Self> {
        table.require_states(&finals)?;
        Ok(Self { table, finals })
    }

    /// The automaton.
    pub fn table(&self) -> &Table {
        &self.table
    }

    /// The final states.
    pub fn finals(&self) -> &StateSet {
        &self.finals
    }

    /// The paper's reduction to parity: colour 1 on the final states and 2 elsewhere.
    pub fn to_dpa(&self) -> Dpa {
        self.colored(1)
    }

    fn colored(&self, final_color: usize) -> Dpa {
        let colors = (0..self.table.delta.len())
            .map(|state| final_color + usize::from(!self.finals.contains(&state)))
            .collect();
        Dpa { table: self.table.clone(), colors }
    }
}

/// A coBüchi acceptor: no final state recurs.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dca(Dba);

impl Dca {
    /// The acceptor with the same table and final states, which accepts the complement.
    pub fn complementing(buchi: Dba) -> Self {
        Self(buchi)
    }

    /// The paper's reduction to parity: colour 0 on the final states and 1 elsewhere.
    pub fn to_dpa(&self) -> Dpa {
        self.0.colored(0)
    }
}

/// A parity acceptor: the least colour that recurs is odd.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dpa {
    pub(super) table: Table,
    pub(super) colors: Vec<usize>,
}

impl Dpa {
    /// The acceptor in which state `q` has the colour `colors[q]`.
    ///
    /// # Errors
    ///
    /// Unless there is one colour for each state.
    pub fn new(table: Table, colors: Vec<usize>) -> Result<Self> {
        if colors.len() != table.delta.len() {
            return Err(Error::unsupported(format!(
                "{} colours were given for {} states",
                colors.len(),
                table.delta.len()
            )));
        }
        Ok(Self { table, colors })
    }
}

/// A Muller acceptor: the states that recur are one of the final sets.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dma {
    pub(super) table: Table,
    pub(super) family: BTreeSet<StateSet>,
}

impl Dma {
    /// The acceptor with these final sets.
    ///
    /// # Errors
    ///
    /// If a state in them does not exist.
    pub fn new(table: Table, family: BTreeSet<StateSet>) -> Result<Self> {
        table.require_states(family.iter().flatten())?;
        Ok(Self { table, family })
    }
}

/// An acceptor of either kind for which the paper has an inclusion algorithm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptor {
    /// Parity, and so Büchi and coBüchi.
    Parity(Dpa),
    /// Muller.
    Muller(Dma),
}

impl Acceptor {
    pub(super) fn table(&self) -> &Table {
        match self {
            Self::Parity(Dpa { table, .. }) | Self::Muller(Dma { table, .. }) => table,
        }
    }

    /// The paper's A^q.
    pub(super) fn starting_at(&self, state: usize) -> Self {
        let mut moved = self.clone();
        let (Self::Parity(Dpa { table, .. }) | Self::Muller(Dma { table, .. })) = &mut moved;
        table.initial = state;
        moved
    }

    pub(super) fn accepts_from(&self, state: usize, word: &Periodic) -> bool {
        let recurring = self.table().infinity_set(state, word);
        match self {
            Self::Parity(dpa) => recurring
                .iter()
                .map(|&state| dpa.colors[state])
                .min()
                .is_some_and(|color| color % 2 == 1),
            Self::Muller(dma) => dma.family.contains(&recurring),
        }
    }
}
