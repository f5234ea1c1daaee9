//! Inclusion, equivalence, and the question of deciding colours.
//!
//! L(A) ⊄ L(B) exactly when the product has a reachable loop that A accepts and B rejects, where
//! B is deterministic and falls into a sink when it has no edge. A may be nondeterministic.

use super::determinize::{Chase, Prepared, is_simulated};
use super::{Verdict, Witness};
use crate::acceptance::Parity;
use crate::automaton::Automaton;
use crate::base::error::{Error, Result, Side};
use crate::base::options::{Budget, Options};
use crate::guard::Lasso;
use crate::search::{Pair, Product, Progress, Want};

const LEFT_ONLY: Want = [true, false];
const RIGHT_ONLY: Want = [false, true];

/// Decides whether `right` accepts every word that `left` accepts.
///
/// With a deterministic `right`, the time is polynomial for Büchi, coBüchi, parity, Rabin,
/// Streett and Muller conditions. A nondeterministic `right` is determinised as far as the
/// search goes, which can take exponential time.
///
/// ```
/// use omega_hoa::{Automaton, Options, Verdict};
///
/// let body = r#"Start: 0 AP: 1 "a" --BODY-- State: 0 [0] 0 {0} [!0] 0 {1} --END--"#;
/// let gfa: Automaton = format!("HOA: v1 Acceptance: 2 Inf(0) {body}").parse()?;
/// let fga: Automaton = format!("HOA: v1 Acceptance: 2 Fin(1) {body}").parse()?;
///
/// assert!(omega_hoa::inclusion(&fga, &gfa, &Options::default())?.holds());
/// let Verdict::Fails(witness) = omega_hoa::inclusion(&gfa, &fga, &Options::default())? else {
///     panic!("GFa does not imply FGa");
/// };
/// assert_eq!(witness.lasso().cycle().len(), 2);
/// # Ok::<(), omega_hoa::Error>(())
/// ```
///
/// # Errors
///
/// A limit of `options`, or a nondeterministic `right` where they forbid it.
pub fn inclusion(left: &Automaton, right: &Automaton, options: &Options) -> Result<Verdict> {
    included(left, right, options, &options.budget())
}

pub(super) fn included(
    left: &Automaton,
    right: &Automaton,
    options: &Options,
    budget: &Budget,
) -> Result<Verdict> {
    if right.is_deterministic() {
        return compare(
            Pair::new([left, right], [false, true], budget)?,
            [left, right],
            &[LEFT_ONLY],
            budget,
        )
        .map(Verdict::unless);
    }
    let prepared = Prepared::new(right, options, budget).map_err(|error| error.on(Side::Right))?;
    take_turns(vec![(Direction::new(left, &prepared, budget)?, LEFT_ONLY)], [left, right], budget)
}

/// Decides whether the two automata accept the same words.
///
/// Two deterministic automata share one product for both directions. Otherwise the directions
/// take turns, so a short counterexample in one is found however hard the other is.
///
/// # Errors
///
/// A limit of `options`, or a nondeterministic side where they forbid it.
pub fn equivalence(left: &Automaton, right: &Automaton, options: &Options) -> Result<Verdict> {
    equivalent(left, right, options, &options.budget())
}

pub(super) fn equivalent(
    left: &Automaton,
    right: &Automaton,
    options: &Options,
    budget: &Budget,
) -> Result<Verdict> {
    if left.is_deterministic() && right.is_deterministic() {
        return compare(
            Pair::new([left, right], [true, true], budget)?,
            [left, right],
            &[LEFT_ONLY, RIGHT_ONLY],
            budget,
        )
        .map(Verdict::unless);
    }
    let prepare =
        |automaton, side| Prepared::new(automaton, options, budget).map_err(|error| error.on(side));
    let prepared = [prepare(left, Side::Left)?, prepare(right, Side::Right)?];
    let directions = vec![
        (Direction::new(left, &prepared[1], budget)?, LEFT_ONLY),
        (Direction::new(right, &prepared[0], budget)?, RIGHT_ONLY),
    ];
    take_turns(directions, [left, right], budget)
}

/// A word that both automata accept.
pub(super) fn common_word(automata: [&Automaton; 2], budget: &Budget) -> Result<Option<Lasso>> {
    Ok(find(Pair::new(automata, [false, false], budget)?, &[[true, true]])?.map(|(_, lasso)| lasso))
}

fn find(pair: Pair, wants: &[Want]) -> Result<Option<(Want, Lasso)>> {
    let seeds = pair.initial();
    let mut product = Product::new(pair, seeds)?;
    Ok(product.find(wants)?.map(|found| {
        (found.want, found.lasso.spell(&product.source.alphabet, &product.source.guards))
    }))
}

fn compare(
    pair: Pair,
    automata: [&Automaton; 2],
    wants: &[Want],
    budget: &Budget,
) -> Result<Option<Witness>> {
    find(pair, wants)?
        .map(|(want, lasso)| Witness::shortest(lasso, automata.map(Some), want, budget))
        .transpose()
}

/// The search for a word that one automaton accepts and a prepared one rejects.
enum Direction<'a> {
    Explicit(Box<Product<Pair<'a>>>),
    Lazy(Box<Product<Chase<'a>>>),
}

impl<'a> Direction<'a> {
    fn new(accepting: &'a Automaton, rejecting: &'a Prepared, budget: &Budget) -> Result<Self> {
        Ok(match rejecting {
            Prepared::Deterministic(rejecting) => {
                let pair = Pair::new([accepting, rejecting], [false, true], budget)?;
                let seeds = pair.initial();
                Self::Explicit(Box::new(Product::new(pair, seeds)?))
            }
            Prepared::Buchi(rejecting) => {
                let chase = Chase::new(accepting, rejecting, budget)?;
                let seeds = chase.initial();
                Self::Lazy(Box::new(Product::new(chase, seeds)?))
            }
        })
    }

    /// True after one round only, the one that makes a look for a simulation worth its while.
    fn has_just_grown_large(&self) -> bool {
        matches!(self, Self::Lazy(product) if product.rounds() == 2)
    }

    fn advance(&mut self) -> Result<Progress<Lasso>> {
        Ok(match self {
            Self::Explicit(product) => product
                .advance(&[LEFT_ONLY])?
                .map(|found| found.lasso.spell(&product.source.alphabet, &product.source.guards)),
            Self::Lazy(product) => product
                .advance(&[LEFT_ONLY])?
                .map(|found| found.lasso.spell(&product.source.alphabet, &product.source.guards)),
        })
    }
}

/// Advances the directions in turn. One that reaches a limit leaves the other its chance.
fn take_turns(
    mut directions: Vec<(Direction, Want)>,
    automata: [&Automaton; 2],
    budget: &Budget,
) -> Result<Verdict> {
    let mut given_up = None;
    while !directions.is_empty() {
        let (mut direction, want) = directions.remove(0);
        match direction.advance() {
            Ok(Progress::Found(lasso)) => {
                return Witness::shortest(lasso, automata.map(Some), want, budget)
                    .map(Verdict::Fails);
            }
            Ok(Progress::Exhausted) => {}
            Ok(Progress::Unfinished) => {
                let [lower, upper] =
                    if want == LEFT_ONLY { automata } else { [automata[1], automata[0]] };
                if !(direction.has_just_grown_large() && is_simulated(lower, upper, budget)) {
                    directions.push((direction, want));
                }
            }
            Err(error) => given_up = given_up.or(Some(error)),
        }
    }
    given_up.map_or(Ok(Verdict::Holds), Err)
}

/// Looks for a word whose deciding colours in two deterministic parity automata are `wanted`.
///
/// The colours are each automaton's own; [`Parity`] says which colour an edge without one has.
/// A word that runs into a missing edge has no deciding colour.
///
/// # Errors
///
/// If a side is nondeterministic or has another kind of acceptance,
/// and at a limit of `options`.
pub fn colors(
    left: &Automaton,
    right: &Automaton,
    wanted: [i64; 2],
    options: &Options,
) -> Result<Option<Witness>> {
    let budget = options.budget();
    let parities = parity_of([left, right], &budget)?;
    let conditions = [0, 1].map(|side| parities[side].decided_by(wanted[side]));
    let mut pair = Pair::new([left, right], [false, false], &budget)?;
    pair.acceptances = [&conditions[0], &conditions[1]];
    find(pair, &[[true, true]])?
        .map(|(_, lasso)| confirmed_colors(lasso, [left, right], wanted, &budget))
        .transpose()
}

/// The conditions of two automata, which must be deterministic parity automata.
pub(crate) fn parity_of(automata: [&Automaton; 2], budget: &Budget) -> Result<[Parity; 2]> {
    let parity = |automaton: &Automaton| {
        automaton.require_deterministic(budget).map_err(|error| {
            error.with_help("a word has one deciding colour only in a deterministic automaton")
        })?;
        automaton.acceptance.parity().ok_or_else(|| {
            Error::unsupported(format!(
                "the acceptance is {}, which has no deciding colour",
                automaton.acceptance_kind()
            ))
            .with_help("make it a parity automaton first, with `omega convert --deterministic`")
        })
    };
    Ok([
        parity(automata[0]).map_err(|error| error.on(Side::Left))?,
        parity(automata[1]).map_err(|error| error.on(Side::Right))?,
    ])
}

/// Replays a word that is said to have the `wanted` deciding colours.
pub(crate) fn confirmed_colors(
    lasso: Lasso,
    automata: [&Automaton; 2],
    wanted: [i64; 2],
    budget: &Budget,
) -> Result<Witness> {
    let parities = parity_of(automata, budget)?;
    let witness = Witness::confirmed(
        lasso,
        automata.map(Some),
        [0, 1].map(|side| parities[side].accepts(wanted[side])),
        budget,
    )?;
    let color = |side: Side, parity: Parity| witness.run(side).map(|run| parity.color(run.marks()));
    if witness.is_endless()
        && [color(Side::Left, parities[0]), color(Side::Right, parities[1])] == wanted.map(Some)
    {
        return Ok(witness);
    }
    Err(Error::internal("a witness had other colours when it was replayed"))
}
