//! The fuzz target `pieces`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("pieces").run(data));
