//! The fuzz target `pdf`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("pdf").run(data));
