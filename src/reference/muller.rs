//! The paper's SCC-to-DBA and Incl-DBA-DMA, and inclusion of Muller acceptors through them.

use super::{Dba, Dma, Periodic, Procedures, StateSet, Table};
use crate::base::error::{Error, Result};

impl Procedures {
    /// **SCC-to-DBA**: the acceptor for the words on which `m`, started in `q`, stays in `f` and
    /// visits all of it infinitely often.
    ///
    /// Let q₀ be `q` and q₁, q₂, … the rest of `f` in increasing order. State `i·|f| + j` of the
    /// result is the paper's r(i,j): `m` is in qᵢ and qⱼ is awaited. With `i = j` it is qᵢ itself.
    /// The dead state comes last.
    ///
    /// # Errors
    ///
    /// If `q` is not in `f`.
    pub fn scc_to_dba(&self, m: &Table, f: &StateSet, q: usize) -> Result<Dba> {
        m.require_states(f)?;
        if !f.contains(&q) {
            return Err(Error::unsupported(format!("state {q} is not in the set")));
        }
        let states: Vec<usize> =
            [q].into_iter().chain(f.iter().copied().filter(|&other| other != q)).collect();
        let index: std::collections::HashMap<usize, usize> =
            states.iter().copied().zip(0..).collect();
        let size = states.len();
        let dead = size * size;
        self.budget.check_states(dead + 1)?;
        let mut delta = Vec::new();
        for (i, &state) in states.iter().enumerate() {
            self.budget.spend(8 * size * m.letter_count())?;
            for j in 0..size {
                let awaited = if i == j { (i + 1) % size } else { j };
                delta.push(
                    m.delta[state]
                        .iter()
                        .map(|target| index.get(target).map_or(dead, |k| k * size + awaited))
                        .collect(),
                );
            }
        }
        delta.push(vec![dead; m.letter_count()]);
        Ok(Dba { table: Table { initial: 0, delta }, finals: [0].into() })
    }

    /// **Incl-DBA-DMA**: a word that `b` accepts and `u` rejects.
    pub fn incl_dba_dma(&self, b: &Dba, u: &Dma) -> Result<Option<Periodic>> {
        let m = self.product(&b.table, &u.table)?;
        let b_accepts = |c: &StateSet| !m.project(c, 0).is_disjoint(&b.finals);
        let separates = |c: &&StateSet| b_accepts(c) && !u.family.contains(&m.project(c, 1));

        // Step one.
        let maximal = self.components(&m.table, &m.states_where(|_| true))?;
        if let Some(c) = maximal.iter().find(separates) {
            return self.witness(&m.table, c).map(Some);
        }

        // Step two.
        for c in maximal.iter().filter(|c| b_accepts(c)) {
            let (left, right) = (m.project(c, 0), m.project(c, 1));
            for f in u.family.iter().filter(|f| f.is_subset(&right)) {
                for &q in f {
                    self.budget.spend(4 * m.pairs.len())?;
                    let kept =
                        m.states_where(|[q1, q2]| left.contains(&q1) && f.contains(&q2) && q2 != q);
                    if let Some(d) = self.components(&m.table, &kept)?.iter().find(separates) {
                        return self.witness(&m.table, d).map(Some);
                    }
                }
            }
        }

        // Step three.
        Ok(None)
    }

    /// A word that `u1` accepts and `u2` rejects: Incl-DBA-DMA for each final set of `u1` and
    /// each state of the product that lies over it.
    pub fn dma_inclusion(&self, u1: &Dma, u2: &Dma) -> Result<Option<Periodic>> {
        let m = self.product(&u1.table, &u2.table)?;
        let mut moved = u2.clone();
        for f in &u1.family {
            for state in m.states_where(|[q1, _]| f.contains(&q1)) {
                let [q1, q2] = m.pairs[state];
                moved.table.initial = q2;
                if let Some(Periodic { prefix, cycle }) =
                    self.incl_dba_dma(&self.scc_to_dba(&u1.table, f, q1)?, &moved)?
                {
                    let access = self.shortest_word(&m.table, m.table.initial, state, |_| true)?;
                    return Ok(Some(Periodic { prefix: [access, prefix].concat(), cycle }));
                }
            }
        }
        Ok(None)
    }
}
