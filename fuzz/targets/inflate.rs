//! The fuzz target `inflate`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("inflate").run(data));
