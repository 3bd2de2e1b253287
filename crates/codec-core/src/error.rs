use alloc::{borrow::Cow, format, string::ToString};
use core::fmt;

use no_std_io2::io;

/// The mode byte of a message that needs a trained table. No other layout of any codec may take it.
pub const TRAINED_MODE: u8 = 0x80;

/// The reason for an [`Error`], for programs to act on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input is not what an encoder writes.
    Corrupt,
    /// The input stops before its end.
    Truncated,
    /// The input uses a format or mode that this release does not know.
    Unsupported,
    /// The output would be larger than the caller allows.
    LimitExceeded,
    /// Decoding needs more memory than the caller allows, or than the system gives.
    OutOfMemory,
    /// The caller passed something that makes no sense.
    InvalidArgument,
    /// The input needs a trained model, and was given another or none.
    WrongModel,
    /// The caller's reader or writer failed.
    Io,
}

/// The error of every nen crate: a [kind](ErrorKind) and one line for people.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: Cow<'static, str>,
}

impl Error {
    /// An error of the given kind.
    #[cold]
    pub fn new(kind: ErrorKind, message: impl Into<Cow<'static, str>>) -> Self {
        Self { kind, message: message.into() }
    }

    /// An [`ErrorKind::Corrupt`] error that names the defect.
    #[cold]
    pub fn corrupt(defect: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Corrupt, format!("corrupt data: {defect}"))
    }

    /// An [`ErrorKind::Truncated`] error.
    #[cold]
    pub fn truncated() -> Self {
        Self::new(ErrorKind::Truncated, "truncated: the data ends too early")
    }

    /// An [`ErrorKind::Unsupported`] error for a mode byte that the decoder does not know, or an
    /// [`ErrorKind::WrongModel`] one if that is the mode of trained tables.
    #[cold]
    pub fn unknown_mode(mode: u8) -> Self {
        if mode == TRAINED_MODE {
            return Self::new(ErrorKind::WrongModel, "no model: the data needs its trained model");
        }
        let message = format!("unknown mode {mode}: not this codec's data, or a newer format");
        Self::new(ErrorKind::Unsupported, message)
    }

    /// An [`ErrorKind::LimitExceeded`] error.
    #[cold]
    pub fn limit_exceeded(limit: usize) -> Self {
        Self::new(
            ErrorKind::LimitExceeded,
            format!("the output exceeds the limit of {limit} bytes"),
        )
    }

    /// An [`ErrorKind::OutOfMemory`] error for an allocation that the system refuses.
    #[cold]
    pub fn out_of_memory() -> Self {
        Self::new(ErrorKind::OutOfMemory, "needs more memory than the system gives")
    }

    /// An [`ErrorKind::InvalidArgument`] error.
    #[cold]
    pub fn invalid(message: impl Into<Cow<'static, str>>) -> Self {
        Self::new(ErrorKind::InvalidArgument, message)
    }

    /// The same error, with the place where it happened put before the message.
    #[must_use]
    pub fn at(self, place: impl fmt::Display) -> Self {
        Self::new(self.kind, format!("{place}: {}", self.message))
    }

    /// Why the operation failed.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl core::error::Error for Error {}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        #[cfg(feature = "std")]
        if let Some(ours) = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            return ours.clone();
        }
        match error.kind() {
            io::ErrorKind::UnexpectedEof => Self::truncated(),
            _ => Self::new(ErrorKind::Io, error.to_string()),
        }
    }
}

#[cfg(feature = "std")]
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        use std::io::ErrorKind as Io;
        let kind = match error.kind {
            ErrorKind::Corrupt | ErrorKind::LimitExceeded => Io::InvalidData,
            ErrorKind::Truncated => Io::UnexpectedEof,
            ErrorKind::Unsupported => Io::Unsupported,
            ErrorKind::InvalidArgument | ErrorKind::WrongModel => Io::InvalidInput,
            ErrorKind::OutOfMemory => Io::OutOfMemory,
            ErrorKind::Io => Io::Other,
        };
        Self::new(kind, error)
    }
}
