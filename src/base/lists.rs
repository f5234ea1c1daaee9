//! Many short lists in two flat arrays, plain or interned.

use std::hash::{BuildHasher, Hash};
use std::ops::Index;

use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use smallvec::{SmallVec, smallvec};

/// Where each list starts, and the last one ends. Small automata keep theirs off the heap.
type Bounds = SmallVec<[usize; 12]>;

/// A list of lists. List `i` is `items[bounds[i]..bounds[i + 1]]`.
#[derive(Clone, Debug)]
pub(crate) struct Lists<T> {
    items: Vec<T>,
    bounds: Bounds,
}

impl<T> Default for Lists<T> {
    fn default() -> Self {
        Self { items: Vec::new(), bounds: smallvec![0] }
    }
}

impl<T> Lists<T> {
    pub(crate) fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    /// Adds to the list that the next [`Self::close`] ends.
    #[inline]
    pub(crate) fn add(&mut self, item: T) {
        self.storage().push(item);
    }

    /// Starts with room for a small automaton, to spare it the first few reallocations.
    #[inline]
    fn storage(&mut self) -> &mut Vec<T> {
        if self.items.capacity() == 0 {
            self.items = Vec::with_capacity(32);
        }
        &mut self.items
    }

    #[inline]
    pub(crate) fn close(&mut self) -> u32 {
        self.bounds.push(self.items.len());
        self.len() as u32 - 1
    }

    #[inline]
    pub(crate) fn push(&mut self, list: impl IntoIterator<Item = T>) -> u32 {
        self.storage().extend(list);
        self.close()
    }

    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = &[T]> {
        self.bounds.windows(2).map(|pair| &self.items[pair[0]..pair[1]])
    }

    /// The items of all lists, one list after the other.
    pub(crate) fn items(&self) -> &[T] {
        &self.items
    }
}

impl<T: Copy + Default> Lists<T> {
    /// Sorts `(list, item)` entries into `count` lists by counting, keeping their order.
    pub(crate) fn grouped(count: usize, entries: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut bounds: Bounds = smallvec![0; count + 2];
        let cursor = bounds.as_mut_slice();
        entries.clone().for_each(|(list, _)| cursor[list as usize + 2] += 1);
        for list in 2..cursor.len() {
            cursor[list] += cursor[list - 1];
        }
        let mut items = vec![T::default(); cursor[count + 1]];
        entries.for_each(|(list, item)| {
            items[cursor[list as usize + 1]] = item;
            cursor[list as usize + 1] += 1;
        });
        bounds.pop();
        Self { items, bounds }
    }
}

impl<T> Index<u32> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, list: u32) -> &[T] {
        let bounds = self.bounds.as_slice();
        &self.items[bounds[list as usize]..bounds[list as usize + 1]]
    }
}

/// Whether one increasing list holds only items of another.
pub(crate) fn is_sorted_subset<T: Ord>(part: &[T], whole: &[T]) -> bool {
    let mut rest = whole.iter();
    part.len() <= whole.len()
        && part.iter().all(|item| rest.find(|other| *other >= item) == Some(item))
}

/// Up to this many lists are found by scanning, so a tiny automaton builds no hash table.
const SCANNED: usize = 8;

/// Numbers distinct lists densely, in the order of their first appearance.
#[derive(Clone, Debug)]
pub(crate) struct Interner<T> {
    lists: Lists<T>,
    table: HashTable<u32>,
}

impl<T> Default for Interner<T> {
    fn default() -> Self {
        Self { lists: Lists::default(), table: HashTable::new() }
    }
}

impl<T: Copy + Eq + Hash> Interner<T> {
    pub(crate) fn len(&self) -> usize {
        self.lists.len()
    }

    #[inline]
    pub(crate) fn find(&self, list: &[T]) -> Option<u32> {
        if self.len() <= SCANNED {
            // Element by element: these lists are mostly too short to repay a call to `memcmp`.
            let same = |known: &[T]| {
                known.len() == list.len() && known.iter().zip(list).all(|(a, b)| a == b)
            };
            return self.lists.iter().position(same).map(|id| id as u32);
        }
        self.table.find(FxBuildHasher.hash_one(list), |&id| &self.lists[id] == list).copied()
    }

    #[inline]
    pub(crate) fn intern(&mut self, list: &[T]) -> u32 {
        self.find(list).unwrap_or_else(|| self.insert(list))
    }

    /// Adds a list that [`Self::find`] did not find.
    pub(crate) fn insert(&mut self, list: &[T]) -> u32 {
        let id = self.lists.push(list.iter().copied());
        if self.len() > SCANNED {
            let hash = |&id: &u32| FxBuildHasher.hash_one(&self.lists[id]);
            for unindexed in self.table.len() as u32..=id {
                self.table.insert_unique(hash(&unindexed), unindexed, hash);
            }
        }
        id
    }

    pub(crate) fn into_lists(self) -> Lists<T> {
        self.lists
    }
}

impl<T> Index<u32> for Interner<T> {
    type Output = [T];

    #[inline]
    fn index(&self, id: u32) -> &[T] {
        &self.lists[id]
    }
}
