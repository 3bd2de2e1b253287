//! zlib restores what the DEFLATE encoder writes, under any settings, pieces and flushes.
//!
//! An input is a byte each for the wrapper, the level, the window, the instruction set, the share of
//! the dictionary, the count of flushes, the cuts and the [`Lead`], two for the lead's length, and a
//! body. The lead and the body are the dictionary and then the original.

use std::sync::LazyLock;

use codec_core::Isa;
use codec_testkit::{in_random_pieces, inputs};
use deflate::{Codec, Deflate, Encoder, Flush, Incremental, Progress, Status, Wrapper};
use fastrand::Rng;

use crate::{
    inflate::{ISAS, WRAPPERS},
    samples::pick,
    zlib::{Verdict, Zlib},
};

/// What the encoder codes at a time.
const CHUNK: usize = 4 * 65_535;
const MAX_LEAD: usize = u16::MAX as usize;

/// What comes before the body, so that a short input makes a long original.
#[derive(Clone, Copy)]
enum Lead {
    None,
    /// The body, again and again.
    Repeats,
    Text,
    Noise,
    /// Zeros, which are quick to code, up to the end of the first chunk. The length says how much of
    /// the body lies before that.
    Chunk,
}

const LEADS: [Lead; 5] = [Lead::None, Lead::Repeats, Lead::Text, Lead::Noise, Lead::Chunk];

impl Lead {
    fn bytes(self, len: usize, body: &[u8]) -> Vec<u8> {
        static TEXT: LazyLock<Vec<u8>> = LazyLock::new(|| inputs::text(MAX_LEAD, 1));
        match self {
            Self::None => Vec::new(),
            Self::Repeats => body.iter().copied().cycle().take(len).collect(),
            Self::Text => TEXT[..len].to_vec(),
            Self::Noise => inputs::random(len, 2),
            Self::Chunk => vec![0; CHUNK - len % (body.len() + 1)],
        }
    }
}

pub(crate) fn run(data: &[u8]) {
    let Some((&head, body)) = data.split_first_chunk() else { return };
    let [wrapper, level, window, isa, share, flushes, cuts, lead, len @ ..]: [u8; 10] = head;
    let wrapper = pick(&WRAPPERS, wrapper);
    let window = 15 - window % 8;
    let bytes = [&pick(&LEADS, lead).bytes(u16::from_le_bytes(len).into(), body), body].concat();
    let share = if wrapper == Wrapper::Gzip { 0 } else { usize::from(share) };
    let (dictionary, original) = bytes.split_at(bytes.len() * share / 255);
    let zlib = Zlib { window, dictionary, ..Zlib::new(wrapper) };

    Isa::set_cap(pick(&ISAS, isa));
    let codec = Deflate::new().with_wrapper(wrapper).with_dictionary(dictionary);
    let codec = codec.with_level(1 + level % 9).and_then(|codec| codec.with_window(window));
    let mut codec = codec.expect("the settings are valid");
    let mut encoder = Encoder::new(codec.clone());
    let stream = if flushes % 8 > 0 {
        flushed(&mut encoder, zlib, original, flushes % 8, cuts.into())
    } else {
        let stream = codec.encode_to_vec(original).expect("any input will do");
        Isa::set_cap(Isa::Portable);
        let cut = in_random_pieces(&mut encoder, original, stream.len(), cuts.into());
        assert!(cut.1 == Ok(original.len()) && cut.0 == stream, "the encoders differ");
        // An empty original needs a block too, and gzip's 18 bytes are the longest wrapper.
        let blocks = original.len().div_ceil(65_535).max(1);
        let wrapping = if wrapper == Wrapper::Raw { 0 } else { 18 };
        assert!(stream.len() <= original.len() + 5 * blocks + wrapping, "worse than stored");
        stream
    };

    // Only pieces of one byte hold a stream to its window exactly, and they are slow.
    let piece = if window == 15 { 1 << 14 } else { 1 + original.len() / 4096 };
    let (restored, verdict) = zlib.inflate_by(piece, &stream, original.len());
    assert_eq!(verdict, Verdict::Ends(stream.len()));
    assert!(restored == original, "zlib gives other bytes");
    assert!(codec.decode_to_vec(&stream, original.len()) == Ok(restored), "we give other bytes");
}

/// The stream of `original` with `count` flushes. zlib must give all the input so far at each, and
/// must be able to start at a full one.
fn flushed(encoder: &mut Encoder, zlib: Zlib, original: &[u8], count: u8, cuts: u64) -> Vec<u8> {
    let mut rng = Rng::with_seed(cuts);
    let mut room = vec![0; 1 << rng.u32(..12)];
    let mut stream = Vec::new();
    let mut ends: Vec<usize> = (0..count).map(|_| rng.usize(..=original.len())).collect();
    ends.sort_unstable();

    let mut taken = 0;
    // The last place where decoding can start, in the stream and in the original.
    let mut start = (0, 0);
    let mut reader = zlib;
    for end in ends {
        feed(encoder, &original[taken..end], &mut room, &mut stream);
        taken = end;
        let flush = if rng.bool() { Flush::Sync } else { Flush::Full };
        drain(&mut room, &mut stream, |room| encoder.flush(flush, room));
        assert!(stream.ends_with(&[0, 0, 0xff, 0xff]), "a flush ends in an empty stored block");
        let (out, verdict) = reader.inflate(&stream[start.0..]);
        assert_eq!(verdict, Verdict::NeedsInput);
        assert!(out == original[start.1..end], "a flush must deliver everything");
        if flush == Flush::Full {
            start = (stream.len(), end);
            reader = Zlib::new(Wrapper::Raw);
        }
    }
    feed(encoder, &original[taken..], &mut room, &mut stream);
    drain(&mut room, &mut stream, |room| encoder.finish(room));
    stream
}

fn feed(encoder: &mut Encoder, mut input: &[u8], room: &mut [u8], stream: &mut Vec<u8>) {
    drain(room, stream, |room| {
        let progress = encoder.process(input, room);
        input = &input[progress.consumed..];
        progress
    });
}

/// Repeats `call` while it needs more room.
fn drain(room: &mut [u8], stream: &mut Vec<u8>, mut call: impl FnMut(&mut [u8]) -> Progress) {
    loop {
        let progress = call(room);
        stream.extend(&room[..progress.produced]);
        if progress.status.expect("any input will do") != Status::NeedsOutput {
            return;
        }
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let bodies = [
        b"abracadabra".to_vec(),
        inputs::text(1500, 3),
        inputs::fibonacci(16, 4),
        inputs::markov(1000, 2, 5),
        [vec![0; 300], inputs::random(300, 6), b"abc".repeat(100)].concat(),
    ];
    let seed = |turn: u8| {
        let window = if turn.is_multiple_of(2) { 0 } else { turn / 2 };
        let share = pick(&[0, 0, 0, 100], turn);
        let flushes = pick(&[0, 0, 1, 0, 3, 0, 7], turn);
        // A lead is slow to code, so only the last few have one.
        let lead = turn.saturating_sub(36);
        let head = [turn / 9, turn, window, turn / 2, share, flushes, turn, lead, turn, 2 * turn];
        [&head[..], &bodies[usize::from(turn) % bodies.len()]].concat()
    };
    (0..45).map(seed).collect()
}
