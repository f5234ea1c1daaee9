//! A failure of `verify` as steps of signals, and the table that shows them.

use std::fmt::{self, Display, Formatter};

use omega_hoa::{Fault, Lasso, Letter, Printable};

use crate::cli::answer::Answer;

pub(super) struct Trace<'a> {
    /// The inputs, then the outputs.
    pub(super) signals: [&'a [String]; 2],
    pub(super) steps: Vec<Letter>,
    /// Where the loop starts. Without one, the last step is the fault.
    pub(super) cycle_start: Option<usize>,
    last_remark: &'static str,
}

impl<'a> Trace<'a> {
    pub(super) fn of(answer: &'a Answer) -> Option<Self> {
        let Answer::Verification(verification) = answer else { return None };
        let then = |path: &[Letter], last: Letter| path.iter().cloned().chain([last]).collect();
        let (steps, cycle_start, last_remark) = match verification.verdict.failure()? {
            Fault::Violation(witness) => {
                (witness.lasso().letters().to_vec(), Some(witness.lasso().prefix().len()), "")
            }
            Fault::Blocked { path, input, .. } => (then(path, input.clone()), None, "<- no answer"),
            Fault::Peeks { path, output, input, .. } => (
                then(path, input.literals().chain(output.literals()).collect()),
                None,
                "<- played on other inputs only",
            ),
            _ => return None,
        };
        Some(Self {
            signals: [&verification.inputs, &verification.outputs],
            steps,
            cycle_start,
            last_remark,
        })
    }

    /// The steps as a word. After a fault that ends them, anything may follow.
    pub(super) fn lasso(&self) -> Option<Lasso> {
        match self.cycle_start {
            Some(start) => Lasso::new(self.steps[..start].to_vec(), self.steps[start..].to_vec()),
            None => Lasso::new(self.steps.clone(), vec![Letter::default()]),
        }
    }

    /// For each step, the value of each input and each output.
    pub(super) fn values(&self) -> impl Iterator<Item = [Vec<Option<bool>>; 2]> {
        self.steps.iter().map(|step| {
            let given: std::collections::HashMap<&str, bool> = step.literals().collect();
            self.signals.map(|names| names.iter().map(|name| given.get(&**name).copied()).collect())
        })
    }

    fn remark(&self, step: usize) -> &'static str {
        let last = step + 1 == self.steps.len();
        match self.cycle_start {
            Some(start) if step == start && last => "<- loop: this step repeats",
            Some(start) if step == start => "<-+ loop",
            Some(start) if step > start && last => "--+",
            Some(start) if step > start => "  |",
            None if last => self.last_remark,
            _ => "",
        }
    }
}

/// One row for each step. A `-` is a value that does not matter.
impl Display for Trace<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        const TITLES: [&str; 2] = ["inputs", "outputs"];
        let names = self
            .signals
            .map(|names| names.iter().map(|name| Printable(name).to_string()).collect::<Vec<_>>());
        let headers = names.each_ref().map(|names| names.join(" "));
        let pad = |text: &str, width: usize| {
            format!("{text}{}", " ".repeat(width.saturating_sub(text.chars().count())))
        };
        let row = |first: &str, groups: [&str; 2], remark: &str| {
            let [inputs, outputs] = [0, 1].map(|group| {
                pad(groups[group], headers[group].chars().count().max(TITLES[group].len()))
            });
            format!("{first:>4} | {inputs} | {outputs} {remark}").trim_end().to_owned()
        };
        write!(f, "{}\n{}", row("", TITLES, ""), row("step", [&headers[0], &headers[1]], ""))?;
        for (step, values) in self.values().enumerate() {
            let cell = |(value, name): (&Option<bool>, &String)| {
                pad(value.map_or("-", |value| if value { "1" } else { "0" }), name.chars().count())
            };
            let [inputs, outputs] = [0, 1].map(|group| {
                values[group].iter().zip(&names[group]).map(cell).collect::<Vec<_>>().join(" ")
            });
            write!(f, "\n{}", row(&step.to_string(), [&inputs, &outputs], self.remark(step)))?;
        }
        Ok(())
    }
}
