//! The DEFLATE decoders agree with zlib on what is valid, on the output, also of a stream that is
//! not, and on the bytes consumed.
//!
//! An input is a byte each for the wrapper, the dictionary, the frame, the instruction set and the
//! cuts, and a body. With no frame the body is the stream. With one it is blocks: the target puts a
//! header and stored bytes before them, and the right trailer after.

use std::{io::Read, sync::LazyLock};

use codec_core::Isa;
use codec_testkit::{in_random_pieces, inputs};
use deflate::{
    Codec, Decoder, Deflate, Error, ErrorKind, GzipHeader, Incremental, Reader, Status, Wrapper,
};
use fastrand::Rng;

use crate::{
    builder::{Builder, WINDOW},
    samples::pick,
    zlib::{self, Verdict, Zlib},
};

/// More than the incremental decoder's buffer, so that its window slides.
const LIMIT: usize = 1 << 18;

pub(crate) const WRAPPERS: [Wrapper; 3] = [Wrapper::Raw, Wrapper::Zlib, Wrapper::Gzip];
pub(crate) const ISAS: [Isa; 3] = [Isa::Avx512, Isa::Avx2, Isa::Portable];
const DICTIONARY_LENS: [usize; 4] = [0, 0, 300, WINDOW];

/// The stored bytes before the body. The decoder has one loop for the first 32 KiB of output and
/// another for the rest, and it slides its window at 96 KiB.
const FRAMES: [Option<usize>; 5] =
    [None, Some(0), Some(WINDOW - 100), Some(WINDOW), Some(3 * WINDOW - 100)];

static NOISE: LazyLock<Vec<u8>> = LazyLock::new(|| inputs::random(3 * WINDOW, 1));

pub(crate) fn run(data: &[u8]) {
    let Some((&[wrapper, dictionary, frame, isa, cuts], body)) = data.split_first_chunk() else {
        return;
    };
    Isa::set_cap(pick(&ISAS, isa));
    let zlib = peer(wrapper, dictionary);
    let stream = pick(&FRAMES, frame).map_or_else(|| body.to_vec(), |len| framed(zlib, len, body));
    // With no spare capacity, a sanitizer sees a read past the end.
    let stream = stream.into_boxed_slice();
    let codec = Deflate::new().with_wrapper(zlib.wrapper).with_dictionary(zlib.dictionary);
    check_pieces(zlib, &codec, &stream, stream.len() - body.len(), cuts);
    check_whole(zlib, codec, &stream);
}

fn peer(wrapper: u8, dictionary: u8) -> Zlib<'static> {
    let wrapper = pick(&WRAPPERS, wrapper);
    let len = if wrapper == Wrapper::Gzip { 0 } else { pick(&DICTIONARY_LENS, dictionary) };
    Zlib { dictionary: &NOISE[..len], ..Zlib::new(wrapper) }
}

fn framed(zlib: Zlib, stored_len: usize, body: &[u8]) -> Vec<u8> {
    let mut built = Builder::default();
    for block in NOISE[..stored_len].chunks(65_535) {
        built.stored(block);
    }
    let blocks = [&built.stream, body].concat();
    let header = match (zlib.wrapper, zlib.dictionary) {
        (Wrapper::Zlib, [_, ..]) => {
            [&[0x78, 0xbb][..], &zlib::adler32(zlib.dictionary).to_be_bytes()].concat()
        }
        _ => zlib::header(zlib.wrapper).to_vec(),
    };
    match inflate(Zlib { wrapper: Wrapper::Raw, ..zlib }, &blocks) {
        (original, Verdict::Ends(len)) => {
            let trailer = zlib::trailer(zlib.wrapper, &original);
            [&header, &blocks[..len], &trailer, &blocks[len..]].concat()
        }
        _ => [header, blocks].concat(),
    }
}

fn inflate(zlib: Zlib, stream: &[u8]) -> (Vec<u8>, Verdict) {
    zlib.inflate_by(1 << 14, stream, LIMIT)
}

/// Gives `decoder` the first `lead` bytes at once, and then pieces of `piece_len`. On a long output
/// that is far quicker than random pieces, which may be of one byte throughout.
fn in_even_pieces(
    decoder: &mut Decoder,
    stream: &[u8],
    lead: usize,
    piece_len: usize,
) -> (Vec<u8>, Result<usize, Error>) {
    let mut room = vec![0; 1 << 14];
    let mut out = Vec::new();
    let mut taken = 0;
    while out.len() <= LIMIT {
        let progress = match &stream[taken..stream.len().min(taken.max(lead) + piece_len)] {
            [] => decoder.finish(&mut room),
            piece => decoder.process(piece, &mut room),
        };
        taken += progress.consumed;
        out.extend(&room[..progress.produced]);
        if !matches!(progress.status, Ok(Status::NeedsInput | Status::NeedsOutput)) {
            return (out, progress.status.map(|_| taken));
        }
    }
    (out, Err(Error::limit_exceeded(LIMIT)))
}

fn check_pieces(zlib: Zlib, codec: &Deflate, stream: &[u8], frame_len: usize, cuts: u8) {
    let (expected, verdict) = inflate(zlib, stream);
    let mut decoder = Decoder::new(codec.clone());
    let (out, end) = if expected.len() < 2000 {
        in_random_pieces(&mut decoder, stream, LIMIT, cuts.into())
    } else {
        // The frame's trailer, of up to 8 bytes, comes after the body.
        in_even_pieces(&mut decoder, stream, frame_len.saturating_sub(8), 1 + usize::from(cuts))
    };
    let end = end.map_err(|error| error.kind());
    let is_alike = match verdict {
        Verdict::OverLimit => return assert!(out.get(..LIMIT) == Some(&expected[..LIMIT])),
        Verdict::Ends(len) => end == Ok(len),
        Verdict::NeedsDictionary => end == Err(ErrorKind::WrongModel),
        Verdict::Refused(_) => matches!(end, Err(ErrorKind::Corrupt | ErrorKind::Unsupported)),
        // We see some defects a few bytes before zlib does.
        Verdict::NeedsInput => end.is_err(),
    };
    assert!(is_alike, "{end:?}, and zlib's verdict is {verdict:?}");
    assert!(out == expected, "{} bytes that differ from zlib's {}", out.len(), expected.len());
}

/// What zlib makes of all of `file`: one stream, or gzip's members and then zeros.
fn inflate_whole(zlib: Zlib, mut file: &[u8]) -> Option<Vec<u8>> {
    let mut original = Vec::new();
    loop {
        let (out, Verdict::Ends(len)) = inflate(zlib, file) else { return None };
        original.extend(out);
        file = &file[len..];
        if original.len() > LIMIT || (zlib.wrapper != Wrapper::Gzip && !file.is_empty()) {
            return None;
        } else if file.iter().all(|&byte| byte == 0) {
            return Some(original);
        }
    }
}

fn check_whole(zlib: Zlib, mut codec: Deflate, file: &[u8]) {
    let expected = inflate_whole(zlib, file);
    let whole = codec.decode_to_vec(file, LIMIT);
    assert!(whole.as_ref().ok() == expected.as_ref(), "the codec: {:?}", whole.err());

    if zlib.wrapper == Wrapper::Gzip {
        let mut out = Vec::new();
        let read = Reader::new(file, codec.clone()).take(LIMIT as u64 + 1).read_to_end(&mut out);
        assert!(read.is_ok_and(|len| len <= LIMIT).then_some(out) == expected, "the reader");
    }

    // Slices that end where the output does, and before.
    let (kept, _) = inflate(zlib, file);
    let len = expected.as_ref().map_or(kept.len().min(LIMIT), Vec::len);
    let mut out = vec![0xa5; len];
    let filled = codec.decode_into(file, &mut out);
    assert!(filled.ok().map(|len| &out[..len]) == expected.as_deref(), "an exact slice");
    if let Some(short) = len.checked_sub(1 + file.len() % 70) {
        let error = codec.decode_into(file, &mut vec![0; short]).expect_err("a short slice");
        assert!(expected.is_none() || error.kind() == ErrorKind::LimitExceeded, "{error}");
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let mut seeds = Vec::new();
    let mut add = |wrapper: u8, dictionary: u8, frame: u8, body: &[u8]| {
        let turn = seeds.len() as u8;
        seeds.push([&[wrapper, dictionary, frame, turn / 2, turn], body].concat());
    };
    let original =
        [&inputs::text(700, 1), &NOISE[200..300], &[0; 600], &b"abc".repeat(30)].concat();
    for wrapper in 0..3 {
        for (level, dictionary) in [(0, 0), (1, 2), (9, 0)] {
            let zlib = Zlib { level, ..peer(wrapper, dictionary) };
            add(wrapper, dictionary, 0, &zlib.deflate(&original));
        }
        add(wrapper, 0, 0, &peer(wrapper, 0).deflate(b"abracadabra").repeat(2));
    }

    let mut header = GzipHeader::default();
    header.name = Some(b"name".to_vec());
    header.comment = Some(b"comment".to_vec());
    header.extra = Some(b"BC\x02\0\x1b\0".to_vec());
    for has_crc in [false, true] {
        header.has_crc = has_crc;
        let mut codec = Deflate::new().with_header(header.clone()).expect("the fields are valid");
        add(2, 0, 0, &[codec.encode_to_vec(b"text").expect("any input"), vec![0; 3]].concat());
    }

    let mut rng = Rng::with_seed(1);
    for turn in 0..24 {
        let frame = 1 + turn % 4;
        let mut built = Builder::default();
        built.original.resize(pick(&FRAMES, frame).unwrap_or(0), 0);
        built.fixed().literals(&original[..40]).copy(258, 1).copy(40, 9).end();
        if turn >= 4 {
            built.random_block(200, &mut rng).stored(b"stored");
        }
        add(turn % 3, turn / 6, frame, &built.finish().stream);
    }
    seeds
}
