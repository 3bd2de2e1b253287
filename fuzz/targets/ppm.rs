//! The fuzz target `ppm`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("ppm").run(data));
