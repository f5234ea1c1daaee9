//! Finds the states of a deterministic automaton that have the same language.
//!
//! Start with one block. One product, seeded with a representative and each other member of every
//! block, either proves all the blocks or yields a lasso. That lasso is evaluated from all states
//! at once, the blocks are split by it and refined to a congruence, and the proof is tried again.
//! Bisimilar states are merged first, which keeps the product small.
//!
//! Hopcroft and Karp's union-find shortcut would not be sound here: it can hide a loop.

use std::borrow::Cow;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::partition::{Partition, Separator};
use super::separators::Separators;
use crate::acceptance::Acceptance;
use crate::automaton::{Arrow, Automaton};
use crate::base::error::{Error, Result};
use crate::base::options::Budget;
use crate::check::replay::accepts_cycle;
use crate::guard::{Guard, Guards};
use crate::search::{Pair, Product, Source, Step, Survey};

/// A complete deterministic automaton with its right congruence.
pub(in crate::check) struct Refinement {
    /// The input, completed, without unreachable states, and with bisimilar ones merged.
    pub(in crate::check) automaton: Automaton,
    /// For each state of the completed input, its state in `automaton`.
    pub(super) images: Vec<Option<u32>>,
    /// The right congruence automaton, numbered breadth-first.
    pub(in crate::check) quotient: Automaton,
    pub(in crate::check) class_of: Vec<u32>,
    /// For each state, whether it rejects some word and whether it accepts some word.
    pub(in crate::check) can: [Vec<bool>; 2],
    pub(super) separators: Separators,
}

impl Refinement {
    pub(in crate::check) fn new(deterministic: &Automaton, budget: &Budget) -> Result<Self> {
        let completed = deterministic.completed(budget)?;
        let blocks = Partition::bisimilar(&completed, budget)?.block_of;
        let (automaton, mut images) =
            completed.merged(|state| Some(blocks[state as usize]), budget)?;
        let mut reached = vec![false; images.len()];
        completed.reachable().into_iter().for_each(|state| reached[state as usize] = true);
        images
            .iter_mut()
            .zip(reached)
            .for_each(|(image, reached)| *image = image.filter(|_| reached));
        tracing::info!(states = automaton.state_count(), "merged bisimilar states");

        let mut survey = Survey::new(&automaton, budget)?;
        let can = [survey.can_reach(false)?, survey.can_reach(true)?];
        let (partition, separators) = separate(&automaton, &can, budget)?;
        let (mut quotient, classes) = automaton.quotient(
            |state| Some(partition[state as usize]),
            |_, _| &[],
            Acceptance::constant(true),
            budget,
        )?;
        quotient.notes.controllable = None;
        Ok(Self {
            images,
            quotient,
            class_of: classes.into_iter().flatten().collect(),
            can,
            separators,
            automaton,
        })
    }
}

/// The block of each state, and the words that tell the blocks apart.
fn separate(
    automaton: &Automaton,
    can: &[Vec<bool>; 2],
    budget: &Budget,
) -> Result<(Vec<u32>, Separators)> {
    let mut partition = Partition::new(automaton, budget);
    let mut proof = Proof { pair: Pair::new([automaton, automaton], [false, false], budget)?, can };
    let mut lassos = Vec::new();
    loop {
        let pairs = partition
            .blocks()
            .flat_map(|block| block[1..].iter().map(|&member| [block[0], member]));
        let seeds: Vec<[u32; 2]> = pairs.filter(|&pair| !proof.is_settled(pair)).collect();
        let mut product = Product::new(proof, seeds)?;
        let Some(found) = product.find(&[[true, false], [false, true]])? else { break };
        proof = product.source;
        let letters: Vec<u32> = found
            .lasso
            .steps
            .iter()
            .map(|&step| partition.letters.intern(&proof.pair.guards.true_in_some_letter(step)))
            .collect();
        let mut evaluator =
            Evaluator { automaton, partition: &partition, choices: FxHashMap::default(), budget };
        let accepts = evaluator.accepts_from_all(&letters, found.lasso.cycle_start)?;
        if found.origin.map(|state| accepts[state as usize]) != found.want {
            return Err(Error::internal("a separator failed when it was replayed"));
        }
        partition.split_all(
            automaton.state_numbers().filter(|&state| accepts[state as usize]).collect(),
            Separator::Lasso(lassos.len() as u32),
        );
        partition.stabilize()?;
        lassos.push((letters, found.lasso.cycle_start));
        tracing::debug!(
            lassos = lassos.len(),
            blocks = partition.blocks().len(),
            "split the states by a lasso"
        );
    }
    tracing::info!(
        classes = partition.blocks().len(),
        lassos = lassos.len(),
        "proved the right congruence"
    );
    let name = |trues: &[u32]| {
        automaton.alphabet.name_literals(
            (0..automaton.alphabet.len() as u32)
                .map(|number| (number, trues.binary_search(&number).is_ok())),
        )
    };
    let letters = partition.letters.into_lists().iter().map(name).collect();
    Ok((
        partition.block_of,
        Separators::new(letters, lassos, partition.separators.into_lists().items().to_vec()),
    ))
}

/// The product of the automaton with itself, cut off at pairs that plainly have one language.
struct Proof<'a> {
    pair: Pair<'a>,
    can: &'a [Vec<bool>; 2],
}

impl Proof<'_> {
    fn is_settled(&self, [p, q]: [u32; 2]) -> bool {
        p == q || self.can.iter().any(|can| !can[p as usize] && !can[q as usize])
    }
}

impl Source for Proof<'_> {
    fn bounds(&self) -> Option<[[usize; 2]; 2]> {
        self.pair.bounds()
    }

    fn expand(&mut self, state: [u32; 2], steps: &mut Vec<Step>) -> Result<()> {
        if self.is_settled(state) { Ok(()) } else { self.pair.expand(state, steps) }
    }

    fn guard(&mut self, state: [u32; 2], choice: usize) -> Result<Guard> {
        self.pair.guard(state, choice)
    }

    fn guards(&mut self) -> &mut Guards {
        self.pair.guards()
    }

    fn marks(&self, side: usize, number: u32) -> Option<&[u32]> {
        self.pair.marks(side, number)
    }

    fn acceptance(&self, side: usize) -> Cow<'_, Acceptance> {
        self.pair.acceptance(side)
    }
}

/// Runs one lasso from every state, in time linear in the states times its length.
struct Evaluator<'a> {
    automaton: &'a Automaton,
    partition: &'a Partition,
    /// For a letter and a shape, the edge that reads it.
    choices: FxHashMap<(u32, u32), usize>,
    budget: &'a Budget,
}

impl Evaluator<'_> {
    fn step(&mut self, state: u32, letter: u32) -> Arrow {
        let Self { automaton, partition, .. } = *self;
        let row = automaton.states[state as usize];
        let reads = |&guard: &Guard| {
            automaton.diagrams.holds(guard, |proposition| {
                partition.letters[letter].binary_search(&proposition).is_ok()
            })
        };
        let choice = self.choices.entry((letter, row.shape)).or_insert_with(|| {
            automaton.shapes[row.shape].iter().take_while(|guard| !reads(guard)).count()
        });
        automaton.arrows[row.first as usize + *choice]
    }

    /// Where `letters` lead from each state.
    fn image(&mut self, letters: &[u32]) -> Result<Vec<u32>> {
        let mut states: Vec<u32> = self.automaton.state_numbers().collect();
        for &letter in letters {
            self.budget.spend(states.len())?;
            states.iter_mut().for_each(|state| *state = self.step(*state, letter).target);
        }
        Ok(states)
    }

    fn accepts_from_all(&mut self, letters: &[u32], cycle_start: usize) -> Result<Vec<bool>> {
        let (prefix, cycle) = letters.split_at(cycle_start);
        let turn = self.image(cycle)?;
        let mut verdicts: Vec<Option<bool>> = vec![None; turn.len()];
        let (mut visited, mut trail) = (vec![false; turn.len()], Vec::new());
        for mut state in 0..turn.len() {
            while !std::mem::replace(&mut visited[state], true) {
                trail.push(state);
                state = turn[state] as usize;
            }
            let verdict = match verdicts[state] {
                Some(known) => known,
                None => self.accepts_orbit(state as u32, cycle)?,
            };
            trail.drain(..).for_each(|state| verdicts[state] = Some(verdict));
        }
        Ok(self
            .image(prefix)?
            .into_iter()
            .map(|state| verdicts[state as usize] == Some(true))
            .collect())
    }

    /// The verdict from a state to which turns of `cycle` return.
    fn accepts_orbit(&mut self, start: u32, cycle: &[u32]) -> Result<bool> {
        let (mut state, mut mark_sets) = (start, rustc_hash::FxHashSet::default());
        while mark_sets.is_empty() || state != start {
            self.budget.spend(cycle.len())?;
            for &letter in cycle {
                let arrow = self.step(state, letter);
                mark_sets.insert(arrow.marks);
                state = arrow.target;
            }
        }
        self.budget.spend(self.automaton.acceptance.terms().len())?;
        Ok(accepts_cycle(self.automaton, &mut SmallVec::from_iter(mark_sets)).0)
    }
}
