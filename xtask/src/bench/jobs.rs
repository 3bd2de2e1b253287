//! Which codec is run on which input.

use std::{
    num::NonZero,
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::Duration,
};

use anyhow::{Context, Result, anyhow};
use nen::{Codec, Comparison, Measurement, Picture, Registry};

use super::{
    inputs::Input,
    references::{self, FOR_ANY_FILE, LEPTON, PNG, WEBP},
};

/// Before a spec or a preset, this says that it is given the picture and not mere bytes.
pub(crate) const PIXELS: &str = "--pixels ";
const JPEG: &str = "jpeg";

pub(super) struct Job<'a> {
    pub(super) input: &'a Input,
    pub(super) name: String,
}

/// Every job, input by input. The slowest codecs sit out the largest sets, which keeps the report
/// under ten minutes.
pub(super) fn all(inputs: &[Input]) -> Vec<Job<'_>> {
    let (lineup, mut jobs) = (Registry::standard().lineup(), Vec::new());
    for input in inputs {
        let mut names = lineup.clone();
        names.extend(FOR_ANY_FILE.map(String::from));
        if input.picture.is_some() {
            let methods = Picture::PRESETS.iter().copied().chain(lineup.iter().map(String::as_str));
            names.extend(methods.map(|method| format!("{PIXELS}{method}")));
            let special: &[&str] = match input.jpeg_file {
                None => &[PNG, WEBP],
                // Part of a picture cannot be set against the whole of its file.
                Some(_) if input.source.file_bytes.is_none() => &[],
                Some(_) => &[JPEG, LEPTON],
            };
            names.extend(special.iter().map(|&name| name.to_owned()));
        }
        jobs.extend(names.into_iter().map(|name| Job { input, name }).filter(Job::is_run));
    }
    jobs
}

/// Whether this codec turns a picture into something other than the samples or our residuals, so that the
/// entropy of neither says anything about it.
pub(crate) fn has_own_model(name: &str) -> bool {
    [JPEG, LEPTON, PNG, WEBP].contains(&name)
}

impl Job<'_> {
    fn family(&self) -> &str {
        self.name.trim_start_matches(PIXELS).split(['+', ':', ' ']).next().unwrap_or_default()
    }

    fn is_run(&self) -> bool {
        match (self.input.source.set(), self.family()) {
            ("silesia" | "kodak", "cm") => false,
            ("jpeg", "fast" | "default") => true,
            ("jpeg", family) => {
                !(self.is_slow()
                    || self.name.starts_with(PIXELS)
                    || ["bwt", "gzip", "bzip2"].contains(&family))
            }
            _ => true,
        }
    }

    pub(super) fn is_slow(&self) -> bool {
        ["cm", "ppm", "xz", "best"].contains(&self.family())
    }

    /// What the codec is given: the input, or the JPEG file that it was decoded from.
    pub(super) fn bytes(&self) -> &[u8] {
        let file = self
            .input
            .jpeg_file
            .as_deref()
            .filter(|_| [JPEG, LEPTON].contains(&self.name.as_str()));
        file.unwrap_or(&self.input.bytes)
    }

    /// A picture's row is set against its samples and its file, and has the entropy of what is coded.
    pub(super) fn measure(&self, budget: Duration) -> Result<Measurement> {
        let row = nen::measure(&mut *self.codec()?, self.bytes(), budget)?;
        let Some(picture) = &self.input.picture else { return Ok(row) };
        let samples = &self.input.bytes;
        let mut row = row.against(samples);
        row.file_bytes = self.input.source.file_bytes;
        row.ratio_to_file = row.file_bytes.map(|file| file as f64 / row.compressed_bytes as f64);
        row.sample_entropy = Some(row.entropy);
        if self.name.starts_with(PIXELS) {
            row.entropy = Comparison::of_picture(&[], picture, samples)?.entropy();
        }
        Ok(row)
    }

    pub(super) fn codec(&self) -> Result<Box<dyn Codec>> {
        let picture = self.input.picture.as_ref();
        Ok(
            match (
                references::codec(&self.name, picture),
                self.name.strip_prefix(PIXELS).zip(picture),
            ) {
                (Some(reference), _) => reference,
                (None, Some((method, picture))) => {
                    picture.spec(method, &Registry::standard())?.codec()?
                }
                (None, None) => nen::codec(&self.name)?,
            },
        )
    }
}

/// What `work` makes of each job, in order, with up to `most` of them under way at once.
pub(super) fn run<T: Send>(
    jobs: &[&Job<'_>],
    most: usize,
    work: impl Fn(&Job<'_>) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let share = || -> Result<Vec<(usize, T)>> {
        let taken = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
        let outcome = |(index, job): (usize, &&Job<'_>)| {
            Ok((
                index,
                work(job).with_context(|| format!("{}, {}", job.input.source.name, job.name))?,
            ))
        };
        taken.map_while(|index| Some((index, jobs.get(index)?))).map(outcome).collect()
    };
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(most);
    thread::scope(|scope| {
        let mut all = Vec::new();
        for worker in (0..threads).map(|_| scope.spawn(share)).collect::<Vec<_>>() {
            all.extend(worker.join().map_err(|_| anyhow!("a codec panicked"))??);
        }
        all.sort_by_key(|(index, _)| *index);
        Ok(all.into_iter().map(|(_, outcome)| outcome).collect())
    })
}
