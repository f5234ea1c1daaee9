//! Spells each distinct guard of an automaton once, as a disjunction of cubes.
//!
//! Some guards, such as the parity of forty propositions, have a small diagram and no short
//! disjunction. HOA then gets one alias for each node of the diagram.

use std::fmt::Write;

use rustc_hash::FxHashMap;

use crate::automaton::Automaton;
use crate::base::error::Result;
use crate::base::options::Budget;
use crate::guard::{Cube, Guard, Guards, write_name};

/// A disjunction may have this many cubes for each node of its diagram, and this many more.
const CUBES_PER_NODE: usize = 16;
const SPARE_CUBES: usize = 1024;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Syntax {
    /// `0&!1 | 2`
    Hoa,
    /// `a & !b | c`
    Spot,
}

/// A cover of `guard`, unless it is out of proportion to the diagram.
pub(super) fn short_cover(guards: &mut Guards, guard: Guard) -> Result<Option<Vec<Cube>>> {
    match guards.cover(guard, SPARE_CUBES)? {
        None => guards.cover(guard, SPARE_CUBES + CUBES_PER_NODE * guards.parts([guard]).len()),
        short => Ok(short),
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Labels {
    texts: FxHashMap<Guard, String>,
    /// What follows each `Alias:`.
    pub(super) aliases: Vec<String>,
}

impl Labels {
    pub(crate) fn new(automaton: &Automaton, syntax: Syntax, budget: &Budget) -> Result<Self> {
        let mut guards = Guards::resume(&automaton.diagrams, budget);
        let mut labels = Self { texts: FxHashMap::default(), aliases: Vec::new() };
        let mut distinct = automaton.shapes.items().to_vec();
        distinct.sort_unstable();
        distinct.dedup();
        let mut long = Vec::new();
        for guard in distinct {
            match short_cover(&mut guards, guard)? {
                Some(cubes) => drop(labels.texts.insert(guard, spell(&cubes, automaton, syntax))),
                None => long.push(guard),
            }
        }
        if syntax == Syntax::Hoa && !long.is_empty() {
            let mut names = FxHashMap::from_iter([
                (Guard::FALSE, "f".to_owned()),
                (Guard::TRUE, "t".to_owned()),
            ]);
            for (number, part) in guards.parts(long.iter().copied()).into_iter().enumerate() {
                let (proposition, low, high) = guards.split(part);
                labels.aliases.push(format!(
                    "@n{number} !{proposition}&{} | {proposition}&{}",
                    names[&low], names[&high]
                ));
                names.insert(part, format!("@n{number}"));
            }
            labels.texts.extend(long.into_iter().map(|guard| (guard, names[&guard].clone())));
        }
        Ok(labels)
    }

    /// The text of a guard of the automaton. In Spot's syntax a very long one has none.
    pub(crate) fn text(&self, guard: Guard) -> Option<&str> {
        self.texts.get(&guard).map(String::as_str)
    }
}

fn spell(cubes: &[Cube], automaton: &Automaton, syntax: Syntax) -> String {
    let (truth, and) = if syntax == Syntax::Hoa { ("t", "&") } else { ("1", " & ") };
    let mut text = String::new();
    for cube in cubes {
        text += if text.is_empty() { "" } else { " | " };
        text += if cube.is_empty() { truth } else { "" };
        for (at, &(proposition, value)) in cube.iter().enumerate() {
            text += if at == 0 { "" } else { and };
            text += if value { "" } else { "!" };
            // Writing to a string cannot fail.
            let _ = match syntax {
                Syntax::Hoa => write!(text, "{proposition}"),
                Syntax::Spot => write_name(&mut text, &automaton.alphabet[proposition as usize]),
            };
        }
    }
    text
}
