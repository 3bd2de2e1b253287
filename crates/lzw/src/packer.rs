//! Codes to bits, in either order.

use alloc::vec::Vec;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Packer {
    msb_first: bool,
    /// Its lowest `count` bits, fewer than 8, wait for the rest of their byte.
    pending: u64,
    count: u32,
}

impl Packer {
    pub(crate) fn new(msb_first: bool) -> Self {
        Self { msb_first, pending: 0, count: 0 }
    }

    /// Appends the bytes that `codes` complete. It needs no room in `out` beyond those.
    pub(crate) fn write(&mut self, codes: &[u16], width: u32, out: &mut Vec<u8>) {
        *self = match self.msb_first {
            true => self.pack::<true>(codes, width, out),
            false => self.pack::<false>(codes, width, out),
        };
    }

    /// Fills the last byte with zeros.
    pub(crate) fn align(&mut self, out: &mut Vec<u8>) {
        if self.count > 0 {
            self.write(&[0], 8 - self.count, out);
        }
    }

    fn pack<const MSB: bool>(mut self, mut codes: &[u16], width: u32, out: &mut Vec<u8>) -> Self {
        let len = (self.count as usize + codes.len() * width as usize) / 8;
        if len >= size_of::<u64>() {
            let mut at = out.len();
            out.resize(at + len, 0);
            let bytes = &mut out[..];
            // Three codes are at most 48 bits, which one store takes.
            while let Some(word) = bytes[at..].first_chunk_mut()
                && let Some((triple, rest)) = codes.split_first_chunk::<3>()
            {
                let [a, b, c] = triple.map(u64::from);
                let (high, low) = if MSB { (a, c) } else { (c, a) };
                let whole;
                (*word, whole) = self.push::<MSB>((high << width | b) << width | low, 3 * width);
                at += whole;
                codes = rest;
            }
            out.truncate(at);
        }
        for &code in codes {
            let (word, whole) = self.push::<MSB>(u64::from(code), width);
            word[..whole].iter().for_each(|&byte| out.push(byte));
        }
        self
    }

    /// The pending bits followed by `value`, and how many whole bytes they make.
    #[inline(always)]
    fn push<const MSB: bool>(&mut self, value: u64, width: u32) -> ([u8; 8], usize) {
        let count = self.count + width;
        let word;
        if MSB {
            self.pending = self.pending << width | value;
            word = (self.pending << (64 - count)).to_be_bytes();
        } else {
            self.pending |= value << self.count;
            word = self.pending.to_le_bytes();
            self.pending >>= count & !7;
        }
        self.count = count % 8;
        (word, count as usize / 8)
    }
}
