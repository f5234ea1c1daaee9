//! An automaton as flat tables.
//!
//! A state is the place of its first edge and a *shape*: the list of its edges' guards, interned.
//! Most files have few shapes, so determinism is checked once for each, and a product pairs edges
//! once for each pair of them. An edge is then eight bytes: its target and an interned mark set.

use std::fmt;

use crate::acceptance::{Acceptance, AcceptanceKind};
use crate::base::error::{Error, ErrorKind, Result};
use crate::base::lists::Lists;
use crate::base::options::{Budget, Options};
use crate::guard::{Alphabet, Diagrams, Guard, Guards, Letter};

/// The number of a state, as in the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct StateId(pub(crate) u32);

impl StateId {
    /// The state with this number.
    pub fn new(number: u32) -> Self {
        Self(number)
    }

    /// The number, for indexing.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for StateId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// The line that a synthesis tool prints before its result.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Claim {
    /// `REALIZABLE`: a controller follows.
    Realizable,
    /// `UNREALIZABLE`: a counter-strategy follows.
    Unrealizable,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct State {
    pub(crate) first: u32,
    pub(crate) shape: u32,
}

/// An edge without its guard.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Arrow {
    pub(crate) target: u32,
    pub(crate) marks: u32,
}

/// What a file says beside the language.
#[derive(Clone, Debug, Default)]
pub(crate) struct Annotations {
    pub(crate) name: Option<String>,
    /// Sorted by state.
    pub(crate) state_names: Vec<(u32, String)>,
    /// `controllable-AP:`, sorted.
    pub(crate) controllable: Option<Vec<u32>>,
    /// `spot-state-player:`, one entry for each state.
    pub(crate) players: Option<Vec<bool>>,
    pub(crate) claim: Option<Claim>,
    pub(crate) warnings: Vec<String>,
}

/// A non-alternating ω-automaton with guards and marks on its edges. A missing edge rejects.
///
/// ```
/// use omega_hoa::{AcceptanceKind, Automaton};
///
/// let gfa: Automaton = r#"HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0)
///     --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--"#.parse()?;
/// assert_eq!((gfa.state_count(), gfa.edge_count()), (1, 2));
/// assert_eq!(gfa.acceptance_kind(), AcceptanceKind::Buchi);
/// assert!(gfa.is_deterministic());
/// # Ok::<(), omega_hoa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Automaton {
    pub(crate) alphabet: Alphabet,
    pub(crate) diagrams: Diagrams,
    pub(crate) acceptance: Acceptance,
    /// Sorted and distinct.
    pub(crate) initial: smallvec::SmallVec<[u32; 2]>,
    pub(crate) states: Vec<State>,
    pub(crate) arrows: Vec<Arrow>,
    /// No guard is false.
    pub(crate) shapes: Lists<Guard>,
    /// For each shape, the letters without an edge. `None` if two guards of some shape overlap.
    pub(crate) gaps: Option<Vec<Guard>>,
    /// Each is sorted. Number 0 is the empty one.
    pub(crate) mark_sets: Lists<u32>,
    pub(crate) notes: Annotations,
}

/// One edge of an [`Automaton`].
#[derive(Clone, Copy)]
pub struct Edge<'a> {
    automaton: &'a Automaton,
    guard: Guard,
    arrow: Arrow,
}

impl<'a> Edge<'a> {
    /// Where the edge leads.
    pub fn target(&self) -> StateId {
        StateId(self.arrow.target)
    }

    /// The acceptance sets that hold the edge or its source, in increasing order.
    pub fn marks(&self) -> &'a [u32] {
        &self.automaton.mark_sets[self.arrow.marks]
    }

    /// Whether the edge reads some completion of `letter`.
    pub fn reads(&self, letter: &Letter) -> bool {
        self.automaton.diagrams.meets(self.guard, &self.automaton.alphabet.values(letter))
    }

    /// A letter of which the edge reads every completion.
    pub fn letter(&self) -> Letter {
        self.automaton.alphabet.letter(&self.automaton.diagrams, self.guard)
    }
}

impl Automaton {
    /// The `name:` header.
    pub fn name(&self) -> Option<&str> {
        self.notes.name.as_deref()
    }

    /// The names of the propositions, in the order of the `AP:` header.
    pub fn propositions(&self) -> impl ExactSizeIterator<Item = &str> + Clone {
        self.alphabet.iter().map(|name| &**name)
    }

    /// The number of states. They are numbered from 0.
    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    /// The number of edges that read some letter.
    pub fn edge_count(&self) -> usize {
        self.arrows.len()
    }

    /// The initial states. With none, the language is empty.
    pub fn initial_states(&self) -> impl ExactSizeIterator<Item = StateId> {
        self.initial.iter().map(|&state| StateId(state))
    }

    /// The edges that leave `state`, in the order of the file; none if there is no such state.
    pub fn edges(&self, state: StateId) -> impl Iterator<Item = Edge<'_>> {
        let row = (state.index() < self.state_count()).then(|| self.row(state.0));
        row.into_iter().flatten().map(|(guard, arrow)| Edge { automaton: self, guard, arrow })
    }

    /// The acceptance condition.
    pub fn acceptance(&self) -> &Acceptance {
        &self.acceptance
    }

    /// The classical condition that the acceptance formula spells. `acc-name:` is not consulted.
    pub fn acceptance_kind(&self) -> AcceptanceKind {
        let unmarked = self.arrows.iter().any(|arrow| arrow.marks == 0);
        self.acceptance
            .kind(&self.mark_sets.iter().skip(usize::from(!unmarked)).collect::<Vec<_>>())
    }

    /// Whether there is at most one initial state, and at most one edge for each state and letter.
    pub fn is_deterministic(&self) -> bool {
        self.initial.len() <= 1 && self.gaps.is_some()
    }

    /// Whether there is an initial state, and at least one edge for each state and letter.
    ///
    /// # Errors
    ///
    /// A limit, if the guards of a nondeterministic state have a huge union.
    pub fn is_complete(&self, options: &Options) -> Result<bool> {
        if self.initial.is_empty() || self.gaps.is_some() {
            return Ok(self.is_total());
        }
        let mut guards = Guards::resume(&self.diagrams, &options.budget());
        for shape in self.shapes.iter() {
            if guards.any(&mut shape.to_vec())? != Guard::TRUE {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// The `REALIZABLE` or `UNREALIZABLE` line before the automaton.
    pub fn claim(&self) -> Option<Claim> {
        self.notes.claim
    }

    /// Whether it has `spot-state-player:`, so that two edges are meant to make one step. Only
    /// [`verify`](crate::verify) reads a controller so; everywhere else an edge is a step.
    pub fn is_split(&self) -> bool {
        self.notes.players.is_some()
    }

    /// What was odd in the file without making it wrong.
    pub fn warnings(&self) -> &[String] {
        &self.notes.warnings
    }

    #[inline]
    pub(crate) fn guards_of(&self, state: u32) -> &[Guard] {
        &self.shapes[self.states[state as usize].shape]
    }

    #[inline]
    pub(crate) fn arrows_of(&self, state: u32) -> &[Arrow] {
        &self.arrows[self.states[state as usize].first as usize..][..self.guards_of(state).len()]
    }

    #[inline]
    pub(crate) fn row(&self, state: u32) -> impl ExactSizeIterator<Item = (Guard, Arrow)> + Clone {
        self.guards_of(state).iter().copied().zip(self.arrows_of(state).iter().copied())
    }

    pub(crate) fn state_numbers(&self) -> std::ops::Range<u32> {
        0..self.states.len() as u32
    }

    pub(crate) fn state_name(&self, state: u32) -> Option<&str> {
        let names = &self.notes.state_names;
        names.binary_search_by_key(&state, |&(named, _)| named).ok().map(|at| &*names[at].1)
    }

    /// The marks of a state whose edges all have the same, as if they stood on the state.
    pub(crate) fn state_marks(&self, state: u32) -> Option<&[u32]> {
        let arrows = self.arrows_of(state);
        let marks = arrows.first().map_or(0, |arrow| arrow.marks);
        arrows.iter().all(|arrow| arrow.marks == marks).then(|| &self.mark_sets[marks])
    }

    pub(crate) fn has_state_marks(&self) -> bool {
        self.state_numbers().all(|state| self.state_marks(state).is_some())
    }

    /// Whether there is an initial state, and exactly one edge for each state and letter.
    pub(crate) fn is_total(&self) -> bool {
        !self.initial.is_empty()
            && self.gaps.as_ref().is_some_and(|gaps| gaps.iter().all(|&gap| gap == Guard::FALSE))
    }

    /// Fails unless the automaton is deterministic, naming a state and a letter with two edges.
    pub(crate) fn require_deterministic(&self, budget: &Budget) -> Result<()> {
        let refusal = |cause: String| {
            Err(Error::new(
                ErrorKind::Nondeterministic,
                format!("the automaton is nondeterministic: {cause}"),
            ))
        };
        if let [first, second, ..] = self.initial[..] {
            return refusal(format!("states {first} and {second} are both initial"));
        }
        if self.gaps.is_some() {
            return Ok(());
        }
        let mut guards = Guards::resume(&self.diagrams, budget);
        for state in self.state_numbers() {
            let mut earlier = Guard::FALSE;
            for &guard in self.guards_of(state) {
                let shared = guards.and(earlier, guard)?;
                if shared != Guard::FALSE {
                    let letter = self.alphabet.letter(&guards, shared);
                    return refusal(format!("state {state} has two edges for the letter {letter}"));
                }
                earlier = guards.or(earlier, guard)?;
            }
        }
        Err(Error::internal("an overlap of two guards was lost"))
    }
}
