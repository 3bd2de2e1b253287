//! The sizes that a textbook would give: one table for the whole input, and the table not counted.

use anyhow::Result;
use shannon_fano::{Frequencies, fano, shannon};
use xtask_datasets::Section;

use crate::{formats::Formats, inputs::Input, report::Payload};

/// The textbook's LZW keeps every string that it has seen, so a longer text is passed over.
const MOST_BYTES: u64 = 16 << 20;

/// The payloads of the two largest texts.
pub(crate) fn payloads(inputs: &[Input], formats: &Formats) -> Result<Vec<Payload>> {
    let mut texts = Vec::new();
    for input in inputs.iter().filter(|input| input.source.section == Section::Text) {
        texts.push((input.file_len()?.min(input.limit as u64), input));
    }
    texts.retain(|&(len, _)| len <= MOST_BYTES);
    texts.sort_by_key(|&(len, _)| std::cmp::Reverse(len));
    let largest = texts.into_iter().take(2);
    largest.map(|(_, input)| payload(&input.source.name, &input.load(formats)?.original)).collect()
}

fn payload(name: &str, text: &[u8]) -> Result<Payload> {
    let counts = Frequencies::of_bytes(text);
    let lzw_codes = lzw::textbook::encode(text, 256)?.len() as u64;
    Ok(Payload {
        file: name.to_owned(),
        original_bytes: text.len() as u64,
        entropy_bits: (counts.entropy() * counts.total() as f64).round() as u64,
        huffman_bits: static_huffman::code(&counts).payload_bits(&counts)?.try_into()?,
        fano_bits: fano::code(&counts).payload_bits(&counts)?.try_into()?,
        shannon_bits: shannon::code(&counts).payload_bits(&counts)?.try_into()?,
        lzw_codes,
        // The code after `sent` others is at most `255 + sent`.
        lzw_bits: (0..lzw_codes).map(|sent| u64::from((255 + sent).ilog2()) + 1).sum(),
    })
}
