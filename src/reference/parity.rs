//! The paper's Colors, and inclusion of parity acceptors.

use std::collections::BTreeSet;

use super::{Dpa, Periodic, Procedures};
use crate::base::error::Result;

impl Procedures {
    /// **Colors**: a word whose least recurring colours are `k1` in `p1` and `k2` in `p2`.
    pub fn colors(&self, p1: &Dpa, p2: &Dpa, k1: usize, k2: usize) -> Result<Option<Periodic>> {
        let m = self.product(&p1.table, &p2.table)?;
        let kept = m.states_where(|[q1, q2]| p1.colors[q1] >= k1 && p2.colors[q2] >= k2);
        for c in self.components(&m.table, &kept)? {
            let least =
                |p: &Dpa, side| m.project(&c, side).iter().map(|&state| p.colors[state]).min();
            if least(p1, 0) == Some(k1) && least(p2, 1) == Some(k2) {
                return self.witness(&m.table, &c).map(Some);
            }
        }
        Ok(None)
    }

    /// A word that `p1` accepts and `p2` rejects: Colors for each odd `k1` and even `k2`.
    pub fn dpa_inclusion(&self, p1: &Dpa, p2: &Dpa) -> Result<Option<Periodic>> {
        let range = |p: &Dpa, remainder| {
            p.colors.iter().copied().filter(|color| color % 2 == remainder).collect::<BTreeSet<_>>()
        };
        for k1 in range(p1, 1) {
            for k2 in range(p2, 0) {
                if let Some(word) = self.colors(p1, p2, k1, k2)? {
                    return Ok(Some(word));
                }
            }
        }
        Ok(None)
    }
}
