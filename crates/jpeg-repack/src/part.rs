//! A part of the stream other than the coefficients: bytes, in whichever general codec suits them.

use alloc::vec::Vec;

use arithmetic::Arithmetic;
use codec_core::varint;
use context_mixing::ContextMixing;
use ppm::Ppm;

use crate::{Codec, Error, memory::Memory};

/// The low bits of a part's first number.
const STORED: u64 = 0;
const ARITHMETIC: u64 = 1;
const MIXED: u64 = 2;
const PPM: u64 = 3;

/// Context mixing makes metadata about a fifth smaller than PPM does, but is five times slower than the
/// coding of coefficients. Up to here that is a few hundredths of a second; PPM keeps pace beyond.
const MOST_MIXED: usize = 32 << 10;
/// No model repays its start on less.
const LEAST_MODELLED: usize = 24;
/// XML repeats long strings, and gains little from longer contexts than this.
const PPM_ORDER: u8 = 12;
const PPM_MEBIBYTES: u16 = 16;

/// Appends `bytes`, which may repay a strong model.
pub(crate) fn write_text(bytes: &[u8], out: &mut Vec<u8>) {
    let strong = match bytes.len() {
        ..LEAST_MODELLED => None,
        LEAST_MODELLED..=MOST_MIXED => Some((MIXED, context_mixing::compress(bytes))),
        _ => Ppm::new()
            .with_order(PPM_ORDER)
            .and_then(|ppm| ppm.with_memory(PPM_MEBIBYTES)?.encode_to_vec(bytes))
            .map(|coded| (PPM, coded))
            .ok(),
    };
    write_smallest(bytes, strong, out);
}

/// Appends `bytes`, which look random but for their frequencies.
pub(crate) fn write_noise(bytes: &[u8], out: &mut Vec<u8>) {
    write_smallest(bytes, None, out);
}

/// Appends a [`List`](crate::scan::List), without the zeros at its end.
pub(crate) fn write_list(list: &[u8], out: &mut Vec<u8>) {
    write_text(&list[..list.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1)], out);
}

fn write_smallest(bytes: &[u8], strong: Option<(u64, Vec<u8>)>, out: &mut Vec<u8>) {
    let mut candidates = Vec::from_iter(strong);
    if !bytes.is_empty() {
        let order_1 = Arithmetic::adaptive(1).and_then(|mut codec| codec.encode_to_vec(bytes));
        candidates.extend(order_1.map(|coded| (ARITHMETIC, coded)));
        candidates.push((ARITHMETIC, arithmetic::compress(bytes)));
    }
    let candidates = candidates.iter().map(|(method, coded)| (*method, &coded[..]));
    let (method, coded) =
        candidates.fold(
            (STORED, bytes),
            |best, other| {
                if other.1.len() < best.1.len() { other } else { best }
            },
        );
    varint::write(4 * coded.len() as u64 + method, out);
    out.extend_from_slice(coded);
}

/// Takes a part of up to `limit` bytes off the front of `input`.
pub(crate) fn read(
    input: &mut &[u8],
    limit: usize,
    memory: &mut Memory<'_>,
) -> Result<Vec<u8>, Error> {
    let head = varint::read(input)?;
    let len = usize::try_from(head / 4).unwrap_or(usize::MAX);
    let coded = input.split_off(..len).ok_or_else(Error::truncated)?;
    match head % 4 {
        STORED if len > limit => Err(Error::limit_exceeded(limit)),
        STORED => memory.keep(len).map(|()| coded.to_vec()),
        ARITHMETIC => memory.decode(Arithmetic::new(), coded, limit),
        MIXED => memory.decode(ContextMixing::new(), coded, limit),
        _ => memory.decode(Ppm::new(), coded, limit),
    }
}
