//! A spinner on the terminal, for work that takes longer than half a second.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;

use indicatif::{HumanCount, ProgressBar, ProgressDrawTarget, ProgressStyle};

const DELAY: Duration = Duration::from_millis(500);
const REFRESH: Duration = Duration::from_millis(100);

pub(super) struct Progress(ProgressBar);

impl Progress {
    pub(super) fn start(command: &'static str, states: Arc<AtomicUsize>) -> Self {
        let style = ProgressStyle::with_template("{spinner} {elapsed} {msg}")
            .unwrap_or_else(|_| ProgressStyle::default_spinner());
        let bar = ProgressBar::hidden().with_style(style);
        let shown = bar.clone();
        let _ = std::thread::Builder::new().spawn(move || {
            std::thread::sleep(DELAY);
            shown.set_draw_target(ProgressDrawTarget::stderr());
            while !shown.is_finished() {
                let results = match shown.position() {
                    0 => String::new(),
                    count => format!(", {} done", HumanCount(count)),
                };
                shown.set_message(match states.load(Ordering::Relaxed) {
                    0 => format!("{command}: reading{results}"),
                    count => {
                        format!("{command}: {} states explored{results}", HumanCount(count as u64))
                    }
                });
                shown.tick();
                std::thread::sleep(REFRESH);
            }
        });
        Self(bar)
    }

    /// Takes the spinner off the terminal while `print` runs.
    pub(super) fn step_aside<T>(&self, results: usize, print: impl FnOnce() -> T) -> T {
        self.0.set_position(results as u64);
        self.0.suspend(print)
    }

    pub(super) fn clear(&self) {
        self.0.finish_and_clear();
    }
}
