//! Codes to bits, in either order.

use alloc::vec::Vec;

use codec_core::bit_io::WordWriter;

#[derive(Debug)]
pub(crate) enum Packer {
    Lsb(WordWriter<false>),
    Msb(WordWriter<true>),
}

impl Packer {
    pub(crate) fn new(msb_first: bool) -> Self {
        if msb_first { Self::Msb(WordWriter::default()) } else { Self::Lsb(WordWriter::default()) }
    }

    pub(crate) fn write(&mut self, codes: &[u16], width: u32, out: &mut Vec<u8>) {
        match self {
            Self::Lsb(writer) => *writer = pack(*writer, codes, width, out),
            Self::Msb(writer) => *writer = pack(*writer, codes, width, out),
        }
    }

    /// Fills the last byte with zeros.
    pub(crate) fn align(&mut self, out: &mut Vec<u8>) {
        match self {
            Self::Lsb(writer) => writer.align(out),
            Self::Msb(writer) => writer.align(out),
        }
    }
}

fn pack<const MSB: bool>(
    mut writer: WordWriter<MSB>,
    codes: &[u16],
    width: u32,
    out: &mut Vec<u8>,
) -> WordWriter<MSB> {
    // Three codes are at most 48 bits, which one write takes.
    let (triples, rest) = codes.as_chunks::<3>();
    for triple in triples {
        let [a, b, c] = triple.map(u64::from);
        let (high, low) = if MSB { (a, c) } else { (c, a) };
        writer.write((high << width | b) << width | low, 3 * width, out);
    }
    for &code in rest {
        writer.write(u64::from(code), width, out);
    }
    writer
}
