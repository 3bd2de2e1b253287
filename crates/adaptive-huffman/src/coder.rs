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
#[derive(Debug)]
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
        *self.model = Model::new(match mode {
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
        // Each byte takes at least one bit.
        if len.div_ceil(8) > payload.len() {
            return Err(Error::truncated());
        }
        let model = &mut *self.model;
        let mut reader = WordReader::new(payload);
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
