//! The fuzz target `adaptive_huffman`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("adaptive_huffman").run(data));
