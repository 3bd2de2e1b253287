//! One codec on one input, and how such jobs share the cores.

use std::{
    num::NonZero,
    sync::atomic::{AtomicUsize, Ordering},
    thread,
    time::Duration,
};

use anyhow::{Result, anyhow};
use nen::{Codec, Comparison, Measurement, Registry};

use crate::{
    formats::Formats,
    inputs::Loaded,
    names::{self, PIXELS},
    report::Kind,
};

/// The codec of one of nen's own rows, and what it is given.
pub(crate) fn codec<'a>(row: &str, input: &'a Loaded) -> Result<(Box<dyn Codec>, &'a [u8])> {
    Ok(match row.strip_prefix(PIXELS).zip(input.picture.as_ref()) {
        Some((method, picture)) => {
            (picture.spec(method, &Registry::standard())?.codec()?, input.samples())
        }
        None => (nen::codec(row)?, &input.original),
    })
}

/// A picture's row is set against its samples and its file, and has the entropy of what is coded. A
/// JPEG file's is set against the file alone.
pub(crate) fn measure(
    name: &str,
    kind: Kind,
    input: &Loaded,
    formats: &Formats,
    budget: Duration,
) -> Result<Measurement> {
    let mut row = if names::is_reference(name) {
        formats.measure(name, input.picture.as_ref(), &input.original, budget)?
    } else {
        let (mut codec, bytes) = codec(name, input)?;
        nen::measure(&mut *codec, bytes, budget)?
    };
    match (kind, &input.picture) {
        (Kind::Jpeg, _) => row = row.against(&input.original),
        (Kind::Picture, Some(picture)) => {
            row.sample_entropy = Some(row.entropy);
            if name.starts_with(PIXELS) {
                row.entropy = Comparison::of_picture(&[], picture, input.samples())?.entropy();
            }
        }
        _ => {}
    }
    row.file_bytes = input.file_bytes;
    row.ratio_to_file = row.file_bytes.map(|file| file as f64 / row.compressed_bytes as f64);
    Ok(row)
}

/// What `work` makes of each item, in order, with up to `most` of them under way at once. None is begun
/// after one has failed.
pub(crate) fn share<I: Sync, T: Send>(
    items: &[I],
    most: usize,
    work: impl Fn(&I) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let next = AtomicUsize::new(0);
    let worker = || -> Result<Vec<(usize, T)>> {
        let mut done = Vec::new();
        loop {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { return Ok(done) };
            let outcome = work(item).inspect_err(|_| next.store(items.len(), Ordering::Relaxed));
            done.push((index, outcome?));
        }
    };
    let threads = thread::available_parallelism().map_or(1, NonZero::get).min(most);
    thread::scope(|scope| {
        let mut all = Vec::new();
        for thread in (0..threads).map(|_| scope.spawn(worker)).collect::<Vec<_>>() {
            all.extend(thread.join().map_err(|_| anyhow!("a codec panicked"))??);
        }
        all.sort_by_key(|(index, _)| *index);
        Ok(all.into_iter().map(|(_, outcome)| outcome).collect())
    })
}
