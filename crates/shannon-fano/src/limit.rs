//! A length limit for either method: raise the smallest weights until the code fits.

use alloc::vec::Vec;

use crate::{Codeword, Error, Frequencies, PrefixCode};

/// The code that `method` makes of the falling weights. While it is too deep for `limit`, a floor
/// under the weights is doubled. It fits at the latest when all weights are equal.
pub(crate) fn code<S: Ord + Clone>(
    frequencies: &Frequencies<S>,
    limit: u8,
    method: impl Fn(&[u64]) -> Result<Vec<Codeword>, Error>,
) -> Result<PrefixCode<S>, Error> {
    Codeword::check_limit(limit, frequencies.len())?;
    let (symbols, mut weights): (Vec<&S>, Vec<u64>) = frequencies.ranked().into_iter().unzip();
    let mut floor = weights.last().copied().unwrap_or(1);
    loop {
        match method(&weights) {
            Ok(words) if words.iter().all(|word| word.length() <= limit) => {
                return PrefixCode::from_codewords(symbols.into_iter().cloned().zip(words));
            }
            _ => floor = floor.saturating_mul(2),
        }
        weights.iter_mut().for_each(|weight| *weight = floor.max(*weight));
    }
}
