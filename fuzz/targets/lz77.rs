//! The fuzz target `lz77`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("lz77").run(data));
