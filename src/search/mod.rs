//! One search for every acceptance condition: a product explored on the fly, its strongly
//! connected components, the loops in them that satisfy a goal, and short lassos through those.

mod components;
mod cycle;
mod goal;
mod graph;
mod loops;
mod pair;
mod pair_index;
mod product;
mod survey;
mod view;

pub(crate) use cycle::Route;
pub(crate) use graph::Paths;
pub(crate) use loops::Loop;
pub(crate) use pair::Pair;
pub(crate) use product::{Product, Progress, Source, Step, Want};
pub(crate) use survey::Survey;
pub(crate) use view::{Follower, View};
