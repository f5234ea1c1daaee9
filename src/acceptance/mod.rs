//! Acceptance conditions: the Fin/Inf formula, and the classical conditions recognised in it.

mod formula;
mod kind;
mod parity;

pub use formula::Acceptance;
pub(crate) use formula::{Atom, Term, evaluate};
pub use kind::AcceptanceKind;
pub(crate) use kind::Clause;
pub use parity::Parity;
