//! The adaptive cumulative distribution (CDF) of the 16 values of a nibble.
//!
//! # Algorithm
//! After each nibble, every cumulative frequency moves a fraction of the way to a target CDF, in
//! which that nibble is all but certain:
//!
//! ```text
//! cdf[i] += (TARGETS[nibble][i] - cdf[i]) * rate >> 16
//! ```
//!
//! The rate is about 1/n after n nibbles, which is the same as counting. It settles at
//! [`MIN_RATE`], and from then on the CDF is an exponential moving average.
//!
//! # Invariant
//! The total is always [`TOTAL`], and the cumulative frequencies rise strictly, because those of
//! each target do. So every nibble keeps a frequency of at least 1, and can be coded.
//!
//! # Optimisations
//! - Plain counts have a total that changes, which costs the coder a division for each symbol, and
//!   a rescaling now and then. A fixed power of two makes that division a shift.
//! - Sixteen lanes of 16 bits are one AVX2 register: the search is one comparison, and the update
//!   one multiplication. A Fenwick tree takes several dependent steps for each.
//! - `cdf[0]` would always be 0, so that lane holds the rate, and its target is [`MIN_RATE`]. The
//!   same update then gives `rate -= rate * (rate - MIN_RATE)`, which is the decline as 1/n, at no
//!   cost.

/// Frequencies add up to 2^15, so that a difference of two fits a signed 16-bit lane.
pub(crate) const SCALE_BITS: u32 = 15;
pub(crate) const TOTAL: i32 = 1 << SCALE_BITS;

/// The first rate, 3/16 in units of 2^-16. A higher one learns a new context sooner, and trusts its
/// first few nibbles more.
const INITIAL_RATE: i16 = 12288;
/// The final rate, 1/256. A lower one is more precise on a steady source, and slower to follow a
/// change.
const MIN_RATE: i16 = 256;

/// The rate, and then the cumulative frequencies of nibbles 1 to 15.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(align(32))]
pub(crate) struct Cdf(pub(crate) [i16; 16]);

/// For each nibble, the CDF that gives each other nibble a frequency of 1, and it the rest.
pub(crate) static TARGETS: [Cdf; 16] = {
    let mut rows = [Cdf([MIN_RATE; 16]); 16];
    let mut cell = 0;
    while cell < 16 * 15 {
        let nibble = cell / 15;
        let index = cell % 15 + 1;
        rows[nibble].0[index] = (index as i32 + if index > nibble { TOTAL - 16 } else { 0 }) as i16;
        cell += 1;
    }
    rows
};

impl Cdf {
    pub(crate) fn uniform() -> Self {
        let mut cdf = core::array::from_fn(|nibble| (nibble as i32 * TOTAL / 16) as i16);
        cdf[0] = INITIAL_RATE;
        Self(cdf)
    }
}

/// The operations on a whole CDF, which each instruction set does its own way.
pub(crate) trait CdfOps {
    /// The nibble whose span holds `slot`, which is below [`TOTAL`].
    fn find(cdf: &Cdf, slot: i16) -> usize;

    /// The cumulative frequency of `nibble`, and its frequency.
    #[inline(always)]
    fn span(cdf: &Cdf, nibble: usize) -> (u32, u32) {
        let cumulative = |index: usize| cdf.0[index % 16] as u32;
        let start = if nibble == 0 { 0 } else { cumulative(nibble) };
        (start, if nibble == 15 { TOTAL as u32 } else { cumulative(nibble + 1) } - start)
    }

    /// Adds `(TARGETS[nibble] - cdf) * rate / 2^16`, rounded down, to `cdf`.
    fn update(cdf: &mut Cdf, nibble: usize);

    /// [`update`](Self::update) in a decoder. A kernel may make the target from `slot`, and so need
    /// not wait for the search that finds `nibble`.
    #[inline(always)]
    fn update_found(cdf: &mut Cdf, nibble: usize, _slot: i16) {
        Self::update(cdf, nibble);
    }
}
