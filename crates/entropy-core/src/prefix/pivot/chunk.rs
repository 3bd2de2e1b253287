//! The size of a chunk, and the buffers that hold one.

use alloc::vec::Vec;

/// The symbols that go through the tree together: enough to spread the cost of visiting a node,
/// and few enough to stay in the cache.
pub(super) const CHUNK_LEN: usize = 32 << 10;

/// Each node's symbols begin on a cache line, so that whole vectors of them straddle none.
pub(super) const CACHE_LINE: usize = 64;

/// At least `len` bytes of `buffer`, from a cache line on. Their contents are arbitrary.
pub(super) fn cache_aligned(buffer: &mut Vec<u8>, len: usize) -> &mut [u8] {
    if buffer.len() < len + CACHE_LINE {
        *buffer = alloc::vec![0; len + CACHE_LINE];
    }
    let start = buffer.as_ptr().addr().wrapping_neg() % CACHE_LINE;
    &mut buffer[start..]
}
