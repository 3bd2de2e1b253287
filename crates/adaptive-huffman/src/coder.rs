use alloc::{boxed::Box, vec::Vec};

use codec_core::{
    bit_io::{WordReader, WordWriter},
    segment::{self, SegmentCoder},
};

use crate::{Codeword, Error, model::Model, routes::Path};

/// How the tree is mended after each byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Rule {
    /// Faller, Gallager and Knuth's: under two bits a symbol above static Huffman.
    Fgk,
    /// Vitter's: under one bit a symbol above static Huffman.
    #[default]
    Vitter,
}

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

/// The adaptive Huffman [`Codec`](crate::Codec). It decodes streams of either rule.
#[derive(Debug)]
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
        *self.model = Model::new(self.rule);
        match self.rule {
            Rule::Fgk => 0,
            Rule::Vitter => 1,
        }
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        let (model, mut writer) = (&mut *self.model, WordWriter::<true>::default());
        for &byte in input {
            let Path { bits, length } = model.encode(byte, |_, _| {});
            writer.write(bits, length, out);
        }
        writer.align(out);
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        *self.model = Model::new(match mode {
            0 => Rule::Fgk,
            1 => Rule::Vitter,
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
        if len.div_ceil(8) > payload.len() {
            return Err(Error::truncated());
        }
        let (model, mut reader) = (&mut *self.model, WordReader::new(payload));
        segment::append_with_slack(out, len, 0, |bytes| {
            for byte in bytes {
                *byte = model.decode(&mut reader, |_, _| {})?;
            }
            Ok(())
        })?;
        if reader.is_finished() {
            Ok(())
        } else {
            Err(Error::corrupt("codewords and length disagree"))
        }
    }
}
