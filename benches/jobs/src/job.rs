//! What a job consists of.

/// One library, set up for one job on one input, with the buffers that its users would keep.
pub(crate) trait Side {
    /// Encodes the whole input, and returns the coded bytes in all.
    fn encode(&mut self) -> usize;

    /// Decodes what [`encode`](Self::encode) has left.
    fn decode(&mut self);

    /// Whether the last decoding gave the input back. This is not timed.
    fn is_restored(&self) -> bool;
}

/// The libraries at a job.
pub(crate) struct Field {
    /// The symbols, or bytes, that one call codes.
    pub(crate) symbols: usize,
    pub(crate) ours: Box<dyn Side>,
    /// Each peer, in each way that might be its best. In either direction the quickest counts.
    pub(crate) peers: Vec<Box<dyn Side>>,
}

/// One row of the table.
pub(crate) struct Job {
    /// Its name on the command line.
    pub(crate) name: &'static str,
    pub(crate) label: &'static str,
    pub(crate) peer: &'static str,
    /// The least speeds, encoding and decoding, as multiples of the peer's. A direction without one
    /// is no part of the job, and is not reported.
    pub(crate) targets: [Option<f64>; 2],
    /// Makes the job's input from the bytes of a file, of which there is at least one.
    pub(crate) field: fn(&[u8]) -> Field,
}
