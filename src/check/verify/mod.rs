//! Checks a controller, or a counter-strategy, against a specification.
//!
//! Inclusion alone would pass a controller that refuses inputs, so every reachable state must
//! first be shown to answer every input.

mod circuit;
mod machine;
mod signals;
mod symbolic;

use self::signals::Signals;
use super::{Verdict, Witness};
use crate::automaton::{Automaton, Claim, Controller, StateId};
use crate::base::error::{Error, ErrorKind, Result, Side};
use crate::base::options::Options;
use crate::guard::Letter;

/// Who plays which part, where the files do not say.
#[derive(Clone, Debug, Default)]
pub struct Roles {
    counter_strategy: bool,
    outputs: Option<Vec<String>>,
}

impl Roles {
    /// Takes the controller as a strategy of the environment, which claims that the specification
    /// cannot be met. It sets the specification's inputs, before it sees the step's outputs.
    pub fn with_counter_strategy(mut self, counter_strategy: bool) -> Self {
        self.counter_strategy = counter_strategy;
        self
    }

    /// The outputs of the specification, for when neither file declares them.
    pub fn with_outputs(mut self, outputs: impl IntoIterator<Item = String>) -> Self {
        self.outputs = Some(outputs.into_iter().collect());
        self
    }
}

/// What is wrong with a controller or a counter-strategy.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// A behaviour of a controller violates the specification, or a play of a counter-strategy
    /// satisfies it. The controller is the left side.
    Violation(Witness),
    /// After `path` there is no answer to `input`.
    #[non_exhaustive]
    Blocked {
        /// The steps from the start.
        path: Vec<Letter>,
        /// The state that they reach, or `None` if there is no initial state.
        state: Option<StateId>,
        /// No completion of it has an answer.
        input: Letter,
    },
    /// After `path` a counter-strategy plays `output` against some replies, but not against
    /// `input`. It would have to see the reply before it moves.
    #[non_exhaustive]
    Peeks {
        /// The steps from the start.
        path: Vec<Letter>,
        /// The move.
        output: Letter,
        /// The reply that it does not meet.
        input: Letter,
    },
}

/// The result of [`verify`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Verification {
    /// Whether the controller is correct, or the counter-strategy wins.
    pub verdict: Verdict<Fault>,
    /// The signals of both files that the controller or counter-strategy reads.
    pub inputs: Vec<String>,
    /// Those that it sets.
    pub outputs: Vec<String>,
    /// What was odd about the signals without stopping the check.
    pub warnings: Vec<String>,
}

/// Decides whether the controller answers every input in every reachable state, and whether all
/// its behaviours satisfy the specification.
///
/// The outputs are those that the controller declares, else those that the specification does,
/// else those of `roles`. An output that the controller leaves open may take any value.
///
/// ```
/// use omega_hoa::{Automaton, Controller, Fault, Options, Roles};
///
/// let echo: Automaton = r#"HOA: v1 Start: 0 AP: 2 "r" "g" controllable-AP: 1 Acceptance: 0 t
///     --BODY-- State: 0 [0&1 | !0&!1] 0 --END--"#.parse()?;
/// let check = |circuit: &str| {
///     let controller: Controller = circuit.parse()?;
///     omega_hoa::verify(&controller, &echo, &Roles::default(), &Options::default())
/// };
/// assert!(check("aag 1 1 0 1 0\n2\n2\ni0 r\no0 g\n")?.verdict.holds());
/// let inverter = check("aag 1 1 0 1 0\n2\n3\ni0 r\no0 g\n")?;
/// assert!(matches!(inverter.verdict.failure(), Some(Fault::Violation(_))));
/// # Ok::<(), omega_hoa::Error>(())
/// ```
///
/// # Errors
///
/// If the files disagree about a signal's owner or nearly agree about its name, if no outputs
/// are known, if a `REALIZABLE` or `UNREALIZABLE` line contradicts `roles`, and at a limit.
pub fn verify(
    controller: &Controller,
    specification: &Automaton,
    roles: &Roles,
    options: &Options,
) -> Result<Verification> {
    match (controller.claim(), roles.counter_strategy) {
        (Some(Claim::Unrealizable), false) => {
            return Err(Error::new(
                ErrorKind::CounterStrategy,
                "the file says UNREALIZABLE, so it holds a counter-strategy and no controller",
            )
            .on(Side::Left));
        }
        (Some(Claim::Realizable), true) => {
            return Err(Error::unsupported(
                "the file says REALIZABLE, so it holds a controller and no counter-strategy",
            )
            .with_help("check it as a controller")
            .on(Side::Left));
        }
        _ => {}
    }
    if specification.is_split() {
        return Err(Error::unsupported(
            "the specification is a split game: it has `spot-state-player:`",
        )
        .with_help("give the automaton as it was before it was split")
        .on(Side::Right));
    }
    let budget = options.budget();
    let signals = Signals::new(controller, specification, roles)?;
    let fault = match controller {
        Controller::Machine(machine) => {
            machine::check(machine, specification, &signals, options, &budget)?
        }
        Controller::Circuit(circuit) => {
            circuit::check(circuit, specification, roles.counter_strategy, options, &budget)?
        }
    };
    Ok(Verification {
        verdict: Verdict::unless(fault),
        inputs: signals.names(false),
        outputs: signals.names(true),
        warnings: signals.warnings,
    })
}
