//! The explicit automaton with its builder and its runs, words, and controllers.

mod builder;
mod controller;
mod reshape;
mod run;
mod table;

pub(crate) use builder::Builder;
pub use controller::{Circuit, Controller};
pub(crate) use controller::{Latch, Wire};
pub use run::{Outcome, Run};
pub(crate) use table::{Annotations, Arrow, State};
pub use table::{Automaton, Claim, Edge, StateId};
