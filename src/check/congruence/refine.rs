//! Finds the states of a deterministic automaton that have the same language.
//!
//! Start with one block. One product, seeded with a representative and each other member of every
//! block, either proves all the blocks or yields a lasso. That lasso is evaluated from all states
//! at once, the blocks are split by it and refined to a congruence, and the proof is tried again.
//! Bisimilar states are merged first, which keeps the product small. A wrong block can still make
//! it quadratic before any loop closes, so as much effort again goes into random short lassos.
//!
//! Hopcroft and Karp's union-find shortcut would not be sound here: it can hide a loop.

use std::borrow::Cow;

use fastrand::Rng;

use super::evaluate::accepts_from_all;
use super::partition::{Partition, Separator};
use super::separators::{NumberedLasso, Separators};
use crate::acceptance::Acceptance;
use crate::automaton::Automaton;
use crate::base::error::{Error, Result};
use crate::base::options::Budget;

use crate::guard::{Guard, Guards};
use crate::search::{Pair, Product, Progress, Source, Step, Survey};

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
    let mut refiner = Refiner {
        automaton,
        budget,
        partition: Partition::new(automaton, budget),
        lassos: Vec::new(),
        dice: Rng::with_seed(0),
    };
    let mut proof = Proof { pair: Pair::new([automaton, automaton], [false, false], budget)?, can };
    loop {
        let pairs = refiner
            .partition
            .blocks()
            .flat_map(|block| block[1..].iter().map(|&member| [block[0], member]));
        let seeds: Vec<[u32; 2]> = pairs.filter(|&pair| !proof.is_settled(pair)).collect();
        let mut product = Product::new(proof, seeds)?;
        if refiner.prove(&mut product)? {
            break;
        }
        proof = product.source;
    }
    let Refiner { partition, lassos, .. } = refiner;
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

struct Refiner<'a> {
    automaton: &'a Automaton,
    budget: &'a Budget,
    partition: Partition,
    /// Those that have split some block.
    lassos: Vec<NumberedLasso>,
    /// Seeded, so that the output is the same every time.
    dice: Rng,
}

impl Refiner<'_> {
    /// Returns true if the product proves every block, and false once some block has been split.
    fn prove(&mut self, product: &mut Product<Proof>) -> Result<bool> {
        loop {
            match product.advance(&[[true, false], [false, true]])? {
                Progress::Exhausted => return Ok(true),
                Progress::Found(found) => {
                    let guards = &product.source.pair.guards;
                    let letters = found
                        .lasso
                        .steps
                        .iter()
                        .map(|&step| {
                            self.partition.letters.intern(&guards.true_in_some_letter(step))
                        })
                        .collect();
                    if self.split_by((letters, found.lasso.cycle_start))? {
                        return Ok(false);
                    }
                    return Err(Error::internal("a separator failed when it was replayed"));
                }
                // A guess costs about as much as a product state for each state.
                Progress::Unfinished => {
                    for _ in 0..product.expanded() / self.automaton.state_count() {
                        let lasso = self.guess();
                        if self.split_by(lasso)? {
                            return Ok(false);
                        }
                    }
                }
            }
        }
    }

    /// A short cycle whose letters come from a random walk, so that they are ones that matter.
    fn guess(&mut self) -> NumberedLasso {
        let Self { automaton, partition, dice, .. } = self;
        let mut state = dice.u32(automaton.state_numbers());
        let mut letters = Vec::new();
        while letters.is_empty() || dice.u8(..3) > 0 {
            let edge = dice.u32(..automaton.guards_of(state).len() as u32) as usize;
            letters.push(
                partition.letters.intern(
                    &automaton.diagrams.true_in_some_letter(automaton.guards_of(state)[edge]),
                ),
            );
            state = automaton.arrows_of(state)[edge].target;
        }
        (letters, 0)
    }

    /// Returns whether the lasso tells any two states of a block apart.
    fn split_by(&mut self, lasso: NumberedLasso) -> Result<bool> {
        let Self { automaton, partition, lassos, .. } = self;
        let accepts = accepts_from_all(automaton, &partition.letters, &lasso, self.budget)?;
        let before = partition.blocks().len();
        partition.split_all(
            automaton.state_numbers().filter(|&state| accepts[state as usize]).collect(),
            Separator::Lasso(lassos.len() as u32),
        );
        if partition.blocks().len() == before {
            return Ok(false);
        }
        partition.stabilize()?;
        lassos.push(lasso);
        tracing::debug!(
            lassos = lassos.len(),
            blocks = partition.blocks().len(),
            "split the states by a lasso"
        );
        Ok(true)
    }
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
