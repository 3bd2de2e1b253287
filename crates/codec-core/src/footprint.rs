/// What a codec asks of whoever runs it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// How many bytes it should be given at a time.
    pub block_size: usize,
    /// About how many bytes it takes for that, beside its input and output.
    pub memory: usize,
}
