use alloc::vec::Vec;

use crate::{Budget, Error};

/// A lossless transformation of bytes.
///
/// `&mut self` keeps scratch tables between calls, never state: a call's result depends on its
/// arguments and the codec's settings alone. A call that fails leaves `out` as it was.
pub trait Codec: Send {
    /// Appends the encoding of `input` to `out`.
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error>;

    /// Appends the original to `out`; fails rather than append more than `limit` bytes.
    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error>;

    /// Decodes into the start of `out` and returns the length. Fails with
    /// [`LimitExceeded`](crate::ErrorKind::LimitExceeded) if `out` is too short. The rest of `out`,
    /// or all of it after a failure, may be overwritten.
    fn decode_into(&mut self, input: &[u8], out: &mut [u8]) -> Result<usize, Error> {
        let original = self.decode_to_vec(input, out.len())?;
        let limit = out.len();
        let start = out.get_mut(..original.len()).ok_or_else(|| Error::limit_exceeded(limit))?;
        start.copy_from_slice(&original);
        Ok(original.len())
    }

    /// [`decode`](Self::decode), which also fails rather than take more memory than `budget` has left.
    fn decode_within(
        &mut self,
        input: &[u8],
        limit: usize,
        _budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.decode(input, limit, out)
    }

    /// [`encode`](Self::encode) as a stage of a pipeline.
    ///
    /// `cuts` arrives with the places in `input`, rising, where its content changes kind, so that
    /// each part can get a table of its own. It leaves with such places in what was appended. They
    /// are hints: [`decode`](Self::decode) needs none.
    fn encode_parts(
        &mut self,
        input: &[u8],
        cuts: &mut Vec<usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        cuts.clear();
        self.encode(input, out)
    }

    /// The encoding of `input`, in a new vector.
    fn encode_to_vec(&mut self, input: &[u8]) -> Result<Vec<u8>, Error> {
        let mut out = Vec::new();
        self.encode(input, &mut out)?;
        Ok(out)
    }

    /// The original, of at most `limit` bytes, in a new vector.
    fn decode_to_vec(&mut self, input: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
        let mut out = Vec::new();
        self.decode(input, limit, &mut out)?;
        Ok(out)
    }
}

impl Budget {
    /// Has `codec` fill `buffer` anew with up to `limit` bytes that are not yet the output, and so
    /// count. `held` is what has been spent on `buffer` before.
    pub fn decode(
        &mut self,
        codec: &mut dyn Codec,
        input: &[u8],
        limit: usize,
        held: &mut usize,
        buffer: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.fill(limit, held, buffer, |limit, budget, buffer| {
            codec.decode_within(input, limit, budget, buffer)
        })
    }
}

/// Runs `append`, and takes what it appended off `out` again if it fails, as a [`Codec`] must.
pub fn append_or_undo(
    out: &mut Vec<u8>,
    append: impl FnOnce(&mut Vec<u8>) -> Result<(), Error>,
) -> Result<(), Error> {
    let start = out.len();
    append(out).inspect_err(|_| out.truncate(start))
}
