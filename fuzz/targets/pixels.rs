//! The fuzz target `pixels`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("pixels").run(data));
