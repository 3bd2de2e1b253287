//! The fuzz target `lzw_pieces`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("lzw_pieces").run(data));
