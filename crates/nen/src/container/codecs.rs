//! The instances of a codec that the threads share.

use std::{
    fmt,
    sync::{Mutex, MutexGuard, PoisonError, RwLock},
};

use crate::{Codec, Error, ErrorKind, Registry, Spec};

/// Instances of one codec, as many as have been in use at once.
pub(super) struct Codecs {
    pub(super) spec: Spec,
    idle: Mutex<Vec<Box<dyn Codec>>>,
    /// Held for writing by a block that needs all the memory.
    pub(super) turns: RwLock<()>,
}

impl Codecs {
    pub(super) fn new(spec: Spec) -> Self {
        Self { spec, idle: Mutex::default(), turns: RwLock::default() }
    }

    /// For the spec in a header, which is empty while no block is coded.
    pub(super) fn named(text: &str, registry: &Registry) -> Result<Option<Self>, Error> {
        if text.is_empty() {
            return Ok(None);
        }
        registry.spec(text).map(|spec| Some(Self::new(spec))).map_err(|error| match error.kind() {
            ErrorKind::WrongModel => error,
            _ => Error::new(
                ErrorKind::Unsupported,
                format!("made with '{text}', which this nen lacks: {error}"),
            ),
        })
    }

    pub(super) fn idle(&self) -> MutexGuard<'_, Vec<Box<dyn Codec>>> {
        self.idle.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub(super) fn with(
        &self,
        work: impl FnOnce(&mut dyn Codec) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let spare = self.idle().pop();
        let mut codec = spare.map_or_else(|| self.spec.codec(), Ok)?;
        let outcome = work(&mut *codec);
        self.idle().push(codec);
        outcome
    }
}

impl fmt::Debug for Codecs {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Codecs({})", self.spec)
    }
}
