//! What the programs behind `cargo xtask` share.
//!
//! Cargo builds all that a program depends on before it runs, so the tasks are split into
//! [`programs`]. The `xtask` program checks the command line and does `new-codec` itself. For any other
//! task it builds the program that has it, and hands that the same arguments.

#![forbid(unsafe_code)]

pub mod cli;
pub mod files;
pub mod new_codec;
pub mod programs;
