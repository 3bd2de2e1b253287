//! The fuzz target `tiff`.

#![no_main]

libfuzzer_sys::fuzz_target!(|data: &[u8]| nen_fuzz::Target::named("tiff").run(data));
