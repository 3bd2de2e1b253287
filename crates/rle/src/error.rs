use crate::Error;

pub(crate) fn wrong_length() -> Error {
    Error::corrupt("runs and length disagree")
}
