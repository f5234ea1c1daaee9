//! Answers by enumerating every loop, as the marks that its closed walks can collect.

use std::collections::{BTreeSet, HashSet};
use std::hash::Hash;

use fastrand::Rng;
use omega_hoa::{Side, Verdict};

use super::model::{Edge, Formula, Marks, Model, Symbol};

pub fn reachable<T: Copy + Eq + Hash, I: IntoIterator<Item = T>>(
    roots: impl IntoIterator<Item = T>,
    successors: impl Fn(T) -> I,
) -> HashSet<T> {
    let mut todo: Vec<T> = roots.into_iter().collect();
    let mut seen = HashSet::new();
    while let Some(node) = todo.pop() {
        if seen.insert(node) {
            todo.extend(successors(node));
        }
    }
    seen
}

/// For each side of a loop: the marks on some edge, and those on every edge.
type Seen = [(Marks, Marks); 2];

/// What the reachable loops of the product see. A right side without an edge is `None` for ever,
/// and such a loop comes with `false`.
pub fn loops(left: &Model, right: &Model) -> BTreeSet<(Seen, bool)> {
    let steps = |(p, q): (usize, Option<usize>)| {
        let mut steps = Vec::new();
        for a in &left.edges[p] {
            let partners: Vec<&Edge> =
                q.iter().flat_map(|&q| &right.edges[q]).filter(|b| b.symbol == a.symbol).collect();
            steps.extend(partners.iter().map(|b| ((a.target, Some(b.target)), [a.marks, b.marks])));
            steps.extend(partners.is_empty().then_some(((a.target, None), [a.marks, 0])));
        }
        steps
    };
    let right_starts: Vec<Option<usize>> = if right.initial.is_empty() {
        vec![None]
    } else {
        right.initial.iter().copied().map(Some).collect()
    };
    let starts = left.initial.iter().flat_map(|&p| right_starts.iter().map(move |&q| (p, q)));
    let mut loops = BTreeSet::new();
    for home in reachable(starts, |state| steps(state).into_iter().map(|(target, _)| target)) {
        let extend = |(state, seen): (_, Seen)| {
            steps(state).into_iter().map(move |(target, marks)| {
                (
                    target,
                    [0, 1].map(|side| (seen[side].0 | marks[side], seen[side].1 & marks[side])),
                )
            })
        };
        let walks = reachable(extend((home, [(0, !0); 2])), extend);
        loops.extend(
            walks
                .into_iter()
                .filter(|&(end, _)| end == home)
                .map(|(_, seen)| (seen, home.1.is_some())),
        );
    }
    loops
}

/// Whether some word is accepted by `left` and has a run of `right` with the given verdict.
pub fn has_word(left: &Model, right: &Model, right_accepts: bool) -> bool {
    loops(left, right).iter().any(|&([a, b], alive)| {
        left.formula.holds(a.0, a.1) && (alive && right.formula.holds(b.0, b.1)) == right_accepts
    })
}

/// `right` must be deterministic.
pub fn is_included(left: &Model, right: &Model) -> bool {
    !has_word(left, right, false)
}

pub fn are_equivalent(left: &Model, right: &Model) -> bool {
    is_included(left, right) && is_included(right, left)
}

pub fn lasso_model(propositions: usize, [prefix, cycle]: &[Vec<Symbol>; 2]) -> Model {
    let length = prefix.len() + cycle.len();
    let edge = |(at, &symbol): (usize, &Symbol)| {
        vec![Edge { symbol, target: if at + 1 < length { at + 1 } else { prefix.len() }, marks: 0 }]
    };
    Model {
        propositions,
        initial: vec![0],
        edges: prefix.iter().chain(cycle).enumerate().map(edge).collect(),
        sets: 0,
        formula: Formula::All(vec![]),
    }
}

pub fn accepts(model: &Model, word: &[Vec<Symbol>; 2]) -> bool {
    has_word(&lasso_model(model.propositions, word), model, true)
}

/// Every lasso with at most `most` letters.
pub fn short_lassos(symbols: usize, most: u32) -> Vec<[Vec<Symbol>; 2]> {
    let mut lassos = Vec::new();
    for (length, code) in
        (1..=most).flat_map(|length| (0..symbols.pow(length)).map(move |code| (length, code)))
    {
        let letters: Vec<Symbol> = (0..length).map(|at| code / symbols.pow(at) % symbols).collect();
        lassos.extend(
            (0..letters.len()).map(|split| [letters[..split].to_vec(), letters[split..].to_vec()]),
        );
    }
    lassos
}

/// Checks that random completions of any witness are accepted by just the side that it names.
pub fn check_witness(verdict: &Verdict, left: &Model, right: &Model, rng: &mut Rng) {
    let Some(witness) = verdict.failure() else { return };
    let wanted = [Side::Left, Side::Right].map(|side| witness.accepted_by() == Some(side));
    for _ in 0..2 {
        let word = left.completion(witness.lasso(), rng);
        assert_eq!(
            [accepts(left, &word), accepts(right, &word)],
            wanted,
            "{} on\n{left}{right}",
            witness.lasso()
        );
    }
}

/// The reachable strongly connected sets of states of a small table, as bit sets.
pub fn state_loops(delta: &[Vec<usize>]) -> Vec<Marks> {
    let live: Marks =
        reachable([0], |state| delta[state].clone()).iter().map(|state| 1 << state).sum();
    let is_loop = |&set: &Marks| {
        let inside = |state: usize| {
            delta[state].iter().copied().filter(move |target| set >> target & 1 == 1)
        };
        (0..delta.len())
            .filter(|state| set >> state & 1 == 1)
            .all(|state| reachable(inside(state), inside).len() == set.count_ones() as usize)
    };
    (1..1 << delta.len()).filter(|set| set & !live == 0).filter(is_loop).collect()
}
