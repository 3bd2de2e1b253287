//! One block's buffers, and the work on them that any thread can do.

use std::{
    fmt, mem,
    sync::{Mutex, MutexGuard, PoisonError, RwLock},
};

use jpeg_repack::Jpeg;

use super::{
    choice,
    format::{BlockHeader, checksum},
};
use crate::{Budget, Codec, Error, ErrorKind, Registry, Spec};

#[derive(Debug, Default)]
pub(super) struct Block {
    pub(super) header: BlockHeader,
    pub(super) original: Vec<u8>,
    pub(super) coded: Vec<u8>,
    /// Which of the writer's candidates has coded it.
    pub(super) choice: usize,
    /// Whether it is part of a JPEG file, and why it has then taken another codec than `jpeg`.
    pub(super) is_jpeg: bool,
    pub(super) why_not_repacked: Option<Error>,
}

impl Block {
    /// Fills `coded` and all of the header but its offset from `original`.
    pub(super) fn encode(&mut self, candidates: &[Codecs]) -> Result<(), Error> {
        self.coded.clear();
        self.why_not_repacked = None;
        if self.is_jpeg {
            self.encode_jpeg(candidates)?;
        } else {
            self.choice = choice::encode(&self.original, candidates, &mut self.coded)?;
        }
        self.header.len = self.original.len();
        self.header.payload_len = self.coded.len().min(self.original.len());
        self.header.checksum = checksum(&self.original);
        Ok(())
    }

    /// Repacks it if `jpeg` is a candidate and no other does better, or else notes why not.
    fn encode_jpeg(&mut self, candidates: &[Codecs]) -> Result<(), Error> {
        let len = self.original.len();
        let repacked = match candidates.iter().position(|it| it.spec.to_string() == choice::JPEG) {
            Some(index) => Jpeg::new().repack(&self.original, &mut self.coded).map(|()| index),
            None => Err(Error::invalid("another algorithm was asked for")),
        };
        // If little is saved, the pictures are a small part of it and a general codec may do better.
        let least_gain = if candidates.len() > 1 { len / 8 } else { 0 };
        let is_doubtful = self.coded.len() + least_gain >= len;
        let mut general = Vec::new();
        if repacked.is_err() || is_doubtful {
            self.choice = choice::encode(&self.original, candidates, &mut general)?;
        }
        match repacked {
            Ok(index) if !is_doubtful || self.coded.len() <= general.len().min(len - 1) => {
                self.choice = index;
            }
            outcome => {
                let no_gain = || Error::invalid("too little picture data to gain from it");
                self.why_not_repacked = Some(outcome.err().unwrap_or_else(no_gain));
                self.coded = general;
            }
        }
        Ok(())
    }

    pub(super) fn payload(&self) -> &[u8] {
        if self.header.is_stored() { &self.original } else { &self.coded }
    }

    /// [`decode`](Self::decode) beside other threads, in a share of `memory`. A block that needs more
    /// than that waits until it is alone.
    pub(super) fn decode_among(
        &mut self,
        threads: usize,
        codecs: Option<&Codecs>,
        memory: usize,
    ) -> Result<(), Error> {
        let Some(shared) = codecs.filter(|_| threads > 1) else {
            return self.decode(codecs, memory);
        };
        let turn = shared.turns.read().unwrap_or_else(PoisonError::into_inner);
        match self.decode(codecs, memory / threads) {
            Err(error) if error.kind() == ErrorKind::OutOfMemory => drop(turn),
            outcome => return outcome,
        }
        let _alone = shared.turns.write().unwrap_or_else(PoisonError::into_inner);
        shared.idle().clear();
        let outcome = self.decode(codecs, memory);
        shared.idle().clear();
        outcome
    }

    /// Fills `original` from the payload in `coded`, in about `memory` bytes with both, and checks it
    /// against the header.
    pub(super) fn decode(&mut self, codecs: Option<&Codecs>, memory: usize) -> Result<(), Error> {
        let (len, mut budget) = (self.header.len, Budget::new(memory));
        self.original.clear();
        if self.header.is_stored() {
            mem::swap(&mut self.original, &mut self.coded);
        } else {
            budget.spend(len + self.coded.len())?;
            let codecs = codecs.ok_or_else(|| Error::corrupt("a coded block with no algorithm"))?;
            let decoded = codecs.with(|codec| {
                codec.decode_within(&self.coded, len, &mut budget, &mut self.original)
            });
            // The payload is whole and its length is known, so these two mean damage.
            decoded.map_err(|error| match error.kind() {
                ErrorKind::Truncated | ErrorKind::LimitExceeded => Error::corrupt("a wrong length"),
                _ => error,
            })?;
        }
        if self.original.len() == self.header.len
            && checksum(&self.original) == self.header.checksum
        {
            Ok(())
        } else {
            Err(Error::corrupt("the checksum does not match"))
        }
    }
}

/// Instances of one codec, as many as have been in use at once.
pub(super) struct Codecs {
    pub(super) spec: Spec,
    idle: Mutex<Vec<Box<dyn Codec>>>,
    /// Held for writing by a block that needs all the memory.
    turns: RwLock<()>,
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

    fn idle(&self) -> MutexGuard<'_, Vec<Box<dyn Codec>>> {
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
