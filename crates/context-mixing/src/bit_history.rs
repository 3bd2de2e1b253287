//! Bit histories: the bits seen in one context, summed up in a one-byte state, as in PAQ8 and ZPAQ.
//!
//! A state stands for a count of zeros `n0`, a count of ones `n1`, and the last bit. Each bit adds one
//! to its own count and discounts the opposite count if that is above 2. So recent bits outweigh old
//! ones, which suits nonstationary data: after six zeros, a one gives (4, 1) and not (6, 1).
//!
//! A state is not a probability. The predictor's state maps learn what each state predicts. Both tables
//! here are computed at compile time, and an update is one look-up in [`NEXT`].

/// With the lesser count as the index, the most that the greater can be. All states must fit a byte,
/// so long counts are kept for the nearly deterministic histories, where they change the cost most.
const MAX_COUNT: [u8; 6] = [44, 22, 12, 8, 6, 5];

/// Each state's `[n0, n1, last bit]`, and the number of states. State 0 has seen nothing.
static STATES: ([[u8; 3]; 256], usize) = {
    let mut states = [[0; 3]; 256];
    let mut len = 0;
    let mut cell = 0;
    while cell < 64 * 64 * 2 {
        let zeros = (cell / 128) as u8;
        let ones = (cell / 2 % 64) as u8;
        let last = (cell % 2) as u8;
        let fits_last = if last == 1 { ones > 0 } else { zeros > 0 || ones == 0 };
        if is_allowed(zeros, ones) && fits_last {
            states[len] = [zeros, ones, last];
            len += 1;
        }
        cell += 1;
    }
    (states, len)
};

const fn is_allowed(a: u8, b: u8) -> bool {
    let (lesser, greater) = if a < b { (a, b) } else { (b, a) };
    (lesser as usize) < MAX_COUNT.len() && greater <= MAX_COUNT[lesser as usize]
}

/// The transition table: `NEXT[state][bit]`.
pub(crate) static NEXT: [[u8; 2]; 256] = {
    let mut next = [[0; 2]; 256];
    let mut cell = 0;
    while cell < 2 * STATES.1 {
        let state = STATES.0[cell / 2];
        let bit = cell % 2;
        let mut same = state[bit] + 1;
        let mut opposite = state[1 - bit];
        if opposite > 2 {
            opposite = (opposite + 1).ilog2() as u8 + 1 + (opposite > 4) as u8;
        }
        while !is_allowed(same, opposite) {
            if same > opposite && opposite > 0 {
                // Keep the ratio of the counts, unless the lesser falls to zero.
                same = same * (opposite - 1) / opposite + (opposite == 1) as u8 * same;
                opposite -= 1;
            } else if same > opposite {
                same -= 1;
            } else {
                opposite -= 1;
            }
        }
        let mut found = 0;
        while STATES.0[found][bit] != same
            || STATES.0[found][1 - bit] != opposite
            || STATES.0[found][2] != bit as u8
        {
            found += 1;
        }
        next[cell / 2][bit] = found as u8;
        cell += 1;
    }
    next
};

/// `n0 + n1`, which is a slot's priority in the hash table.
#[inline(always)]
pub(crate) fn bits_seen(state: u8) -> u8 {
    let [zeros, ones, _] = STATES.0[usize::from(state)];
    zeros + ones
}

/// Where a state map starts: `(n1 + 1/3) / (n0 + n1 + 2/3)`, in units of 2^-16.
pub(crate) fn initial_probability(state: u8) -> u32 {
    let [zeros, ones, _] = STATES.0[usize::from(state)].map(u32::from);
    ((3 * ones + 1) << 16) / (3 * (zeros + ones) + 2)
}
