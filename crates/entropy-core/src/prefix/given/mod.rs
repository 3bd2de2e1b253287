//! Codes that a format or the caller gives, compiled into look-up tables.
//!
//! `assign` makes and checks the codewords, `encoder` and `decoder` hold one direction's tables and
//! loops each, `ending` checks how a message ends, and `code_table` joins them.

mod assign;
mod code_table;
mod decoder;
mod encoder;
mod ending;
mod field;
mod padding;
mod sort;
mod symbol;

pub use code_table::CodeTable;
pub use field::{LSB_FIRST, MSB_FIRST};
pub use padding::Padding;
pub use symbol::TableSymbol;
