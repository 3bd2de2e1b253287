//! The fuzz target `lzw`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("lzw").run(data));
