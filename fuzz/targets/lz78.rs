//! The fuzz target `lz78`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("lz78").run(data));
