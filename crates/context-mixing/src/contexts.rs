//! The hashed contexts, computed once a byte.
//!
//! | Index | Context | Suits |
//! | --- | --- | --- |
//! | 0 to 5 | orders 1 to 6 | anything |
//! | 6 | the word so far, in lower case (unigram) | text |
//! | 7 | it and the word before (bigram) | text |
//! | 8 | it and the second word before (skip-gram) | text |
//! | 9 | the character classes of the last six runs | markup, logs |
//! | 10 | the column and the byte above | fixed-width tables |
//! | 11 | the field's number and its text so far | separated values |
//! | 12 | what followed the last two bytes before (an indirect context) | binary data |
//!
//! Each one more would cost two cache misses a byte and two mixer inputs.

/// The number of order-n contexts. They come first, rising.
pub(crate) const ORDERS: usize = 6;
pub(crate) const COUNT: usize = ORDERS + 7;

#[derive(Clone, Debug)]
pub(crate) struct Contexts {
    /// The last eight bytes, the latest lowest.
    pub(crate) bytes: u64,
    /// Hashes of the current word, in lower case and 0 between words, and of the two before it.
    words: [u64; 3],
    /// The character classes of the last runs of like characters, a byte each: `Ab 12` is `Aa 0`.
    shape: u64,
    /// The position in the line.
    column: usize,
    /// The latest byte at each position, which ahead of `column` is from an earlier line.
    above: [u8; 256],
    /// The number of the field in a line of separated values, and a hash of its text so far.
    field: u64,
    field_text: u64,
    /// After each pair of bytes, hashed, the last two bytes that followed it.
    followers: [u16; 4096],
}

/// A hash of two values, whose high bits are the well mixed ones. The factor is 2^64 over the golden ratio.
#[inline(always)]
pub(crate) fn combine(a: u64, b: u64) -> u64 {
    (a.rotate_left(23) ^ b).wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15)
}

impl Contexts {
    pub(crate) fn new() -> Self {
        Self {
            bytes: 0,
            words: [0; 3],
            shape: 0,
            column: 0,
            above: [0; 256],
            field: 0,
            field_text: 0,
            followers: [0; 4096],
        }
    }

    pub(crate) fn is_in_word(&self) -> bool {
        self.words[0] != 0
    }

    fn followers(&mut self) -> &mut u16 {
        &mut self.followers[(combine(0, self.bytes & 0xffff) >> 52) as usize]
    }

    /// Takes one more byte, and returns the hashes for the next.
    #[inline(always)]
    pub(crate) fn push(&mut self, byte: u8) -> [u64; COUNT] {
        *self.followers() = *self.followers() << 8 | u16::from(byte);
        self.bytes = self.bytes << 8 | u64::from(byte);
        let is_letter = byte.is_ascii_alphabetic() || !byte.is_ascii();
        if is_letter {
            self.words[0] = combine(self.words[0], byte.to_ascii_lowercase().into());
        } else if self.is_in_word() {
            self.words = [0, self.words[0], self.words[1]];
        }
        let kind = match byte {
            b'A'..=b'Z' => b'A',
            b'0'..=b'9' => b'0',
            _ if is_letter => b'a',
            _ => byte,
        };
        if kind != self.shape as u8 {
            self.shape = self.shape << 8 | u64::from(kind);
        }
        self.above[self.column] = byte;
        self.column = if byte == b'\n' { 0 } else { (self.column + 1).min(255) };
        (self.field, self.field_text) = match byte {
            b'\n' => (0, 0),
            b',' | b'\t' | b';' | b'/' | b'|' => (self.field + 1, 0),
            _ => (self.field, combine(self.field_text, byte.into())),
        };

        let [word, last, before] = self.words;
        let bytes = self.bytes;
        let order = |count: u32| bytes & (u64::MAX >> (64 - 8 * count));
        let latest = u64::from(byte);
        let mut hashes = [
            order(1),
            order(2),
            order(3),
            order(4),
            order(5),
            order(6),
            combine(word, latest),
            combine(combine(word, last), latest),
            combine(word, before),
            combine(self.shape & 0xffff_ffff_ffff, 0),
            combine(self.column as u64, u64::from(self.above[self.column]) << 8 | u64::from(kind)),
            combine(self.field_text, self.field),
            u64::from(*self.followers()) << 8 | latest,
        ];
        for (hash, number) in hashes.iter_mut().zip(0..) {
            *hash = combine(combine(number, *hash), number);
        }
        hashes
    }
}
