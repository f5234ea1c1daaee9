//! Products, components and shortest words on tables, and the paper's Witness.

use std::collections::{BTreeMap, HashMap, VecDeque};

use super::{Periodic, Procedures, StateSet, Table};
use crate::base::error::{Error, Result};

/// The reachable part of M₁ × M₂, and the pair that each of its states stands for.
pub(super) struct Product {
    pub(super) table: Table,
    pub(super) pairs: Vec<[usize; 2]>,
}

impl Product {
    /// The paper's π₁ and π₂, for `side` 0 and 1.
    pub(super) fn project(&self, states: &StateSet, side: usize) -> StateSet {
        states.iter().map(|&state| self.pairs[state][side]).collect()
    }

    pub(super) fn states_where(&self, keep: impl Fn([usize; 2]) -> bool) -> StateSet {
        (0..self.pairs.len()).filter(|&state| keep(self.pairs[state])).collect()
    }
}

impl Procedures {
    pub(super) fn product(&self, m1: &Table, m2: &Table) -> Result<Product> {
        if m1.letter_count() != m2.letter_count() {
            return Err(Error::unsupported("the two tables have different alphabets"));
        }
        let mut pairs = vec![[m1.initial, m2.initial]];
        let mut numbers = HashMap::from([(pairs[0], 0)]);
        let mut delta = Vec::new();
        while let Some(&[q1, q2]) = pairs.get(delta.len()) {
            self.budget.check_states(pairs.len())?;
            self.budget.spend(8 * m1.letter_count())?;
            let number = |(&t1, &t2)| {
                *numbers.entry([t1, t2]).or_insert_with(|| {
                    pairs.push([t1, t2]);
                    pairs.len() - 1
                })
            };
            delta.push(m1.delta[q1].iter().zip(&m2.delta[q2]).map(number).collect());
        }
        Ok(Product { table: Table { initial: 0, delta }, pairs })
    }

    /// The nontrivial strongly connected components of the subgraph on `states`, by Gabow's
    /// path-based algorithm.
    pub(super) fn components(&self, m: &Table, states: &StateSet) -> Result<Vec<StateSet>> {
        self.budget.spend(16 * states.len() * m.letter_count())?;
        let mut components = Vec::new();
        // The place of each visited state on `open`, or `None` once its component is known.
        let mut places: HashMap<usize, Option<usize>> = HashMap::new();
        let (mut open, mut boundaries) = (Vec::new(), Vec::new());
        let mut calls = vec![(None, states.iter().copied().collect::<Vec<_>>())];
        while let Some((current, targets)) = calls.last_mut() {
            if let Some(target) = targets.pop() {
                match places.get(&target) {
                    Some(Some(place)) => boundaries
                        .truncate(boundaries.partition_point(|boundary| boundary <= place)),
                    Some(None) => {}
                    None => {
                        places.insert(target, Some(open.len()));
                        boundaries.push(open.len());
                        open.push(target);
                        calls.push((
                            Some(target),
                            m.delta[target]
                                .iter()
                                .copied()
                                .filter(|next| states.contains(next))
                                .collect(),
                        ));
                    }
                }
                continue;
            }
            if let Some(state) = *current
                && let Some(start) = boundaries.pop_if(|boundary| open[*boundary] == state)
            {
                let component: StateSet = open.drain(start..).collect();
                places.extend(component.iter().map(|&member| (member, None)));
                if component.len() > 1 || m.delta[state].contains(&state) {
                    components.push(component);
                }
            }
            calls.pop();
        }
        components.sort();
        Ok(components)
    }

    /// A shortest word from `from` to `to` that passes only states that are `allowed`.
    pub(super) fn shortest_word(
        &self,
        m: &Table,
        from: usize,
        to: usize,
        allowed: impl Fn(usize) -> bool,
    ) -> Result<Vec<usize>> {
        let mut reached_by = BTreeMap::from([(from, None)]);
        let mut queue = VecDeque::from([from]);
        while !reached_by.contains_key(&to) {
            let state = queue.pop_front().ok_or_else(|| {
                Error::unsupported(format!("there is no path from state {from} to state {to}"))
            })?;
            self.budget.spend(8 * m.letter_count())?;
            for (letter, &target) in
                m.delta[state].iter().enumerate().filter(|&(_, &target)| allowed(target))
            {
                reached_by.entry(target).or_insert_with(|| {
                    queue.push_back(target);
                    Some((state, letter))
                });
            }
        }
        let mut word: Vec<usize> =
            std::iter::successors(reached_by[&to], |(state, _)| reached_by[state])
                .map(|(_, letter)| letter)
                .collect();
        word.reverse();
        Ok(word)
    }

    /// **Witness**: a word on which `m` visits exactly the states of `c` infinitely often.
    ///
    /// # Errors
    ///
    /// Unless `c` is reachable, strongly connected and holds a cycle.
    pub fn witness(&self, m: &Table, c: &StateSet) -> Result<Periodic> {
        m.require_states(c)?;
        let &q = c.first().ok_or_else(|| Error::unsupported("the set of states is empty"))?;
        let prefix = self.shortest_word(m, m.initial, q, |_| true)?;
        let mut cycle = Vec::new();
        if c.len() == 1 {
            let letter = m.delta[q].iter().position(|&target| target == q);
            cycle.push(letter.ok_or_else(|| {
                Error::unsupported(format!("state {q} is on no cycle of its own"))
            })?);
        }
        for &other in c.iter().filter(|&&other| other != q) {
            cycle.extend(self.shortest_word(m, q, other, |state| c.contains(&state))?);
            cycle.extend(self.shortest_word(m, other, q, |state| c.contains(&state))?);
        }
        Ok(Periodic { prefix, cycle })
    }
}
