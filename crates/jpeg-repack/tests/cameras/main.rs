//! What cameras and other programs write comes back byte for byte, and smaller.

mod damage;
mod encoders;
mod oddities;
mod pictures;
mod plain;
mod soundness;

use jpeg_encoder::{ColorType, Encoder};
use jpeg_repack::{ErrorKind, Jpeg};

const DHT: u8 = 0xc4;
const SOS: u8 = 0xda;
const EOI: [u8; 2] = [0xff, 0xd9];

/// A colour picture of 12 kB with the standard's Huffman tables, and the same with 11 restart markers.
fn photos() -> [Vec<u8>; 2] {
    let with_xmp = include_bytes!("../cases/long_xmp.jpg");
    let with_fill = include_bytes!("../cases/fill_before_restart.jpg");
    let mut with_restarts = with_fill.to_vec();
    with_restarts.dedup_by(|next, last| [*next, *last] == [0xff; 2]);
    [[&with_xmp[..2], &with_xmp[segment_at(with_xmp, 2).end..]].concat(), with_restarts]
}

/// Sequential and progressive, without and with restart markers.
fn every_mode() -> [Vec<u8>; 4] {
    let [plain, with_restarts] = photos();
    let progressive = |interval| plain::encode(plain::PROGRESSIVE, interval, plain::NO_ZRLS);
    [plain, with_restarts, progressive(0), progressive(40)]
}

/// Where the markers with such a code are.
fn markers(file: &[u8], is_wanted: impl Fn(u8) -> bool) -> Vec<usize> {
    (0..file.len() - 1).filter(|&at| file[at] == 0xff && is_wanted(file[at + 1])).collect()
}

fn restarts(file: &[u8]) -> Vec<usize> {
    markers(file, |code| (0xd0..=0xd7).contains(&code))
}

fn segment_at(file: &[u8], at: usize) -> std::ops::Range<usize> {
    at..at + 2 + usize::from(u16::from_be_bytes([file[at + 2], file[at + 3]]))
}

fn segment(code: u8, body: &[u8]) -> Vec<u8> {
    [&[0xff, code], &u16::try_from(body.len() + 2).unwrap().to_be_bytes(), body].concat()
}

/// `file` with `bytes` in place of `range`.
fn spliced(file: &[u8], range: std::ops::Range<usize>, bytes: &[u8]) -> Vec<u8> {
    [&file[..range.start], bytes, &file[range.end..]].concat()
}

/// `file` with `bytes` before each of `places`.
fn with_before(file: &[u8], places: &[usize], bytes: &[u8]) -> Vec<u8> {
    places.iter().rfold(file.to_vec(), |file, &at| spliced(&file, at..at, bytes))
}

/// `file` without these of its DHT segments, a bit for each.
fn without_tables(file: &[u8], which: u8) -> Vec<u8> {
    let tables = markers(file, |code| code == DHT).into_iter().enumerate();
    let chosen = tables.filter(|(index, _)| which >> index & 1 == 1);
    chosen.rfold(file.to_vec(), |file, (_, at)| spliced(&file, segment_at(&file, at), &[]))
}

const SIZE: (u16, u16) = (157, 91);

/// Waves, an edge and some noise.
fn samples(channels: usize) -> Vec<u8> {
    let noise = codec_testkit::inputs::random(usize::from(SIZE.0 * SIZE.1) * channels, 1);
    let shade = |(at, noise): (usize, u8)| {
        let (x, y) = ((at / channels % 157) as f64, (at / channels / 157) as f64);
        let wave = 60.0 * (x / 9.0 + (at % channels) as f64).sin() * (y / 13.0).cos();
        (100.0 + wave + if x > 2.0 * y { 60.0 + f64::from(noise % 24) } else { 0.0 }) as u8
    };
    noise.into_iter().enumerate().map(shade).collect()
}

fn make(
    colour: ColorType,
    channels: usize,
    set_up: impl FnOnce(&mut Encoder<&mut Vec<u8>>),
) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, 85);
    set_up(&mut encoder);
    encoder.encode(&samples(channels), SIZE.0, SIZE.1, colour).unwrap();
    file
}

#[track_caller]
fn repacked_len(file: &[u8]) -> usize {
    let mut coded = Vec::new();
    Jpeg::new().repack(file, &mut coded).unwrap();
    assert!(jpeg_repack::decompress(&coded, file.len()).unwrap() == file);
    assert_eq!(
        jpeg_repack::decompress(&coded, file.len() - 1).unwrap_err().kind(),
        ErrorKind::LimitExceeded
    );
    coded.len()
}
