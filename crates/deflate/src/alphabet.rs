//! The three alphabets of RFC 1951 (3.2.5 to 3.2.7), and its limits.

/// The longest distance.
pub(crate) const WINDOW: usize = 1 << WINDOW_BITS;
pub(crate) const WINDOW_BITS: u8 = 15;
/// The most bytes in a stored block.
pub(crate) const MAX_STORED: usize = 65_535;

/// The values of BTYPE.
pub(crate) const STORED: u32 = 0;
pub(crate) const FIXED: u32 = 1;
pub(crate) const DYNAMIC: u32 = 2;

pub(crate) const END_OF_BLOCK: usize = 256;
/// The symbol of the shortest length.
pub(crate) const FIRST_LENGTH: usize = 257;
/// The literal/length symbols that may occur. The fixed code has two more.
pub(crate) const LITLENS: usize = 286;
pub(crate) const FIXED_LITLENS: usize = 288;
/// The same for distances.
pub(crate) const DISTANCES: usize = 30;
pub(crate) const FIXED_DISTANCES: usize = 32;
/// The longest codeword of those two alphabets.
pub(crate) const MAX_CODE_BITS: usize = 15;

/// The symbols of the *precode*, in which a dynamic block sends its code lengths: 0 to 15, and
/// the three [`RUNS`].
pub(crate) const PRECODES: usize = 19;
pub(crate) const MAX_PRECODE_BITS: usize = 7;
/// The order in which the precode's own lengths are sent.
pub(crate) const PRECODE_ORDER: [usize; PRECODES] =
    [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
/// The first of the runs repeats the last length, and the others repeat zero.
pub(crate) const FIRST_RUN: usize = 16;
pub(crate) const RUNS: [Span; 3] = [
    Span { base: 3, extra_bits: 2 },
    Span { base: 3, extra_bits: 3 },
    Span { base: 11, extra_bits: 7 },
];

/// The numbers that a symbol stands for: its base, plus the extra bits that follow its codeword.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Span {
    pub(crate) base: u16,
    pub(crate) extra_bits: u8,
}

impl Span {
    pub(crate) const fn last(self) -> usize {
        self.base as usize + (1 << self.extra_bits) - 1
    }
}

/// By symbol, less [`FIRST_LENGTH`]. The longest length has a symbol to itself.
pub(crate) const LENGTH_SPANS: [Span; LITLENS - FIRST_LENGTH] = {
    let mut spans = doubling(3, 4);
    spans[LITLENS - FIRST_LENGTH - 1] = Span { base: 258, extra_bits: 0 };
    spans
};
pub(crate) const DISTANCE_SPANS: [Span; DISTANCES] = doubling(1, 2);

/// Adjacent spans from `base` on: `2 * per_octave` single numbers, then `per_octave` of each width.
const fn doubling<const N: usize>(mut base: u16, per_octave: usize) -> [Span; N] {
    let mut spans = [Span { base, extra_bits: 0 }; N];
    let mut symbol = 0;
    while symbol < N {
        let extra_bits = (symbol / per_octave).saturating_sub(1) as u8;
        spans[symbol] = Span { base, extra_bits };
        base += 1 << extra_bits;
        symbol += 1;
    }
    spans
}

pub(crate) const FIXED_LITLEN_LENGTHS: [u8; FIXED_LITLENS] = {
    let mut lengths = [0; FIXED_LITLENS];
    let mut symbol = 0;
    while symbol < FIXED_LITLENS {
        lengths[symbol] = match symbol {
            144..=255 => 9,
            256..=279 => 7,
            _ => 8,
        };
        symbol += 1;
    }
    lengths
};
pub(crate) const FIXED_DISTANCE_LENGTHS: [u8; FIXED_DISTANCES] = [5; FIXED_DISTANCES];

/// A codeword in the order of the stream, which sends its most significant bit first and everything
/// else least significant bit first.
#[inline(always)]
pub(crate) fn reversed(codeword: u16, len: usize) -> u16 {
    static BYTES: [u8; 256] = {
        let mut bytes = [0; 256];
        let mut byte = 0;
        while byte < 256 {
            bytes[byte] = (byte as u8).reverse_bits();
            byte += 1;
        }
        bytes
    };
    let [high, low] = codeword.to_le_bytes().map(|byte| u32::from(BYTES[usize::from(byte)]));
    ((high << 8 | low) >> (16 - len)) as u16
}

/// Gives `each` every symbol that has a codeword, with its length. A short block has few, so they are
/// found 32 at a time.
#[inline(always)]
pub(crate) fn for_each_used(lengths: &[u8], mut each: impl FnMut(usize, usize)) {
    for (first, group) in (0..).step_by(32).zip(lengths.chunks(32)) {
        let mut padded = [0; 32];
        match group.first_chunk() {
            Some(whole) => padded = *whole,
            None => padded[..group.len()].copy_from_slice(group),
        }
        // A length is under 16, so adding 127 sets its top bit unless it is 0. The product gathers those.
        let bits = |word: u64| {
            (((word + 0x7f7f_7f7f_7f7f_7f7f) & 0x8080_8080_8080_8080) >> 7)
                .wrapping_mul(0x0102_0408_1020_4080)
                >> 56
        };
        let words = padded.as_chunks::<8>().0.iter().rev();
        let mut used = words.fold(0, |used, &word| used << 8 | bits(u64::from_le_bytes(word)));
        while used != 0 {
            let place = used.trailing_zeros() as usize % 32;
            each(first + place, usize::from(padded[place]) % (MAX_CODE_BITS + 1));
            used &= used - 1;
        }
    }
}
