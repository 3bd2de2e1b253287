//! Weights and codes as people type or paste them.
//!
//! A list is read in two stages. The first finds its layout and gives the entries as text: [`pairs`]
//! (`A=15,B=7`), a [`table`] of two rows or columns, or [`bare`] values. The second reads the values,
//! all together, since one number can tell what the comma in another means.
//!
//! A layout must account for the whole list, so nothing is left over unnoticed. Where two readings
//! fit, the list is refused if they are about as likely, and a notice names the one taken if not.

mod bare;
mod code;
mod entry;
mod grid;
mod headings;
mod layout;
mod number;
mod pairs;
mod symbols;
mod table;
mod tokens;
mod weights;
mod wrapping;

pub(crate) use code::code;
pub(crate) use weights::weights;
