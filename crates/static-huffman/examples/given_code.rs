//! Codes 16-bit samples in bulk, with a code that both ends have.

use static_huffman::{CodeTable, Error, Frequencies, MSB_FIRST};

pub(crate) fn main() -> Result<(), Error> {
    let samples: Vec<u16> = (0..10_000u32).map(|time| 30_000 + (time * time % 97) as u16).collect();
    let code = static_huffman::limited_code(&Frequencies::of(samples.iter().copied()), 32)?;
    let table = CodeTable::<u16, MSB_FIRST>::from_code(&code)?;

    let mut bytes = vec![0; table.encoded_len(&samples)?];
    table.encode(&samples, &mut bytes)?;

    let mut restored = vec![0; samples.len()];
    table.decode_exact(&bytes, &mut restored)?;
    assert_eq!(restored, samples);
    println!("{} samples of 2 bytes took {} bytes", samples.len(), bytes.len());
    Ok(())
}
