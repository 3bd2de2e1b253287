//! The values of a list as codewords.

use entropy_core::prefix::{Codeword, PrefixCode};
use nen::Error;

use super::{
    entry::{Entry, Kind},
    layout::read,
};
use crate::visible::shown;

/// A prefix code for `message`, by the way that its symbols are shown.
pub(crate) fn code(
    text: &str,
    message: &[u8],
    notices: &mut Vec<String>,
) -> Result<PrefixCode<String>, Error> {
    let list = read(text, Kind::Codeword, message)?;
    notices.extend(list.notices);
    let parse = |Entry { symbol, value }: &Entry| match value.parse::<Codeword>() {
        Ok(codeword) => Ok((shown(symbol), codeword)),
        Err(_) => Err(Kind::Codeword.bad_value(symbol, value)),
    };
    PrefixCode::from_codewords(list.entries.iter().map(parse).collect::<Result<Vec<_>, _>>()?)
}
