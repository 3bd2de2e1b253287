use alloc::{boxed::Box, vec::Vec};

use codec_core::{
    bit_io::{WordReader, WordWriter},
    segment::{self, SegmentCoder},
};

use crate::{Codeword, Error, Rule, model::Model, routes::Path};

impl Rule {
    /// The bits that are sent for each byte of `input`, as a lecture would show them.
    ///
    /// ```
    /// # use adaptive_huffman::Rule;
    /// let words: Vec<String> = Rule::Fgk.codewords(b"abb").map(|word| word.to_string()).collect();
    /// assert_eq!(words, ["01100001", "001100010", "01"]);
    /// ```
    pub fn codewords(self, input: &[u8]) -> impl Iterator<Item = Codeword> {
        let mut model = Box::new(Model::new(self));
        input.iter().map(move |&byte| {
            let Path { bits, length } = model.encode(byte, |_, _| {});
            Codeword::new(bits, length as u8).expect("rescaling keeps paths short")
        })
    }
}

/// The mode bytes.
const FGK: u8 = 0;
const VITTER: u8 = 1;

/// The adaptive Huffman [`Codec`](crate::Codec). It decodes streams of either rule.
#[derive(Clone, Debug)]
#[doc(alias("dynamic Huffman", "FGK"))]
pub struct AdaptiveHuffman {
    rule: Rule,
    model: Box<Model>,
}

impl AdaptiveHuffman {
    /// A codec that encodes with Vitter's rule.
    pub fn new() -> Self {
        Self { rule: Rule::default(), model: Box::new(Model::new(Rule::default())) }
    }

    /// Encodes with `rule` instead.
    #[must_use]
    pub fn with_rule(self, rule: Rule) -> Self {
        Self { rule, ..self }
    }

    /// Fills `room` from `payload`, which must end with the last codeword.
    fn decode_codewords(&mut self, payload: &[u8], room: &mut [u8]) -> Result<(), Error> {
        let model = &mut *self.model;
        let mut reader = WordReader::new(payload);
        for byte in room {
            *byte = model.decode(&mut reader, |_, _| {})?;
        }
        check_end(&reader)
    }
}

impl Default for AdaptiveHuffman {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for AdaptiveHuffman {
    fn segment_len(&self) -> usize {
        128 << 10
    }

    fn start_encoding(&mut self) -> u8 {
        self.model.reset::<false>(self.rule);
        match self.rule {
            Rule::Fgk => FGK,
            Rule::Vitter => VITTER,
        }
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        let model = &mut *self.model;
        let mut writer = WordWriter::<true>::default();
        for &byte in input {
            let Path { bits, length } = model.encode(byte, |_, _| {});
            writer.write(bits, length, out);
        }
        writer.align(out);
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        self.model.reset::<true>(match mode {
            FGK => Rule::Fgk,
            VITTER => Rule::Vitter,
            _ => return Err(Error::unknown_mode(mode)),
        });
        Ok(())
    }

    fn decode_segment(
        &mut self,
        payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        check_length(payload, len)?;
        segment::append_in_place(out, len, 0, |room| self.decode_codewords(payload, room))
    }

    fn decode_segment_into(
        &mut self,
        payload: &[u8],
        len: usize,
        room: &mut [u8],
    ) -> Result<(), Error> {
        check_length(payload, len)?;
        self.decode_codewords(payload, &mut room[..len])
    }

    /// The code is a prefix code, so every codeword that lies wholly before a cut is the true one.
    fn decode_segment_prefix(
        &mut self,
        payload: &[u8],
        _is_cut: bool,
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let model = &mut *self.model;
        let mut reader = WordReader::new(payload);
        for _ in 0..len {
            let byte = model.decode(&mut reader, |_, _| {})?;
            if reader.position() > reader.end() {
                return Err(Error::truncated());
            }
            out.push(byte);
        }
        check_end(&reader)
    }
}

/// Each byte takes at least one bit.
fn check_length(payload: &[u8], len: usize) -> Result<(), Error> {
    if len.div_ceil(8) > payload.len() { Err(Error::truncated()) } else { Ok(()) }
}

fn check_end(reader: &WordReader<'_, true>) -> Result<(), Error> {
    if reader.is_finished() { Ok(()) } else { Err(Error::corrupt("codewords and length disagree")) }
}
