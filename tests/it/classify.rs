//! Language classes against their definitions.

use std::collections::BTreeSet;

use fastrand::Rng;
use omega_hoa::LanguageClass::{CoSafety, DBA, DCA, IB, IC, IM, IP, Safety, Weak};
use omega_hoa::{Classification, Lasso, classify};

use crate::support::model::{Formula, Marks, Model};
use crate::support::{are_equivalent, for_both_outcomes, options, oracle, parse, sample};

/// A small table with its loops and their verdicts, and the class of each state.
struct Case {
    delta: Vec<Vec<usize>>,
    model: Model,
    loops: Vec<(Marks, bool)>,
    class_of: Vec<usize>,
}

impl Case {
    fn random(rng: &mut Rng) -> Self {
        let (states, symbols) = (rng.usize(2..6), if rng.bool() { 2 } else { 4 });
        let mut delta = Model::random_delta(rng, states, symbols);
        if rng.bool() {
            // A sink tells the other states apart, so that the right congruence is large.
            delta[states - 1].fill(states - 1);
        }
        let sets = oracle::state_loops(&delta);
        let model = if rng.bool() {
            let colors: Vec<usize> = (0..states).map(|_| rng.usize(..4)).collect();
            Model::table(
                &delta,
                |state| 1 << colors[state],
                4,
                Formula::parity(4, rng.bool(), rng.bool()),
            )
        } else {
            Model::table(
                &delta,
                |state| 1 << state,
                states,
                Formula::muller(
                    states,
                    &sets.iter().copied().filter(|_| rng.bool()).collect::<Vec<_>>(),
                ),
            )
        };
        let marks = |set: Marks| {
            (0..states)
                .filter(|state| set >> state & 1 == 1)
                .fold(0, |marks, state| marks | model.edges[state][0].marks)
        };
        let loops = sets.iter().map(|&set| (set, model.formula.holds(marks(set), 0))).collect();
        let class_of = (0..states)
            .map(|p| {
                (0..=p)
                    .find(|&q| oracle::are_equivalent(&model.starting_at(p), &model.starting_at(q)))
                    .unwrap()
            })
            .collect();
        Self { delta, model, loops, class_of }
    }

    fn classes(&self, set: Marks) -> BTreeSet<usize> {
        (0..self.delta.len())
            .filter(|state| set >> state & 1 == 1)
            .map(|state| self.class_of[state])
            .collect()
    }

    /// Whether some colouring of the classes from `palette` is right under `min odd`.
    fn is_colorable(&self, palette: std::ops::Range<usize>) -> bool {
        let images: BTreeSet<_> =
            self.loops.iter().map(|&(set, accepts)| (self.classes(set), accepts)).collect();
        (0..palette.len().pow(self.delta.len() as u32)).any(|code| {
            let color = |class: &usize| {
                palette.start + code / palette.len().pow(*class as u32) % palette.len()
            };
            images.iter().all(|(classes, accepts)| {
                (classes.iter().map(color).min().unwrap() % 2 == 1) == *accepts
            })
        })
    }

    /// The longest alternating chain inside a loop.
    fn height(&self, (outer, accepts): (Marks, bool)) -> usize {
        1 + self
            .loops
            .iter()
            .filter(|inner| inner.0 & !outer == 0 && inner.1 != accepts)
            .map(|&inner| self.height(inner))
            .max()
            .unwrap_or(0)
    }

    fn tallest(&self, accepts: bool) -> usize {
        self.loops
            .iter()
            .filter(|found| found.1 == accepts)
            .map(|&found| self.height(found))
            .max()
            .unwrap_or(0)
    }

    /// Whether a loop with this verdict can be left for one with the other.
    fn can_swerve(&self, accepts: bool) -> bool {
        let onward = |set: Marks| {
            oracle::reachable([set.ilog2() as usize], |state| self.delta[state].clone())
        };
        let swerves = |from: Marks| {
            self.loops
                .iter()
                .any(|to| to.1 != accepts && onward(from).contains(&(to.0.ilog2() as usize)))
        };
        self.loops.iter().any(|from| from.1 == accepts && swerves(from.0))
    }

    fn recurring_classes(&self, lassos: &[Lasso], rng: &mut Rng) -> BTreeSet<usize> {
        let mut classes = BTreeSet::new();
        for [prefix, cycle] in lassos.iter().map(|lasso| self.model.completion(lasso, rng)) {
            let turns = cycle.repeat(self.delta.len());
            let mut state =
                prefix.iter().chain(&turns).fold(0, |state, &symbol| self.delta[state][symbol]);
            for symbol in turns {
                state = self.delta[state][symbol];
                classes.insert(self.class_of[state]);
            }
        }
        classes
    }
}

fn facts(classification: &Classification) -> (Vec<bool>, usize, usize) {
    (
        classification.classes().map(|(_, reason)| reason.is_none()).collect(),
        classification.parity_colors(),
        classification.congruence_classes(),
    )
}

#[test]
fn every_class_agrees_with_its_definition() {
    let mut answers = BTreeSet::new();
    for seed in 0..1200 {
        let case = Case::random(&mut Rng::with_seed(seed));
        let found = classify(&case.model.automaton(), &options()).unwrap();
        let conflict = |a: &(Marks, bool)| {
            case.loops.iter().any(|b| a.1 != b.1 && case.classes(a.0) == case.classes(b.0))
        };
        let in_im = !case.loops.iter().any(conflict);
        let (accepting, rejecting) = (case.tallest(true), case.tallest(false));
        let wanted = [
            (IB, case.is_colorable(1..3)),
            (IC, case.is_colorable(0..2)),
            (IP, in_im && case.is_colorable(0..case.delta.len() + 1)),
            (IM, in_im),
            (DBA, rejecting < 2),
            (DCA, accepting < 2),
            (Weak, accepting.max(rejecting) < 2),
            (Safety, !case.can_swerve(false)),
            (CoSafety, !case.can_swerve(true)),
        ];
        assert_eq!(wanted.map(|(class, _)| (class, found.is_in(class))), wanted, "{}", case.model);
        assert_eq!(
            found.parity_colors(),
            accepting.max(rejecting) + usize::from(accepting == rejecting),
            "{}",
            case.model
        );
        answers.insert([IB, IC, IP, IM].map(|class| found.is_in(class)));
    }
    assert_eq!(
        answers.len(),
        6,
        "every combination of IB, IC, IP and IM should come up: {answers:?}"
    );
}

#[test]
fn reasons_show_what_they_claim() {
    for_both_outcomes(600, |rng| {
        let case = Case::random(rng);
        let found = classify(&case.model.automaton(), &options()).unwrap();
        for (class, reason) in found.classes().filter_map(|(class, reason)| Some((class, reason?)))
        {
            for (words, accepted) in [(&reason.accepted, true), (&reason.rejected, false)] {
                assert!(
                    !words.is_empty()
                        && words.iter().all(|word| oracle::accepts(
                            &case.model,
                            &case.model.completion(word, rng)
                        ) == accepted)
                );
            }
            let [accepted, rejected] = [&reason.accepted, &reason.rejected]
                .map(|words| case.recurring_classes(words, rng));
            match class {
                IB => assert!(accepted.is_subset(&rejected), "{}", case.model),
                IC => assert!(rejected.is_subset(&accepted), "{}", case.model),
                IP | IM => assert_eq!(accepted, rejected, "{}", case.model),
                _ => {}
            }
        }
        found.is_in(IM)
    });
}

#[test]
fn the_acceptor_is_the_simplest_on_the_right_congruence() {
    for_both_outcomes(400, |rng| {
        let automaton = Case::random(rng).model.automaton();
        let found = classify(&automaton, &options()).unwrap();
        assert_eq!(found.acceptor().is_some(), found.is_in(IP));
        found.acceptor().is_some_and(|acceptor| {
            assert!(
                are_equivalent(&automaton, acceptor)
                    && acceptor.state_count() == found.congruence_classes()
            );
            let kind = [(IB, "Buchi"), (IC, "co-Buchi"), (IP, "parity")]
                .into_iter()
                .find(|&(class, _)| found.is_in(class))
                .unwrap()
                .1;
            assert!(acceptor.acceptance_kind().to_string().starts_with(kind));
            true
        })
    });
}

#[test]
fn equivalent_automata_get_equal_answers() {
    for_both_outcomes(400, |rng| {
        let deterministic = rng.bool();
        let model = Model::random(rng, 3, 1, deterministic);
        let found = classify(&model.automaton(), &options()).unwrap();
        let parity = omega_hoa::determinize(&model.automaton(), &options()).unwrap();
        for same in [parity, model.unfolded(rng).scrambled(rng, 7)] {
            assert_eq!(facts(&classify(&same, &options()).unwrap()), facts(&found), "{model}");
        }
        found.is_in(IM)
    });
}

#[test]
fn the_papers_example_is_not_in_im() {
    let found = classify(&parse(&sample("bba.hoa")), &options()).unwrap();
    assert_eq!(
        (found.congruence_classes(), found.is_in(IM), found.is_in(DCA), found.is_in(DBA)),
        (1, false, true, false)
    );
}
