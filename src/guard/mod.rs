//! Propositions by name, Boolean guards over them, letters and lassos.

mod alphabet;
mod cover;
mod diagrams;
mod import;
mod lasso;
mod operations;
mod outline;
#[cfg(test)]
mod tests;

pub(crate) use alphabet::{Alphabet, Name};
pub(crate) use cover::{Cube, Literal};
pub(crate) use diagrams::{Diagrams, Guard};
pub(crate) use import::Import;
pub(crate) use lasso::{GuardLasso, write_name};
pub use lasso::{Lasso, Letter};
pub(crate) use operations::Guards;
pub(crate) use outline::{Outline, Outlines};
