//! The CDFs of a short stream at order 1 or 2, in a hash table.
//!
//! A context is 17 CDFs, of which a byte uses two, and the full tables begin with 256 contexts:
//! 136 KiB to allocate and fill before the first byte. Here a CDF is made when it is first used. The
//! coded bytes are the same either way.

use alloc::vec::Vec;

use crate::cdf::Cdf;

/// The longest stream that is coded with this table. A higher bound spares more streams the full
/// tables; it costs a larger table, and two hash look-ups for each further byte.
pub(super) const MAX_LEN: usize = 256;
/// Each byte makes at most two CDFs.
const MAX_CDFS: usize = 2 * MAX_LEN;
/// The table is at most half full, so linear probing soon finds a free slot.
const SLOTS: usize = 2 * MAX_CDFS;

#[derive(Clone, Debug, Default)]
pub(super) struct Sparse {
    /// One more than an index of `keys` and `cdfs`, or 0 in a free slot.
    slots: Vec<u16>,
    /// The context in the high half, and the CDF's place in it in the low half.
    keys: Vec<u32>,
    cdfs: Vec<Cdf>,
}

impl Sparse {
    /// Takes all the memory that the table can need.
    pub(super) fn prepare(&mut self) {
        self.slots.resize(SLOTS, 0);
        self.keys.reserve_exact(MAX_CDFS - self.keys.len());
        self.cdfs.reserve_exact(MAX_CDFS - self.cdfs.len());
    }

    /// Frees the slots in use, and touches no others.
    pub(super) fn clear(&mut self) {
        for (number, &key) in (1..).zip(&self.keys) {
            let mut slot = first_slot(key);
            while self.slots[slot] != number {
                slot = (slot + 1) % SLOTS;
            }
            self.slots[slot] = 0;
        }
        self.keys.clear();
        self.cdfs.clear();
    }

    /// The CDF at `place` in `context`, which is uniform if it is new.
    #[inline(always)]
    pub(super) fn cdf(&mut self, context: u16, place: usize) -> &mut Cdf {
        let key = u32::from(context) << 16 | place as u32;
        let mut slot = first_slot(key);
        loop {
            let Some(index) = usize::from(self.slots[slot]).checked_sub(1) else {
                self.keys.push(key);
                self.cdfs.push(Cdf::uniform());
                self.slots[slot] = self.keys.len() as u16;
                return &mut self.cdfs[self.keys.len() - 1];
            };
            if self.keys[index] == key {
                return &mut self.cdfs[index];
            }
            slot = (slot + 1) % SLOTS;
        }
    }

    /// Each CDF, after its context and its place there.
    pub(super) fn entries(&self) -> impl Iterator<Item = (u16, usize, Cdf)> {
        let entry = |(&key, &cdf): (&u32, &Cdf)| ((key >> 16) as u16, key as u16 as usize, cdf);
        self.keys.iter().zip(&self.cdfs).map(entry)
    }
}

/// Multiplicative hashing, by 2^32 over the golden ratio.
#[inline(always)]
fn first_slot(key: u32) -> usize {
    (key.wrapping_mul(0x9e37_79b9) >> (32 - SLOTS.ilog2())) as usize
}
