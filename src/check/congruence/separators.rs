//! The words that separate the classes, stored in space linear in their number.

use super::partition::Separator;
use crate::guard::{Lasso, Letter};

/// The numbers of the letters, and where the cycle starts.
pub(crate) type NumberedLasso = (Vec<u32>, usize);

/// Most separators are one letter before an earlier one, and are spelt out only on request.
#[derive(Clone, Debug)]
pub(crate) struct Separators {
    letters: Vec<Letter>,
    lassos: Vec<NumberedLasso>,
    words: Vec<Separator>,
}

impl Separators {
    pub(crate) fn new(
        letters: Vec<Letter>,
        lassos: Vec<NumberedLasso>,
        words: Vec<Separator>,
    ) -> Self {
        Self { letters, lassos, words }
    }

    pub(super) fn iter(&self) -> impl ExactSizeIterator<Item = Lasso> {
        let name = |&letter: &u32| self.letters[letter as usize].clone();
        self.words.iter().map(move |&(mut word)| {
            let mut letters = Vec::new();
            loop {
                match word {
                    Separator::Before { letter, rest } => {
                        letters.push(name(&letter));
                        word = self.words[rest as usize];
                    }
                    Separator::Lasso(number) => {
                        let (end, cycle_start) = &self.lassos[number as usize];
                        let cycle_start = letters.len() + cycle_start;
                        letters.extend(end.iter().map(name));
                        return Lasso::of(letters, cycle_start).reduced();
                    }
                }
            }
        })
    }
}
