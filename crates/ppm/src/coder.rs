use alloc::vec::Vec;

use arithmetic::BytePredictor;
use codec_core::{
    segment::{self, SegmentCoder},
    varint,
};

use crate::{
    Error,
    model::{MAX_ORDER, Model, most_growth},
};

/// The PPM [`Codec`](crate::Codec). It decodes streams of any order and cap, up to 1 GiB.
///
/// It uses exclusion, update exclusion, secondary escape estimation (SEE) and information inheritance.
/// The [`textbook`](crate::textbook) page says what each is, and which file has it.
#[doc(alias("PPMd", "PPMII", "SEE", "secondary escape estimation", "escape", "exclusion"))]
#[doc(alias("update exclusion", "information inheritance"))]
#[derive(Clone, Debug)]
pub struct Ppm {
    order: u8,
    mebibytes: u16,
    /// The order of a stream whose first segment, which holds the cap, is yet to come.
    starting: Option<u8>,
    model: Model,
}

impl Ppm {
    /// A codec of order 6, with a cap of 128 MiB.
    pub fn new() -> Self {
        Self { order: 6, mebibytes: 128, starting: None, model: Model::default() }
    }

    /// Gives the longest context `order` bytes, from 1 to 16.
    pub fn with_order(self, order: u8) -> Result<Self, Error> {
        match order.into() {
            1..=MAX_ORDER => Ok(Self { order, ..self }),
            _ => Err(Error::invalid("the order must be 1 to 16")),
        }
    }

    /// Has the model start afresh when it reaches `mebibytes`, from 1 to 1,024.
    pub fn with_memory(self, mebibytes: u16) -> Result<Self, Error> {
        match mebibytes {
            1..=1024 => Ok(Self { mebibytes, ..self }),
            _ => Err(Error::invalid("the memory must be 1 to 1024 MiB")),
        }
    }
}

impl Default for Ppm {
    fn default() -> Self {
        Self::new()
    }
}

impl SegmentCoder for Ppm {
    fn segment_len(&self) -> usize {
        segment::MAX_LEN
    }

    fn start_encoding(&mut self) -> u8 {
        self.starting = Some(self.order);
        self.order
    }

    fn encode_segment(&mut self, input: &[u8], out: &mut Vec<u8>) {
        if let Some(order) = self.starting.take() {
            varint::write(self.mebibytes.into(), out);
            self.model.reset(order.into(), usize::from(self.mebibytes) << 20, input.len());
        } else {
            self.model.allow(input.len());
        }
        self.model.encode_all(input, out).expect("the system has no memory for the model");
    }

    fn start_decoding(&mut self, mode: u8) -> Result<(), Error> {
        self.starting = Some(mode);
        if (1..=MAX_ORDER).contains(&mode.into()) { Ok(()) } else { Err(Error::unknown_mode(mode)) }
    }

    fn decoding_memory(&self, mut payload: &[u8], len: usize) -> usize {
        match self.starting {
            Some(order) => {
                read_cap(&mut payload).map_or(0, |cap| cap.min(most_growth(order.into(), len)))
            }
            None => self.model.most_size_after(len),
        }
    }

    /// The tree asks for its room as it grows, and a refusal is an error.
    fn assured_memory(&self) -> usize {
        usize::MAX
    }

    fn decode_segment(
        &mut self,
        mut payload: &[u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if let Some(order) = self.starting.take() {
            self.model.reset(order.into(), read_cap(&mut payload)?, len);
        } else {
            self.model.allow(len);
        }
        self.model.decode_all(payload, len, out)
    }
}

/// Takes the model's cap off the front of a stream's first payload, and returns it in bytes.
fn read_cap(payload: &mut &[u8]) -> Result<usize, Error> {
    match varint::read(payload)? {
        mebibytes @ 1..=1024 => Ok((mebibytes as usize) << 20),
        _ => Err(Error::corrupt("a cap outside 1 to 1024 MiB")),
    }
}
