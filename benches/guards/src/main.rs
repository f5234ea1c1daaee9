//! Times omega's guards against two decision diagram libraries, on the labels of real files.
//!
//! omega reads each whole file and checks its determinism. The libraries only build the distinct
//! labels, which must be disjunctions of cubes and are parsed for them beforehand.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use biodivine_lib_bdd::{BddPartialValuation, BddVariableSet};
use oxidd::bcdd::BCDDFunction;
use oxidd::{BooleanFunction, Manager, ManagerRef};

type Cube = Vec<(usize, bool)>;

struct File {
    text: String,
    propositions: usize,
    labels: Vec<Vec<Cube>>,
}

impl File {
    fn new(text: String) -> Self {
        let literal =
            |text: &str| Some((text.trim_start_matches('!').parse().ok()?, !text.starts_with('!')));
        let label = |text: &str| {
            text.split(" | ").map(|cube| cube.split('&').filter_map(literal).collect()).collect()
        };
        let distinct: BTreeSet<&str> = text
            .lines()
            .filter_map(|line| Some(line.strip_prefix('[')?.split_once(']')?.0))
            .collect();
        let labels = distinct.into_iter().map(label).collect();
        Self { propositions: read(&text).propositions().len(), labels, text }
    }
}

fn read(text: &str) -> omega_hoa::Automaton {
    text.parse().expect("each file must hold one automaton")
}

/// Joins neighbours round by round, which is the best order for either library.
fn unite<T: Clone>(mut terms: Vec<T>, or: impl Fn(&T, &T) -> T) {
    while terms.len() > 1 {
        terms = terms
            .chunks(2)
            .map(|pair| pair.get(1).map_or_else(|| pair[0].clone(), |second| or(&pair[0], second)))
            .collect();
    }
}

fn biodivine(file: &File) {
    let set = BddVariableSet::new_anonymous(file.propositions as u16);
    let variables = set.variables();
    let cube = |cube: &Cube| {
        let values: Vec<_> =
            cube.iter().map(|&(number, value)| (variables[number], value)).collect();
        set.mk_conjunctive_clause(&BddPartialValuation::from_values(&values))
    };
    file.labels.iter().for_each(|label| unite(label.iter().map(cube).collect(), |a, b| a.or(b)));
}

fn oxidd(file: &File) {
    let manager = oxidd::bcdd::new_manager(1 << 22, 1 << 12, 1);
    let (truth, variables) = manager.with_manager_exclusive(|manager| {
        let numbers = manager.add_vars(file.propositions as u32);
        let variables: Vec<_> =
            numbers.map(|number| BCDDFunction::var(manager, number).expect("room")).collect();
        (BCDDFunction::t(manager), variables)
    });
    let extend = |rest: BCDDFunction, &(number, value): &(usize, bool)| {
        if value {
            variables[number].and(&rest)
        } else {
            variables[number].not().and_then(|negated| negated.and(&rest))
        }
        .expect("room")
    };
    let cube = |cube: &Cube| cube.iter().rev().fold(truth.clone(), extend);
    file.labels
        .iter()
        .for_each(|label| unite(label.iter().map(cube).collect(), |a, b| a.or(b).expect("room")));
}

fn best_of_five(files: &[File], build: fn(&File)) -> Duration {
    let time = |_| {
        let start = Instant::now();
        files.iter().for_each(build);
        start.elapsed()
    };
    (0..5).map(time).min().unwrap_or_default()
}

fn main() {
    let files: Vec<File> = std::env::args()
        .skip(1)
        .map(|path| File::new(std::fs::read_to_string(path).expect("a readable file")))
        .collect();
    let tiny = [File::new(include_str!("../../../samples/response.hoa").to_owned())];
    let packages: [(&str, fn(&File)); 3] = [
        ("omega", |file| drop(read(&file.text))),
        ("biodivine-lib-bdd", biodivine),
        ("OxiDD", oxidd),
    ];
    println!("| Package | The files given | One two-state automaton |\n|---|--:|--:|");
    for (name, build) in packages {
        println!(
            "| {name} | {:.0?} | {:.0?} |",
            best_of_five(&files, build),
            best_of_five(&tiny, build)
        );
    }
}
