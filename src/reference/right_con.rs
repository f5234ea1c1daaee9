//! The paper's Right-Con.

use super::{Acceptor, Periodic, Procedures, Table};
use crate::base::error::{Error, Result};

impl Procedures {
    pub(super) fn acceptor_inclusion(
        &self,
        a1: &Acceptor,
        a2: &Acceptor,
    ) -> Result<Option<Periodic>> {
        match (a1, a2) {
            (Acceptor::Parity(p1), Acceptor::Parity(p2)) => self.dpa_inclusion(p1, p2),
            (Acceptor::Muller(u1), Acceptor::Muller(u2)) => self.dma_inclusion(u1, u2),
            _ => Err(Error::internal("the acceptors are of different kinds")),
        }
    }

    /// A word that is accepted from exactly one of two states.
    fn distinguish(&self, a: &Acceptor, q1: usize, q2: usize) -> Result<Option<Periodic>> {
        self.budget.spend(a.table().delta.len() * a.table().letter_count())?;
        let (a1, a2) = (a.starting_at(q1), a.starting_at(q2));
        match self.acceptor_inclusion(&a1, &a2)? {
            None => self.acceptor_inclusion(&a2, &a1),
            found => Ok(found),
        }
    }

    /// **Right-Con**: the right congruence automaton, and the set D of words that tell its states
    /// apart. The states are numbered breadth-first.
    pub fn right_con(&self, a: &Acceptor) -> Result<(Table, Vec<Periodic>)> {
        // Each word of the paper's Q' is kept as the state that it reaches.
        let mut reached = vec![a.table().initial];
        let (mut delta, mut d) = (Vec::new(), Vec::new());
        while let Some(&x) = reached.get(delta.len()) {
            let mut row = Vec::new();
            for &next in &a.table().delta[x] {
                let mut witnesses = Vec::new();
                for &y in &reached {
                    match self.distinguish(a, next, y)? {
                        Some(word) => witnesses.push(word),
                        None => break,
                    }
                }
                row.push(witnesses.len());
                if witnesses.len() == reached.len() {
                    reached.push(next);
                    d.extend(witnesses);
                }
            }
            delta.push(row);
        }
        Ok((Table { initial: 0, delta }, d))
    }
}
