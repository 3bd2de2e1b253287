//! The fuzz target `bwt`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("bwt").run(data));
