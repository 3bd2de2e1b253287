//! The stored form of a set of numbered symbols, with which every table begins.
//!
//! The set is cut into runs of consecutive numbers. Stored are the count of runs plus one, then for
//! each run the gap before it (plus one for the first) and its length, all in Elias's gamma code.

use alloc::vec::Vec;

use crate::fields::{ReadFields, WriteFields};
use codec_core::Error;

/// Writes `symbols`, which must rise strictly.
pub(crate) fn write<S: Copy + Into<u32>>(
    symbols: &[S],
    writer: &mut impl WriteFields,
) -> Result<(), Error> {
    let number = |symbol: S| u64::from(symbol.into());
    if !symbols.is_sorted_by(|&a, &b| number(a) < number(b)) {
        return Err(Error::invalid("the symbols' numbers do not rise"));
    }
    let runs = || symbols.chunk_by(|&a, &b| number(a) + 1 == number(b));
    write_gamma(runs().count() as u64 + 1, writer)?;
    let mut last_end = None;
    for run in runs() {
        let start = number(run[0]);
        write_gamma(last_end.map_or(start + 1, |end| start - end), writer)?;
        write_gamma(run.len() as u64, writer)?;
        last_end = Some(start + run.len() as u64);
    }
    Ok(())
}

/// Reads a set into `symbols`, in rising order. Fails if it has more than `max_symbols`.
pub(crate) fn read<S: TryFrom<u32>>(
    reader: &mut impl ReadFields,
    max_symbols: usize,
    symbols: &mut Vec<S>,
) -> Result<(), Error> {
    symbols.clear();
    read_each(reader, max_symbols, |symbol| symbols.push(symbol))
}

/// [`read`], giving each symbol to `visit`.
#[inline]
pub(crate) fn read_each<S: TryFrom<u32>>(
    reader: &mut impl ReadFields,
    max_symbols: usize,
    mut visit: impl FnMut(S),
) -> Result<(), Error> {
    let mut room = max_symbols as u64;
    let mut last_end = None;
    for _ in 1..read_gamma(reader)? {
        let gap = read_gamma(reader)?;
        let start = last_end.map_or(gap - 1, |end| end + gap);
        let len = read_gamma(reader)?;
        room =
            room.checked_sub(len).ok_or_else(|| Error::corrupt("a table with too many symbols"))?;
        for number in start..start + len {
            let symbol = u32::try_from(number).ok().and_then(|number| S::try_from(number).ok());
            visit(symbol.ok_or_else(|| Error::corrupt("a symbol outside the alphabet"))?);
        }
        last_end = Some(start + len);
    }
    Ok(())
}

/// Writes `value`, from 1 to 2^32, as one zero for each bit after its leading one, a one, and then
/// those bits.
#[inline(always)]
fn write_gamma(value: u64, writer: &mut impl WriteFields) -> Result<(), Error> {
    let bits = value.ilog2();
    writer.unary_and_field(bits, bits, value - (1 << bits))
}

#[inline(always)]
fn read_gamma(reader: &mut impl ReadFields) -> Result<u64, Error> {
    match reader.unary()? {
        bits @ 0..=32 => Ok(1 << bits | reader.field(bits)?),
        _ => Err(Error::corrupt("a malformed number in a table")),
    }
}
