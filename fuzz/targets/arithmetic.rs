//! The fuzz target `arithmetic`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("arithmetic").run(data));
