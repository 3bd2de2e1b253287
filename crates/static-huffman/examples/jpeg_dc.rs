//! Mixes codewords with raw bits, as JPEG does for the difference between two DC coefficients: the
//! codeword of its size in bits, then that many bits of its value (T.81, F.1.2.1). A file would also
//! have a zero byte stuffed after each 0xff.

use static_huffman::{CodeTable, Error, MSB_FIRST, WordReader, WordWriter};

/// Table K.3, for luminance, as a DHT segment holds it.
const BITS: [u8; 16] = [0, 1, 5, 1, 1, 1, 1, 1, 1, 0, 0, 0, 0, 0, 0, 0];
const HUFFVAL: [u8; 12] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11];

fn encode(table: &CodeTable<u8, MSB_FIRST>, differences: &[i32]) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    let mut writer = WordWriter::default();
    for &difference in differences {
        let size = i32::BITS - difference.unsigned_abs().leading_zeros();
        table.write(&(size as u8), &mut writer, &mut bytes)?;
        if size > 0 {
            let bits = if difference < 0 { difference + (1 << size) - 1 } else { difference };
            writer.write(bits as u64, size, &mut bytes);
        }
    }
    if let spare @ 1.. = writer.spare() {
        writer.write((1 << spare) - 1, spare, &mut bytes);
    }
    Ok(bytes)
}

fn decode(table: &CodeTable<u8, MSB_FIRST>, bytes: &[u8], count: usize) -> Result<Vec<i32>, Error> {
    let mut reader = WordReader::new(bytes);
    let mut differences = Vec::new();
    for _ in 0..count {
        let size = u32::from(*table.read(&mut reader)?);
        let bits = if size > 0 { reader.read(size) as i32 } else { 0 };
        let is_negative = bits < (1 << size) / 2;
        differences.push(if is_negative { bits - (1 << size) + 1 } else { bits });
    }
    // Raw bits past the end read as zeros, so one check here covers them all.
    if reader.position() > reader.end() {
        return Err(Error::truncated());
    }
    Ok(differences)
}

pub(crate) fn main() -> Result<(), Error> {
    let table = CodeTable::from_counts(&BITS, HUFFVAL)?;
    let differences = [5, 0, -3, -200];
    let bytes = encode(&table, &differences)?;
    // 100 101, 00, 011 00, 111110 00110111, and five ones.
    assert_eq!(bytes, [0b1001_0100, 0b0110_0111, 0b1100_0110, 0b1111_1111]);
    assert_eq!(decode(&table, &bytes, differences.len())?, differences);
    println!("{differences:?}: {bytes:02x?}");
    Ok(())
}
