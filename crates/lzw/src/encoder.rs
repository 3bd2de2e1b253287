//! The encoder: bytes to codes (T. A. Welch, "A Technique for High-Performance Data Compression",
//! 1984).
//!
//! # Algorithm
//! The prefix ω is the longest string so far that the table has. For each byte K: if ωK is in the
//! table, it becomes the prefix; if not, the code of ω is sent, ωK takes the next free code, and K
//! becomes the prefix. [`match_strings`] is that loop.
//!
//! # Invariant
//! The decoder learns K only from the next code, so its table is one string behind this one. Widths
//! go by the decoder's table: a code is as wide as `next_code - 1` needs.
//!
//! # Optimisations
//! - The plain loop also asks, at every code, whether to widen, whether the table is full and
//!   whether to clear it, and packs the bits. Each of those falls due at a known value of
//!   `next_code`. So codes are made in batches that end there, and each batch is packed at one
//!   width.
//! - The table is a hashed trie that knows a string by its slot, not its code, so the next probe's
//!   address does not wait for a load. `dictionary.rs` keeps it small for a short stream.

use alloc::vec::Vec;

use codec_core::support::trie::View;

use crate::{dictionary::Dictionary, numbering::Numbering, packer::Packer, ratio::Ratio};

/// The most codes in one batch: enough to spread its bookkeeping, in 2 KiB of stack.
const BATCH: usize = 1024;

#[derive(Clone, Debug)]
pub(crate) struct Encoder {
    numbering: Numbering,
    /// The next free code at which the dictionary is cleared. If there is none, the ratio decides.
    clear_at: Option<u32>,
    dictionary: Dictionary,
    /// The next free code. With a full table it counts on, up to the next checkpoint of the ratio.
    next_code: u32,
    width: u32,
    /// Welch's ω: the trie slot of the string that has been matched and not yet sent.
    prefix: Option<usize>,
    ratio: Ratio,
    packer: Packer,
    /// The codes sent, modulo 8: `compress` pads to a group of eight after a clear code.
    codes_in_group: usize,
}

impl Encoder {
    pub(crate) fn new(numbering: Numbering, clear_at: Option<u32>) -> Self {
        Self {
            numbering,
            clear_at,
            dictionary: Dictionary::default(),
            next_code: 0,
            width: 0,
            prefix: None,
            ratio: Ratio::default(),
            packer: Packer::new(numbering.msb_first),
            codes_in_group: 0,
        }
    }

    /// Begins a stream.
    pub(crate) fn start(&mut self) {
        self.dictionary.start(self.numbering.max_bits);
        self.reset_table();
        self.prefix = None;
        self.packer = Packer::new(self.numbering.msb_first);
        self.codes_in_group = 0;
    }

    /// Sends a clear code. The prefix must be a single byte, which is in every dictionary.
    pub(crate) fn clear(&mut self, out: &mut Vec<u8>) {
        self.send(&[self.numbering.clear_code() as u16], out);
        if self.numbering.is_compress() {
            self.send(&[0; 8][..(8 - self.codes_in_group) % 8], out);
        }
        self.reset_table();
    }

    fn reset_table(&mut self) {
        self.dictionary.clear();
        self.next_code = self.numbering.first_free();
        self.width = self.numbering.first_width();
        self.ratio = Ratio::default();
    }

    /// Codes `input`, but for its last string, which more input may lengthen.
    pub(crate) fn write(&mut self, mut input: &[u8], out: &mut Vec<u8>) {
        let capacity = self.clear_at.unwrap_or(self.numbering.capacity());
        let checkpoint = capacity + Ratio::window_codes(self.numbering);
        let mut codes = [0; BATCH];
        self.dictionary.reserve(input.len(), &mut self.prefix);
        while !input.is_empty() {
            let (mut trie, piece) = self.dictionary.view_for(input);
            let growing = self.next_code < capacity;
            let Some(prefix) = &mut self.prefix else {
                self.prefix = input.split_off_first().map(|&byte| trie.root(byte));
                self.dictionary.advance(1);
                continue;
            };
            // The decoder is one string behind, so it widens one code later than this table would.
            let widen_at = self.numbering.widen_at(self.width) + 1;
            let until = if growing { capacity.min(widen_at) } else { checkpoint };
            let room = &mut codes[..BATCH.min((until - self.next_code) as usize)];
            let (consumed, produced) = match growing {
                true => match_strings::<true>(&mut trie, piece, prefix, self.next_code, room),
                false => match_strings::<false>(&mut trie, piece, prefix, self.next_code, room),
            };
            input = &input[consumed..];
            self.dictionary.advance(consumed);
            self.next_code += produced as u32;
            self.ratio.count(consumed, produced as u32 * self.width);
            self.send(&codes[..produced], out);
            self.width = self.width.max(self.numbering.width(self.next_code - 1));

            if Some(self.next_code) == self.clear_at {
                self.clear(out);
            } else if growing && self.next_code == capacity {
                self.ratio.filled();
            } else if self.next_code == checkpoint {
                self.next_code = capacity;
                if self.ratio.has_fallen() {
                    self.clear(out);
                }
            }
        }
    }

    /// Sends the prefix and any EOI, and fills the last byte. The dictionary stays.
    pub(crate) fn end(&mut self, out: &mut Vec<u8>) {
        self.send_prefix(out);
        if !self.numbering.is_compress() {
            self.send(&[self.numbering.eoi_code() as u16], out);
        }
        self.packer.align(out);
    }

    /// Sends the prefix, and then codes that no decoder can take for the end of a sound stream.
    #[cfg(feature = "std")]
    pub(crate) fn abandon(&mut self, out: &mut Vec<u8>) {
        self.send_prefix(out);
        // A full dictionary defines every code. An empty one leaves the highest undefined.
        self.clear(out);
        if self.numbering.root_bits == 1 {
            // Here all four codes are defined. More clear codes push the rest out, with no end code.
            return self.send(&[self.numbering.clear_code() as u16; 4], out);
        }
        // A whole group, since `compress` reads by groups and pypdf lets the first such code pass.
        self.send(&[(1 << self.width) - 1; 8], out);
        self.packer.align(out);
    }

    fn send_prefix(&mut self, out: &mut Vec<u8>) {
        if let Some(prefix) = self.prefix.take() {
            let code = self.dictionary.view().code(prefix);
            self.send(&[code as u16], out);
            self.width = self.numbering.width(self.next_code);
        }
    }

    fn send(&mut self, codes: &[u16], out: &mut Vec<u8>) {
        self.packer.write(codes, self.width, out);
        self.codes_in_group = (self.codes_in_group + codes.len()) % 8;
    }
}

/// Welch's loop. Stops when `input` is used up or `codes` is full, and returns how much of each it
/// used. New strings are numbered from `next_code` if `GROW` is set.
#[inline(never)]
fn match_strings<const GROW: bool>(
    trie: &mut View<'_>,
    input: &[u8],
    prefix: &mut usize,
    next_code: u32,
    codes: &mut [u16],
) -> (usize, usize) {
    let mut string = *prefix;
    let mut produced = 0;
    let mut bytes = input.iter();
    for &byte in &mut bytes {
        match trie.extend(string, byte) {
            Ok(longer) => string = longer,
            Err(vacancy) => {
                codes[produced] = trie.code(string) as u16;
                if GROW {
                    trie.insert(vacancy, next_code + produced as u32);
                }
                string = trie.root(byte);
                produced += 1;
                if produced == codes.len() {
                    break;
                }
            }
        }
    }
    *prefix = string;
    (input.len() - bytes.len(), produced)
}
