//! A second opinion: the procedures of Angluin and Fisman (arXiv 2002.03191), as written.
//!
//! They work on explicit, complete tables with acceptance on states, and share no search code
//! with the rest of the crate. They are slow, and meant to be read beside the paper.
//!
//! The functions here convert [`Automaton`]s to such tables and answer as their namesakes at the
//! root of the crate do. [`Procedures`] gives the paper's steps one by one.
//!
//! ```
//! use omega_hoa::{Automaton, Options, reference};
//!
//! let body = r#"Start: 0 AP: 1 "a" --BODY-- State: 0 [0] 0 {0} [!0] 0 --END--"#;
//! let gfa: Automaton = format!("HOA: v1 Acceptance: 1 Inf(0) {body}").parse()?;
//! let fg_not_a: Automaton = format!("HOA: v1 Acceptance: 1 Fin(0) {body}").parse()?;
//! assert!(!reference::inclusion(&gfa, &fg_not_a, &Options::default())?.holds());
//! # Ok::<(), omega_hoa::Error>(())
//! ```

mod convert;
mod graph;
mod muller;
mod parity;
mod right_con;
mod tables;

pub use self::tables::{Acceptor, Dba, Dca, Dma, Dpa, Periodic, StateSet, Table};

use self::convert::{Explicit, Letters};
use crate::automaton::Automaton;
use crate::base::error::{Result, Side};
use crate::base::options::{Budget, Options};
use crate::check::{RightCongruence, Verdict, Witness, confirmed_colors, parity_of};

/// The paper's procedures, under the bounds of some [`Options`]. The clock starts when it is made.
///
/// Every method fails at a limit, and on tables with different numbers of letters.
///
/// ```
/// use omega_hoa::Options;
/// use omega_hoa::reference::{Dba, Procedures, Table};
///
/// // The state is the last letter read.
/// let last = Table::new(0, vec![vec![0, 1], vec![0, 1]])?;
/// let (often_0, often_1) = (Dba::new(last.clone(), [0].into())?, Dba::new(last, [1].into())?);
/// let procedures = Procedures::new(&Options::default());
/// let word = procedures.dpa_inclusion(&often_0.to_dpa(), &often_1.to_dpa())?.unwrap();
/// assert_eq!(word.cycle(), [0]);
/// # Ok::<(), omega_hoa::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Procedures {
    budget: Budget,
}

impl Procedures {
    /// The procedures under these bounds.
    pub fn new(options: &Options) -> Self {
        Self { budget: options.budget() }
    }

    fn explicit(&self, automata: [&Automaton; 2]) -> Result<(Letters, [Explicit; 2])> {
        let letters = Letters::new(&automata)?;
        let convert = |automaton, side| {
            Explicit::new(automaton, &letters, &self.budget).map_err(|error| error.on(side))
        };
        let explicit = [convert(automata[0], Side::Left)?, convert(automata[1], Side::Right)?];
        Ok((letters, explicit))
    }

    /// Looks for a word that only side number `accepting` accepts, for each of those in turn.
    fn compare(&self, automata: [&Automaton; 2], accepting: &[usize]) -> Result<Verdict> {
        let (letters, explicit) = self.explicit(automata)?;
        let parity = automata.iter().all(|automaton| automaton.acceptance().parity().is_some());
        let convert = |at: usize, side| {
            explicit[at].acceptor(automata[at], parity, self).map_err(|error| error.on(side))
        };
        let acceptors = [convert(0, Side::Left)?, convert(1, Side::Right)?];
        for &side in accepting {
            if let Some(word) = self.acceptor_inclusion(&acceptors[side], &acceptors[1 - side])? {
                return Witness::confirmed(
                    letters.lasso(&word),
                    automata.map(Some),
                    [side == 0, side == 1],
                    &self.budget,
                )
                .map(Verdict::Fails);
            }
        }
        Ok(Verdict::Holds)
    }
}

/// [`crate::inclusion`] by the paper's procedures.
///
/// # Errors
///
/// Unless both automata are deterministic, with Büchi, coBüchi, parity or Muller acceptance and
/// at most 12 propositions together; and at a limit of `options`.
pub fn inclusion(left: &Automaton, right: &Automaton, options: &Options) -> Result<Verdict> {
    Procedures::new(options).compare([left, right], &[0])
}

/// [`crate::equivalence`] by the paper's procedures.
///
/// # Errors
///
/// As for [`inclusion`].
pub fn equivalence(left: &Automaton, right: &Automaton, options: &Options) -> Result<Verdict> {
    Procedures::new(options).compare([left, right], &[0, 1])
}

/// [`crate::colors`] by the paper's procedures.
///
/// # Errors
///
/// As for [`inclusion`], and on Muller acceptance.
pub fn colors(
    left: &Automaton,
    right: &Automaton,
    wanted: [i64; 2],
    options: &Options,
) -> Result<Option<Witness>> {
    let procedures = Procedures::new(options);
    let parities = parity_of([left, right], &procedures.budget)?;
    let (letters, explicit) = procedures.explicit([left, right])?;
    let [Some(k1), Some(k2)] = [0, 1].map(|side| parities[side].rank(wanted[side])) else {
        return Ok(None);
    };
    let word = procedures.colors(
        &explicit[0].ranked(parities[0]),
        &explicit[1].ranked(parities[1]),
        k1 as usize,
        k2 as usize,
    )?;
    word.map(|word| {
        confirmed_colors(letters.lasso(&word), [left, right], wanted, &procedures.budget)
    })
    .transpose()
}

/// [`crate::right_congruence`] by the paper's procedures.
///
/// # Errors
///
/// As for [`inclusion`].
pub fn right_congruence(automaton: &Automaton, options: &Options) -> Result<RightCongruence> {
    let procedures = Procedures::new(options);
    let letters = Letters::new(&[automaton])?;
    let explicit = Explicit::new(automaton, &letters, &procedures.budget)?;
    let acceptor =
        explicit.acceptor(automaton, automaton.acceptance().parity().is_some(), &procedures)?;
    let (quotient, separators) = procedures.right_con(&acceptor)?;
    explicit.congruence(&acceptor, &quotient, separators, &letters, &procedures)
}
