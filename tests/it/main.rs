//! All the integration tests, in one binary. The property tests are seeded.

mod classify;
mod cli;
mod congruence;
mod determinize;
mod exhaustive;
mod fuzzed;
mod muller;
mod reading;
mod reference;
mod search;
mod support;
mod verify;
mod words;
mod writing;
