//! Finds the guards of a long list that meet a given one, without trying them all.
//!
//! The guards are the leaves of a binary tree whose inner nodes are unions. A query descends only
//! where it meets the union, so it costs O(log n) tests for each guard that it finds.

use smallvec::SmallVec;

use super::{Guard, Guards};
use crate::base::error::Result;

/// A list of guards in heap order: node `i` has the children `2i` and `2i + 1`.
pub(crate) struct Unions(SmallVec<[Guard; 16]>);

impl Unions {
    /// The tree over `leaves`, or `None` as soon as two of them share a letter.
    pub(crate) fn of_disjoint(leaves: &[Guard], guards: &mut Guards) -> Result<Option<Self>> {
        let width = leaves.len().next_power_of_two();
        let mut nodes = SmallVec::from_elem(Guard::FALSE, 2 * width);
        nodes[width..width + leaves.len()].copy_from_slice(leaves);
        for at in (1..width).rev() {
            let (low, high) = (nodes[2 * at], nodes[2 * at + 1]);
            if guards.intersects(low, high)? {
                return Ok(None);
            }
            nodes[at] = guards.or(low, high)?;
        }
        Ok(Some(Self(nodes)))
    }

    pub(crate) fn whole(&self) -> Guard {
        self.0[1]
    }

    /// Calls `found` with the position of each leaf that meets `query`, in order.
    pub(crate) fn meeting(
        &self,
        query: Guard,
        guards: &mut Guards,
        mut found: impl FnMut(u32),
    ) -> Result<()> {
        let width = self.0.len() / 2;
        let mut todo = SmallVec::<[usize; 32]>::from_slice(&[1]);
        while let Some(at) = todo.pop() {
            if guards.intersects(query, self.0[at])? {
                match at.checked_sub(width) {
                    Some(leaf) => found(leaf as u32),
                    None => todo.extend([2 * at + 1, 2 * at]),
                }
            }
        }
        Ok(())
    }
}
