//! Carries guards from one table to another, putting a guard in place of each proposition.
//!
//! With a literal for each proposition this renames and reorders them. With a circuit's output
//! functions it turns a guard of a specification into a condition on the circuit's inputs.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Diagrams, Guard, Guards};
use crate::base::error::Result;

/// A substitution, and the nodes that it has carried over so far.
pub(crate) struct Import {
    images: SmallVec<[Guard; 6]>,
    /// Both sides are truth tables and each proposition keeps its place.
    verbatim: bool,
    done: FxHashMap<u32, Guard>,
}

impl Import {
    /// Proposition `p` of the source becomes `images[p]`.
    pub(crate) fn substituting(images: SmallVec<[Guard; 6]>) -> Self {
        Self { images, verbatim: false, done: FxHashMap::default() }
    }

    /// Proposition `p` of the source becomes proposition `places[p]` of `target`.
    pub(crate) fn renaming(places: &[u32], target: &mut Guards) -> Result<Self> {
        let mut images = SmallVec::new();
        for &place in places {
            images.push(target.literal(place, true)?);
        }
        let verbatim = target.uses_tables() && (0..).zip(places).all(|(p, &place)| p == place);
        Ok(Self { verbatim, ..Self::substituting(images) })
    }

    /// The image of `guard`. Every call must pass the same `source` and `target`.
    #[inline]
    pub(crate) fn carry(
        &mut self,
        guard: Guard,
        source: &Diagrams,
        target: &mut Guards,
    ) -> Result<Guard> {
        if self.verbatim || guard.is_constant() {
            Ok(guard)
        } else {
            self.carry_node(guard, source, target)
        }
    }

    fn carry_node(
        &mut self,
        guard: Guard,
        source: &Diagrams,
        target: &mut Guards,
    ) -> Result<Guard> {
        // A truth table has at most 63 parts, and is not worth remembering.
        let key = (!source.uses_tables()).then(|| guard.node() as u32);
        if let Some(image) = key.and_then(|key| self.done.get(&key)) {
            return Ok(image.signed(guard.0 >= 0));
        }
        let (proposition, low, high) = source.split(guard);
        let condition = self.images[proposition as usize];
        let mut branches = || -> Result<_> {
            let low = if condition == Guard::TRUE {
                Guard::FALSE
            } else {
                self.carry(low, source, target)?
            };
            let high = if condition == Guard::FALSE {
                Guard::FALSE
            } else {
                self.carry(high, source, target)?
            };
            Ok((low, high))
        };
        let (low, high) = if key.is_some() { crate::base::descend(branches) } else { branches() }?;
        let image = target.choose(condition, high, low)?;
        if let Some(key) = key {
            self.done.insert(key, image.signed(guard.0 >= 0));
        }
        Ok(image)
    }
}
