//! One block's buffers, and the work on them that any thread can do.

use std::{mem, sync::PoisonError};

use super::{
    choice,
    codecs::Codecs,
    format::{BlockHeader, checksum},
};
use crate::{Budget, Error, ErrorKind};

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
            Some(index) => repack(&self.original, &mut self.coded).map(|()| index),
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
        let len = self.header.len;
        let mut budget = Budget::new(memory);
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

#[cfg(feature = "jpeg-repack")]
fn repack(file: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
    jpeg_repack::Jpeg::new().repack(file, out)
}

#[cfg(not(feature = "jpeg-repack"))]
fn repack(_: &[u8], _: &mut Vec<u8>) -> Result<(), Error> {
    Err(crate::features::missing("repacking", "jpeg-repack"))
}
