//! The fuzz target `deflate`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("deflate").run(data));
