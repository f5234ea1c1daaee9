//! Explicit automata, and slow, obvious answers about them that use nothing of the library.

pub mod model;
pub mod oracle;

use fastrand::Rng;
use omega_hoa::{Automaton, Options};

pub fn parse(text: &str) -> Automaton {
    text.parse().unwrap_or_else(|error| panic!("{error} in\n{text}"))
}

pub fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/samples/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// With a timeout, so that a fault that makes a search endless fails its test.
pub fn options() -> Options {
    Options::default().with_timeout(std::time::Duration::from_secs(60))
}

pub fn are_equivalent(left: &Automaton, right: &Automaton) -> bool {
    omega_hoa::equivalence(left, right, &options()).unwrap().holds()
}

/// Runs `case` once for each seed, and requires that it returns each of false and true for at
/// least a twentieth of them: a generator that only makes one kind of case proves little.
pub fn for_both_outcomes(seeds: u64, mut case: impl FnMut(&mut Rng) -> bool) {
    let positive = (0..seeds).filter(|&seed| case(&mut Rng::with_seed(seed))).count() as u64;
    assert!(
        positive.min(seeds - positive) >= seeds / 20,
        "{positive} of {seeds} cases are positive"
    );
}

/// `AP:` with the names `p0`, `p1` and so on.
pub fn propositions(count: usize) -> String {
    format!("AP: {count}{}", (0..count).map(|number| format!(" \"p{number}\"")).collect::<String>())
}

pub fn joined<T: ToString>(items: impl IntoIterator<Item = T>, joint: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(joint)
}
