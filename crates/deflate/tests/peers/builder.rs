//! Writes RFC 1951 a bit at a time, for the streams that no encoder makes. It checks nothing, so it
//! writes unsound ones too. The fuzz targets take seeds from it.

use fastrand::Rng;

pub(crate) const END_OF_BLOCK: usize = 256;
pub(crate) const WINDOW: usize = 32_768;

/// A complete code for the 19 symbols that code lengths are sent in.
pub(crate) const PRECODE: [u8; 19] = [4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5];
const PRECODE_ORDER: [usize; 19] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/// The least length of a symbol from 257 to 285, and its count of extra bits.
fn length_range(symbol: usize) -> (usize, usize) {
    match symbol - 257 {
        slot @ 0..8 => (3 + slot, 0),
        28 => (258, 0),
        slot => (3 + ((4 + slot % 4) << (slot / 4 - 1)), slot / 4 - 1),
    }
}

/// The least distance of a symbol from 0 to 29, and its count of extra bits.
fn distance_range(symbol: usize) -> (usize, usize) {
    match symbol {
        0..4 => (1 + symbol, 0),
        _ => (1 + ((2 + symbol % 2) << (symbol / 2 - 1)), symbol / 2 - 1),
    }
}

/// The code lengths of `count` symbols, which are zero but for these pairs of symbol and length.
pub(crate) fn lengths(count: usize, used: &[(usize, u8)]) -> Vec<u8> {
    let mut lengths = vec![0; count];
    for &(symbol, length) in used {
        lengths[symbol] = length;
    }
    lengths
}

/// The canonical codeword of each symbol, and its length.
fn codewords(lengths: &[u8]) -> Vec<(usize, u8)> {
    let mut words = vec![(0, 0); lengths.len()];
    let mut next = 0;
    for length in 1..=15 {
        next <<= 1;
        for symbol in (0..lengths.len()).filter(|&symbol| lengths[symbol] == length) {
            words[symbol] = (next, length);
            next += 1;
        }
    }
    words
}

#[derive(Clone, Default)]
pub(crate) struct Builder {
    pub(crate) stream: Vec<u8>,
    /// What the stream decodes to.
    pub(crate) original: Vec<u8>,
    /// The length of the stream in bits.
    pub(crate) position: usize,
    precode: Vec<(usize, u8)>,
    litlen_code: Vec<(usize, u8)>,
    distance_code: Vec<(usize, u8)>,
}

impl Builder {
    /// A number, from its lowest bit.
    pub(crate) fn bits(&mut self, value: usize, count: usize) -> &mut Self {
        for bit in 0..count {
            self.stream.resize(self.position / 8 + 1, 0);
            self.stream[self.position / 8] |= ((value >> bit & 1) as u8) << (self.position % 8);
            self.position += 1;
        }
        self
    }

    /// A codeword, from its highest bit.
    fn codeword(&mut self, (word, length): (usize, u8)) -> &mut Self {
        assert!(length > 0, "the symbol has no codeword");
        self.bits(word.reverse_bits() >> (usize::BITS - u32::from(length)), length.into())
    }

    /// BFINAL of 0, and BTYPE.
    pub(crate) fn block(&mut self, kind: usize) -> &mut Self {
        self.bits(0, 1).bits(kind, 2)
    }

    /// Fills the byte with ones, which a decoder must ignore.
    pub(crate) fn pad(&mut self) -> &mut Self {
        self.bits(0xff, self.position.wrapping_neg() % 8)
    }

    pub(crate) fn stored(&mut self, bytes: &[u8]) -> &mut Self {
        self.block(0).pad().bits(bytes.len(), 16).bits(!bytes.len(), 16);
        self.stream.extend(bytes);
        self.original.extend(bytes);
        self.position += 8 * bytes.len();
        self
    }

    pub(crate) fn fixed(&mut self) -> &mut Self {
        self.block(1).codes(&[&[8; 144][..], &[9; 112], &[7; 24], &[8; 8]].concat(), &[5; 32])
    }

    /// The header of a dynamic block, with no repeat in it.
    pub(crate) fn dynamic(&mut self, litlen: &[u8], distance: &[u8]) -> &mut Self {
        self.counts(litlen.len(), distance.len()).precode(&PRECODE);
        self.code_lengths(litlen).code_lengths(distance).codes(litlen, distance)
    }

    /// The start of a dynamic block, up to HDIST.
    pub(crate) fn counts(&mut self, litlen: usize, distance: usize) -> &mut Self {
        self.block(2).bits(litlen - 257, 5).bits(distance - 1, 5)
    }

    /// HCLEN, as small as it can be, and the lengths of the precode.
    pub(crate) fn precode(&mut self, lengths: &[u8]) -> &mut Self {
        let last = PRECODE_ORDER.iter().rposition(|&symbol| lengths[symbol] > 0);
        let count = last.unwrap_or(0).max(3) + 1;
        self.bits(count - 4, 4);
        for &symbol in &PRECODE_ORDER[..count] {
            self.bits(lengths[symbol].into(), 3);
        }
        self.precode = codewords(lengths);
        self
    }

    pub(crate) fn code_lengths(&mut self, lengths: &[u8]) -> &mut Self {
        for &length in lengths {
            self.codeword(self.precode[usize::from(length)]);
        }
        self
    }

    /// Symbol 16 for the last code length, or 17 or 18 for zero, `count` times.
    pub(crate) fn repeat(&mut self, symbol: usize, count: usize) -> &mut Self {
        let (least, extra_bits) = [(3, 2), (3, 3), (11, 7)][symbol - 16];
        self.codeword(self.precode[symbol]).bits(count - least, extra_bits)
    }

    /// Sets the codes of the tokens that follow, and writes nothing.
    pub(crate) fn codes(&mut self, litlen: &[u8], distance: &[u8]) -> &mut Self {
        self.litlen_code = codewords(litlen);
        self.distance_code = codewords(distance);
        self
    }

    pub(crate) fn litlen_symbol(&mut self, symbol: usize) -> &mut Self {
        self.codeword(self.litlen_code[symbol])
    }

    pub(crate) fn distance_symbol(&mut self, symbol: usize) -> &mut Self {
        self.codeword(self.distance_code[symbol])
    }

    pub(crate) fn literals(&mut self, bytes: &[u8]) -> &mut Self {
        for &byte in bytes {
            self.litlen_symbol(byte.into()).original.push(byte);
        }
        self
    }

    pub(crate) fn copy(&mut self, length: usize, distance: usize) -> &mut Self {
        let symbol = (257..=285).rfind(|&symbol| length_range(symbol).0 <= length).unwrap();
        self.copy_as(symbol, length, distance)
    }

    /// A match with this length symbol. One from before the start adds nothing to the original.
    pub(crate) fn copy_as(&mut self, symbol: usize, length: usize, distance: usize) -> &mut Self {
        let (least, extra_bits) = length_range(symbol);
        self.litlen_symbol(symbol).bits(length - least, extra_bits);
        let symbol = (0..30).rfind(|&symbol| distance_range(symbol).0 <= distance).unwrap();
        let (least, extra_bits) = distance_range(symbol);
        self.distance_symbol(symbol).bits(distance - least, extra_bits);
        if let Some(start) = self.original.len().checked_sub(distance) {
            for at in start..start + length {
                self.original.push(self.original[at]);
            }
        }
        self
    }

    pub(crate) fn end(&mut self) -> &mut Self {
        self.litlen_symbol(END_OF_BLOCK)
    }

    /// Sets BFINAL in the block that starts at bit `position`.
    pub(crate) fn make_last(&mut self, position: usize) -> &mut Self {
        self.stream[position / 8] |= 1 << (position % 8);
        self
    }

    /// Ends the stream with an empty fixed block.
    pub(crate) fn finish(&mut self) -> &mut Self {
        let position = self.position;
        self.fixed().end().make_last(position).pad()
    }

    /// A dynamic block with random complete codes and up to `tokens` tokens. Long codewords are
    /// used as often as short ones.
    pub(crate) fn random_block(&mut self, tokens: usize, rng: &mut Rng) -> &mut Self {
        let mut litlens: Vec<usize> = (0..286).filter(|&symbol| symbol != END_OF_BLOCK).collect();
        let literal_share = rng.u8(..);
        litlens.retain(|&symbol| symbol > END_OF_BLOCK || rng.u8(..) < literal_share);
        rng.shuffle(&mut litlens);
        litlens.truncate(rng.usize(1..=litlens.len()));
        let mut distances: Vec<usize> = (0..30).collect();
        rng.shuffle(&mut distances);
        distances.truncate(rng.usize(2..=30));
        let with_end = [&litlens[..], &[END_OF_BLOCK]].concat();
        self.dynamic(&random_code(286, &with_end, rng), &random_code(30, &distances, rng));

        for _ in 0..tokens {
            let symbol = litlens[rng.usize(..litlens.len())];
            let distance = random_in(distance_range(distances[rng.usize(..distances.len())]), rng);
            if let Ok(byte) = u8::try_from(symbol) {
                self.literals(&[byte]);
            } else if distance <= self.original.len() {
                self.copy_as(symbol, random_in(length_range(symbol), rng), distance);
            }
        }
        self.end()
    }
}

fn random_in((least, extra_bits): (usize, usize), rng: &mut Rng) -> usize {
    least + rng.usize(..1 << extra_bits)
}

/// Grows a tree by splitting leaves: any leaf, or the newest, which makes it deep.
fn random_code(count: usize, symbols: &[usize], rng: &mut Rng) -> Vec<u8> {
    let skew = rng.u8(..);
    let mut depths = vec![1, 1];
    while depths.len() < symbols.len() {
        let leaf = if rng.u8(..) < skew { depths.len() - 1 } else { rng.usize(..depths.len()) };
        if depths[leaf] < 15 {
            depths[leaf] += 1;
            depths.push(depths[leaf]);
        }
    }
    rng.shuffle(&mut depths);
    lengths(count, &symbols.iter().copied().zip(depths).collect::<Vec<_>>())
}
