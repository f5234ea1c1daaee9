//! Letters and ultimately periodic words.

use std::fmt::{self, Write};

use smallvec::SmallVec;

use super::{Alphabet, Guard, Guards, Name};
use crate::base::error::Result;
use crate::base::text::write_quoted;

/// Values for some propositions. Those left out do not matter.
///
/// It is displayed in Spot's syntax:
///
/// ```
/// let letter = omega_hoa::Letter::from_iter([("req", true), ("x[0]", false)]);
/// assert_eq!(letter.to_string(), r#"req & !"x[0]""#);
/// assert_eq!(letter.value("grant"), None);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Letter(SmallVec<[(Name, bool); 2]>);

impl Letter {
    /// The names must be distinct.
    pub(crate) fn of(literals: impl IntoIterator<Item = (Name, bool)>) -> Self {
        Self(literals.into_iter().collect())
    }

    /// The propositions that have a value, with it.
    pub fn literals(&self) -> impl ExactSizeIterator<Item = (&str, bool)> {
        self.0.iter().map(|(name, value)| (&**name, *value))
    }

    /// The value of a proposition, if it has one.
    pub fn value(&self, proposition: &str) -> Option<bool> {
        self.literals().find(|&(name, _)| name == proposition).map(|(_, value)| value)
    }

    /// The letter with every open proposition of `alphabet` made false.
    pub(crate) fn completed(&self, alphabet: &Alphabet) -> Self {
        let open = alphabet.iter().zip(alphabet.values(self)).filter(|(_, value)| value.is_none());
        Self::of(self.0.iter().cloned().chain(open.map(|(name, _)| (name.clone(), false))))
    }
}

/// Of two values for one name, the first counts.
impl<'a> FromIterator<(&'a str, bool)> for Letter {
    fn from_iter<I: IntoIterator<Item = (&'a str, bool)>>(literals: I) -> Self {
        let mut named = rustc_hash::FxHashSet::default();
        Self::of(
            literals
                .into_iter()
                .filter(|&(name, _)| named.insert(name))
                .map(|(name, value)| (name.into(), value)),
        )
    }
}

/// Writes a proposition as Spot's word and formula parsers read it.
pub(crate) fn write_name(out: &mut impl Write, name: &str) -> fmt::Result {
    let bare = name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'_'))
        && name.starts_with(|first: char| !first.is_ascii_digit())
        && !matches!(name, "true" | "false" | "xor");
    if bare { out.write_str(name) } else { write_quoted(out, name, &[]) }
}

impl fmt::Display for Letter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_char('1');
        }
        for (at, (name, value)) in self.literals().enumerate() {
            f.write_str([["!", ""], [" & !", " & "]][usize::from(at > 0)][usize::from(value)])?;
            write_name(f, name)?;
        }
        Ok(())
    }
}

/// A prefix, then a cycle that repeats for ever. It is displayed in Spot's syntax, as in
/// `a; cycle{!a & b; 1}`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Lasso {
    letters: Vec<Letter>,
    cycle_start: usize,
}

impl Lasso {
    /// The word `prefix · cycle^ω`, or `None` if the cycle is empty.
    pub fn new(mut prefix: Vec<Letter>, cycle: Vec<Letter>) -> Option<Self> {
        let cycle_start = prefix.len();
        prefix.extend(cycle);
        (cycle_start < prefix.len()).then_some(Self { letters: prefix, cycle_start })
    }

    /// `cycle_start` must be the place of a letter.
    pub(crate) fn of(letters: Vec<Letter>, cycle_start: usize) -> Self {
        Self { letters, cycle_start }
    }

    /// The letters before the cycle.
    pub fn prefix(&self) -> &[Letter] {
        &self.letters[..self.cycle_start]
    }

    /// The letters that repeat. There is at least one.
    pub fn cycle(&self) -> &[Letter] {
        &self.letters[self.cycle_start..]
    }

    /// The prefix and one turn of the cycle.
    pub fn letters(&self) -> &[Letter] {
        &self.letters
    }

    /// The position that follows `position` in [`Self::letters`].
    pub(crate) fn after(&self, position: usize) -> usize {
        if position + 1 < self.letters.len() { position + 1 } else { self.cycle_start }
    }

    pub(crate) fn map(&self, change: impl FnMut(&Letter) -> Letter) -> Self {
        Self { letters: self.letters.iter().map(change).collect(), cycle_start: self.cycle_start }
    }

    /// The word with one letter taken out, unless it is the whole cycle. The letter after it
    /// takes over the values that it leaves open.
    pub(crate) fn without(&self, position: usize) -> Option<Self> {
        let (gone, heir) = (self.letters.get(position)?, self.after(position));
        if heir == position {
            return None;
        }
        let mut letters = self.letters.clone();
        letters[heir].0.extend(
            gone.0.iter().filter(|(name, _)| self.letters[heir].value(name).is_none()).cloned(),
        );
        letters.remove(position);
        Some(
            Self {
                letters,
                cycle_start: self.cycle_start - usize::from(position < self.cycle_start),
            }
            .reduced(),
        )
    }

    /// The same word, written with the fewest letters.
    pub(crate) fn reduced(mut self) -> Self {
        let cycle = self.cycle();
        let repeats = |&period: &usize| {
            cycle.len().is_multiple_of(period) && cycle[period..] == cycle[..cycle.len() - period]
        };
        let period = (1..cycle.len()).find(repeats).unwrap_or(cycle.len());
        self.letters.truncate(self.cycle_start + period);
        while self.cycle_start > 0 && self.prefix().last() == self.letters.last() {
            self.letters.pop();
            self.cycle_start -= 1;
        }
        self
    }
}

impl fmt::Display for Lasso {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (at, letter) in self.letters.iter().enumerate() {
            f.write_str(
                [["", "cycle{"], ["; ", "; cycle{"]][usize::from(at > 0)]
                    [usize::from(at == self.cycle_start)],
            )?;
            letter.fmt(f)?;
        }
        f.write_char('}')
    }
}

/// A lasso whose steps are still guards. None is false, and the cycle is not empty.
#[derive(Clone, Debug)]
pub(crate) struct GuardLasso {
    pub(crate) steps: Vec<Guard>,
    pub(crate) cycle_start: usize,
}

impl GuardLasso {
    /// Narrows the guards until the cycle is primitive and the prefix cannot roll into it. Every
    /// word of the result is a word of the original.
    pub(crate) fn shorten(&mut self, guards: &mut Guards) -> Result<()> {
        let length = self.steps.len() - self.cycle_start;
        'periods: for period in (1..length).filter(|&period| length.is_multiple_of(period)) {
            let mut root =
                SmallVec::<[Guard; 8]>::from_slice(&self.steps[self.cycle_start..][..period]);
            for (at, &step) in self.steps[self.cycle_start..].iter().enumerate().skip(period) {
                root[at % period] = guards.and(root[at % period], step)?;
                if root[at % period] == Guard::FALSE {
                    continue 'periods;
                }
            }
            self.steps.truncate(self.cycle_start);
            self.steps.extend(root);
            break;
        }
        while self.cycle_start > 0 {
            let both =
                guards.and(self.steps[self.cycle_start - 1], self.steps[self.steps.len() - 1])?;
            if both == Guard::FALSE {
                break;
            }
            self.steps.pop();
            self.cycle_start -= 1;
            self.steps[self.cycle_start] = both;
        }
        Ok(())
    }

    pub(crate) fn spell(&self, alphabet: &Alphabet, diagrams: &super::Diagrams) -> Lasso {
        let letters = self.steps.iter().map(|&step| alphabet.letter(diagrams, step)).collect();
        Lasso { letters, cycle_start: self.cycle_start }
    }
}
