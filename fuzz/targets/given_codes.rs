//! The fuzz target `given_codes`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("given_codes").run(data));
