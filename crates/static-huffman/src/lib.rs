//! Huffman coding: the shortest prefix code for known frequencies.
//!
//! ```
//! let text = "abracadabra, abracadabra! ".repeat(100);
//! let packed = static_huffman::compress(text.as_bytes());
//! assert!(packed.len() < text.len() / 2);
//! assert_eq!(static_huffman::decompress(&packed, text.len())?, text.as_bytes());
//! # Ok::<(), static_huffman::Error>(())
//! ```
//!
//! | For | Take |
//! | --- | --- |
//! | characters or words as the symbols | [`Huffman`] with [`Symbols`] |
//! | a stream | `Reader` and `Writer`, with `std` |
//! | your own symbols, in your own bit stream | [`code`] or [`limited_code`], and [`PrefixCode`] |
//! | a format's own code (HPACK, JPEG, DEFLATE), or your own symbols in bulk | [`CodeTable`], and [`limited_lengths`] |
//! | messages too short to carry a table | [`train`] |
//! [`textbook`] has the algorithm on one page, with a map of the source.
//!
//! # When to choose it
//! It is the fastest codec of the family. It spends whole bits on each symbol and knows no context,
//! so `arithmetic` is smaller where one symbol dominates, and `lzw` where strings repeat.
//!
//! # Limits
//! [`Huffman`] gives each 128 KiB a code of its own, runs in linear time and keeps up to 200 KiB of
//! scratch space. Input that would not shrink is stored, at 6 bytes for each 128 KiB. A stream has
//! no checksum: damage may decode to wrong bytes, though never to more than `limit` of them.
//! Characters get a code for each 256 KiB and need up to 9 MiB; words get one for each 1 MiB, take
//! n log n time and need up to 48 MiB.
//!
//! [`code`] takes O(n log n) for n symbols of any ordered type, and [`limited_code`] O(n × limit).
//!
//! D. A. Huffman, "A Method for the Construction of Minimum-Redundancy Codes", 1952.

#![cfg_attr(not(feature = "std"), no_std)]
#![forbid(unsafe_code)]

extern crate alloc;

mod explain;
mod package_merge;
mod tree;

#[doc = include_str!("../TEXTBOOK.md")]
pub mod textbook {}

use alloc::{boxed::Box, vec::Vec};

#[cfg(feature = "std")]
pub use codec_core::stream::{Reader, Writer};
use codec_core::{Algorithm, segment};
pub use codec_core::{Budget, Codec, Error, ErrorKind};
use entropy_core::prefix::{BlockCoder, Construction};
pub use entropy_core::{
    Frequencies, bitstream_io,
    prefix::{
        CodeTable, Codeword, LSB_FIRST, MSB_FIRST, Padding, PrefixCode, Symbols, TableSymbol,
        Trained,
    },
    words::{WordReader, WordWriter},
};

/// The Huffman [`Codec`]. Keep one to reuse its scratch space.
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
/// use static_huffman::{Codec, Huffman, Symbols};
///
/// let text = "to be or not to be ".repeat(100);
/// let mut codec = Huffman::new().with_symbols(Symbols::Words);
/// let packed = codec.encode_to_vec(text.as_bytes())?;
/// assert_eq!(codec.decode_to_vec(&packed, text.len())?, text.as_bytes());
/// # Ok::<(), static_huffman::Error>(())
/// ```
pub type Huffman = BlockCoder<HuffmanLengths>;

/// The [`Construction`] of optimal code lengths.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct HuffmanLengths;

impl Construction for HuffmanLengths {
    fn lengths(&self, weights: &[u64]) -> Vec<u8> {
        tree::lengths(weights)
    }
}

/// The registry entry `huffman`.
pub const ALGORITHMS: &[Algorithm] =
    &[Algorithm::new("huffman", "the optimal prefix code for each block", |settings| {
        Ok(Box::new(Huffman::from_settings(settings)?))
    })
    .with_options(Huffman::OPTIONS)
    .with_explainer(explain::explain, &[])
    .with_lineup(&["huffman", "huffman:symbols=chars", "huffman:symbols=words"])];

/// Compresses `input`.
pub fn compress(input: &[u8]) -> Vec<u8> {
    segment::encode_to_vec(&mut Huffman::new(), input)
}

/// Restores what [`compress`] was given; fails rather than return more than `limit` bytes.
pub fn decompress(input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    Huffman::new().decode_to_vec(input, limit)
}

/// A codec with a fixed table, for short messages whose bytes are like those of `sample`.
#[doc(alias = "static table")]
pub fn train(sample: &Frequencies<u8>) -> Trained {
    Trained::new(&HuffmanLengths, sample).expect("the weights allow no codeword of 32 bits")
}

/// The optimal canonical code for `frequencies`, among those whose codewords fit 64 bits. A lone
/// symbol gets the codeword `0`.
///
/// ```
/// # use static_huffman::Frequencies;
/// let frequencies = Frequencies::of("Hellooo!".chars());
/// assert_eq!(static_huffman::code(&frequencies).payload_bits(&frequencies), Ok(18));
/// ```
#[doc(alias("minimum-redundancy code", "canonical Huffman"))]
pub fn code<S: Ord + Clone>(frequencies: &Frequencies<S>) -> PrefixCode<S> {
    limited_code(frequencies, Codeword::MAX_LENGTH).expect("64 bits are enough for any table")
}

/// The optimal length-limited canonical code, by package-merge: no codeword is longer than `limit`
/// bits. Fails unless `limit` is from 1 to 64, and 2^`limit` at least the number of symbols.
#[doc(alias("package-merge", "length-limited"))]
pub fn limited_code<S: Ord + Clone>(
    frequencies: &Frequencies<S>,
    limit: u8,
) -> Result<PrefixCode<S>, Error> {
    Codeword::check_limit(limit, frequencies.len())?;
    let (symbols, weights): (Vec<&S>, Vec<u64>) = frequencies.ranked().into_iter().unzip();
    PrefixCode::canonical(symbols.into_iter().cloned().zip(optimal_lengths(&weights, limit)))
}

/// The lengths of [`limited_code`] for symbols that are numbered from 0, with no table in between:
/// for a format that builds a code for each block. A symbol that does not occur gets the length 0.
/// Fails as [`limited_code`] does, or if the two slices differ in length.
///
/// ```
/// let mut lengths = [0; 5];
/// static_huffman::limited_lengths(&[8, 0, 4, 1, 1], 2, &mut lengths)?;
/// assert_eq!(lengths, [2, 0, 2, 2, 2]);
/// # Ok::<(), static_huffman::Error>(())
/// ```
pub fn limited_lengths(counts: &[u32], limit: u8, lengths: &mut [u8]) -> Result<(), Error> {
    if counts.len() != lengths.len() || u32::try_from(counts.len()).is_err() {
        return Err(Error::invalid("there must be a length for each count, and under 2^32"));
    }
    // One word sorts faster than a pair: the heaviest first, and then by symbol.
    let mut ranked = Vec::with_capacity(counts.iter().filter(|&&count| count > 0).count());
    let used = counts.iter().zip(0u64..).filter(|&(&count, _)| count > 0);
    ranked.extend(used.map(|(&count, symbol)| u64::from(!count) << 32 | symbol));
    ranked.sort_unstable();
    Codeword::check_limit(limit, ranked.len())?;
    let weights: Vec<u64> = ranked.iter().map(|&key| !key >> 32).collect();
    lengths.fill(0);
    for (key, length) in ranked.into_iter().zip(optimal_lengths(&weights, limit)) {
        lengths[key as u32 as usize] = length;
    }
    Ok(())
}

/// Huffman's lengths for falling `weights` if they are within `limit`, and else package-merge's.
fn optimal_lengths(weights: &[u64], limit: u8) -> Vec<u8> {
    let lengths = tree::lengths(weights);
    match lengths.iter().all(|&length| length <= limit) {
        true => lengths,
        false => package_merge::lengths(weights, limit),
    }
}
