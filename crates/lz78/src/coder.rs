//! The codec. A pair is the index of a phrase, in as many bits as the highest index has, and a
//! byte. Index 0 is the empty phrase.
//!
//! The encoder's dictionary is a hashed trie. The decoder's needs no links: every phrase stands
//! whole in the output, so it is one copy from there, where following its prefixes would take a
//! dependent load for each byte.

use alloc::vec::Vec;

use codec_core::{
    bit_io::{WordReader, WordWriter},
    segment::{self, SegmentCoder},
    support::trie::{Trie, View},
};

use crate::{Budget, Error};

/// A phrase up to this long is copied by one move of this fixed size. What lands past its end is
/// overwritten by the next.
const WILD_COPY: usize = 16;

/// The LZ78 [`Codec`](crate::Codec). It decodes streams of any width.
#[derive(Clone, Debug)]
#[doc(alias = "LZ2")]
pub struct Lz78 {
    max_bits: u8,
    decoding_bits: u8,
    trie: Trie,
    /// For input so short that it cannot fill a small trie. Each keeps its memory for the next call.
    small_trie: Trie,
    phrases: Vec<Phrase>,
}

/// Where a phrase stands in the output.
#[derive(Clone, Copy, Debug, Default)]
struct Phrase {
    start: u32,
    len: u32,
}

impl Lz78 {
    /// A codec with a dictionary of 65,536 phrases.
    pub fn new() -> Self {
        Self {
            max_bits: 16,
            decoding_bits: 16,
            trie: Trie::default(),
            small_trie: Trie::default(),
            phrases: Vec::new(),
        }
    }

    /// Gives the widest index `max_bits`, from 8 to 16.
    pub fn with_max_bits(self, max_bits: u8) -> Result<Self, Error> {
        match max_bits {
            8..=16 => Ok(Self { max_bits, ..self }),
            _ => Err(Error::invalid("bits must be 8 to 16")),
        }
    }

    /// Codes until the dictionary is full, and returns the input that is left.
    fn encode_until_full<'a>(
        &mut self,
        input: &'a [u8],
        writer: &mut WordWriter<false>,
        out: &mut Vec<u8>,
    ) -> &'a [u8] {
        if input.len() <= Trie::SMALL_STRINGS {
            self.small_trie.reset_small();
            Self::encode_pairs(
                self.small_trie.view().keeping_all(),
                self.max_bits,
                input,
                writer,
                out,
            )
        } else {
            self.trie.reset(self.max_bits.into());
            Self::encode_pairs(self.trie.view(), self.max_bits, input, writer, out)
        }
    }

    #[inline(always)]
    fn encode_pairs<'a>(
        mut trie: View<'_>,
        max_bits: u8,
        input: &'a [u8],
        writer: &mut WordWriter<false>,
        out: &mut Vec<u8>,
    ) -> &'a [u8] {
        // The trie's string of the byte 0 has the code 0, and serves as the empty phrase.
        let empty = trie.root(0);
        let mut rest = input.iter();
        let mut phrase = empty;
        let mut phrases = 1;
        while let Some(&byte) = rest.next() {
            match trie.extend(phrase, byte) {
                // The last byte always ends a pair, even inside a known phrase.
                Ok(longer) if rest.len() > 0 => phrase = longer,
                found => {
                    let pair = u64::from(trie.code(phrase)) << 8 | u64::from(byte);
                    writer.write(pair, pair_bits(phrases), out);
                    if phrases == 1 << max_bits {
                        break;
                    } else if let Err(vacancy) = found {
                        trie.insert(vacancy, phrases as u32);
                    }
                    phrase = empty;
                    phrases += 1;
                }
            }
        }
        rest.as_slice()
    }

    /// The most phrases at a time in a segment of `len` bytes, the empty one included.
    fn max_phrases(&self, len: usize) -> usize {
        1 + len.min(1 << self.decoding_bits)
    }

    /// Writes `out[..len]`, and may overwrite the rest.
    fn decode_pairs(&mut self, payload: &[u8], len: usize, out: &mut [u8]) -> Result<(), Error> {
        let mut reader = WordReader::<false>::new(payload);
        let mut at = 0;
        self.phrases.clear();
        self.phrases.reserve_exact(self.max_phrases(len));
        while at < len {
            if self.phrases.is_empty() || self.phrases.len() > 1 << self.decoding_bits {
                self.phrases.clear();
                self.phrases.push(Phrase::default());
            }
            let pair = reader.read(pair_bits(self.phrases.len()));
            let phrase =
                self.phrases.get((pair >> 8) as usize).filter(|it| at + (it.len as usize) < len);
            let phrase =
                phrase.ok_or_else(|| Error::corrupt("a phrase that is undefined or too long"))?;
            let start = phrase.start as usize;
            let count = phrase.len as usize;
            let wild = out
                .get(start..start + WILD_COPY)
                .and_then(<[u8]>::first_chunk::<WILD_COPY>)
                .copied();
            match (wild, out.get_mut(at..at + WILD_COPY)) {
                (Some(wild), Some(place)) if count <= WILD_COPY => place.copy_from_slice(&wild),
                _ => out.copy_within(start..start + count, at),
            }
            out[at + count] = pair as u8;
            self.phrases.push(Phrase { start: at as u32, len: count as u32 + 1 });
            at += count + 1;
        }
        if reader.is_finished() { Ok(()) } else { Err(Error::corrupt("pairs and length disagree")) }
    }
}

/// The bits of a pair when there are this many phrases, the empty one included.
pub(crate) fn pair_bits(phrases: usize) -> u32 {
    8 + usize::BITS - (phrases - 1).leading_zeros()
}

impl Default for Lz78 {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for Lz78 {
    fn segment_len(&self) -> usize {
        segment::MAX_LEN
    }

    fn start_encoding(&mut self) -> u8 {
        self.max_bits
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        segment::encode_or_store(input, out, |out| {
            let mut writer = WordWriter::default();
            let mut rest = input;
            while !rest.is_empty() {
                rest = self.encode_until_full(rest, &mut writer, out);
            }
            writer.align(out);
            Ok(())
        });
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        self.decoding_bits = mode;
        if (8..=16).contains(&mode) { Ok(()) } else { Err(Error::unknown_mode(mode)) }
    }

    fn decoding_memory(&self, payload: &[u8], len: usize) -> usize {
        let phrases = if segment::is_coded(payload, len) { self.max_phrases(len) } else { 0 };
        (phrases * size_of::<Phrase>()).saturating_sub(Budget::SMALL_TABLE)
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        segment::decode_or_copy(payload, len, out, |out| {
            segment::append_in_place(out, len, WILD_COPY, |room| {
                self.decode_pairs(payload, len, room)
            })
        })
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        segment::decode_or_copy_into(payload, len, room, |room| {
            self.decode_pairs(payload, len, room)
        })
    }
}
