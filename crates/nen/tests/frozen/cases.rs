//! Every stored file, and how it was made. Cases are added here, and never changed or taken away.

use std::io::{self, Write};

use nen::{Bands, Frequencies, Model, Picture, Registry, Spec, Writer};

use crate::{jpegs, samples::*};

/// How a file was made from its original.
pub(crate) enum Recipe {
    /// In a container, with this spec.
    Spec(String),
    /// In a container, with the writer's own choice for each of these many bytes.
    Choosing(usize),
    /// Two containers, of the halves, one after the other.
    Joined(&'static str, &'static str),
    Picture(Picture, &'static str),
    /// In a container, with the stored model of this algorithm.
    Trained(&'static str),
    /// The bare stream of this spec.
    Bare(&'static str),
    /// What `bwt::compress` gives, which no spec names.
    BlockSorter,
}

pub(crate) struct Case {
    pub(crate) name: String,
    pub(crate) recipe: Recipe,
    pub(crate) original: Vec<u8>,
}

pub(crate) const TRAINABLE: [&str; 4] = ["huffman", "shannon", "fano", "arithmetic"];

/// Every algorithm in every mode.
const SPECS: &str = "\
    huffman huffman:symbols=chars huffman:symbols=words \
    shannon shannon:symbols=chars shannon:symbols=words fano fano:symbols=chars fano:symbols=words \
    fgk vitter lzw lzw:bits=9 lzw:bits=10 lzw:bits=11 lzw:bits=12 lzw:bits=13 lzw:bits=14 lzw:bits=15 \
    lzw:dialect=gif lzw:dialect=tiff lzw:dialect=pdf lzw:dialect=pdf,early-change=off \
    lzw:dialect=compress lzw:dialect=compress,bits=10 \
    arithmetic arithmetic:order=0 arithmetic:order=1 arithmetic:order=2 rans \
    lz78 lz78:bits=8 lz78:bits=12 lz77 lz77:window=8 lz77+huffman \
    deflate deflate:level=1 deflate:level=9 deflate:wrapper=zlib deflate:wrapper=gzip \
    bwt+recency bwt+mtf+zrle+huffman bwt+mtf+rle+huffman \
    ppm ppm:order=1 ppm:order=16,memory=1 cm cm:memory=1 jpeg";

pub(crate) fn all() -> Vec<Case> {
    let mut cases = Vec::new();
    let mut add = |name: &str, recipe: Recipe, original: &[u8]| {
        let extension =
            if matches!(recipe, Recipe::Bare(_) | Recipe::BlockSorter) { "bare" } else { "nen" };
        let name = format!("{}.{extension}", name.replace([':', ',', '=', '+', ' '], "-"));
        cases.push(Case { name, recipe, original: original.to_vec() });
    };
    let spec = |text: &str| Recipe::Spec(text.to_owned());

    for text in SPECS.split(' ') {
        add(text, spec(text), STORY);
    }
    // Layouts that only some lengths or contents lead to.
    for (text, name, original) in [
        ("huffman", "empty", Vec::new()),
        ("huffman", "stored", noise(100)),
        ("huffman", "serial", STORY[..900].to_vec()),
        ("huffman", "chunks", sparse(34_000, 40)),
        ("huffman", "blocks", vec![b'z'; 1_100_000]),
        ("shannon", "chunks", sparse(34_000, 40)),
        ("lzw:bits=9", "clears", [retold(3000), sparse(9000, 3), retold(2000)].concat()),
        ("lzw:dialect=gif,root=2", "small", even(3000).iter().map(|byte| byte & 3).collect()),
        ("arithmetic", "8 lanes", sparse(140_000, 200)),
        ("arithmetic", "32 lanes", even(66_000)),
        ("arithmetic:order=0", "lanes", sparse(140_000, 200)),
        ("arithmetic:order=1", "lanes", sparse(140_000, 200)),
        ("arithmetic:order=2", "lanes", sparse(140_000, 200)),
        ("rans", "32 states", sparse(270_000, 400)),
        ("rle", "runs", sparse(9000, 40)),
        ("rle:unit=bit", "runs", sparse(9000, 40).iter().map(|byte| byte ^ b' ').collect()),
        ("lz77+huffman", "far", retold(100_000)),
        ("deflate", "chunks", retold(270_000)),
        ("bwt+recency", "walks", retold(70_000)),
        ("ppm:order=16,memory=1", "restart", sparse(60_000, 12)),
        ("cm", "matches", retold(20_000)),
        ("cm:memory=4", "full segment", retold(1_060_000)),
        ("jpeg", "baseline", BASELINE.to_vec()),
        ("jpeg", "progressive", PROGRESSIVE.to_vec()),
    ] {
        add(&format!("{text} {name}"), spec(text), &original);
    }
    for (name, original) in jpegs::all() {
        add(&format!("jpeg mode 2 {name}"), spec("jpeg"), &original);
    }
    // The parts of `lz77` make several segments, between which a model carries on or does not.
    for second in ["mtf+zrle", "lz78", "recency", "ppm", "cm"] {
        add(&format!("lz77+{second} segments"), spec(&format!("lz77+{second}")), STORY);
    }
    // The tree is rescaled after 2^24 bytes, which is more than a container's block has.
    let long = [STORY, &vec![b'e'; 1 << 24], STORY].concat();
    add("fgk rescaled", Recipe::Bare("fgk+lz77"), &long);
    add("vitter rescaled", Recipe::Bare("vitter+lz77"), &long);
    add("lzw segments", Recipe::Bare("lzw"), &long[..1_200_000]);
    // The container would store these two itself.
    add("deflate fixed", Recipe::Bare("deflate"), &STORY[..20]);
    add("deflate stored", Recipe::Bare("deflate"), &noise(100));
    add("block sorter", Recipe::BlockSorter, STORY);

    add(
        "default",
        Recipe::Choosing(3000),
        &[retold(3000), noise(300).repeat(10), noise(50)].concat(),
    );
    add("joined", Recipe::Joined("lzw", "rans"), STORY);
    for algorithm in TRAINABLE {
        add(&format!("trained {algorithm}"), Recipe::Trained(algorithm), &STORY[..400]);
    }

    let picture = |channels, bits| Picture::new(64, 48, channels, bits).unwrap();
    for method in ["fast", "default", "best", "lz77+huffman"] {
        let formats = [(1, 8), (3, 8), (1, 16), (4, 8), (2, 8)];
        for &(channels, bits) in &formats[..if method == "best" { 5 } else { 3 }] {
            let samples = ripples(channels.into(), bits.into());
            let recipe = Recipe::Picture(picture(channels, bits), method);
            add(&format!("pixels {method} {channels}x{bits}"), recipe, &samples);
        }
        for colours in [5, 400] {
            let recipe = Recipe::Picture(picture(3, 8), method);
            add(&format!("pixels {method} {colours} colours"), recipe, &drawing(colours));
        }
    }
    // This file has the thorough method, which the encoder takes for 16 bits only in larger pictures.
    add("pixels best thorough", Recipe::Picture(picture(1, 16), "best"), &ripples(1, 16));
    let turned =
        picture(3, 8).with_orientation(6).and_then(|it| it.with_profile(STORY[..300].into()));
    add("pixels profile", Recipe::Picture(turned.unwrap(), "fast"), &drawing(5));
    // The long layout of the description.
    let deep = picture(1, 16).with_maximum(1023).unwrap();
    let ten_bits: Vec<u8> = ripples(1, 16).chunks(2).flat_map(|it| [it[0], it[1] & 3]).collect();
    add("pixels maximum", Recipe::Picture(deep, "fast"), &ten_bits);
    for (name, bands) in [("premultiplied", Bands::Premultiplied), ("extra band", Bands::Extra)] {
        let described = picture(2, 8)
            .with_bands(bands)
            .and_then(|it| it.with_profile(STORY[..300].into()))
            .and_then(|it| it.with_attribute("white-is-zero", Vec::new()))
            .and_then(|it| it.with_attribute("tiff.compressed", vec![1]));
        add(&format!("pixels {name}"), Recipe::Picture(described.unwrap(), "fast"), &ripples(2, 8));
    }
    cases
}

pub(crate) fn train(algorithm: &str) -> Model {
    Model::train(algorithm, &Frequencies::of_bytes(STORY)).unwrap()
}

impl Case {
    /// What today's code makes of the original.
    pub(crate) fn make(&self) -> io::Result<Vec<u8>> {
        let fill = |mut writer: Writer<Vec<u8>>, original: &[u8], piece: usize| {
            for piece in original.chunks(piece) {
                writer.write_all(piece).and_then(|()| writer.flush())?;
            }
            writer.finish()
        };
        let pack =
            |spec: Spec, original| fill(Writer::new(Vec::new(), &spec), original, usize::MAX);
        let original = &self.original[..];
        match &self.recipe {
            Recipe::Spec(spec) => pack(spec.parse()?, original),
            Recipe::Choosing(piece) => fill(Writer::choosing(Vec::new()), original, *piece),
            Recipe::Joined(first, second) => {
                let (front, back) = original.split_at(original.len() / 2);
                Ok([pack(first.parse()?, front)?, pack(second.parse()?, back)?].concat())
            }
            Recipe::Picture(picture, method) => {
                let spec = picture.spec(method, &Registry::standard())?;
                fill(Writer::for_picture(Vec::new(), &spec, picture.clone()), original, usize::MAX)
            }
            Recipe::Trained(algorithm) => pack(train(algorithm).into(), original),
            Recipe::Bare(spec) => Ok(nen::codec(spec)?.encode_to_vec(original)?),
            Recipe::BlockSorter => Ok(bwt::compress(original)),
        }
    }
}
