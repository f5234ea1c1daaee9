//! HOA and DOT output, and the conversions with `hoars`.

use hoars::HoaRepresentation;
use omega_hoa::{Automaton, Drawing, ErrorKind};

use crate::support::model::{Formula, Model};
use crate::support::{
    are_equivalent, for_both_outcomes, joined, options, parse, propositions, sample,
};

fn written(automaton: &Automaton) -> String {
    automaton.to_hoa(&options()).unwrap().to_string()
}

fn edges(automaton: &Automaton) -> String {
    format!("{:?}", Model::of(automaton, 2, Formula::All(vec![])))
}

/// Whether the two acceptance formulas mean the same, on one state with every set of four marks.
fn conditions_agree(a: &Automaton, b: &Automaton) -> bool {
    let edges = (0..16)
        .map(|marks| format!("0 {{{}}}", joined((0..4).filter(|set| marks >> set & 1 == 1), " ")));
    let body =
        format!("Start: 0 {} --BODY-- State: 0 {} --END--", propositions(4), joined(edges, " "));
    let [a, b] = [a, b].map(|automaton| {
        parse(&format!("HOA: v1 Acceptance: 9 {} {body}", automaton.acceptance()))
    });
    are_equivalent(&a, &b)
}

#[test]
fn what_is_written_reads_back_edge_for_edge() {
    for_both_outcomes(300, |rng| {
        let (deterministic, spare) = (rng.bool(), rng.usize(..9));
        let automaton = Model::random(rng, 4, 2, deterministic).scrambled(rng, spare);
        let again = parse(&written(&automaton));
        assert_eq!(
            (edges(&again), again.acceptance()),
            (edges(&automaton), automaton.acceptance())
        );
        assert_eq!(written(&again), written(&automaton));
        written(&automaton).contains(" deterministic")
    });
}

#[test]
fn hoars_reads_what_we_write_and_converts_both_ways() {
    for_both_outcomes(100, |rng| {
        let deterministic = rng.bool();
        // Joined edges give labels with disjunctions.
        let automaton =
            omega_hoa::determinize(&Model::random(rng, 3, 2, true).automaton(), &options())
                .unwrap();
        let original = Model::random(rng, 3, 2, deterministic).automaton();
        for automaton in [automaton, original] {
            let read = HoaRepresentation::try_from(written(&automaton).as_str())
                .unwrap_or_else(|error| panic!("{error}\n{}", written(&automaton)));
            for theirs in [read, HoaRepresentation::try_from(&automaton).unwrap()] {
                let ours = Automaton::try_from(&theirs).unwrap();
                assert!(
                    edges(&ours) == edges(&automaton) && conditions_agree(&ours, &automaton),
                    "{}",
                    written(&automaton)
                );
            }
        }
        deterministic
    });
}

#[test]
fn an_alternating_representation_is_refused() {
    let theirs = HoaRepresentation::try_from(
        "HOA: v1 States: 1 Start: 0 Acceptance: 0 t --BODY-- State: 0 [t] 0&0 --END--",
    )
    .unwrap();
    assert_eq!(*Automaton::try_from(&theirs).unwrap_err().kind(), ErrorKind::Alternating);
}

#[test]
fn names_players_and_outputs_are_kept() {
    let text = "HOA: v1\nname: \"a \\\"b\\\" \\\\ \\x1b\"\nStates: 2\nStart: 0\nAP: 2 \"r\" \"g\"\ncontrollable-AP: 1\nspot-state-player: 0 1\nacc-name: all\nAcceptance: 0 t\n\
        properties: trans-labels explicit-labels state-acc deterministic\n--BODY--\nState: 0 \"é\"\n[t] 1\nState: 1\n[1] 0\n--END--\n";
    assert_eq!(
        (written(&parse(text)).as_str(), parse(text).name()),
        (text, Some("a \"b\" \\ \u{1b}"))
    );
}

#[test]
fn acc_name_is_written_only_for_the_canonical_formula() {
    let text =
        |formula: &str| written(&parse(&format!("HOA: v1 Acceptance: {formula} --BODY-- --END--")));
    assert!(text("4 Fin(0)&Inf(1) | Fin(2)&Inf(3)").contains("acc-name: Rabin 2\n"));
    assert!(text("3 Inf(2) | Fin(1) & Inf(0)").contains("acc-name: parity max even 3\n"));
    assert!(
        ["4 Fin(2)&Inf(3) | Fin(0)&Inf(1)", "2 Inf(1)", "2 Inf(0)", "1 t"]
            .iter()
            .all(|formula| !text(formula).contains("acc-name"))
    );
}

#[test]
fn a_guard_with_no_short_disjunction_is_written_with_aliases() {
    let xor =
        joined((1..40).map(|at| format!("Alias: @{at} @{0}&!{at} | !@{0}&{at}", at - 1)), " ");
    let automaton = parse(&format!(
        "HOA: v1 Start: 0 {} Alias: @0 0 {xor} Acceptance: 1 Inf(0) --BODY-- \
             State: 0 [@39] 0 {{0}} [!@39] 0 --END--",
        propositions(40)
    ));
    let text = written(&automaton);
    assert!(text.len() < 5000 && are_equivalent(&parse(&text), &automaton));
}

#[test]
fn no_name_can_break_a_drawing() {
    let automaton =
        parse(&sample("gfa.hoa").replace("\"a\"", "\"\\\"]; x -> y [\\\\ &lt; \u{1b}\""));
    let mut drawing = Drawing::new("first \"\nsecond");
    drawing.add("}\\", &automaton, None, &options()).unwrap();
    insta::assert_snapshot!(drawing);
}
