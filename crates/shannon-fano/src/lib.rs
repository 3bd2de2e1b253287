//! Shannon's code and Fano's, the two prefix codes that came before Huffman's.
//!
//! ```
//! use shannon_fano::{Codec, Shannon};
//!
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let fano = shannon_fano::compress(text.as_bytes());
//! assert_eq!(shannon_fano::decompress(&fano, text.len())?, text.as_bytes());
//!
//! let shannon = Shannon::new().encode_to_vec(text.as_bytes())?;
//! assert!(fano.len() < shannon.len());
//! # Ok::<(), shannon_fano::Error>(())
//! ```
//!
//! Both codecs take characters or words as their [`Symbols`], and work under `Reader` and `Writer`.
//! [`shannon`] and [`fano`] have codes over your own symbols, and trained tables. A [`CodeTable`] runs
//! such a code at table speed.
//! [`textbook`] has both methods on one page, with a map of the source.
//!
//! # When to choose them
//! To teach or to compare. Neither is ever shorter than the code of `static-huffman`, which runs on
//! the same block coder. Fano's comes close; Shannon's wastes about half a bit a symbol.
//!
//! # Limits
//! The codecs give each 128 KiB a code of its own, run in linear time and keep up to 200 KiB of
//! scratch space. They store the method's code lengths and use canonical codewords of those lengths;
//! [`shannon::code`] and [`fano::code`] give the textbook codewords, in O(n log n) for n symbols. A
//! stream has no checksum: damage may decode to wrong bytes, though never to more than `limit`.
//!
//! C. E. Shannon, "A Mathematical Theory of Communication", 1948; R. M. Fano, "The Transmission of
//! Information", 1949.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod explain;
pub mod fano;
mod limit;
pub mod shannon;

#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
use entropy_core::prefix::BlockCoder;
pub use entropy_core::{
    Frequencies, bitstream_io,
    prefix::{
        CodeTable, Codeword, LSB_FIRST, MSB_FIRST, Padding, PrefixCode, Symbols, TableSymbol,
        Trained,
    },
    words::{WordReader, WordWriter},
};

/// The [`Codec`] with Shannon's code lengths.
///
/// It is a [`BlockCoder`], with these methods:
///
/// | Method | What it does |
/// | --- | --- |
/// | [`new()`](BlockCoder::new) | a codec of bytes |
/// | [`with_symbols(symbols)`](BlockCoder::with_symbols) | codes characters or words instead: see [`Symbols`] |
/// | [`from_settings(settings)`](BlockCoder::from_settings) | the codec that a spec asks for, with the [`OPTIONS`](BlockCoder::OPTIONS) |
/// | [`from_construction(construction)`](BlockCoder::from_construction) | a codec of bytes, from a value of its construction |
/// | [`encode(input, out)`](Codec::encode), [`encode_to_vec(input)`](Codec::encode_to_vec) | compresses, onto the end of `out` or into a new vector |
/// | [`decode(input, limit, out)`](Codec::decode), [`decode_to_vec(input, limit)`](Codec::decode_to_vec) | restores at most `limit` bytes |
/// | [`decode_within(input, limit, budget, out)`](Codec::decode_within) | the same, within a [`Budget`] of memory |
/// | [`encode_parts(…)`](Codec::encode_parts) | compresses as a stage of a pipeline, with a code for each part |
///
/// The last four rows need [`Codec`] in scope.
///
/// ```
/// use shannon_fano::{Codec, Shannon, Symbols};
///
/// let text = "to be or not to be ".repeat(100);
/// let mut codec = Shannon::new().with_symbols(Symbols::Words);
/// let packed = codec.encode_to_vec(text.as_bytes())?;
/// assert_eq!(codec.decode_to_vec(&packed, text.len())?, text.as_bytes());
/// # Ok::<(), shannon_fano::Error>(())
/// ```
pub type Shannon = BlockCoder<shannon::ShannonLengths>;

/// The [`Codec`] with Fano's code lengths, which most books call Shannon-Fano coding.
///
/// It is a [`BlockCoder`], with these methods:
///
/// | Method | What it does |
/// | --- | --- |
/// | [`new()`](BlockCoder::new) | a codec of bytes |
/// | [`with_symbols(symbols)`](BlockCoder::with_symbols) | codes characters or words instead: see [`Symbols`] |
/// | [`from_settings(settings)`](BlockCoder::from_settings) | the codec that a spec asks for, with the [`OPTIONS`](BlockCoder::OPTIONS) |
/// | [`from_construction(construction)`](BlockCoder::from_construction) | a codec of bytes, from a value of its construction |
/// | [`encode(input, out)`](Codec::encode), [`encode_to_vec(input)`](Codec::encode_to_vec) | compresses, onto the end of `out` or into a new vector |
/// | [`decode(input, limit, out)`](Codec::decode), [`decode_to_vec(input, limit)`](Codec::decode_to_vec) | restores at most `limit` bytes |
/// | [`decode_within(input, limit, budget, out)`](Codec::decode_within) | the same, within a [`Budget`] of memory |
/// | [`encode_parts(…)`](Codec::encode_parts) | compresses as a stage of a pipeline, with a code for each part |
///
/// The last four rows need [`Codec`] in scope.
///
/// ```
/// use shannon_fano::{Codec, Fano, Symbols};
///
/// let text = "to be or not to be ".repeat(100);
/// let mut codec = Fano::new().with_symbols(Symbols::Words);
/// let packed = codec.encode_to_vec(text.as_bytes())?;
/// assert_eq!(codec.decode_to_vec(&packed, text.len())?, text.as_bytes());
/// # Ok::<(), shannon_fano::Error>(())
/// ```
#[doc(alias = "Shannon-Fano")]
pub type Fano = BlockCoder<fano::FanoLengths>;

/// The registry entries `shannon` and `fano`.
pub const ALGORITHMS: &[Algorithm] = &[
    Algorithm::new("shannon", "a prefix code with lengths of -log2 p, rounded up", |settings| {
        Ok(Box::new(Shannon::from_settings(settings)?))
    })
    .with_options(Shannon::OPTIONS)
    .with_explainer(explain::shannon, &[]),
    Algorithm::new(
        "fano",
        "a prefix code made by halving the weight again and again",
        |settings| Ok(Box::new(Fano::from_settings(settings)?)),
    )
    .with_options(Fano::OPTIONS)
    .with_explainer(explain::fano, &[]),
];

/// Compresses `input` with Fano's method.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Fano::new(), input)
}

/// Restores the output of either method; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Fano::new().decode_to_vec(input, limit)
}
