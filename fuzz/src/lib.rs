//! What must hold for any bytes at all, for every decoder and parser. `cargo fuzz` searches for bytes
//! that break it, and the tests replay the seeds with a few changes. See `docs/promises.md`.

#[allow(dead_code)]
#[path = "../../crates/deflate/tests/peers/builder.rs"]
mod builder;
mod codecs;
mod container;
mod deflate;
mod dialects;
mod distributions;
mod given_codes;
mod inflate;
mod isa;
mod lzw_pieces;
mod model;
mod picture;
mod pieces;
mod samples;
mod spec;
#[path = "../../crates/deflate/tests/peers/zlib.rs"]
mod zlib;

use std::sync::{Mutex, PoisonError};

use codecs::Family;

/// One decoder or parser. [`run`](Self::run) panics where it misbehaves.
#[derive(Debug)]
pub struct Target {
    /// Its name for `cargo fuzz run`.
    pub name: &'static str,
    kind: Kind,
}

#[derive(Debug)]
enum Kind {
    Codecs(Family),
    Other { run: fn(&[u8]), seeds: fn() -> Vec<Vec<u8>> },
}

/// `most` is the longest original: enough for the codec's widest layout, unless it is slow.
const fn codecs(name: &'static str, most: usize, specs: &'static [&'static str]) -> Target {
    Target { name, kind: Kind::Codecs(Family { specs, most }) }
}

const fn other(name: &'static str, run: fn(&[u8]), seeds: fn() -> Vec<Vec<u8>>) -> Target {
    Target { name, kind: Kind::Other { run, seeds } }
}

/// Every target.
pub const TARGETS: &[Target] = &[
    codecs(
        "prefix",
        40_000,
        &["huffman", "shannon", "fano", "huffman:symbols=chars", "fano:symbols=words"],
    ),
    codecs("adaptive_huffman", 8000, &["fgk", "vitter"]),
    codecs("lzw", 40_000, &["lzw:bits=9", "lzw:bits=12", "lzw"]),
    codecs(
        "gif",
        20_000,
        &["lzw:dialect=gif", "lzw:dialect=gif,root=2", "lzw:dialect=gif,root=5,strict=on"],
    ),
    codecs("tiff", 20_000, &["lzw:dialect=tiff", "lzw:dialect=tiff,strict=on"]),
    codecs("pdf", 20_000, &["lzw:dialect=pdf", "lzw:dialect=pdf,early-change=off,strict=on"]),
    codecs("compress", 40_000, &["lzw:dialect=compress,bits=10", "lzw:dialect=compress"]),
    codecs(
        "arithmetic",
        70_000,
        &["arithmetic", "arithmetic:order=0", "arithmetic:order=1", "arithmetic:order=2"],
    ),
    codecs("rle", 8000, &["rle", "rle:unit=bit"]),
    codecs("lz78", 8000, &["lz78:bits=8", "lz78"]),
    codecs("lz77", 20_000, &["lz77:window=8", "lz77"]),
    codecs("bwt", 70_000, &["bwt", "mtf", "zrle", "recency", "bwt+mtf+zrle"]),
    codecs("ppm", 2000, &["ppm:order=1,memory=1", "ppm:memory=1", "ppm:order=16,memory=1"]),
    codecs("cm", 300, &["cm:memory=1"]),
    codecs("rans", 20_000, &["rans"]),
    codecs(
        "pixels",
        2000,
        &[
            "pixels:preset=predict,width=16,channels=3",
            "pixels:preset=predict,width=5,channels=2,bits=16",
            "pixels:preset=fast,width=16,channels=4",
            "pixels:preset=default,width=32",
            "pixels:preset=default,width=1,channels=3,bits=16",
            "pixels:preset=best,width=16,channels=3",
        ],
    ),
    codecs("jpeg", 4000, &["jpeg"]),
    other("pieces", pieces::run, pieces::seeds),
    other("lzw_pieces", lzw_pieces::run, lzw_pieces::seeds),
    other("inflate", inflate::run, inflate::seeds),
    other("deflate", deflate::run, deflate::seeds),
    other("given_codes", given_codes::run, given_codes::seeds),
    other("distributions", distributions::run, distributions::seeds),
    other("container", container::run, container::seeds),
    other("spec", spec::run, spec::seeds),
    other("model", model::run, model::seeds),
    other("picture", picture::run, picture::seeds),
    other("isa", isa::run, isa::seeds),
];

impl Target {
    /// The target of this name. Panics if there is none.
    pub fn named(name: &str) -> &'static Self {
        TARGETS.iter().find(|target| target.name == name).expect("a target has this name")
    }

    /// Tries one input.
    pub fn run(&self, data: &[u8]) {
        // An input may set the instruction set, which belongs to the whole process.
        static ALONE: Mutex<()> = Mutex::new(());
        let _alone = ALONE.lock().unwrap_or_else(PoisonError::into_inner);
        match &self.kind {
            Kind::Codecs(family) => family.run(data),
            Kind::Other { run, .. } => run(data),
        }
    }

    /// Sound inputs to start from.
    pub fn seeds(&self) -> Vec<Vec<u8>> {
        match &self.kind {
            Kind::Codecs(family) => family.seeds(),
            Kind::Other { seeds, .. } => seeds(),
        }
    }
}
