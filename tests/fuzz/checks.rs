//! What must hold for any bytes at all. The fuzz targets and the regression test share it.

use std::time::Duration;

use omega_hoa::{Automaton, Error, ErrorKind, Membership, Options, Reader, Result, Roles, Word};

fn options() -> Options {
    Options::default().with_max_states(2000).with_timeout(Duration::from_secs(2))
}

/// Any error will do, unless it is internal or could act on a terminal.
fn tolerate<T>(result: Result<T>) -> Option<T> {
    let inspect = |error: Error| {
        assert_ne!(*error.kind(), ErrorKind::Internal, "{error}");
        let excerpt = error.location().map_or("", |place| &place.excerpt);
        assert!(![error.message(), excerpt].concat().contains(char::is_control), "{error:?}");
    };
    result.map_err(inspect).ok()
}

/// The stream reads alike whole and split, and each automaton is written as itself.
pub fn hoa(bytes: &[u8]) {
    let readers = [0, 1].map(|_| tolerate(Reader::new(bytes, &options())));
    let [Some(whole), Some(mut split)] = readers else { return };
    let text = |automaton: &Automaton| Some(tolerate(automaton.to_hoa(&options()))?.to_string());
    for read in whole.take(4) {
        let twin =
            split.next_unparsed().map(|text| text.parse(&options())).or_else(|| split.next());
        let twin = tolerate(twin.expect("the split stream ends early"));
        let Some(automaton) = tolerate(read) else { return assert!(twin.is_none()) };
        let Some(written) = text(&automaton) else { return };
        assert_eq!(twin.as_ref().and_then(text).as_ref(), Some(&written));
        let again: Automaton = written.parse().expect("what was written cannot be read");
        let verdict = tolerate(omega_hoa::equivalence(&automaton, &again, &options()));
        assert!(verdict.is_none_or(|verdict| verdict.holds()));
        tolerate(omega_hoa::emptiness(&automaton, &options()));
        if automaton.state_count() <= 8 {
            tolerate(omega_hoa::classify(&automaton, &options()));
        }
    }
}

/// A word accepts itself, and the completion that shows it can be read again.
pub fn word(bytes: &[u8]) {
    let Some(word) = tolerate(String::from_utf8_lossy(bytes).parse::<Word>()) else { return };
    match tolerate(omega_hoa::membership(word.automaton(), &word, &options())) {
        Some(Membership::Accepted(witness)) => {
            witness.lasso().to_string().parse::<Word>().expect("a printed word cannot be read");
        }
        Some(Membership::Rejected(_)) => panic!("a word rejects itself"),
        None => {}
    }
}

/// A circuit that is read can be checked, in either role.
pub fn aiger(bytes: &[u8]) {
    const SPECIFICATION: &str = r#"HOA: v1 Start: 0 AP: 2 "i0" "o0" Acceptance: 1 Inf(0)
        --BODY-- State: 0 [!0 | 1] 0 {0} [0 & !1] 0 --END--"#;
    let specification: Automaton = SPECIFICATION.parse().expect("the specification is valid");
    let read = tolerate(Reader::new(bytes, &options())).and_then(|mut file| file.next_controller());
    let Some(controller) = read.and_then(tolerate) else { return };
    for counter_strategy in [false, true] {
        let roles = Roles::default().with_counter_strategy(counter_strategy);
        tolerate(omega_hoa::verify(&controller, &specification, &roles, &options()));
    }
}
