//! The decoder's string table.
//!
//! # Algorithm
//! Welch's entry is a prefix code and one byte. Writing a string then takes a dependent load for
//! each byte, and a stack to reverse them. Here an entry is a prefix code and a suffix of up to
//! [`SUFFIX_LEN`] bytes. Most strings are written with one 16-byte move, and a long one with a move
//! for every 11 bytes, back to front.
//!
//! Copying from earlier output, as LZ77 does, would need that output kept, which for a long run is
//! gigabytes.
//!
//! # Invariant
//! The length of an entry's prefix is a multiple of [`SUFFIX_LEN`]. So every entry along the chain
//! of prefixes has a full suffix, and a string's length says where each one goes.

/// The room that [`write()`] needs after a string.
pub(crate) const SLACK: usize = 16;
/// What is left of 16 bytes, one vector move, after the other fields.
const SUFFIX_LEN: usize = 11;

// Where the fields of an entry are. The suffix comes first.
const FIRST_BYTE_AT: usize = SUFFIX_LEN;
const PREFIX_AT: usize = 12;
const LEN_AT: usize = 14;

/// A string's suffix, its first byte, the code of its prefix (the string without that suffix), and
/// its length.
#[derive(Clone, Copy, Debug, Default)]
#[repr(align(16))]
pub(crate) struct Entry([u8; 16]);

impl Entry {
    pub(crate) fn root(byte: u8) -> Self {
        let mut entry = Self::default();
        entry.0[0] = byte;
        entry.0[FIRST_BYTE_AT] = byte;
        entry.set(LEN_AT, 1);
        entry
    }

    /// The string's length; zero for the clear code and EOI.
    #[inline(always)]
    pub(crate) fn len(&self) -> usize {
        self.get(LEN_AT)
    }

    #[inline(always)]
    pub(crate) fn first_byte(&self) -> u8 {
        self.0[FIRST_BYTE_AT]
    }

    /// Whether a string of `len` bytes is not empty, and fits a suffix with one byte more.
    #[inline(always)]
    pub(crate) fn is_short(len: usize) -> bool {
        (1..SUFFIX_LEN).contains(&len)
    }

    /// [`write()`] for a short string.
    #[inline(always)]
    pub(crate) fn write_short(&self, out: &mut [u8; SLACK]) {
        *out = self.0;
    }

    /// Gives an open entry its last byte.
    #[inline(always)]
    pub(crate) fn close(&mut self, gap: usize, byte: u8) {
        self.0[gap % size_of::<Self>()] = byte;
    }

    #[inline(always)]
    fn get(&self, at: usize) -> usize {
        usize::from(u16::from_le_bytes(self.0.as_chunks().0[at / 2]))
    }

    #[inline(always)]
    fn set(&mut self, at: usize, value: usize) {
        self.0[at..at + 2].copy_from_slice(&(value as u16).to_le_bytes());
    }
}

/// Defines `code` as the string of `prefix` and one more byte, and returns the gap for that byte.
#[inline(always)]
pub(crate) fn open(entries: &mut [Entry], code: usize, prefix: usize) -> usize {
    let len = entries[prefix].len();
    let gap = len % SUFFIX_LEN;
    // After a full suffix a new one begins, and the whole old string is the prefix.
    let link = if gap == 0 { prefix } else { entries[prefix].get(PREFIX_AT) };
    entries[code] = entries[prefix];
    entries[code].set(PREFIX_AT, link);
    entries[code].set(LEN_AT, len + 1);
    gap
}

/// [`open`] for a `prefix` that [is short](Entry::is_short), with `len` bytes.
#[inline(always)]
pub(crate) fn open_short(entries: &mut [Entry], code: usize, prefix: usize, len: usize) -> usize {
    entries[code] = entries[prefix];
    entries[code].set(LEN_AT, len + 1);
    len
}

/// Writes the string of `code` at the start of `out`, and garbage to at most [`SLACK`] bytes after it.
#[inline(always)]
pub(crate) fn write(entries: &[Entry], code: usize, out: &mut [u8]) {
    let mut entry = &entries[code];
    let (mut chunks, last) = out.split_at_mut((entry.len() - 1) / SUFFIX_LEN * SUFFIX_LEN);
    last[..SLACK].copy_from_slice(&entry.0);
    while let Some((before, chunk)) = chunks.split_last_chunk_mut::<SUFFIX_LEN>() {
        entry = &entries[entry.get(PREFIX_AT)];
        chunk.copy_from_slice(&entry.0[..SUFFIX_LEN]);
        chunks = before;
    }
}
