//! The fuzz target `rans`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("rans").run(data));
