//! Determinisation: on the fly inside a product, or in full.
//!
//! An automaton is trimmed, turned into a Büchi automaton and reduced by simulation. If it is
//! still nondeterministic, the cheapest construction that fits it is run on demand.

mod buchi;
mod chase;
mod construction;
mod lazy;
mod parity;
mod simulation;

use std::borrow::Cow;

pub(super) use chase::Chase;
pub(super) use lazy::Determinizer;

use self::construction::Construction;
use self::simulation::Simulation;
use crate::automaton::{Automaton, Builder};
use crate::base::error::Result;
use crate::base::options::{Budget, Options};
use crate::guard::Guard;
use crate::search::{Follower, Survey};

/// A reduced nondeterministic Büchi automaton, and how to determinise it.
pub(super) struct Reduced {
    automaton: Automaton,
    construction: Construction,
    simulation: Option<Simulation>,
    component_of: Vec<Option<u32>>,
}

/// An automaton made ready to stand on the rejecting side of a product.
pub(super) enum Prepared<'a> {
    Deterministic(Box<Cow<'a, Automaton>>),
    Buchi(Box<Reduced>),
}

/// The automaton without the states that are unreachable or accept nothing.
fn trimmed(automaton: &Automaton, budget: &Budget) -> Result<Automaton> {
    let live = Survey::new(automaton, budget)?.can_reach(true)?;
    Ok(automaton.merged(|state| live[state as usize].then_some(state), budget)?.0)
}

fn as_buchi(automaton: &Automaton, budget: &Budget) -> Result<Automaton> {
    Ok(Construction::fit(&trimmed(&buchi::from_any(automaton, budget)?, budget)?, budget)?.0)
}

/// Whether a simulation shows that `upper` accepts every word of `lower`. This settles most
/// checks of an automaton against a copy of itself, which determinisation finds the hardest.
/// Where the attempt would be costly, the answer is no.
pub(super) fn is_simulated(lower: &Automaton, upper: &Automaton, budget: &Budget) -> bool {
    let budget = &budget.with_max_states(simulation::MOST_STATES);
    let attempt = || -> Result<bool> {
        let [lower, upper] =
            [lower, upper].map(|automaton| as_buchi(&trimmed(automaton, budget)?, budget));
        let (lower, upper) = (lower?, upper?);
        let Some(simulation) = Simulation::of(&lower.beside(&upper, budget)?, budget)? else {
            return Ok(false);
        };
        let shift = lower.state_count() as u32;
        Ok(lower.initial.iter().all(|&state| {
            upper.initial.iter().any(|other| simulation.is_below(state, shift + other))
        }))
    };
    attempt().unwrap_or(false)
}

impl<'a> Prepared<'a> {
    pub(super) fn new(
        automaton: &'a Automaton,
        options: &Options,
        budget: &Budget,
    ) -> Result<Self> {
        let deterministic = |automaton| Ok(Self::Deterministic(Box::new(automaton)));
        if automaton.is_deterministic() {
            return deterministic(Cow::Borrowed(automaton));
        }
        if options.require_deterministic {
            automaton.require_deterministic(budget)?;
        }
        let useful = trimmed(automaton, budget)?;
        if useful.is_deterministic() {
            tracing::info!(states = useful.state_count(), "determinised by trimming alone");
            return deterministic(Cow::Owned(useful));
        }
        let buchi = as_buchi(&useful, budget)?;
        let reduced = match Simulation::of(&buchi, budget)? {
            Some(simulation) => simulation.reduce(&buchi, budget)?,
            None => buchi,
        };
        let (automaton, construction) = Construction::fit(&reduced, budget)?;
        if automaton.is_deterministic() {
            tracing::info!(states = automaton.state_count(), "determinised by simulation alone");
            return deterministic(Cow::Owned(automaton));
        }
        tracing::info!(states = automaton.state_count(), ?construction, "determinised on the fly");
        let simulation = Simulation::of(&automaton, budget)?;
        let mut survey = Survey::new(&automaton, budget)?;
        let components = survey.components(&survey.whole())?;
        let component_of = survey.membership(&components);
        Ok(Self::Buchi(Box::new(Reduced { automaton, construction, simulation, component_of })))
    }

    /// The whole deterministic automaton.
    pub(super) fn into_automaton(self, budget: &Budget) -> Result<Cow<'a, Automaton>> {
        let reduced = match self {
            Self::Deterministic(automaton) => return Ok(*automaton),
            Self::Buchi(reduced) => reduced,
        };
        let mut builder = Builder::like(&reduced.automaton, budget);
        let places: Vec<u32> = (0..reduced.automaton.alphabet.len() as u32).collect();
        let mut determinizer = Determinizer::new(&reduced, &places, &mut builder.guards)?;
        let mut edges = Vec::new();
        // The sink is state 0 of the determiniser, and is left out.
        while builder.states.len() + 1 < determinizer.state_count() {
            edges.clear();
            determinizer.construct(
                builder.states.len() as u32 + 1,
                Guard::TRUE,
                &mut builder.guards,
                &mut edges,
            )?;
            for &(guard, arrow) in &edges {
                if let Some(marks) = determinizer.marks(arrow.marks) {
                    let marks = builder.marks(marks);
                    builder.edge(guard, arrow.target - 1, marks);
                }
            }
            builder.close_state()?;
        }
        tracing::info!(states = builder.states.len(), "determinised in full");
        builder.finish(&[0], determinizer.acceptance().into_owned()).map(Cow::Owned)
    }
}

/// The automaton itself if it is deterministic, else a deterministic one for its language.
pub(super) fn deterministic<'a>(
    automaton: &'a Automaton,
    options: &Options,
    budget: &Budget,
) -> Result<Cow<'a, Automaton>> {
    Prepared::new(automaton, options, budget)?.into_automaton(budget)
}

fn with_parity(automaton: Cow<Automaton>, budget: &Budget) -> Result<Automaton> {
    match automaton.acceptance.parity() {
        Some(_) => Ok(automaton.into_owned()),
        None => parity::from_deterministic(&automaton, budget),
    }
}

/// A deterministic parity automaton for the same language. One that is so already is copied.
///
/// ```
/// use omega_hoa::{Automaton, Options};
///
/// let fga: Automaton = r#"HOA: v1 Start: 0 AP: 1 "a" Acceptance: 1 Inf(0)
///     --BODY-- State: 0 [t] 0 [0] 1 State: 1 {0} [0] 1 --END--"#.parse()?;
/// let parity = omega_hoa::determinize(&fga, &Options::default())?;
/// assert!(parity.is_deterministic() && parity.acceptance().parity().is_some());
/// assert!(omega_hoa::equivalence(&fga, &parity, &Options::default())?.holds());
/// # Ok::<(), omega_hoa::Error>(())
/// ```
///
/// # Errors
///
/// A limit of `options`: the result can be exponentially larger.
pub fn determinize(automaton: &Automaton, options: &Options) -> Result<Automaton> {
    let budget = options.budget();
    let mut result = with_parity(deterministic(automaton, options, &budget)?, &budget)?;
    result.notes.name.clone_from(&automaton.notes.name);
    Ok(result)
}

/// A complete deterministic automaton for the words that `automaton` rejects.
///
/// A deterministic automaton keeps its states and gets the dual condition. Any other gets parity.
///
/// # Errors
///
/// A limit of `options`.
pub fn complement(automaton: &Automaton, options: &Options) -> Result<Automaton> {
    let budget = options.budget();
    let mut result = deterministic(automaton, options, &budget)?.completed(&budget)?.into_owned();
    result.acceptance = result.acceptance.negated();
    if !automaton.is_deterministic() || automaton.acceptance.parity().is_some() {
        result = with_parity(Cow::Owned(result), &budget)?;
    }
    result.notes.name = automaton.name().map(|name| format!("!({name})"));
    (result.notes.players, result.notes.claim) = (None, None);
    Ok(result)
}
