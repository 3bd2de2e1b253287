//! The [`Codec`] contract on any bytes. An input is a byte each for the spec, the instruction set and
//! the [`Action`], three for a length, and a body.

use codec_core::varint;
use nen::{Budget, Codec, Error, Isa};

use crate::{
    dialects,
    samples::{self, pick},
};

/// What a stream may ask for. The fuzzer takes a larger allocation for a failure.
pub(crate) const MEMORY: usize = 32 << 20;

#[derive(Debug)]
pub(crate) struct Family {
    pub(crate) specs: &'static [&'static str],
    pub(crate) most: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Action {
    /// The body is a stream, and the length its limit.
    Decode,
    /// The body is a mode byte and a payload, to be framed as a segment of the length. This lets the
    /// fuzzer grow and cut a payload.
    DecodePayload,
    /// The body, repeated up to the length, is an original.
    RoundTrip,
}

const ACTIONS: [Action; 3] = [Action::Decode, Action::DecodePayload, Action::RoundTrip];

/// One input, taken apart.
pub(crate) struct Case<'a> {
    pub(crate) spec: &'static str,
    isa: Isa,
    action: Action,
    len: usize,
    body: &'a [u8],
}

impl Family {
    pub(crate) fn case<'a>(&self, data: &'a [u8]) -> Option<Case<'a>> {
        let (&[spec, isa, action, a, b, c], body) = data.split_first_chunk()?;
        let isa = pick(&[Isa::Avx512, Isa::Avx2, Isa::Portable], isa);
        let len = (u32::from_le_bytes([a, b, c, 0]) as usize) % (self.most + 1);
        Some(Case { spec: pick(self.specs, spec), isa, action: pick(&ACTIONS, action), len, body })
    }

    pub(crate) fn run(&self, data: &[u8]) {
        let Some(case) = self.case(data) else { return };
        let outcome = case.run(case.isa);
        if case.action == Action::Decode {
            dialects::check(case.spec, case.body, case.len, &outcome);
        }
    }

    pub(crate) fn seeds(&self) -> Vec<Vec<u8>> {
        let mut seeds = Vec::new();
        for (index, spec) in self.specs.iter().enumerate() {
            let mut codec = nen::codec(spec).expect("the spec is standard");
            for original in samples::originals(spec, self.most) {
                let Ok(stream) = codec.encode_to_vec(&original) else { continue };
                let mut add = |action: Action, body: &[u8]| {
                    let head = [index as u8, (seeds.len() / 3) as u8, action as u8];
                    seeds.push([&head, &original.len().to_le_bytes()[..3], body].concat());
                };
                add(Action::Decode, &stream);
                add(Action::RoundTrip, &original[..original.len().min(4000)]);
                if let Some(payload) = only_payload(&stream) {
                    add(Action::DecodePayload, &[&stream[..1], payload].concat());
                }
            }
        }
        seeds
    }
}

impl Case<'_> {
    /// What the codec makes of the body under `isa`.
    pub(crate) fn run(&self, isa: Isa) -> Result<Vec<u8>, Error> {
        Isa::set_cap(isa);
        let codec = &mut *nen::codec(self.spec).expect("the spec is standard");
        match self.action {
            Action::Decode => decode(codec, self.body, self.len),
            Action::DecodePayload => {
                let (&mode, payload) = self.body.split_first().ok_or_else(Error::truncated)?;
                let mut stream = vec![mode];
                varint::write(2 * self.len as u64 + 1, &mut stream);
                varint::write(payload.len() as u64, &mut stream);
                decode(codec, &[&stream, payload].concat(), self.len)
            }
            Action::RoundTrip => {
                let original: Vec<u8> = self.body.iter().copied().cycle().take(self.len).collect();
                round_trip(codec, &original)
            }
        }
    }
}

/// Decoding keeps to its limit, only appends, and is not swayed by what an earlier call has left.
pub(crate) fn decode(codec: &mut dyn Codec, stream: &[u8], limit: usize) -> Result<Vec<u8>, Error> {
    let mut out = vec![7];
    let outcome = codec.decode_within(stream, limit, &mut Budget::new(MEMORY), &mut out);
    assert!(out[0] == 7 && out.len() - 1 <= if outcome.is_ok() { limit } else { 0 });
    let first = outcome.map(|()| out.split_off(1));
    let mut again = Vec::new();
    let second = codec.decode_within(stream, limit, &mut Budget::new(MEMORY), &mut again);
    assert!(first == second.map(|()| again), "a second call gave something else");
    first
}

/// Returns the stream, if the codec takes `original`.
pub(crate) fn round_trip(codec: &mut dyn Codec, original: &[u8]) -> Result<Vec<u8>, Error> {
    // With no spare capacity, a sanitizer sees a read past the end.
    let stream = codec.encode_to_vec(original)?.into_boxed_slice();
    let restored = codec.decode_to_vec(&stream, original.len()).expect("its own stream decodes");
    assert!(restored == original, "the round trip gave other bytes");
    Ok(stream.into_vec())
}

fn only_payload(stream: &[u8]) -> Option<&[u8]> {
    let mut rest = stream.get(1..)?;
    varint::read(&mut rest).ok()?;
    varint::read_with_length(&mut rest).ok().filter(|_| rest.is_empty())
}
