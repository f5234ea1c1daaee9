//! Both representations of guards against plain evaluation and against `biodivine-lib-bdd`.

use biodivine_lib_bdd::{Bdd, BddValuation, BddVariableSet};
use fastrand::Rng;

use super::{Guard, Guards, Import, Outlines};
use crate::base::options::Budget;

/// The function of propositions 0, 2 and 3 that has this truth table.
fn function(table: u8, guards: &mut Guards) -> Guard {
    let spread = |bits: u64| bits & 1 | (bits & 6) << 1;
    let mut cubes: Vec<[u64; 2]> =
        (0..8).filter(|row| table >> row & 1 == 1).map(|row| [spread(!row), spread(row)]).collect();
    guards.any_cube(&mut cubes).unwrap()
}

#[test]
fn all_functions_of_three_propositions_combine_as_their_truth_tables() {
    for propositions in [4, 9] {
        let mut guards = Guards::new(propositions, &Budget::default());
        let all: Vec<Guard> = (0..=255).map(|table| function(table, &mut guards)).collect();
        for (a, b) in (0..256).flat_map(|a| (0..256).map(move |b| (a, b))) {
            assert_eq!(guards.intersects(all[a], all[b]).unwrap(), a & b != 0);
            assert_eq!(
                [guards.and(all[a], all[b]).unwrap(), guards.or(all[a], all[b]).unwrap(), !all[a]],
                [all[a & b], all[a | b], all[255 - a]]
            );
        }
    }
}

fn random(
    rng: &mut Rng,
    depth: u32,
    guards: &mut Guards,
    variables: &BddVariableSet,
) -> (Guard, Bdd) {
    if depth == 0 {
        let (proposition, value) = (rng.u32(..guards.propositions()), rng.bool());
        return (
            guards.literal(proposition, value).unwrap(),
            variables.mk_literal(variables.variables()[proposition as usize], value),
        );
    }
    let [(a, x), (b, y)] = [0, 1].map(|_| random(rng, depth - 1, guards, variables));
    match rng.u8(..4) {
        0 => (guards.or(a, b).unwrap(), x.or(&y)),
        1 => (guards.choose(a, !b, b).unwrap(), x.xor(&y)),
        _ => (guards.and(a, b).unwrap(), x.and(&y)),
    }
}

#[test]
fn random_guards_agree_with_another_package() {
    for seed in 0..300 {
        let rng = &mut Rng::with_seed(seed);
        let count = rng.usize(3..10);
        let (mut guards, variables) =
            (Guards::new(count, &Budget::default()), BddVariableSet::new_anonymous(count as u16));
        let (guard, theirs) = random(rng, 3, &mut guards, &variables);
        let hidden: Vec<bool> = (0..count).map(|_| rng.u8(..4) == 0).collect();
        let projected = guards.exists(guard, &hidden).unwrap();
        let their_projection = theirs.exists(
            &variables
                .variables()
                .into_iter()
                .filter(|variable| hidden[variable.to_index()])
                .collect::<Vec<_>>(),
        );
        let cover = guards.cover(guard, usize::MAX).unwrap().unwrap();
        let cube = (guard != Guard::FALSE).then(|| guards.cube(guard));

        let mut places: Vec<u32> = (0..count as u32 + 2).collect();
        rng.shuffle(&mut places);
        let mut target = Guards::new(places.len(), &Budget::default());
        let carried = Import::renaming(&places[..count], &mut target)
            .unwrap()
            .carry(guard, &guards, &mut target)
            .unwrap();
        for letter in 0..1u32 << count {
            let value = |proposition: u32| letter >> proposition & 1 == 1;
            let valuation = BddValuation::new((0..count as u32).map(value).collect());
            let (inside, reads) = (theirs.eval_in(&valuation), |cube: &super::Cube| {
                cube.iter().all(|literal| value(literal.0) == literal.1)
            });
            assert_eq!([guards.holds(guard, value), cover.iter().any(reads)], [inside; 2]);
            assert_eq!(
                target.holds(carried, |place| value(
                    places.iter().position(|&other| other == place).unwrap() as u32
                )),
                inside
            );
            assert_eq!(guards.holds(projected, value), their_projection.eval_in(&valuation));
            let partial: Vec<Option<bool>> =
                (0..count).map(|at| (!hidden[at]).then(|| value(at as u32))).collect();
            assert_eq!(guards.meets(guard, &partial), their_projection.eval_in(&valuation));
            assert!(inside || !cube.as_ref().is_some_and(reads));
        }
    }
}

#[test]
fn the_gap_of_a_row_is_exact_and_any_overlap_is_seen() {
    let mut outcomes = std::collections::BTreeSet::new();
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let count = [5, 9, 70, 140][rng.usize(..4)];
        let (mut guards, variables) =
            (Guards::new(count, &Budget::default()), BddVariableSet::new_anonymous(count as u16));
        let mut row = vec![Guard::TRUE];
        for _ in 0..rng.usize(..12) {
            let (cut, piece) = (
                random(rng, 1, &mut guards, &variables).0,
                row.swap_remove(rng.usize(..row.len())),
            );
            row.extend(
                [cut, !cut]
                    .map(|half| guards.and(piece, half).unwrap())
                    .into_iter()
                    .filter(|&half| half != Guard::FALSE),
            );
        }
        let (at, fault) = (rng.usize(..row.len()), rng.u8(..3));
        let wanted = match fault {
            0 => Some(Guard::FALSE),
            1 => Some(row.remove(at)),
            _ => {
                let literals: Vec<Guard> = guards
                    .cube(row[at])
                    .iter()
                    .map(|literal| guards.literal(literal.0, literal.1).unwrap())
                    .collect();
                row.push(guards.all(&mut literals.clone()).unwrap());
                None
            }
        };
        rng.shuffle(&mut row);
        assert_eq!(Outlines::default().gap(&row, &mut guards).unwrap(), wanted);
        outcomes.insert((fault, count, row.len() > 5));
    }
    assert_eq!(outcomes.len(), 24);
}
