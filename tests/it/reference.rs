//! The paper's procedures, on their own and against the fast engine.

use std::collections::BTreeSet;

use fastrand::Rng;
use omega_hoa::reference::{self, Dba, Dca, Dma, Dpa, Procedures, Table};
use omega_hoa::{ErrorKind, Side};

use crate::support::model::{Formula, Model};
use crate::support::{for_both_outcomes, options, oracle, parse, propositions, sample};

const A: usize = 0;
const B: usize = 1;

/// The automaton M of the paper's figure.
fn figure() -> Table {
    Table::new(0, vec![vec![2, 0], vec![0, 2], vec![1, 3], vec![1, 0]]).unwrap()
}

#[test]
fn scc_to_dba_gives_the_papers_figure() {
    let dba = Procedures::new(&options()).scc_to_dba(&figure(), &[0, 1, 2].into(), 0).unwrap();
    let (q, r, dead) = (|i: usize| 4 * i, |i: usize, j: usize| 3 * i + j, 9);
    let drawn = BTreeSet::from([
        (q(0), B, r(0, 1)),
        (q(0), A, r(2, 1)),
        (r(0, 1), B, r(0, 1)),
        (r(0, 1), A, r(2, 1)),
        (r(2, 1), A, q(1)),
        (q(1), A, r(0, 2)),
        (q(1), B, q(2)),
        (r(0, 2), B, r(0, 2)),
        (r(0, 2), A, q(2)),
        (q(2), A, r(1, 0)),
        (r(1, 0), A, q(0)),
        (r(1, 0), B, r(2, 0)),
        (r(2, 0), A, r(1, 0)),
    ]);
    let delta = dba.table().delta();
    let reachable = oracle::reachable([dba.table().initial()], |state| delta[state].clone());
    let edges = reachable
        .iter()
        .flat_map(|&state| [A, B].map(|letter| (state, letter, delta[state][letter])));
    assert_eq!(edges.filter(|edge| edge.2 != dead).collect::<BTreeSet<_>>(), drawn);
    assert_eq!((delta.len(), dba.finals()), (10, &[q(0)].into()));
}

#[test]
fn witness_tours_the_component_from_its_first_state() {
    let word = Procedures::new(&options()).witness(&figure(), &[1, 2].into()).unwrap();
    assert_eq!((word.prefix(), word.cycle()), (&[A, A][..], &[B, A][..]));
}

#[test]
fn incl_dba_dma_finds_a_loop_inside_a_final_set() {
    let procedures = Procedures::new(&options());
    let visits_0 = Dba::new(figure(), [0].into()).unwrap();
    let loops = |sets: &[&[usize]]| {
        Dma::new(figure(), sets.iter().map(|set| set.iter().copied().collect()).collect()).unwrap()
    };
    assert!(
        procedures
            .incl_dba_dma(&visits_0, &loops(&[&[0], &[0, 1, 2], &[0, 2, 3], &[0, 1, 2, 3]]))
            .unwrap()
            .is_none()
    );
    let word = procedures
        .incl_dba_dma(&visits_0, &loops(&[&[0, 1, 2], &[0, 2, 3], &[0, 1, 2, 3]]))
        .unwrap()
        .unwrap();
    assert_eq!(word.cycle(), [B]);
    assert!(
        procedures
            .dpa_inclusion(&visits_0.to_dpa(), &Dca::complementing(visits_0).to_dpa())
            .unwrap()
            .is_some()
    );
}

#[test]
fn malformed_tables_are_refused() {
    assert!(
        Table::new(0, vec![]).is_err()
            && Table::new(0, vec![vec![1]]).is_err()
            && Table::new(0, vec![vec![0], vec![]]).is_err()
    );
    assert!(Dpa::new(figure(), vec![0]).is_err() && Dba::new(figure(), [4].into()).is_err());
    let procedures = Procedures::new(&options());
    assert!(
        procedures.witness(&figure(), &[1, 3].into()).is_err()
            && procedures.witness(&figure(), &[1].into()).is_err()
    );
}

/// Parity with marks on edges and some edges missing, or a Muller table.
fn classical(rng: &mut Rng) -> Model {
    if rng.u8(..3) > 0 {
        let model = Model::random(rng, 3, 1, true);
        return Model { formula: Formula::parity(model.sets, rng.bool(), rng.bool()), ..model };
    }
    let delta = Model::random_delta(rng, 3, 2);
    let family: Vec<u64> =
        oracle::state_loops(&delta).into_iter().filter(|_| rng.u8(..4) > 0).collect();
    Model::table(&delta, |state| 1 << state, 3, Formula::muller(3, &family))
}

#[test]
fn the_engines_agree_on_inclusion_and_equivalence() {
    for_both_outcomes(600, |rng| {
        let (left, right) = (classical(rng), classical(rng));
        let (a, b) = (left.scrambled(rng, 1), right.automaton());
        let verdicts = [
            reference::inclusion(&a, &b, &options()).unwrap(),
            reference::equivalence(&a, &b, &options()).unwrap(),
        ];
        assert_eq!(
            verdicts[0].holds(),
            omega_hoa::inclusion(&a, &b, &options()).unwrap().holds(),
            "{left}{right}"
        );
        assert_eq!(
            verdicts[1].holds(),
            omega_hoa::equivalence(&a, &b, &options()).unwrap().holds(),
            "{left}{right}"
        );
        verdicts.iter().for_each(|verdict| oracle::check_witness(verdict, &left, &right, rng));
        verdicts[0].holds()
    });
}

#[test]
fn the_engines_agree_on_the_right_congruence() {
    for_both_outcomes(200, |rng| {
        let model = classical(rng);
        let congruence = reference::right_congruence(&model.automaton(), &options()).unwrap();
        crate::congruence::check(&congruence, &model, rng);
        assert_eq!(
            congruence.class_count(),
            omega_hoa::right_congruence(&model.automaton(), &options()).unwrap().class_count()
        );
        congruence.class_count() > 2
    });
}

#[test]
fn what_the_paper_cannot_take_is_refused_with_the_cause() {
    let gfa = parse(&sample("gfa.hoa"));
    let one_state = |header: &str| {
        parse(&format!(
            "HOA: v1 Start: 0 {header} --BODY-- State: 0 [0] 0 {{0}} [!0] 0 {{1}} --END--"
        ))
    };
    for (right, kind, cause) in [
        (parse(&sample("fga-nondeterministic.hoa")), ErrorKind::Nondeterministic, "two edges"),
        (
            one_state(r#"AP: 1 "a" Acceptance: 4 (Fin(0)|Inf(1)) & (Fin(2)|Inf(3))"#),
            ErrorKind::Unsupported,
            "Streett 2",
        ),
        (
            one_state(&format!("{} Acceptance: 2 Inf(0)", propositions(20))),
            ErrorKind::Unsupported,
            "21 propositions",
        ),
    ] {
        let error = reference::inclusion(&gfa, &right, &options()).unwrap_err();
        assert!(
            *error.kind() == kind
                && error.message().contains(cause)
                && error.side() != Some(Side::Left),
            "{error}"
        );
    }
}
