//! The static order-0 model: a segment's own byte counts, scaled to a power of two and stored
//! before it. Byte `i` goes to lane `i % LANES`, and a *group* is the bytes between two
//! renormalisations, [`ROUNDS`] for each lane. The decoder finds a symbol by one lookup of its
//! slot, with no search.

use alloc::vec::Vec;

use entropy_core::scaled;

use crate::{
    Error,
    cdf::CdfOps,
    kernels::{self, Job},
    lanes::{self, ROUNDS, WIDE, WIDE_FROM},
    range::{RangeDecoder, RangeEncoder},
    static_table::{SCALE_BITS, TOTAL, Table, WIDEST, WIDEST_FROM},
};

impl Table {
    fn lanes(&self, len: usize) -> usize {
        match len {
            ..WIDE_FROM => 1,
            WIDEST_FROM.. if self.spans.iter().all(|span| usize::from(span[1]) <= TOTAL / 2) => {
                WIDEST
            }
            _ => WIDE,
        }
    }

    pub(crate) fn encode(
        &mut self,
        input: &[u8],
        counts: &[u64; 256],
        scratch: &mut Vec<u8>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.spans = scaled::write(counts, SCALE_BITS, out)?;
        kernels::run(Encode { table: self, input, scratch, out });
        Ok(())
    }

    pub(crate) fn decode(&mut self, mut payload: &[u8], out: &mut [u8]) -> Result<(), Error> {
        self.spans = scaled::read(&mut payload, out.len(), SCALE_BITS)?;
        for (byte, [start, frequency]) in (0..=u8::MAX).zip(self.spans) {
            self.symbols[start.into()..][..frequency.into()].fill(byte);
        }
        kernels::run(Decode { table: self, payload, out })
    }

    #[inline(always)]
    fn encode_lanes<const LANES: usize>(
        &self,
        input: &[u8],
        scratch: &mut Vec<u8>,
        out: &mut Vec<u8>,
    ) {
        let (mut encoders, buffer) =
            lanes::start_encoding::<LANES>(input.len().div_ceil(LANES), scratch);
        let mut groups = input.chunks_exact(ROUNDS * LANES);
        for group in &mut groups {
            self.encode_group(&mut encoders, group, buffer);
        }
        self.encode_group(&mut encoders, groups.remainder(), buffer);
        lanes::finish_encoding(encoders, buffer, out);
    }

    #[inline(always)]
    fn encode_group<const LANES: usize>(
        &self,
        encoders: &mut [RangeEncoder; LANES],
        group: &[u8],
        buffer: &mut [u8],
    ) {
        for (lane, encoder) in encoders.iter_mut().enumerate() {
            for round in 0..ROUNDS {
                if let Some(&byte) = group.get(round * LANES + lane) {
                    let [start, frequency] = self.spans[usize::from(byte)];
                    encoder.narrow(
                        encoder.range() >> SCALE_BITS,
                        start.into(),
                        frequency.into(),
                        buffer,
                    );
                }
            }
            encoder.renormalise(buffer);
        }
    }

    #[inline(always)]
    fn decode_lanes<const LANES: usize>(
        &self,
        payload: &[u8],
        mut out: &mut [u8],
    ) -> Result<(), Error> {
        let (mut decoders, lanes) = lanes::start_decoding::<LANES>(payload)?;
        loop {
            // With 32 lanes, vectors decode what they can. The group at which they stop is decoded
            // below.
            if let Ok(widest) = decoders[..].as_mut().try_into() {
                let decoded = kernels::decode_static(self, widest, lanes.bytes, out);
                out = &mut out[decoded..];
            }
            let Some(group) = out.split_off_mut(..ROUNDS * LANES) else { break };
            self.decode_group(&mut decoders, lanes.bytes, group);
        }
        self.decode_group(&mut decoders, lanes.bytes, out);
        lanes.finish(decoders)
    }

    #[inline(always)]
    fn decode_group<const LANES: usize>(
        &self,
        decoders: &mut [RangeDecoder; LANES],
        input: &[u8],
        group: &mut [u8],
    ) {
        for round in 0..ROUNDS {
            for (lane, decoder) in decoders.iter_mut().enumerate() {
                if let Some(byte) = group.get_mut(round * LANES + lane) {
                    let unit = decoder.range() >> SCALE_BITS;
                    *byte = self.symbols[decoder.slot(unit) as usize % TOTAL];
                    let [start, frequency] = self.spans[usize::from(*byte)];
                    decoder.narrow(unit, start.into(), frequency.into());
                }
            }
        }
        for decoder in decoders {
            decoder.renormalise(input);
        }
    }
}

struct Encode<'a> {
    table: &'a Table,
    input: &'a [u8],
    scratch: &'a mut Vec<u8>,
    out: &'a mut Vec<u8>,
}

impl Job for Encode<'_> {
    type Output = ();

    #[inline(always)]
    fn run<V: CdfOps>(self) {
        match self.table.lanes(self.input.len()) {
            1 => self.table.encode_lanes::<1>(self.input, self.scratch, self.out),
            WIDE => self.table.encode_lanes::<WIDE>(self.input, self.scratch, self.out),
            _ => self.table.encode_lanes::<WIDEST>(self.input, self.scratch, self.out),
        }
    }
}

struct Decode<'a> {
    table: &'a Table,
    payload: &'a [u8],
    out: &'a mut [u8],
}

impl Job for Decode<'_> {
    type Output = Result<(), Error>;

    #[inline(always)]
    fn run<V: CdfOps>(self) -> Self::Output {
        match self.table.lanes(self.out.len()) {
            1 => self.table.decode_lanes::<1>(self.payload, self.out),
            WIDE => self.table.decode_lanes::<WIDE>(self.payload, self.out),
            _ => self.table.decode_lanes::<WIDEST>(self.payload, self.out),
        }
    }
}
