//! The classes that do not depend on the right congruence: Büchi, coBüchi, safety and co-safety.

use super::Evidence;
use crate::base::error::{Error, Result};
use crate::check::alternation::Alternation;
use crate::check::congruence::Refinement;
use crate::search::{Paths, Route, Survey};

/// A deterministic Büchi automaton exists exactly when no rejecting loop contains an accepting
/// one (Landweber, 1969), and dually. This finds such a pair.
pub(super) fn nested_loops(
    alternation: &Alternation,
    survey: &Survey,
    paths: &Paths,
    outer_accepts: bool,
) -> Result<Option<Evidence>> {
    let Some([outer, inner]) = alternation.nested(outer_accepts) else { return Ok(None) };
    let inner = survey.route(paths, inner, !outer_accepts)?;
    let outer = survey.route_around(paths, &inner, outer, outer_accepts)?;
    let explanation = if outer_accepts {
        "the accepted word stays accepted however many turns of the rejected \
             word's cycle each of its own turns takes in"
    } else {
        "the rejected word stays rejected however many turns of the accepted \
             word's cycle each of its own turns takes in"
    };
    Ok(Some(Evidence::new(explanation, outer_accepts, vec![outer], vec![inner])))
}

/// A word with the verdict `accepting` that no prefix decides: the opposite of safety if it is
/// rejected, and of co-safety if it is accepted.
pub(super) fn undecided_loop(
    refinement: &Refinement,
    survey: &mut Survey,
    paths: &Paths,
    accepting: bool,
) -> Result<Option<Evidence>> {
    let undecided = &refinement.can[usize::from(!accepting)];
    let region = survey
        .region(refinement.automaton.state_numbers().filter(|&state| undecided[state as usize]));
    let Some(found) = survey.find(&region, accepting)? else { return Ok(None) };
    let endless = survey.route(paths, &found, accepting)?;

    let onward = survey.paths_from(&[endless.cycle()[0].state])?;
    let region =
        survey.region(refinement.automaton.state_numbers().filter(|&state| onward.reaches(state)));
    let other = survey
        .find(&region, !accepting)?
        .ok_or_else(|| Error::internal("an undecided state has one verdict only"))?;
    let tail = survey.route(&onward, &other, !accepting)?;
    let swerving = Route {
        hops: [&endless.hops[..endless.cycle_start], &tail.hops].concat(),
        cycle_start: endless.cycle_start + tail.cycle_start,
    };
    let explanation = if accepting {
        "after any number of turns of its cycle, the accepted word can still \
             end as the rejected one does"
    } else {
        "after any number of turns of its cycle, the rejected word can still \
             end as the accepted one does"
    };
    Ok(Some(Evidence::new(explanation, accepting, vec![endless], vec![swerving])))
}
