//! A trace as a Value Change Dump (IEEE 1364), for a waveform viewer.
//!
//! A step takes 10 ns. The loop is shown twice, with the signal `loop` high.

use std::collections::HashSet;
use std::fmt::{self, Display, Formatter};

use super::trace::Trace;

pub(super) struct Waveform<'a>(pub(super) &'a Trace<'a>);

/// The short code of signal number `number`. Letters only, which no viewer mistakes for a keyword.
fn code(number: usize) -> String {
    std::iter::successors(Some(number), |rest| (rest / 26).checked_sub(1))
        .map(|rest| char::from(b'A' + (rest % 26) as u8))
        .collect()
}

const CLOCK: usize = 0;
const LOOP: usize = 1;
const FIRST_SIGNAL: usize = 2;

impl Display for Waveform<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let trace = self.0;
        writeln!(
            f,
            "$version omega {} $end\n$timescale 1 ns $end\n$scope module omega $end",
            env!("CARGO_PKG_VERSION")
        )?;
        writeln!(
            f,
            "$var wire 1 {} clock $end\n$var wire 1 {} loop $end",
            code(CLOCK),
            code(LOOP)
        )?;
        let (mut number, mut taken) = (FIRST_SIGNAL, HashSet::new());
        for (scope, names) in ["inputs", "outputs"].into_iter().zip(trace.signals) {
            writeln!(f, "$scope module {scope} $end")?;
            for name in names {
                let mut plain: String =
                    name.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '_' }).collect();
                while plain.is_empty() || !taken.insert(plain.clone()) {
                    plain.push('_');
                }
                writeln!(f, "$var wire 1 {} {plain} $end", code(number))?;
                number += 1;
            }
            writeln!(f, "$upscope $end")?;
        }
        writeln!(f, "$upscope $end\n$enddefinitions $end")?;

        let cycle_start = trace.cycle_start.unwrap_or(trace.steps.len());
        let mut time = 0;
        for (step, values) in
            trace.values().enumerate().chain(trace.values().enumerate().skip(cycle_start))
        {
            writeln!(
                f,
                "#{time}\n1{}\n{}{}",
                code(CLOCK),
                u8::from(step >= cycle_start),
                code(LOOP)
            )?;
            for (number, value) in (FIRST_SIGNAL..).zip(values.concat()) {
                writeln!(
                    f,
                    "{}{}",
                    value.map_or('x', |value| if value { '1' } else { '0' }),
                    code(number)
                )?;
            }
            writeln!(f, "#{}\n0{}", time + 5, code(CLOCK))?;
            time += 10;
        }
        writeln!(f, "#{time}")
    }
}
