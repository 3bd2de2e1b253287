//! A row of a [`Raster`](crate::raster::Raster) as files pack it: samples of 1 to 16 bits, the highest
//! bit first, padded to a byte. PNG, PNM, BMP's palette pictures and big-endian TIFF all agree on it.

use bitstream_io::{BigEndian, BitRead, BitReader, BitWrite, BitWriter};

/// The bytes that so many samples take.
pub(crate) fn packed_len(samples: u64, depth: u8) -> u64 {
    (samples * u64::from(depth)).div_ceil(8)
}

/// Fills `row` from the start of `packed`, which must have enough.
pub(crate) fn unpack(packed: &[u8], depth: u8, row: &mut [u8]) {
    let mut bits = BitReader::endian(packed, BigEndian);
    let mut next = || bits.read_var::<u16>(depth.into()).expect("the caller has counted the bytes");
    match depth {
        8 => row.copy_from_slice(&packed[..row.len()]),
        16 => {
            row.copy_from_slice(&packed[..row.len()]);
            swap_bytes(row);
        }
        ..8 => row.fill_with(|| next() as u8),
        _ => row.as_chunks_mut().0.fill_with(|| next().to_le_bytes()),
    }
}

/// Appends `row`, whose samples fit `depth`.
pub(crate) fn pack(row: &[u8], depth: u8, out: &mut Vec<u8>) {
    let pairs = || row.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair));
    match depth {
        8 => out.extend_from_slice(row),
        16 => out.extend(pairs().flat_map(u16::to_be_bytes)),
        ..8 => pack_bits(row.iter().map(|&sample| sample.into()), depth, out),
        _ => pack_bits(pairs(), depth, out),
    }
}

fn pack_bits(mut samples: impl Iterator<Item = u16>, depth: u8, out: &mut Vec<u8>) {
    let mut bits = BitWriter::endian(out, BigEndian);
    let written = samples.try_for_each(|sample| bits.write_var(depth.into(), sample));
    written.and_then(|()| bits.byte_align()).expect("the samples fit their depth");
}

/// Turns the byte order of 16-bit samples round.
pub(crate) fn swap_bytes(samples: &mut [u8]) {
    samples.as_chunks_mut::<2>().0.iter_mut().for_each(|pair| pair.reverse());
}
