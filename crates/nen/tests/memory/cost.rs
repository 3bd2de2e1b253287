//! What a call costs follows its input, and the quick codecs fill a slice without allocating.

use codec_testkit::inputs;
use nen::{Codec, Frequencies, Spec};

use crate::{KIB, MIB, asked, asked_once, assert_none, least_of_tries, specs, turn};

const SHORT: usize = 200;

/// Short messages that take different tables: of few symbols, of the most, and of the highest.
fn short_messages() -> [(&'static str, Vec<u8>); 8] {
    let high: String = ('\u{10000}'..=char::MAX).rev().step_by(999).take(SHORT / 4).collect();
    [
        ("text", inputs::text(SHORT, 1)),
        ("noise", inputs::random(SHORT, 2)),
        ("all different", (0..SHORT as u8).collect()),
        ("high characters", high.into_bytes()),
        (
            "short words",
            (0..SHORT as u8 / 2).flat_map(|at| [b'a' + at % 26, b'!' + at % 7]).collect(),
        ),
        ("stripes", (0..SHORT).map(|at| (at / 37 % 5) as u8).collect()),
        ("sixteen values", inputs::random(SHORT, 3).iter().map(|byte| byte % 16).collect()),
        ("zeros", vec![0; SHORT]),
    ]
}

/// The most that a call on a short message may ask for, as `docs/limits.md` has it.
fn allowance(spec: &str) -> usize {
    match spec {
        _ if spec.contains("preset=best") => 5 * MIB,
        _ if spec.starts_with("cm") => 512 * KIB,
        _ if spec.contains("ppm") => MIB,
        _ => 64 * KIB,
    }
}

#[test]
fn a_short_message_takes_little_whatever_the_settings() {
    let _turn = turn();
    const PICTURES: [&str; 3] =
        ["pixels:width=10", "pixels:width=7,channels=3", "pixels:width=5,channels=4,bits=16"];
    let mut excesses = Vec::new();
    for spec in specs().iter().map(String::as_str).chain(PICTURES) {
        let most = allowance(spec);
        let parsed: Spec = spec.parse().unwrap();
        for (name, message) in short_messages() {
            let new = || parsed.codec().unwrap();
            let stream = new().encode_to_vec(&message).unwrap();
            let mut out = [0; SHORT];
            let calls = [
                asked(most, || assert!(new().encode_to_vec(&message).unwrap() == stream)),
                asked(most, || {
                    assert!(new().decode_to_vec(&stream, usize::MAX).unwrap() == message)
                }),
                asked(most, || assert_eq!(new().decode_into(&stream, &mut out), Ok(SHORT))),
            ];
            if calls.iter().any(|&bytes| bytes > most) {
                excesses
                    .push(format!("{spec}, {name}: {calls:?} to encode, decode and fill a slice"));
            }
        }
    }
    assert_none(&excesses);
}

type Maker = Box<dyn Fn() -> Box<dyn Codec>>;

/// The codecs that write straight into a slice.
fn quick_codecs() -> Vec<(&'static str, Maker)> {
    const SPECS: &str = "\
        huffman shannon fano rans arithmetic rle rle:unit=bit lz77 lz78 deflate mtf zrle bwt \
        lzw lzw:bits=12 lzw:dialect=gif lzw:dialect=tiff lzw:dialect=compress";
    let sample = || Frequencies::of_bytes(&inputs::text(9000, 1));
    let mut codecs: Vec<(_, Maker)> = vec![
        ("trained huffman", Box::new(move || Box::new(static_huffman::train(&sample())))),
        ("trained arithmetic", Box::new(move || Box::new(arithmetic::train(&sample())))),
    ];
    for spec in SPECS.split(' ') {
        codecs.push((spec, Box::new(move || nen::codec(spec).unwrap())));
    }
    codecs
}

#[test]
fn a_quick_codec_fills_a_slice_without_allocating_after_its_first_call() {
    let _turn = turn();
    let first = inputs::text(300_000, 1);
    let wide_alphabet =
        inputs::random(70_000, 2).iter().map(|&byte| byte.max(128 * (byte & 1))).collect();
    let later = [first.clone(), wide_alphabet, inputs::fibonacci(20, 3), inputs::text(SHORT, 4)];
    let mut out = vec![0; first.len()];
    let mut excesses = Vec::new();
    for (name, new) in quick_codecs() {
        let streams = later.each_ref().map(|message| new().encode_to_vec(message).unwrap());
        let bytes = least_of_tries(0, || {
            let mut codec = new();
            codec.decode_into(&streams[0], &mut out).unwrap();
            asked_once(|| {
                for (stream, message) in streams.iter().zip(&later) {
                    let out = &mut out[..message.len()];
                    assert!(codec.decode_into(stream, out) == Ok(message.len()) && out == message);
                }
            })
        });
        if bytes > 0 {
            excesses.push(format!("{name}: {bytes} bytes"));
        }
    }
    assert_none(&excesses);
}

/// A clone of a used codec gives the stream that the codec does, on another thread.
fn clone_and_send(mut codec: impl Codec + Clone + 'static) {
    let message = inputs::text(2000, 1);
    let stream = codec.encode_to_vec(&message).unwrap();
    let mut clone = codec.clone();
    let work = move || {
        assert!(clone.encode_to_vec(&message).unwrap() == stream);
        assert!(clone.decode_to_vec(&stream, message.len()).unwrap() == message);
    };
    std::thread::spawn(work).join().unwrap();
}

#[test]
fn every_codec_is_clone_and_send() {
    let _turn = turn();
    let sample = Frequencies::of_bytes(b"a sample");
    let grey = pixel_coding::Format::new(50, 1, 8).unwrap();
    clone_and_send(static_huffman::Huffman::new());
    clone_and_send(static_huffman::train(&sample));
    clone_and_send(shannon_fano::Shannon::new());
    clone_and_send(shannon_fano::Fano::new());
    clone_and_send(adaptive_huffman::AdaptiveHuffman::new());
    clone_and_send(arithmetic::Arithmetic::new());
    clone_and_send(arithmetic::train(&sample));
    clone_and_send(rans::Rans::new());
    clone_and_send(rle::Rle::new());
    clone_and_send(lz77::Lz77::new());
    clone_and_send(lz78::Lz78::new());
    clone_and_send(deflate::Deflate::new());
    clone_and_send(lzw::Lzw::new());
    clone_and_send(lzw::dialect::Coder::new(lzw::dialect::Dialect::tiff()));
    clone_and_send(bwt::BlockSorter::new());
    clone_and_send(bwt::Bwt::new());
    clone_and_send(bwt::MoveToFront::new());
    clone_and_send(bwt::ZeroRuns::new());
    clone_and_send(bwt::Recency::new());
    clone_and_send(ppm::Ppm::new());
    clone_and_send(context_mixing::ContextMixing::new());
    clone_and_send(pixel_coding::Pixels::new(grey, pixel_coding::Preset::Default));
    clone_and_send(jpeg_repack::Jpeg::new());
}
