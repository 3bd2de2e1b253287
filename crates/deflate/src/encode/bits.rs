//! Writes bits into room whose size is known, a whole word for each field.
//!
//! `codec_core`'s `WordWriter` appends to a vector, and so stores the vector's length with each field.
//! A block's size is known before it is written, so here the position stays in a register.

use alloc::vec::Vec;

use codec_core::bit_io::MAX_WIDTH;

/// The bits that do not yet fill a byte.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Carry {
    bits: u64,
    pub(super) count: u32,
}

pub(super) struct Bits<'a> {
    room: &'a mut [u8],
    at: usize,
    carry: Carry,
}

impl Carry {
    /// Has `write` append exactly `width` bits to `out`, after those that are carried.
    pub(super) fn append(
        &mut self,
        width: usize,
        out: &mut Vec<u8>,
        write: impl FnOnce(&mut Bits<'_>),
    ) {
        let at = out.len();
        let end = at + (self.count as usize + width) / 8;
        out.resize(end + 8, 0);
        let mut bits = Bits { room: out, at, carry: *self };
        write(&mut bits);
        debug_assert_eq!(
            (bits.at, bits.carry.count as usize),
            (end, (self.count as usize + width) % 8)
        );
        *self = bits.carry;
        out.truncate(end);
    }

    /// Fills the last byte with zeros and appends it.
    pub(super) fn flush(&mut self, out: &mut Vec<u8>) {
        let Self { bits, count } = core::mem::take(self);
        out.extend((count > 0).then_some(bits as u8));
    }
}

impl Bits<'_> {
    /// `field` must fit `width` bits, [`MAX_WIDTH`] at most.
    #[inline(always)]
    pub(super) fn write(&mut self, field: u64, width: u32) {
        let Carry { bits, count } = self.carry;
        let bits = bits | field << count;
        let count = count + width;
        // A chunk's room is far under 4 GiB, and saying so spares a check for overflow.
        let at = self.at as u32 as usize;
        self.room[at..at + 8].copy_from_slice(&bits.to_le_bytes());
        self.at += count as usize / 8;
        self.carry = Carry { bits: bits.wrapping_shr(count & !7), count: count % 8 };
    }

    /// Two fields nearly always fit one word, which halves the stores.
    #[inline(always)]
    pub(super) fn write_pairs(&mut self, pairs: impl Iterator<Item = [(u64, u32); 2]>) {
        let mut local = Bits { room: self.room, at: self.at, carry: self.carry };
        for [(first, first_width), (second, second_width)] in pairs {
            if first_width + second_width <= MAX_WIDTH {
                local.write(first | second.wrapping_shl(first_width), first_width + second_width);
            } else {
                local.write(first, first_width);
                local.write(second, second_width);
            }
        }
        self.at = local.at;
        self.carry = local.carry;
    }

    pub(super) fn align(&mut self) {
        self.write(0, (8 - self.carry.count) % 8);
    }

    /// After [`align`](Self::align).
    pub(super) fn write_bytes(&mut self, bytes: &[u8]) {
        self.room[self.at..][..bytes.len()].copy_from_slice(bytes);
        self.at += bytes.len();
    }
}
