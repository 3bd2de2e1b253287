//! Bytes to codes. Codes are made in stretches during which nothing changes but the dictionary, so
//! the inner loop knows nothing of widths, clearing or bits.

use alloc::vec::Vec;

use codec_core::support::trie::{Trie, View};

use crate::{numbering::Numbering, packer::Packer, ratio::Ratio};

/// The most codes in one stretch.
const STRETCH: usize = 1024;

#[derive(Debug)]
pub(crate) struct Encoder {
    numbering: Numbering,
    /// The next free code at which the dictionary is cleared. If there is none, the ratio decides.
    clear_at: Option<u32>,
    trie: Trie,
    /// The next free code. It counts on past a full dictionary, up to the next verdict on the ratio.
    next: u32,
    width: u32,
    /// The string that has been matched and not yet sent.
    open: Option<usize>,
    ratio: Ratio,
    packer: Packer,
    /// The codes sent since the last group of eight.
    in_group: usize,
}

impl Encoder {
    pub(crate) fn new(numbering: Numbering, clear_at: Option<u32>) -> Self {
        let (trie, ratio, next, width, open, in_group) = Default::default();
        let packer = Packer::new(numbering.msb_first);
        Self { numbering, clear_at, trie, next, width, open, ratio, packer, in_group }
    }

    /// Begins a stream.
    pub(crate) fn start(&mut self) {
        self.forget();
        (self.open, self.packer, self.in_group) = (None, Packer::new(self.numbering.msb_first), 0);
    }

    /// Sends a clear code. The open string must be a single byte, which is in every dictionary.
    pub(crate) fn clear(&mut self, out: &mut Vec<u8>) {
        self.send(&[self.numbering.clear() as u16], out);
        if self.numbering.is_compress() {
            self.send(&[0; 8][..(8 - self.in_group) % 8], out);
        }
        self.forget();
    }

    fn forget(&mut self) {
        self.trie.reset(self.numbering.max_bits);
        self.next = self.numbering.first_free();
        self.width = self.numbering.width(self.next);
        self.ratio = Ratio::default();
    }

    /// Codes `input`, but for its last string, which more input may lengthen.
    pub(crate) fn write(&mut self, mut input: &[u8], out: &mut Vec<u8>) {
        let capacity = self.clear_at.unwrap_or(self.numbering.capacity());
        let verdict_at = capacity + Ratio::window_codes(self.numbering);
        let mut codes = [0; STRETCH];
        while !input.is_empty() {
            let (mut trie, growing) = (self.trie.view(), self.next < capacity);
            let Some(open) = &mut self.open else {
                self.open = input.split_off_first().map(|&byte| trie.root(byte));
                continue;
            };
            // The decoder is one string behind, so it widens one code after `next` outgrows them.
            let widen_at = self.numbering.outgrows(self.width) + 1;
            let until = if growing { capacity.min(widen_at) } else { verdict_at };
            let room = &mut codes[..STRETCH.min((until - self.next) as usize)];
            let (taken, made) = match growing {
                true => match_strings::<true>(&mut trie, input, open, self.next, room),
                false => match_strings::<false>(&mut trie, input, open, self.next, room),
            };
            input = &input[taken..];
            self.next += made as u32;
            self.ratio.count(taken, made as u32 * self.width);
            self.send(&codes[..made], out);
            self.width = self.width.max(self.numbering.width(self.next - 1));

            if Some(self.next) == self.clear_at {
                self.clear(out);
            } else if growing && self.next == capacity {
                self.ratio.filled();
            } else if self.next == verdict_at {
                self.next = capacity;
                if self.ratio.has_fallen() {
                    self.clear(out);
                }
            }
        }
    }

    /// Sends the open string and any end code, and fills the last byte. The dictionary stays.
    pub(crate) fn end(&mut self, out: &mut Vec<u8>) {
        self.send_open(out);
        if !self.numbering.is_compress() {
            self.send(&[self.numbering.end() as u16], out);
        }
        self.packer.align(out);
    }

    /// Sends the open string, and then codes that no decoder can take for the end of a sound stream.
    #[cfg(feature = "std")]
    pub(crate) fn abandon(&mut self, out: &mut Vec<u8>) {
        self.send_open(out);
        // A full dictionary defines every code. An empty one leaves the highest undefined.
        self.clear(out);
        // A whole group, since `compress` reads by groups and pypdf lets the first such code pass.
        self.send(&[(1 << self.width) - 1; 8], out);
        self.packer.align(out);
    }

    fn send_open(&mut self, out: &mut Vec<u8>) {
        if let Some(open) = self.open.take() {
            let code = self.trie.view().code(open);
            self.send(&[code as u16], out);
            self.width = self.numbering.width(self.next);
        }
    }

    fn send(&mut self, codes: &[u16], out: &mut Vec<u8>) {
        self.packer.write(codes, self.width, out);
        self.in_group = (self.in_group + codes.len()) % 8;
    }
}

/// The heart of LZW. Stops when `input` is used up or `codes` is full, and returns how much of each
/// it used. New strings are numbered from `next` if `GROW` is set.
#[inline(never)]
fn match_strings<const GROW: bool>(
    trie: &mut View<'_>,
    input: &[u8],
    open: &mut usize,
    next: u32,
    codes: &mut [u16],
) -> (usize, usize) {
    let (mut string, mut made, mut bytes) = (*open, 0, input.iter());
    for &byte in &mut bytes {
        match trie.extend(string, byte) {
            Ok(longer) => string = longer,
            Err(vacancy) => {
                codes[made] = trie.code(string) as u16;
                if GROW {
                    trie.insert(vacancy, next + made as u32);
                }
                string = trie.root(byte);
                made += 1;
                if made == codes.len() {
                    break;
                }
            }
        }
    }
    *open = string;
    (input.len() - bytes.len(), made)
}
