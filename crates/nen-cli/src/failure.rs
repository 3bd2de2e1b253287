//! What went wrong, as one line and an exit status.

use std::{error, fmt, io, process::ExitCode};

use nen::{Error, ErrorKind};

use crate::text;

#[derive(Clone, Debug)]
pub(crate) struct Failure {
    /// Empty if there is nothing to say.
    message: String,
    code: u8,
}

impl Failure {
    pub(crate) fn usage(message: impl fmt::Display) -> Self {
        Self { message: message.to_string(), code: 2 }
    }

    pub(crate) fn of(file: &str, cause: impl fmt::Display) -> Self {
        Self { message: format!("{file}: {cause}"), code: 1 }
    }

    /// Blames `file`, unless the error comes from a [`Failure`] that already names one.
    pub(crate) fn io(file: &str, error: &io::Error) -> Self {
        if let Some(failure) = error.get_ref().and_then(|inner| inner.downcast_ref::<Self>()) {
            return failure.clone();
        }
        match error.kind() {
            // The reader has gone on purpose, as `head` does.
            io::ErrorKind::BrokenPipe => Self { message: String::new(), code: 1 },
            _ => Self::of(file, cause(error)),
        }
    }
}

/// The error's message, without the system's number for it.
pub(crate) fn cause(error: &io::Error) -> String {
    let text = error.to_string();
    let is_our_limit = error.kind() == io::ErrorKind::OutOfMemory && text.contains("the limit");
    let hint = if is_our_limit { "; --max-memory changes that" } else { "" };
    text.split(" (os error").next().unwrap_or_default().to_owned() + hint
}

/// Fails if `total` bytes are more than `--max-output` allows.
pub(crate) fn check_output(total: u64, max_output: u64) -> Result<(), Error> {
    if total > max_output {
        let message = format!("the output exceeds the limit of {max_output} bytes");
        return Err(Error::new(ErrorKind::LimitExceeded, message));
    }
    Ok(())
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl error::Error for Failure {}

/// The worst outcome so far.
#[derive(Debug, Default)]
pub(crate) struct Status(u8);

impl Status {
    /// Prints a failure, and remembers it for the exit status.
    pub(crate) fn record(&mut self, outcome: Result<(), Failure>) {
        if let Err(failure) = outcome {
            if !failure.message.is_empty() {
                text::note(&format!("nen: {failure}"));
            }
            self.0 = self.0.max(failure.code);
        }
    }

    pub(crate) fn exit_code(&self) -> ExitCode {
        ExitCode::from(self.0)
    }
}
