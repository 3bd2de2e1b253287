//! GIF allows a clear code at any point, and a full table that is never cleared.

use bitstream_io::{BitWrite, BitWriter, LittleEndian};
use fastrand::Rng;
use lzw::{
    Codec,
    dialect::{Coder, Dialect},
};
use weezl::{BitOrder::Lsb, decode::Decoder};

use crate::decode_whole;

/// A stream of random codes: a clear code before each of `stretches`, which gives their numbers.
fn stream(root: u8, stretches: &[u32], rng: &mut Rng) -> Vec<u8> {
    let clear = 1u32 << root;
    let mut writer = BitWriter::endian(Vec::new(), LittleEndian);
    let mut width = u32::from(root) + 1;
    for &count in stretches {
        writer.write_var(width, clear).unwrap();
        width = u32::from(root) + 1;
        for next in (clear + 1..).take(count as usize) {
            let string = rng.u32(0..next.min(4096));
            let is_control = string == clear || string == clear + 1;
            writer.write_var(width, if is_control { 0 } else { string }).unwrap();
            width = ((next + 1).ilog2() + 1).min(12);
        }
    }
    writer.write_var(width, clear + 1).unwrap();
    writer.byte_align().unwrap();
    writer.into_writer()
}

#[test]
fn a_strict_coder_takes_clear_codes_anywhere_and_nowhere() {
    let mut rng = Rng::with_seed(1);
    for root in 1..=8 {
        let dialect = Dialect::gif(root).unwrap();
        let mut strict = Coder::new(dialect).with_strict(true);
        // Around each change of width, and around the code that fills the table.
        let edges = (root + 1..=12).map(|width| (1 << width) - (1 << root) - 1);
        for count in edges.flat_map(|edge| edge - 1..=edge + 1).chain([0, 1, 9000]) {
            for stretches in [&[count][..], &[count, 0], &[0, 0, count], &[count, 0, 0, 5, count]] {
                let stream = stream(root, stretches, &mut rng);
                let pixels = Decoder::new(Lsb, root).decode(&stream).unwrap();
                assert!(decode_whole(dialect, &stream).unwrap() == pixels);
                let mut decoded = strict.decode_to_vec(&stream, usize::MAX).unwrap();
                strict.decode(&stream, pixels.len(), &mut decoded).unwrap();
                strict.decode_exact(&stream, pixels.len(), &mut decoded).unwrap();
                assert!(decoded == pixels.repeat(3), "root {root}, {stretches:?}");
            }
        }
    }
}
