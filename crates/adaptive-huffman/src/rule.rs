/// The update procedure, which restores the sibling property after each byte.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
#[doc(alias = "update procedure")]
pub enum Rule {
    /// Faller, Gallager and Knuth's: under two bits a symbol above static Huffman.
    #[doc(alias = "Faller-Gallager-Knuth")]
    Fgk,
    /// Vitter's Algorithm Λ: under one bit a symbol above static Huffman.
    #[default]
    #[doc(alias("Algorithm Lambda", "Algorithm V"))]
    Vitter,
}
