//! The fuzz target `distributions`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("distributions").run(data));
