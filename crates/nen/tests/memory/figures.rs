//! The figures of heap and stack that the crates' pages and `docs/limits.md` state.

use std::{
    io::{self, Read, Write},
    thread,
};

use codec_core::{segment::SegmentCoder, stream};
use codec_testkit::inputs;
use lzw::dialect::{self, Dialect};
use nen::Codec;

use crate::{KIB, MIB, assert_none, is_slow, peak, specs, turn, two_segments};

const LIMITS: &str = include_str!("../../../../docs/limits.md");

/// The rows of the table of `docs/limits.md` whose first heading is `title`, as cells.
fn table(title: &str) -> Vec<Vec<&'static str>> {
    let lines = LIMITS.lines().skip_while(|line| !line.starts_with(&format!("| {title} |")));
    let rows = lines.skip(2).take_while(|line| line.starts_with('|'));
    let rows: Vec<Vec<&str>> =
        rows.map(|row| row.split('|').skip(1).map(str::trim).collect()).collect();
    assert!(!rows.is_empty(), "no table {title}");
    rows
}

fn quoted(cell: &str) -> impl Iterator<Item = &str> {
    cell.split('`').skip(1).step_by(2)
}

fn bytes(figure: &str) -> usize {
    let (number, unit) = figure.split_once(' ').expect(figure);
    let unit = match unit {
        "KiB" => KIB,
        "MiB" => MIB,
        _ => panic!("{figure} has no known unit"),
    };
    (number.parse::<f64>().expect(figure) * unit as f64) as usize
}

/// Notes a figure that is exceeded, or that is over twice what was taken.
fn compare(what: &str, figure: &str, taken: usize, wrong: &mut Vec<String>) {
    // The 8 KiB are for the smallest figures, which are mostly the parsed spec.
    if taken > bytes(figure) || 2 * taken + 8 * KIB < bytes(figure) {
        wrong.push(format!("{what}: {} KiB, not {figure}", taken.div_ceil(KIB)));
    }
}

/// The inputs of `len` bytes that make `spec` take the most, in one direction or the other. The quickest
/// codecs get every kind.
fn demanding(spec: &str, len: usize) -> Vec<Vec<u8>> {
    let text = || inputs::text(len, 2);
    let noise = || inputs::random(len, 1);
    let characters = || ('\0'..=char::MAX).rev().take(len / 4).collect::<String>().into_bytes();
    let nearly_noise = || noise().iter().map(|&byte| byte.max(128 * (byte & 1))).collect();
    let short_words =
        || noise().iter().zip([b'a', b'!'].into_iter().cycle()).map(|(a, b)| b + a % 8).collect();
    let short_runs =
        || noise().iter().flat_map(|&byte| [byte, !byte, !byte, !byte]).take(len).collect();
    match spec.split_once(':').unwrap_or((spec, "")) {
        // Its tables go by the length alone, and zeros are the quickest.
        ("cm", _) => vec![vec![0; len]],
        ("bwt" | "mtf" | "zrle", _) => vec![text()],
        ("ppm" | "fgk" | "vitter", _) | ("pixels", "preset=fast") => vec![noise()],
        ("arithmetic", order) if !order.is_empty() => vec![noise()],
        ("lzw" | "pixels", _) => vec![text(), noise()],
        ("recency", _) => vec![nearly_noise(), noise()],
        ("lz77", _) => vec![nearly_noise(), short_words()],
        // Two values give the most matches at each place, and noise the most tokens.
        ("deflate", _) => vec![noise().iter().map(|byte| byte & 1).collect(), noise()],
        ("lz78", _) => vec![short_runs(), noise()],
        (_, "symbols=chars") => vec![characters(), noise()],
        (_, "symbols=words") => vec![short_words()],
        _ => vec![text(), characters(), nearly_noise(), short_words(), short_runs(), noise()],
    }
}

/// The peaks of encoding and of decoding with a new codec, beside the input and the output.
fn heap(make: impl Fn() -> Box<dyn Codec>, input: &[u8]) -> [usize; 2] {
    let mut stream = Vec::with_capacity(3 * input.len());
    let mut out = Vec::with_capacity(input.len() + 65 * KIB);
    let encoding = peak(|| make().encode(input, &mut stream).unwrap()).0;
    let decoding = peak(|| make().decode(&stream, input.len(), &mut out).unwrap()).0;
    assert!(out == input);
    [encoding, decoding]
}

#[test]
fn each_codec_takes_the_heap_that_is_stated() {
    let _turn = turn();
    let mut wrong = Vec::new();
    let rows = table("Codec");
    for row in &rows {
        let mut most = [0; 2];
        for spec in quoted(row[0]) {
            for input in demanding(spec, bytes(row[1])) {
                let taken = heap(|| nen::codec(spec).unwrap(), &input);
                most = [most[0].max(taken[0]), most[1].max(taken[1])];
            }
        }
        compare(&format!("{} to encode", row[0]), row[2], most[0], &mut wrong);
        compare(&format!("{} to decode", row[0]), row[3], most[1], &mut wrong);
    }
    assert_none(&wrong);
}

fn copy_in_pieces(input: &[u8], writer: &mut impl Write) {
    input.chunks(777).for_each(|piece| writer.write_all(piece).unwrap());
}

fn drain(mut reader: impl Read, len: usize) {
    assert_eq!(io::copy(&mut reader, &mut io::sink()).unwrap(), len as u64);
}

/// The peaks of a writer and a reader, with their codec.
fn adapters<C: SegmentCoder>(make: impl Fn() -> C, input: &[u8]) -> [usize; 2] {
    let coded = make().encode_to_vec(input).unwrap();
    let writing = peak(|| {
        let mut writer = stream::Writer::new(io::sink(), make());
        copy_in_pieces(input, &mut writer);
        writer.finish().unwrap();
    });
    [writing.0, peak(|| drain(stream::Reader::new(&coded[..], make()), input.len())).0]
}

fn dialect_adapters(dialect: Dialect, input: &[u8]) -> [usize; 2] {
    let coded = dialect::Coder::new(dialect).encode_to_vec(input).unwrap();
    let writing = peak(|| {
        let mut writer = dialect::Writer::new(io::sink(), dialect);
        writer.write_all(input).and_then(|()| writer.finish()).unwrap();
    });
    [writing.0, peak(|| drain(dialect::Reader::new(&coded[..], dialect), input.len())).0]
}

fn deflate_adapters(input: &[u8]) -> [usize; 2] {
    let coded = deflate::compress(input);
    let new = deflate::Deflate::new;
    let writing = peak(|| {
        let mut writer = deflate::Writer::new(io::sink(), new());
        copy_in_pieces(input, &mut writer);
        writer.finish().unwrap();
    });
    [writing.0, peak(|| drain(deflate::Reader::new(&coded[..], new()), input.len())).0]
}

fn adapters_of(spec: &str, input: &[u8]) -> [usize; 2] {
    match spec {
        "huffman" => adapters(static_huffman::Huffman::new, input),
        "arithmetic" => adapters(arithmetic::Arithmetic::new, input),
        "vitter" => adapters(adaptive_huffman::AdaptiveHuffman::new, input),
        "rans" => adapters(rans::Rans::new, input),
        "rle" => adapters(rle::Rle::new, input),
        "lz77" => adapters(lz77::Lz77::new, input),
        "lz78" => adapters(lz78::Lz78::new, input),
        "deflate" => deflate_adapters(input),
        "lzw" => adapters(lzw::Lzw::new, input),
        "lzw:dialect=gif" => dialect_adapters(Dialect::gif(8).unwrap(), input),
        "lzw:dialect=tiff" => dialect_adapters(Dialect::tiff(), input),
        "lzw:dialect=pdf" => dialect_adapters(Dialect::pdf(true), input),
        "lzw:dialect=compress" => dialect_adapters(Dialect::compress(16).unwrap(), input),
        _ => panic!("no adapters for {spec}"),
    }
}

#[test]
fn the_block_sorter_takes_five_times_its_block() {
    let _turn = turn();
    let make = || Box::new(bwt::BlockSorter::new().with_block(1).unwrap()) as Box<dyn Codec>;
    for taken in heap(make, &inputs::text(2 * MIB, 1)) {
        assert!((5 * MIB..6 * MIB + MIB / 2).contains(&taken), "{taken}");
    }
}

#[test]
fn the_adapters_take_the_heap_that_is_stated() {
    let _turn = turn();
    let mut wrong = Vec::new();
    for row in table("Adapters of") {
        let mut most = [0; 2];
        for spec in quoted(row[0]) {
            for input in demanding(
                spec,
                if spec.contains("dialect") || spec == "deflate" {
                    MIB
                } else {
                    2 * two_segments(spec)
                },
            ) {
                let taken = adapters_of(spec, &input);
                most = [most[0].max(taken[0]), most[1].max(taken[1])];
            }
        }
        compare(&format!("{} to write", row[0]), row[1], most[0], &mut wrong);
        compare(&format!("{} to read", row[0]), row[2], most[1], &mut wrong);
    }
    assert_none(&wrong);
}

/// An overflow aborts the process, with the thread's name, which is the spec.
#[test]
fn every_codec_runs_on_the_stack_that_is_stated() {
    let _turn = turn();
    let figure = LIMITS.split_once("a stack of ").and_then(|(_, rest)| rest.split_once(','));
    let stack = bytes(figure.expect("the figure").0);
    let inputs = [
        inputs::text(300, 1),
        inputs::text(70_000, 2),
        include_bytes!("../frozen/originals/baseline.jpg").to_vec(),
    ];
    for spec in specs() {
        let work = || {
            for input in &inputs {
                // The slow codecs have no other path for a long input.
                let input =
                    &input[..if is_slow(&spec) { input.len().min(3000) } else { input.len() }];
                let mut writer = nen::Writer::new(Vec::new(), &spec.parse().unwrap());
                copy_in_pieces(input, &mut writer);
                drain(nen::Reader::new(&writer.finish().unwrap()[..]), input.len());
                heap(|| nen::codec(&spec).unwrap(), input);
            }
        };
        thread::scope(|scope| {
            let builder = thread::Builder::new().name(spec.clone()).stack_size(stack);
            builder.spawn_scoped(scope, work).unwrap();
        });
    }
}
