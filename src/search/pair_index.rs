//! Numbers pairs densely, in the order of their first appearance.
//!
//! This is the inner loop of a product. The index is a plain matrix wherever that is no larger
//! than a hash table would be. Otherwise it is an open-addressing table that keeps each key
//! beside its number, so that a look-up costs one cache miss, and [`PairIndex::warm`] lets the
//! misses of a batch overlap.

use smallvec::{SmallVec, smallvec};

/// A pair, and its number plus one; 0 is a free slot.
type Slot = [u32; 3];

enum Table {
    Matrix { columns: usize, numbers: SmallVec<[u32; 32]> },
    Hashed(Vec<Slot>),
}

pub(crate) struct PairIndex {
    pairs: Vec<[u32; 2]>,
    table: Table,
    bounds: Option<[usize; 2]>,
}

#[inline]
fn home([a, b]: [u32; 2], slots: usize) -> usize {
    let key = (u64::from(a) << 32 | u64::from(b)).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((key ^ key >> 32).wrapping_mul(0xd6e8_feb8_6659_fd93) >> 32) as usize & (slots - 1)
}

impl PairIndex {
    /// With `bounds`, each half of every pair must be below its bound.
    pub(crate) fn new(bounds: Option<[usize; 2]>) -> Self {
        let mut index =
            Self { pairs: Vec::with_capacity(16), table: Table::Hashed(Vec::new()), bounds };
        // A matrix that is linear in the input is always worth its room.
        index.rebuild(32, bounds.map_or(0, |[rows, columns]| 4 * (rows + columns) + 256));
        index
    }

    fn rebuild(&mut self, slots: usize, affordable: usize) {
        // The old table goes first, to keep it out of the peak.
        self.table = Table::Hashed(Vec::new());
        self.table = match self.bounds {
            Some([rows, columns]) if rows.saturating_mul(columns) <= affordable => {
                let mut numbers = smallvec![0; rows * columns];
                (1..).zip(&self.pairs).for_each(|(number, &[a, b])| {
                    numbers[a as usize * columns + b as usize] = number
                });
                Table::Matrix { columns, numbers }
            }
            _ => {
                let mut table = vec![[0; 3]; slots];
                for (number, &pair) in (1..).zip(&self.pairs) {
                    let mut at = home(pair, slots);
                    while table[at][2] != 0 {
                        at = (at + 1) & (slots - 1);
                    }
                    table[at] = [pair[0], pair[1], number];
                }
                Table::Hashed(table)
            }
        };
    }

    #[inline]
    pub(crate) fn pairs(&self) -> &[[u32; 2]] {
        &self.pairs
    }

    #[inline(always)]
    pub(crate) fn intern(&mut self, pair: [u32; 2]) -> u32 {
        match &mut self.table {
            Table::Matrix { columns, numbers } => {
                let number = &mut numbers[pair[0] as usize * *columns + pair[1] as usize];
                if *number == 0 {
                    self.pairs.push(pair);
                    *number = self.pairs.len() as u32;
                }
                *number - 1
            }
            Table::Hashed(table) => {
                let slots = table.len();
                let mut at = home(pair, slots);
                while let [a, b, number @ 1..=u32::MAX] = table[at] {
                    if [a, b] == pair {
                        return number - 1;
                    }
                    at = (at + 1) & (slots - 1);
                }
                self.pairs.push(pair);
                table[at] = [pair[0], pair[1], self.pairs.len() as u32];
                if self.pairs.len() > slots / 8 * 5 {
                    // Small tables grow faster, since their room matters less than the rebuilding.
                    let slots = slots * if slots <= 1 << 17 { 4 } else { 2 };
                    self.rebuild(slots, 3 * slots);
                }
                self.pairs.len() as u32 - 1
            }
        }
    }

    /// Reads the places of `pairs` into the cache, in a loop with no branch to wait for.
    #[inline]
    pub(super) fn warm(&self, pairs: impl Iterator<Item = [u32; 2]>) {
        std::hint::black_box(match &self.table {
            _ if self.pairs.len() < 1 << 12 => 0,
            Table::Matrix { columns, numbers } => {
                pairs.fold(0, |sum, [a, b]| sum ^ numbers[a as usize * columns + b as usize])
            }
            Table::Hashed(table) => {
                pairs.fold(0, |sum, pair| sum ^ table[home(pair, table.len())][2])
            }
        });
    }

    /// Frees the table. Only [`Self::pairs`] may be used afterwards.
    pub(super) fn freeze(&mut self) {
        self.table = Table::Hashed(Vec::new());
    }
}
