//! Pairs the automata of the inputs into jobs: one against many, many against one, or pairwise.

use super::source::{Entry, Source};
use crate::cli::config::Config;
use crate::cli::diagnostic::Diagnostic;

/// What one result is about: an entry of each input, or just one that ends the run.
pub(in crate::cli) struct Job(pub(in crate::cli) [Option<Entry>; 2]);

pub(super) struct Feed {
    config: &'static Config,
    sources: Vec<Source>,
    /// Without `--pairwise`: the first entry of each input, to stand in once that input has ended.
    firsts: Option<[Option<Entry>; 2]>,
    finished: bool,
}

impl Feed {
    pub(super) fn new(config: &'static Config) -> Self {
        Self {
            config,
            sources: (0..config.inputs.len()).map(|side| Source::new(config, side)).collect(),
            firsts: None,
            finished: false,
        }
    }

    pub(super) fn is_finished(&self) -> bool {
        self.finished
    }

    /// The next job. Unless `wait`, only one whose text has already been read.
    pub(super) fn next(&mut self, wait: bool) -> Option<Job> {
        if self.finished || !self.look_ahead(wait) {
            return None;
        }
        let mut entries = [0, 1].map(|side| self.sources.get_mut(side)?.ahead.take());
        if entries.iter().all(Option::is_none) {
            self.finished = true;
            return None;
        }
        if self.sources.len() == 2 && !entries.iter().flatten().any(Entry::is_fatal) {
            entries =
                if self.config.pairwise { self.pair_up(entries) } else { self.broadcast(entries) };
        }
        if entries.iter().flatten().all(|entry| entry.index == 0) {
            // Seeing now that nothing follows spares a small check its threads.
            self.sources
                .iter_mut()
                .filter(|source| source.size.is_some())
                .for_each(|source| _ = source.look_ahead(true));
            let many =
                |source: &Source| source.ahead.as_ref().is_some_and(|entry| !entry.is_fatal());
            let damaged = self
                .sources
                .iter()
                .find_map(|source| source.ahead.as_ref().filter(|entry| entry.is_damaged()))
                .cloned();
            if damaged.is_some() {
                entries = [damaged, None];
            } else if self.firsts.is_some() && self.sources.iter().all(many) {
                entries = self.both_many(0);
            }
        }
        self.finished = entries.iter().flatten().any(Entry::is_fatal)
            || self.sources.iter().all(Source::has_ended);
        Some(Job(entries))
    }

    /// Has every input's next entry ahead, reading both at once where that pays.
    fn look_ahead(&mut self, wait: bool) -> bool {
        let known = self
            .sources
            .iter_mut()
            .map(|source| usize::from(source.look_ahead(false)))
            .sum::<usize>();
        if known == self.sources.len() || !wait {
            return known == self.sources.len();
        }
        if let [left, right] = &mut self.sources[..]
            && known == 0
            && self.config.jobs > 1
            && !(left.is_small() || right.is_small())
        {
            std::thread::scope(|scope| {
                // Without the thread, the right side is read below.
                let _ = std::thread::Builder::new().spawn_scoped(scope, || right.look_ahead(true));
                left.look_ahead(true);
            });
        }
        self.sources.iter_mut().all(|source| source.look_ahead(true))
    }

    fn pair_up(&self, entries: [Option<Entry>; 2]) -> [Option<Entry>; 2] {
        let Some(short) = entries.iter().position(Option::is_none) else { return entries };
        let (inputs, count) = (&self.config.inputs, self.sources[short].count);
        let automata = if count == 1 { "automaton" } else { "automata" };
        let message = format!(
            "{} has {count} {automata}, but {} has more",
            inputs[short].title,
            inputs[1 - short].title
        );
        [
            Some(Entry::fatal(
                1 - short,
                count,
                Diagnostic::usage(
                    message,
                    "--pairwise needs streams of the same length; one against many needs no flag",
                ),
            )),
            None,
        ]
    }

    fn broadcast(&mut self, entries: [Option<Entry>; 2]) -> [Option<Entry>; 2] {
        let config = self.config;
        let Some(firsts) = &self.firsts else {
            return self
                .firsts
                .insert(entries.map(|entry| entry.map(|entry| entry.parsed(config))))
                .clone();
        };
        match entries {
            [Some(left), None] => [Some(left), firsts[1].clone()],
            [None, right] => [firsts[0].clone(), right],
            [Some(_), Some(_)] => self.both_many(1),
        }
    }

    fn both_many(&self, index: usize) -> [Option<Entry>; 2] {
        let inputs = &self.config.inputs;
        let message =
            format!("{} and {} both hold several automata", inputs[0].title, inputs[1].title);
        [
            Some(Entry::fatal(
                0,
                index,
                Diagnostic::usage(
                    message,
                    "pass --pairwise to check the i-th of one against the i-th of the other",
                ),
            )),
            None,
        ]
    }
}
