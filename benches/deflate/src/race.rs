//! Libraries that take turns on one input.

use std::time::{Duration, Instant};

use anyhow::{Context, Result, ensure};

/// The sides take turns, so that a slow spell of the machine falls on all of them.
const LEAST_TURNS: usize = 3;
const LEAST_TIME: Duration = Duration::from_millis(700);

/// One library, with the coders that its users would keep.
pub(crate) trait Side {
    /// Leaves the stream at the start of `out`, and returns its length. `out` comes with [`room`] for
    /// it, as its length or, if the last call has shortened it, as its capacity.
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<usize>;

    /// Fills `out`, which is as long as the original, and returns the bytes written.
    fn decode(&mut self, stream: &[u8], out: &mut [u8]) -> Result<usize>;
}

/// More than any library needs for the stream of `len` bytes.
pub(crate) fn room(len: usize) -> usize {
    len + len / 4 + (1 << 20)
}

/// What the sides are to do.
pub(crate) struct Course<'a> {
    original: &'a [u8],
    /// The stream that all decode. Without one, each encodes the original and decodes its own.
    given: Option<Vec<u8>>,
    is_once: bool,
}

/// MB/s of the original, encoding (if that is part of the course) and decoding; and the stream's length.
pub(crate) type Figures = ([Option<f64>; 2], usize);

impl<'a> Course<'a> {
    pub(crate) fn both_ways(original: &'a [u8]) -> Self {
        Self { original, given: None, is_once: false }
    }

    pub(crate) fn decoding(original: &'a [u8], stream: Vec<u8>) -> Self {
        Self { original, given: Some(stream), is_once: false }
    }

    /// The same, with one round of encoding.
    pub(crate) fn once(self) -> Self {
        Self { is_once: true, ..self }
    }

    /// The quickest round of each side. Every round of decoding is compared with the original.
    pub(crate) fn run(&self, field: &mut [(&str, Box<dyn Side>)]) -> Result<Vec<Figures>> {
        let len = self.original.len();
        let mut streams = Vec::new();
        let mut encoding = vec![None; field.len()];
        if let Some(stream) = &self.given {
            streams.resize(field.len(), stream.clone());
        } else {
            // Not zeros, so that the pages are mapped before the clock starts.
            streams.resize(field.len(), vec![1; room(len)]);
            let mut lengths = vec![0; field.len()];
            encoding = self.turns(field, self.is_once, |index, side| {
                let start = Instant::now();
                lengths[index] = side.encode(self.original, &mut streams[index])?;
                Ok(start.elapsed())
            })?;
            streams.iter_mut().zip(lengths).for_each(|(stream, len)| stream.truncate(len));
        }
        let mut out = vec![0; len];
        let decoding = self.turns(field, false, |index, side| {
            out.fill(0xa5);
            let start = Instant::now();
            let written = side.decode(&streams[index], &mut out)?;
            let spent = start.elapsed();
            ensure!(written == len && out == self.original, "other bytes came back");
            Ok(spent)
        })?;
        let figures = |index: usize| ([encoding[index], decoding[index]], streams[index].len());
        Ok((0..field.len()).map(figures).collect())
    }

    /// The best speed of each side at `round`, which times itself.
    fn turns(
        &self,
        field: &mut [(&str, Box<dyn Side>)],
        is_once: bool,
        mut round: impl FnMut(usize, &mut dyn Side) -> Result<Duration>,
    ) -> Result<Vec<Option<f64>>> {
        let mut best = vec![Duration::MAX; field.len()];
        let start = Instant::now();
        for turn in 1.. {
            for (index, (name, side)) in field.iter_mut().enumerate() {
                best[index] =
                    best[index].min(round(index, &mut **side).with_context(|| name.to_string())?);
            }
            if is_once || turn >= LEAST_TURNS && start.elapsed() >= LEAST_TIME {
                break;
            }
        }
        let megabytes = self.original.len() as f64 / 1e6;
        Ok(best.iter().map(|spent| Some(megabytes / spent.as_secs_f64())).collect())
    }
}
