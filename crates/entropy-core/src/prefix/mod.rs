//! Prefix codes: codewords, checked codes over any symbol type, and the codecs built on them.
//!
//! Huffman's, Shannon's and Fano's methods differ only in how they choose code lengths. Each is a
//! [`Construction`], and [`BlockCoder`] does the rest for all three. A code that is given, by a
//! format or as a [`PrefixCode`], runs at table speed as a [`CodeTable`].

mod block;
mod bytes;
mod canonical;
mod chars;
mod code;
mod codeword;
mod construction;
pub mod explain;
mod given;
mod output;
mod pivot;
mod serial;
mod table;
mod trained;
mod vocabulary;
mod wide;

pub use block::{BlockCoder, Symbols};
pub use code::PrefixCode;
pub use codeword::Codeword;
pub use construction::Construction;
pub use given::{CodeTable, LSB_FIRST, MSB_FIRST, Padding, TableSymbol};
pub use trained::Trained;
