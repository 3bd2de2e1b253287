//! Byte shuffles for each value of a bitmap byte, for processors with no compress or expand.

use super::portable::equal_bits_before;

/// A table whose rows do not straddle cache lines.
#[repr(align(16))]
pub(super) struct Rows(pub(super) [[u8; 16]; 256]);

/// The positions of the zero bits, then from byte 8 on those of the one bits.
#[cfg(target_arch = "aarch64")]
pub(super) static SPLIT: Rows = {
    let mut rows = [[0; 16]; 256];
    let mut cell = 0;
    while cell < 256 * 8 {
        let mask = cell / 8;
        let place = cell % 8;
        rows[mask][8 * (mask >> place & 1) + equal_bits_before(mask, place)] = place as u8;
        cell += 1;
    }
    Rows(rows)
};

/// A split of 16 bytes puts the zeros at the front and the ones, backwards, at the back. The first
/// bitmap byte decides both ends, which are a row here, and leaves 8 bytes in the middle.
#[cfg(target_arch = "x86_64")]
pub(super) static SPLIT_ENDS: Rows = {
    let mut rows = [[0; 16]; 256];
    let mut cell = 0;
    while cell < 256 * 8 {
        let mask = cell / 8;
        let place = cell % 8;
        let before = equal_bits_before(mask, place);
        rows[mask][if mask >> place & 1 == 1 { 15 - before } else { before }] = place as u8;
        cell += 1;
    }
    Rows(rows)
};

/// The second byte decides the middle, which is here with 8 zeros on either side. Reading 16 bytes
/// from `16 * mask`, plus the number of ones in the first byte, moves it into the gap.
#[cfg(target_arch = "x86_64")]
pub(super) static SPLIT_MIDDLE: [u8; 16 * 257] = {
    let mut rows = [0; 16 * 257];
    let mut cell = 0;
    while cell < 256 * 8 {
        let mask = cell / 8;
        let place = cell % 8;
        let before = equal_bits_before(mask, place);
        let within = if mask >> place & 1 == 1 { 15 - before } else { 8 + before };
        rows[16 * mask + within] = 8 + place as u8;
        cell += 1;
    }
    rows
};

/// A merge of 16 bytes takes the wrapping sum of a row of `MERGE_16[0]`, for the first bitmap byte,
/// and one of `MERGE_16[1]`, for the second. Byte `i` of the ones is written `i`, and byte `i` of
/// the zeros `!i`. Each one in the first byte then adds 1 to all of the second half, whichever
/// side it reads, and a shuffle of either side ignores the other's entries.
pub(super) static MERGE_16: [Rows; 2] = {
    let mut first = [[0; 16]; 256];
    let mut second = [[0; 16]; 256];
    let mut cell = 0;
    while cell < 256 * 8 {
        let mask = cell / 8;
        let place = cell % 8;
        let is_one = mask >> place & 1 == 1;
        let before = equal_bits_before(mask, place) as u8;
        first[mask][place] = if is_one { before } else { !before };
        first[mask][8 + place] = mask.count_ones() as u8;
        second[mask][8 + place] = if is_one { before } else { !(8 + before) };
        cell += 1;
    }
    [Rows(first), Rows(second)]
};

/// For each width, a shuffle that compacts lanes of 8 bytes of which only `width` are in use.
pub(super) static COMPACT: [[u8; 64]; 7] = {
    let mut rows = [[0; 64]; 7];
    let mut cell = 64;
    while cell < 7 * 64 {
        let width = cell / 64;
        let byte = cell % 64;
        rows[width][byte] = (byte / width % 8 * 8 + byte % width) as u8;
        cell += 1;
    }
    rows
};

/// [`COMPACT`] for each half of an AVX2 vector, with zeros around the result. Where both results fit 16
/// bytes, the second is placed after the first.
#[cfg(target_arch = "x86_64")]
pub(super) static COMPACT_HALVES: [[u8; 32]; 7] = {
    let mut rows = [[0x80; 32]; 7];
    let mut cell = 0;
    while cell < 7 * 16 {
        let width = cell / 16;
        let byte = cell % 16;
        if byte < 2 * width {
            rows[width][byte] = COMPACT[width][byte];
            rows[width][16 + byte + if width <= 4 { 2 * width } else { 0 }] = COMPACT[width][byte];
        }
        cell += 1;
    }
    rows
};

/// For each width, a shuffle that gives each 16-bit lane the two bytes in which a pair of indexes
/// lies, and the bit at which the pair begins in them. No pair crosses into a third byte.
pub(super) static PAIRS: [([u8; 16], [u16; 8]); 7] = {
    let mut rows = [([0; 16], [0; 8]); 7];
    let mut cell = 0;
    while cell < 7 * 16 {
        let width = cell / 16;
        let byte = cell % 16;
        let first_bit = byte / 2 * 2 * width;
        rows[width].0[byte] = (first_bit / 8 + byte % 2) as u8;
        rows[width].1[byte / 2] = (first_bit % 8) as u16;
        cell += 1;
    }
    rows
};
