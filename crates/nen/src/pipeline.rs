//! Codecs in a row. The stream is the last stage's, with nothing added.

use std::mem;

use crate::{Budget, Codec, Error};

/// The most that may pass between two stages, for an original of `len` bytes. The decoder needs a
/// bound that does not rest on the stream, and the encoder keeps to the same one.
fn room_between(len: usize) -> usize {
    len.saturating_mul(16).saturating_add(1 << 16)
}

pub(crate) struct Pipeline {
    stages: Vec<Box<dyn Codec>>,
    buffers: [Vec<u8>; 2],
}

impl Pipeline {
    pub(crate) fn new(stages: Vec<Box<dyn Codec>>) -> Self {
        Self { stages, buffers: Default::default() }
    }

    /// Returns the first stage, and what it made of an original of up to `limit` bytes.
    fn undo_later_stages<'a>(
        &'a mut self,
        input: &'a [u8],
        limit: usize,
        budget: &mut Budget,
    ) -> Result<(&'a mut dyn Codec, &'a [u8]), Error> {
        let (first, later) = self.stages.split_first_mut().expect("a pipeline has a stage");
        let [mut done, mut next] = self.buffers.each_mut();
        let mut held = [0; 2];
        for (turn, stage) in later.iter_mut().rev().enumerate() {
            let coded = if turn == 0 { input } else { &done[..] };
            budget.decode(&mut **stage, coded, room_between(limit), &mut held[turn % 2], next)?;
            mem::swap(&mut done, &mut next);
        }
        Ok((&mut **first, if later.is_empty() { input } else { done }))
    }
}

impl Codec for Pipeline {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        let [done, next] = &mut self.buffers;
        let mut cuts = Vec::new();
        for (index, stage) in self.stages.iter_mut().enumerate() {
            next.clear();
            stage.encode_parts(if index == 0 { input } else { done }, &mut cuts, next)?;
            if next.len() > room_between(input.len()) {
                return Err(Error::invalid("the pipeline grows its input more than 16 times"));
            }
            mem::swap(done, next);
        }
        out.extend_from_slice(done);
        Ok(())
    }

    fn decode(&mut self, input: &[u8], limit: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        self.decode_within(input, limit, &mut Budget::unlimited(), out)
    }

    fn decode_within(
        &mut self,
        input: &[u8],
        limit: usize,
        budget: &mut Budget,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let (first, coded) = self.undo_later_stages(input, limit, budget)?;
        first.decode_within(coded, limit, budget, out)
    }

    fn decode_into(&mut self, input: &[u8], out: &mut [u8]) -> Result<usize, Error> {
        let (first, coded) = self.undo_later_stages(input, out.len(), &mut Budget::unlimited())?;
        first.decode_into(coded, out)
    }
}
