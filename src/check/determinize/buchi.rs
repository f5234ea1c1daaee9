//! Turns any acceptance condition into Büchi, one component at a time.
//!
//! Within a component the condition is put in disjunctive normal form. Each clause gets a copy of
//! the component without the edges that must be finite, and a counter that waits for its `Inf`
//! sets in turn. A run guesses when to enter a copy. A lone clause without `Fin` needs no copy.

use crate::acceptance::{Acceptance, Atom, Term};
use crate::automaton::{Automaton, Builder};
use crate::base::error::Result;
use crate::base::lists::{Interner, is_sorted_subset};
use crate::base::options::Budget;
use crate::search::{Loop, Survey};

/// A sorted conjunction.
type Clause = Vec<Atom>;

/// The condition as a disjunction of clauses, on the runs that stay in `component`.
fn clauses(automaton: &Automaton, component: &Loop, budget: &Budget) -> Result<Vec<Clause>> {
    let mut stack: Vec<Vec<Clause>> = Vec::new();
    for &term in automaton.acceptance.terms() {
        let operands = stack.split_off(stack.len() - term.arity() as usize);
        stack.push(match term {
            Term::Atom(atom) => {
                budget.spend(component.labels.len())?;
                let covered = component
                    .labels
                    .iter()
                    .filter(|&&label| atom.covers(&automaton.mark_sets[label]))
                    .count();
                if covered != 0 && covered != component.labels.len() {
                    vec![vec![atom]]
                } else {
                    Vec::from_iter(((covered == 0) == atom.finite).then(Clause::new))
                }
            }
            Term::Any(_) => minimal(operands.concat(), budget)?,
            Term::All(_) => operands
                .iter()
                .try_fold(vec![Clause::new()], |left, right| conjoin(&left, right, budget))?,
        });
    }
    Ok(stack.concat())
}

fn conjoin(left: &[Clause], right: &[Clause], budget: &Budget) -> Result<Vec<Clause>> {
    let mut clauses = Vec::new();
    for (a, b) in left.iter().flat_map(|a| right.iter().map(move |b| (a, b))) {
        budget.spend(8 + a.len() + b.len())?;
        if !b.iter().any(|&atom| a.binary_search(&Atom { finite: !atom.finite, ..atom }).is_ok()) {
            let mut both = [&a[..], b].concat();
            both.sort();
            both.dedup();
            clauses.push(both);
            budget.check_states(clauses.len())?;
        }
    }
    minimal(clauses, budget)
}

/// The clauses that imply no other.
fn minimal(mut clauses: Vec<Clause>, budget: &Budget) -> Result<Vec<Clause>> {
    clauses.sort_by_key(Vec::len);
    let mut kept: Vec<Clause> = Vec::new();
    for clause in clauses {
        budget.spend(kept.len())?;
        budget.check_states(kept.len())?;
        if !kept.iter().any(|weaker| is_sorted_subset(weaker, &clause)) {
            kept.push(clause);
        }
    }
    Ok(kept)
}

/// In a state of the result: not yet in any copy.
const ORIGINAL: u32 = u32::MAX;

pub(super) fn from_any(automaton: &Automaton, budget: &Budget) -> Result<Automaton> {
    let mut survey = Survey::new(automaton, budget)?;
    let components = survey.components(&survey.whole())?;
    let component_of = survey.membership(&components);
    let forms = components
        .iter()
        .map(|component| clauses(automaton, component, budget))
        .collect::<Result<Vec<_>>>()?;
    let form_of = |state: u32| {
        component_of[state as usize].map_or(&[][..], |component| &forms[component as usize])
    };
    let in_place =
        |state: u32| matches!(form_of(state), [only] if only.iter().all(|atom| !atom.finite));
    let entry = |state: u32| [state, if in_place(state) { 0 } else { ORIGINAL }, 0];

    // A state of the result is a state, a clause, and the atom of it that is awaited.
    let mut states = Interner::default();
    let initial: Vec<u32> =
        automaton.initial.iter().map(|&state| states.intern(&entry(state))).collect();
    let mut builder = Builder::like(automaton, budget);
    let accepting = builder.marks(&[0]);
    while builder.states.len() < states.len() {
        budget.check_states(states.len())?;
        let current = &states[builder.states.len() as u32];
        let (state, copy, awaited) = (current[0], current[1], current[2] as usize);
        for (guard, arrow) in automaton.row(state) {
            let stays = component_of[state as usize] == component_of[arrow.target as usize];
            if copy == ORIGINAL || (in_place(state) && !stays) {
                builder.edge(guard, states.intern(&entry(arrow.target)), 0);
            }
            let marks = &automaton.mark_sets[arrow.marks];
            for (number, clause) in (0..)
                .zip(form_of(state))
                .filter(|&(number, _)| stays && (copy == ORIGINAL || copy == number))
            {
                budget.spend(clause.len())?;
                if clause.iter().any(|atom| atom.finite && atom.covers(marks)) {
                    continue;
                }
                let unmet = (awaited..clause.len())
                    .find(|&at| !clause[at].finite && !clause[at].covers(marks));
                // A run that has met nothing yet is where it would be after a full turn.
                let next =
                    unmet.filter(|&at| clause[..at].iter().any(|atom| !atom.finite)).unwrap_or(0);
                builder.edge(
                    guard,
                    states.intern(&[arrow.target, number, next as u32]),
                    if unmet.is_none() { accepting } else { 0 },
                );
            }
        }
        builder.close_state()?;
    }
    builder.finish(&initial, Acceptance::buchi())
}
