//! Checks a circuit, which answers every input by construction.
//!
//! The guards of the product speak of inputs only: in each guard of the specification, an output
//! is replaced by its function in the circuit's current state. A witness gets its outputs from a
//! plain simulation of the gates, which is also its replay on the circuit.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::Fault;
use super::symbolic::Symbolic;
use crate::acceptance::Acceptance;
use crate::automaton::{Arrow, Automaton, Circuit};
use crate::base::error::{Error, Result, Side};
use crate::base::options::{Budget, Options};
use crate::check::Witness;
use crate::check::determinize::{Determinizer, Prepared};
use crate::guard::{Guard, Guards, Import, Lasso, Letter};
use crate::search::{Follower, Product, Source, Step, View};

/// Outputs that the specification ignores are shown only if they repeat within this many steps.
const LONGEST_UNROLLING: usize = 4096;

pub(super) fn check(
    circuit: &Circuit,
    specification: &Automaton,
    counter_strategy: bool,
    options: &Options,
    budget: &Budget,
) -> Result<Option<Fault>> {
    let mut guards = Guards::new(specification.alphabet.len(), budget);
    let places: Vec<u32> = (0..specification.alphabet.len() as u32).collect();
    if counter_strategy {
        if let Some(fault) = first_peek(circuit, budget)? {
            return Ok(Some(fault));
        }
        let view = View::new(specification, &places, false, &mut guards)?;
        return search(circuit, specification, view, guards, true);
    }
    match &Prepared::new(specification, options, budget).map_err(|error| error.on(Side::Right))? {
        Prepared::Deterministic(automaton) => search(
            circuit,
            specification,
            View::new(automaton, &places, true, &mut guards)?,
            guards,
            false,
        ),
        Prepared::Buchi(reduced) => search(
            circuit,
            specification,
            Determinizer::new(reduced, &places, &mut guards)?,
            guards,
            false,
        ),
    }
}

/// Looks for a behaviour that `follower` accepts, or for one that it rejects.
fn search<F: Follower>(
    circuit: &Circuit,
    specification: &Automaton,
    follower: F,
    follower_guards: Guards,
    accepted: bool,
) -> Result<Option<Fault>> {
    let budget = follower_guards.budget().clone();
    let output = |name: &str| (circuit.signals.number(name)? as usize).checked_sub(circuit.inputs);
    let watched: Vec<usize> = specification.propositions().filter_map(output).collect();
    let free = specification.alphabet.iter().filter(|name| output(name).is_none()).cloned();
    let symbolic = Symbolic::new(circuit, &watched, free, &budget)?;
    let places = specification.propositions().map(|name| symbolic.alphabet.number(name)).collect();
    let initial = follower.initial();
    let seeds = (0..symbolic.initial_count)
        .flat_map(|left| initial.iter().map(move |&right| [left, right]));
    let mut product = Product::new(
        Closed { symbolic, follower, follower_guards, places, edges: Vec::new() },
        seeds,
    )?;
    let Some(found) = product.find(&[[true, accepted]])? else { return Ok(None) };

    let symbolic = &product.source.symbolic;
    let (inputs, latches) = (
        found.lasso.spell(&symbolic.alphabet, &symbolic.guards),
        symbolic.latch_values(found.origin[0]),
    );
    let all: Vec<usize> = (0..circuit.outputs.len()).collect();
    let lasso = match behaviour(
        circuit,
        &inputs,
        &latches,
        &all,
        LONGEST_UNROLLING + inputs.letters().len(),
        &budget,
    )? {
        Some(lasso) => lasso,
        None => behaviour(circuit, &inputs, &latches, &watched, usize::MAX, &budget)?
            .ok_or_else(|| Error::internal("a behaviour never repeats"))?,
    };
    Witness::confirmed(lasso, [None, Some(specification)], [true, accepted], &budget)
        .map(|witness| Some(Fault::Violation(witness)))
}

/// One step with the open inputs false: the letter with the `shown` outputs, and the next latches.
fn simulate(
    circuit: &Circuit,
    given: &Letter,
    latches: &[bool],
    shown: &[usize],
) -> (Letter, Vec<bool>) {
    let inputs: Vec<bool> = circuit.signals.values(given)[..circuit.inputs]
        .iter()
        .map(|value| value.unwrap_or(false))
        .collect();
    let (outputs, next) = circuit.step(&inputs, latches);
    let shown =
        shown.iter().map(|&output| (&*circuit.signals[circuit.inputs + output], outputs[output]));
    (circuit.input_names().zip(inputs).chain(given.literals()).chain(shown).collect(), next)
}

/// What the circuit does on `inputs`, if the `shown` outputs come round within `most` steps.
fn behaviour(
    circuit: &Circuit,
    inputs: &Lasso,
    start: &[bool],
    shown: &[usize],
    most: usize,
    budget: &Budget,
) -> Result<Option<Lasso>> {
    let cone = circuit.cone(shown.iter().map(|&output| circuit.outputs[output]));
    let relevant = |latches: &[bool]| -> Vec<bool> {
        cone.iter()
            .filter_map(|node| latches.get(node.checked_sub(circuit.first_latch())?))
            .copied()
            .collect()
    };
    let (mut latches, mut position) = (start.to_vec(), 0);
    let (mut letters, mut turns) = (Vec::new(), FxHashMap::default());
    while letters.len() <= most {
        if position == inputs.prefix().len()
            && let Some(cycle_start) = turns.insert(relevant(&latches), letters.len())
        {
            return Ok(Some(Lasso::of(letters, cycle_start).reduced()));
        }
        budget.spend(circuit.gates.len() + 8 * circuit.signals.len())?;
        let (letter, next) = simulate(circuit, &inputs.letters()[position], &latches, shown);
        letters.push(letter);
        (latches, position) = (next, inputs.after(position));
    }
    Ok(None)
}

/// The nearest state in which an output depends on the inputs of the same step.
fn first_peek(circuit: &Circuit, budget: &Budget) -> Result<Option<Fault>> {
    let all: Vec<usize> = (0..circuit.outputs.len()).collect();
    let mut symbolic = Symbolic::new(circuit, &all, std::iter::empty(), budget)?;
    // States are numbered as they are met, so this is a breadth-first search.
    let mut reached_by: Vec<Option<(u32, Guard)>> = vec![None; symbolic.initial_count as usize];
    let mut state = 0;
    while state < symbolic.state_count() {
        symbolic.step_through(state)?;
        if let Some((output, &function)) =
            symbolic.outputs[state].iter().enumerate().find(|(_, function)| !function.is_constant())
        {
            let mut steps: Vec<(u32, Guard)> =
                std::iter::successors(reached_by[state as usize], |&(source, _)| {
                    reached_by[source as usize]
                })
                .collect();
            steps.reverse();
            let letter = |guard| symbolic.alphabet.letter(&symbolic.guards, guard);
            let mut latches = symbolic.latch_values(steps.first().map_or(state, |step| step.0));
            let mut path = Vec::new();
            for (_, guard) in steps {
                let (step, next) = simulate(circuit, &letter(guard), &latches, &all);
                path.push(step);
                latches = next;
            }
            let name = &*circuit.signals[circuit.inputs + output];
            if [function, !function]
                .map(|guard| simulate(circuit, &letter(guard), &latches, &all).0.value(name))
                != [Some(true), Some(false)]
            {
                return Err(Error::internal(
                    "a dependence on the reply failed when it was replayed",
                ));
            }
            return Ok(Some(Fault::Peeks {
                path,
                output: Letter::from_iter([(name, true)]),
                input: letter(!function),
            }));
        }
        for &(guard, target) in &symbolic.successors[state] {
            reached_by
                .extend((target as usize == reached_by.len()).then_some(Some((state, guard))));
        }
        state += 1;
    }
    Ok(None)
}

/// The circuit with the specification reading its signals.
struct Closed<'a, F> {
    symbolic: Symbolic<'a>,
    follower: F,
    /// Over the propositions of the specification.
    follower_guards: Guards,
    /// For each of those, its number in the product, or `None` for the next watched output.
    places: Vec<Option<u32>>,
    edges: Vec<(Guard, Arrow)>,
}

impl<F: Follower> Closed<'_, F> {
    fn for_each_edge(
        &mut self,
        [state, observer]: [u32; 2],
        mut visit: impl FnMut(Guard, Step),
    ) -> Result<()> {
        self.symbolic.step_through(state)?;
        let Symbolic { guards, outputs, successors, .. } = &mut self.symbolic;
        let mut outputs = outputs[state].iter().copied();
        let images = self.places.iter().map(|place| {
            place.map_or_else(
                || Ok(outputs.next().unwrap_or_default()),
                |place| guards.literal(place, true),
            )
        });
        let mut substitution = Import::substituting(images.collect::<Result<_>>()?);
        self.edges.clear();
        self.follower.follow(observer, Guard::TRUE, &mut self.follower_guards, &mut self.edges)?;
        for &(guard, arrow) in &self.edges {
            let allowed = substitution.carry(guard, &self.follower_guards, guards)?;
            guards.budget().spend(successors[state].len())?;
            for &(inputs, target) in &successors[state] {
                let both = guards.and(allowed, inputs)?;
                if both != Guard::FALSE {
                    visit(both, Step { target: [target, arrow.target], marks: [0, arrow.marks] });
                }
            }
        }
        Ok(())
    }
}

impl<F: Follower> Source for Closed<'_, F> {
    fn expand(&mut self, state: [u32; 2], steps: &mut Vec<Step>) -> Result<()> {
        self.for_each_edge(state, |_, step| steps.push(step))
    }

    fn guard(&mut self, state: [u32; 2], choice: usize) -> Result<Guard> {
        let mut guards = Vec::new();
        self.for_each_edge(state, |guard, _| guards.push(guard))?;
        Ok(guards[choice])
    }

    fn guards(&mut self) -> &mut Guards {
        &mut self.symbolic.guards
    }

    fn marks(&self, side: usize, number: u32) -> Option<&[u32]> {
        if side == 0 { Some(&[]) } else { self.follower.marks(number) }
    }

    fn acceptance(&self, side: usize) -> Cow<'_, Acceptance> {
        if side == 0 { Cow::Owned(Acceptance::constant(true)) } else { self.follower.acceptance() }
    }
}
