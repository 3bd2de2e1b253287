//! PDF streams that have no end code, and whose length is not known.

use codec_testkit::inputs;
use lzw::{
    Codec, ErrorKind,
    dialect::{Coder, Dialect},
};

use crate::{decode_whole, qpdf};

const STREAM: &[u8] = include_bytes!("files/lzw_no_end.lzw");
const ORIGINAL: &[u8] = include_bytes!("files/lzw_no_end.raw");

#[test]
fn the_stream_decodes_whole_and_a_strict_coder_names_the_defect() {
    assert_eq!(decode_whole(Dialect::pdf(true), STREAM).unwrap(), ORIGINAL);
    for (settings, outcome) in [
        ("dialect=pdf", Ok(ORIGINAL.to_vec())),
        ("dialect=pdf,strict=on", Err("corrupt data: no end code".to_owned())),
    ] {
        let mut codec = lzw::ALGORITHMS[0].build(settings).unwrap().codec;
        for limit in [ORIGINAL.len(), 1 << 20, usize::MAX] {
            assert_eq!(codec.decode_to_vec(STREAM, limit).map_err(|it| it.to_string()), outcome);
        }
    }
}

#[test]
fn a_limit_below_the_length_is_exceeded_and_cuts_nothing() {
    let mut coder = Coder::new(Dialect::pdf(true));
    for limit in 0..ORIGINAL.len() {
        let refusal = coder.decode_to_vec(STREAM, limit).map_err(|error| error.kind());
        assert_eq!(refusal, Err(ErrorKind::LimitExceeded), "{limit}");
    }
    let refusal = coder.decode_exact(STREAM, ORIGINAL.len() + 1, &mut Vec::new());
    assert_eq!(refusal.unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
fn filler_after_the_expected_length_is_left_out() {
    for filler in [&b"\n"[..], b"\r\n", &[0], &[0; 30]] {
        let stream = [STREAM, filler].concat();
        let decoded = Coder::new(Dialect::pdf(true)).decode_to_vec(&stream, ORIGINAL.len());
        assert_eq!(decoded.unwrap(), ORIGINAL);
    }
}

#[test]
fn a_stream_may_stop_at_any_byte_but_for_a_strict_coder_and_for_tiff() {
    let text = inputs::text(1500, 1);
    for early_change in [true, false] {
        let dialect = Dialect::pdf(early_change);
        let mut strict = Coder::new(dialect).with_strict(true);
        let stream = strict.encode_to_vec(&text).unwrap();
        assert_eq!(decode_whole(dialect, &[]).unwrap(), []);
        for len in 2..stream.len() {
            let cut = &stream[..len];
            assert!(text.starts_with(&decode_whole(dialect, cut).unwrap()));
            let refusal = strict.decode_to_vec(cut, usize::MAX).unwrap_err();
            assert!(refusal.to_string().contains("end code"), "{len}: {refusal}");
        }
    }
    assert_eq!(decode_whole(Dialect::tiff(), STREAM).unwrap_err().kind(), ErrorKind::Truncated);
}

#[test]
#[ignore = "needs qpdf"]
fn qpdf_gives_the_same_bytes_wherever_the_stream_stops() {
    let dialect = Dialect::pdf(true);
    let long = Coder::new(dialect).encode_to_vec(&inputs::text(30_000, 2)).unwrap();
    let cuts = (0..4).chain((4..long.len()).step_by(331)).map(|len| long[..len].to_vec());
    let tails = [&b""[..], b"\n", b"\r\n", &[0; 2]].map(|tail| [STREAM, tail].concat());
    for stream in cuts.chain(tails) {
        assert!(decode_whole(dialect, &stream).unwrap() == qpdf(&stream).unwrap());
    }
}
