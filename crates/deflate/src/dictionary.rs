use alloc::vec::Vec;

use crate::alphabet::WINDOW;

/// A preset dictionary: history that both sides have before the stream starts.
#[derive(Clone, Debug)]
pub(crate) struct Dictionary {
    /// As much of its end as a distance can reach.
    pub(crate) bytes: Vec<u8>,
    /// The Adler-32 of all of it, by which a zlib header names it.
    pub(crate) id: u32,
}

impl Dictionary {
    /// `None` for an empty one.
    pub(crate) fn new(bytes: &[u8]) -> Option<Self> {
        let mut adler = simd_adler32::Adler32::new();
        adler.write(bytes);
        let reachable = &bytes[bytes.len().saturating_sub(WINDOW)..];
        (!bytes.is_empty()).then(|| Self { bytes: reachable.into(), id: adler.finish() })
    }
}
