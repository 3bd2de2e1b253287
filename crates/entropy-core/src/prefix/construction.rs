use alloc::vec::Vec;

/// A way to choose code lengths, such as Huffman's, Shannon's or Fano's.
pub trait Construction: Send {
    /// One length for each of `weights`, of which there are two or more, positive and falling. The
    /// lengths must be positive and their Kraft sum at most 1.
    fn lengths(&self, weights: &[u64]) -> Vec<u8>;
}
