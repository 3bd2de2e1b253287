//! The other ways to decode an LZW dialect agree with the codec.

use std::io::Read;

use lzw::dialect::{Coder, Dialect, Reader};
use nen::{Codec, Error, ErrorKind};

fn dialect(spec: &str) -> Option<Dialect> {
    match spec.strip_prefix("lzw:dialect=")? {
        "gif" => Dialect::gif(8).ok(),
        "gif,root=2" => Dialect::gif(2).ok(),
        "tiff" => Some(Dialect::tiff()),
        "pdf" => Some(Dialect::pdf(true)),
        "compress" | "compress,bits=10" => Dialect::compress(16).ok(),
        _ => None,
    }
}

/// `outcome` is what the codec of `spec` has made of `stream` under `limit`.
pub(crate) fn check(spec: &str, stream: &[u8], limit: usize, outcome: &Result<Vec<u8>, Error>) {
    let Some(dialect) = dialect(spec) else { return };
    let len = outcome.as_ref().map_or(limit, Vec::len);
    let mut slice = vec![0; limit];
    let filled = Coder::new(dialect).decode_into(stream, &mut slice);
    assert!(filled.map(|len| slice[..len].to_vec()) == *outcome, "decode_into differs");
    let mut exact = Vec::new();
    let mut streamed = Vec::new();
    let is_exact = Coder::new(dialect).decode_exact(stream, len, &mut exact).is_ok();
    assert_eq!(exact.len(), if is_exact { len } else { 0 });
    let is_streamed =
        Reader::new(stream, dialect).take(len as u64).read_to_end(&mut streamed).is_ok();
    // Only a whole buffer can be tried in both of TIFF's bit orders.
    let is_ambiguous = dialect == Dialect::tiff() && stream.first() == Some(&0);
    if let (Ok(original), false) = (outcome, is_ambiguous) {
        assert!(is_exact && exact == *original, "decode_exact differs");
        assert!(is_streamed && streamed == *original, "the reader differs");
    }
    // Where the limit has played no part, a reader that knows no length ends in the same way.
    let is_unlimited = match outcome {
        Ok(original) => original.len() < limit,
        Err(error) => error.kind() != ErrorKind::LimitExceeded,
    };
    if is_unlimited && !is_ambiguous {
        let mut whole = Vec::new();
        let ending = Reader::new(stream, dialect).read_to_end(&mut whole).map_err(Error::from);
        assert!(ending.map(|_| whole) == *outcome, "the reader ends differently");
    }
}
