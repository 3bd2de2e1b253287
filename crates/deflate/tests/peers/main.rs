//! Both directions against zlib, libdeflate and gzip, and built streams against zlib's verdict.

mod builder;
mod dictionaries;
mod example;
mod flushes;
mod gzip;
mod odd_streams;
mod our_streams;
mod refusals;
mod their_streams;
mod zlib;

use std::sync::{Mutex, PoisonError};

use builder::{Builder, WINDOW};
use codec_core::Isa;
use codec_testkit::inputs;
use deflate::{Codec, Decoder, Deflate, Error, Incremental, Progress, Status, Wrapper};
use zlib::{Verdict, Zlib};

const WRAPPERS: [Wrapper; 3] = [Wrapper::Raw, Wrapper::Zlib, Wrapper::Gzip];

/// The levels of a greedy, a lazy and the optimal parser.
const PARSERS: [u8; 3] = [1, 6, 9];

/// More input or output than the decoder's fast loop needs to have to spare.
const PLENTY: usize = 600;

fn ours(wrapper: Wrapper, level: u8) -> Deflate {
    Deflate::new().with_wrapper(wrapper).with_level(level).unwrap()
}

/// `len` bytes of text, noise, zeros and small numbers, and then that text again.
fn mixed(len: usize) -> Vec<u8> {
    let part = len / 8;
    let text = inputs::text(len - 5 * part, 1);
    let numbers = inputs::markov(part + 2, 2, 3);
    [&text, &inputs::random(part, 2), &vec![0; part], &numbers[..part], &text[..2 * part]].concat()
}

/// Runs `test` under each instruction set. The other tests may meet any set meanwhile.
fn under_each_isa(mut test: impl FnMut()) {
    static ALONE: Mutex<()> = Mutex::new(());
    let _alone = ALONE.lock().unwrap_or_else(PoisonError::into_inner);
    let before = Isa::active();
    for isa in Isa::available() {
        Isa::set_cap(isa);
        test();
    }
    Isa::set_cap(before);
}

/// Repeats `call` with `room` bytes while it needs more, and returns its output.
fn drain(room: usize, mut call: impl FnMut(&mut [u8]) -> Progress) -> Vec<u8> {
    let mut room = vec![0; room];
    let mut out = Vec::new();
    loop {
        let progress = call(&mut room);
        out.extend(&room[..progress.produced]);
        if progress.status.unwrap() != Status::NeedsOutput {
            return out;
        }
    }
}

/// All that `coder` makes of `input`, with more to come.
fn feed(coder: &mut dyn Incremental, mut input: &[u8]) -> Vec<u8> {
    drain(1000, |room| {
        let progress = coder.process(input, room);
        input = &input[progress.consumed..];
        progress
    })
}

/// The output, and the bytes consumed or the error.
type Outcome = (Vec<u8>, Result<usize, Error>);

/// Resets `decoder` and gives it `pieces`, with `room` bytes for each call.
fn in_pieces<'a>(
    decoder: &mut Decoder,
    pieces: impl IntoIterator<Item = &'a [u8]>,
    room: usize,
) -> Outcome {
    let mut pieces = pieces.into_iter();
    let mut piece = pieces.next();
    let mut room = vec![0xa5; room];
    let mut out = Vec::new();
    let mut consumed = 0;
    decoder.reset();
    loop {
        let progress = match piece {
            Some(piece) => decoder.process(piece, &mut room),
            None => decoder.finish(&mut room),
        };
        consumed += progress.consumed;
        out.extend(&room[..progress.produced]);
        match progress.status {
            Ok(Status::NeedsInput) => piece = pieces.next(),
            Ok(Status::NeedsOutput) => piece = piece.map(|piece| &piece[progress.consumed..]),
            status => return (out, status.map(|_| consumed)),
        }
    }
}

/// What the incremental decoder makes of `stream`, which must not depend on the pieces.
fn decode_incrementally(name: &str, settings: &Deflate, stream: &[u8]) -> Outcome {
    let mut decoder = Decoder::new(settings.clone());
    let outcome = in_pieces(&mut decoder, [stream], 1 << 17);
    let small = 1 + outcome.0.len() / 2000;
    for (piece, room) in [(small, 1 << 12), (usize::MAX, small), (97, 331)] {
        let cut = in_pieces(&mut decoder, stream.chunks(piece), room);
        assert_eq!(cut.1, outcome.1, "{name}: pieces of {piece} into {room}");
        assert!(cut.0 == outcome.0, "{name}: pieces of {piece} into {room} give other bytes");
    }
    outcome
}

/// Every way to decode gives `original`, and the incremental decoder leaves what follows.
fn assert_we_read(name: &str, settings: &Deflate, stream: &[u8], original: &[u8]) {
    let mut codec = settings.clone();
    let whole = codec.decode_to_vec(stream, usize::MAX);
    assert!(whole.unwrap_or_else(|error| panic!("{name}: {error}")) == original, "{name}");
    for spare in [0, PLENTY] {
        let mut out = vec![0xa5; original.len() + spare];
        assert_eq!(codec.decode_into(stream, &mut out), Ok(original.len()), "{name}");
        assert!(out.starts_with(original), "{name}: a slice with {spare} bytes to spare");
    }
    let followed = [stream, &[0xff; PLENTY]].concat();
    let (out, end) = decode_incrementally(name, settings, &followed);
    assert_eq!(end, Ok(stream.len()), "{name}");
    assert!(out == original, "{name}: the incremental decoder");
}

fn assert_zlib_reads(name: &str, zlib: Zlib, stream: &[u8], original: &[u8]) {
    let (out, verdict) = zlib.inflate(stream);
    assert_eq!(verdict, Verdict::Ends(stream.len()), "{name}: zlib");
    assert!(out == original, "{name}: zlib gives other bytes");
}

/// The stream of `codec`, once zlib and `codec` have restored `original` from it.
fn round_trip(name: &str, codec: &mut Deflate, zlib: Zlib, original: &[u8]) -> Vec<u8> {
    let stream = codec.encode_to_vec(original).unwrap();
    assert_zlib_reads(name, zlib, &stream, original);
    let mut out = vec![0xa5; original.len()];
    assert_eq!(codec.decode_into(&stream, &mut out), Ok(original.len()), "{name}");
    assert!(out == original, "{name}");
    stream
}

/// Streams for an odd block to follow: at the start, early, where the output passes the window's
/// size, and late, where no distance can be too far. They end at different bits of a byte.
fn beginnings() -> Vec<Builder> {
    let begin = |(index, len): (usize, usize)| {
        let mut builder = Builder::default();
        if len > 0 {
            // A literal above 143 takes nine bits.
            builder.stored(&inputs::random(len - index, 4));
            builder.fixed().literals(&vec![200; index]).end();
        }
        builder
    };
    [0, 300, WINDOW - 3, WINDOW + PLENTY].into_iter().enumerate().map(begin).collect()
}

#[test]
fn a_decoder_keeps_under_128_kib_beside_a_dictionary_or_header_fields() {
    let original = mixed(200_000);
    let dictionary = inputs::text(100_000, 5);
    let mut longest = deflate::GzipHeader::default();
    longest.name = Some(vec![b'n'; 100_000]);
    longest.comment = Some(vec![b'c'; 100_000]);
    longest.extra = Some(vec![b'x'; 65_535]);
    let with_dictionary = ours(Wrapper::Zlib, 1).with_dictionary(&dictionary);
    let with_header = ours(Wrapper::Gzip, 1).with_header(longest).unwrap();
    let cases = [
        (ours(Wrapper::Raw, 1), Wrapper::Raw, &[][..], 0),
        (with_dictionary, Wrapper::Zlib, &dictionary, WINDOW),
        (with_header, Wrapper::Gzip, &[], 65_535 + 2 * 4096),
    ];
    for (mut codec, wrapper, dictionary, beside) in cases {
        let stream = codec.encode_to_vec(&original).unwrap();
        let mut out = vec![0; original.len()];
        let heap = allocation_counter::measure(|| {
            let mut decoder = Decoder::new(ours(wrapper, 9).with_dictionary(dictionary));
            let mut len = 0;
            for piece in stream.chunks(1000) {
                len += decoder.process(piece, &mut out[len..]).produced;
            }
            assert_eq!(decoder.finish(&mut []).status, Ok(Status::Done));
        });
        assert!(out == original);
        let state = heap.bytes_max as usize + size_of::<Decoder>() - beside;
        assert!((WINDOW..128 << 10).contains(&state), "{wrapper:?}: {state} bytes");
    }
}
