//! Unsigned integers in groups of seven bits, lowest first; the top bit of a byte says "more".

use alloc::vec::Vec;

use crate::Error;

/// The most bytes that one integer takes.
const MAX_LEN: usize = 10;

/// The number of bytes that `value` takes.
#[inline]
pub fn len(value: u64) -> usize {
    (value | 1).ilog2() as usize / 7 + 1
}

/// Appends `value` to `out`.
#[inline]
pub fn write(mut value: u64, out: &mut Vec<u8>) {
    while value >= 0x80 {
        out.push(value as u8 | 0x80);
        value >>= 7;
    }
    out.push(value as u8);
}

/// Takes one integer off the front of `input`. Only the shortest form of a value is accepted.
#[inline]
pub fn read(input: &mut &[u8]) -> Result<u64, Error> {
    let mut value = 0;
    for index in 0..MAX_LEN {
        let byte = *input.split_off_first().ok_or_else(Error::truncated)?;
        let group = u64::from(byte & 0x7f);
        let shift = 7 * index;
        if (group << shift) >> shift != group || (byte == 0 && index > 0) {
            break;
        }
        value |= group << shift;
        if byte < 0x80 {
            return Ok(value);
        }
    }
    Err(Error::corrupt("a malformed number"))
}

/// Appends what `body` appends, with its length in front. `expected` is a guess at that length:
/// the body is moved if the true one takes another number of bytes.
pub fn write_with_length(out: &mut Vec<u8>, expected: usize, body: impl FnOnce(&mut Vec<u8>)) {
    let start = out.len();
    let body_start = start + len(expected as u64);
    out.resize(body_start, 0);
    body(out);
    let length = (out.len() - body_start) as u64;
    let last = len(length) - 1;
    let byte = |index: usize| (length >> (7 * index)) as u8 & 0x7f | u8::from(index < last) << 7;
    out.splice(start..body_start, (0..last + 1).map(byte));
}

/// Takes a length, and that many bytes, off the front of `input`.
#[inline]
pub fn read_with_length<'a>(input: &mut &'a [u8]) -> Result<&'a [u8], Error> {
    let length = usize::try_from(read(input)?).unwrap_or(usize::MAX);
    input.split_off(..length).ok_or_else(Error::truncated)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ErrorKind;

    #[test]
    fn matches_leb128() {
        let mut out = Vec::new();
        write(624_485, &mut out);
        assert_eq!(out, [0xe5, 0x8e, 0x26]);
        for value in (0..64).flat_map(|bit| [1 << bit, u64::MAX >> bit, 0]) {
            out.clear();
            write(value, &mut out);
            assert_eq!((out.len(), read(&mut &out[..])), (len(value), Ok(value)));
        }
    }

    #[test]
    fn refuses_padding_overflow_and_a_missing_end() {
        let kind = |mut bytes: &[u8]| read(&mut bytes).unwrap_err().kind();
        assert_eq!(kind(&[0x80, 0]), ErrorKind::Corrupt);
        assert_eq!(kind(&[255, 255, 255, 255, 255, 255, 255, 255, 255, 2]), ErrorKind::Corrupt);
        assert_eq!(kind(&[0x80]), ErrorKind::Truncated);
    }

    #[test]
    fn a_wrong_guess_at_the_length_does_no_harm() {
        for (expected, actual) in [(0, 300), (20_000, 3), (200, 200)] {
            let mut out = Vec::new();
            write_with_length(&mut out, expected, |out| out.extend((0..actual).map(|i| i as u8)));
            let body = read_with_length(&mut &out[..]).unwrap();
            assert!(body.iter().copied().eq((0..actual).map(|i| i as u8)));
        }
    }
}
