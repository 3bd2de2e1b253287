//! The fuzz target `jpeg`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("jpeg").run(data));
