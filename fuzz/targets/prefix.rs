//! The fuzz target `prefix`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("prefix").run(data));
