//! The incremental coders of the LZW dialects, cut anywhere, agree with the codec.
//!
//! The first byte chooses the dialect and the strictness, and the second the cuts. The rest is
//! decoded as a stream, and also encoded.

use codec_testkit::{in_random_pieces, inputs};
use lzw::{
    Codec,
    dialect::{Coder, Decoder, Dialect, Encoder},
};

const LIMIT: usize = 1 << 18;
const DIALECTS: u8 = 8;

fn dialect(choice: u8) -> Dialect {
    match choice % DIALECTS {
        0 => Dialect::gif(1),
        1 => Dialect::gif(2),
        2 => Dialect::gif(8),
        3 => Ok(Dialect::tiff()),
        4 => Ok(Dialect::pdf(true)),
        5 => Ok(Dialect::pdf(false)),
        6 => Dialect::compress(10),
        _ => Dialect::compress(16),
    }
    .expect("valid settings")
}

pub(crate) fn run(data: &[u8]) {
    let [choice, cuts, bytes @ ..] = data else { return };
    let dialect = dialect(*choice);
    let strict = choice & DIALECTS != 0;
    let seed = u64::from(*cuts);
    let mut coder = Coder::new(dialect).with_strict(strict);

    let (stream, ending) = in_random_pieces(&mut Encoder::new(dialect), bytes, usize::MAX, seed);
    assert!(ending.map(|_| stream) == coder.encode_to_vec(bytes), "the encoders differ");

    let mut decoder = Decoder::new(dialect).with_strict(strict);
    let (kept, ending) = in_random_pieces(&mut decoder, bytes, LIMIT, seed);
    if kept.len() >= LIMIT {
        return;
    }
    let again = in_random_pieces(&mut decoder, bytes, LIMIT, !seed);
    assert!(again.0 == kept && again.1 == ending, "the cuts change the result");

    // Only a whole buffer can be tried in both of TIFF's bit orders.
    if ending.is_err() && dialect == Dialect::tiff() && bytes.first() == Some(&0) {
        return;
    }
    let used = &bytes[..ending.clone().unwrap_or(bytes.len())];
    let mut out = vec![0; kept.len() + 1];
    let whole = coder.decode_into(used, &mut out).map(|len| &out[..len]);
    let kind = |error: lzw::Error| error.kind();
    assert!(whole.map_err(kind) == ending.map(|_| &kept[..]).map_err(kind), "the decoders differ");
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let text = inputs::text(1500, 1);
    let bits: Vec<u8> = text.iter().map(|byte| byte & 1).collect();
    let seed = |choice: u8| {
        let mut coder = Coder::new(dialect(choice));
        let stream = coder.encode_to_vec(&text).or_else(|_| coder.encode_to_vec(&bits));
        [vec![choice, choice], stream.expect("bits fit any root size")].concat()
    };
    (0..2 * DIALECTS).map(seed).collect()
}
