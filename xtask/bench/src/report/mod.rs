//! The figures of a run, and the files that show them.

pub mod bars;
mod bound;
mod findings;
mod labels;
mod machine;
pub mod markdown;
mod output;
mod page;
mod record;
mod scatter;
mod standings;
mod svg;
pub(crate) mod terminal;
#[cfg(test)]
mod tests;

pub use machine::machine;
pub(crate) use output::{tables, write};
pub(crate) use record::{Absence, Payload, Report, rounded};
pub use record::{Kind, Scope, Source};
