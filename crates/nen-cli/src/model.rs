//! `nen train`, and the files that it makes.

use std::{
    fs::Metadata,
    io::{Read, Write},
    path::Path,
};

use nen::{Frequencies, Model};

use crate::{
    args::Train,
    failure::Failure,
    input::{Input, or_stdin},
    output::Output,
    text,
};

pub(crate) fn load(path: &Path) -> Result<Model, Failure> {
    let mut input = Input::open(path)?;
    Model::read(&mut input).map_err(|error| input.blame(&error))
}

pub(crate) fn train(options: &Train) -> Result<(), Failure> {
    let train = |counts: [u64; 256]| {
        let sample = Frequencies::from_counts((0..=u8::MAX).zip(counts));
        sample.and_then(|it| Model::train(&options.algorithm, &it)).map_err(Failure::usage)
    };
    let mut counts = [0; 256];
    // A wrong name should not cost the reading of the samples.
    train(counts)?;

    let path = Some(options.output.as_path()).filter(|&path| path != Path::new("-"));
    let mut last = None;
    let mut samples = Vec::new();
    for sample in or_stdin(&options.files) {
        let input = last.insert(Input::open(sample)?);
        Output::refuse_input(path, input)?;
        count(input, &mut counts)?;
        samples.extend(input.metadata.clone());
    }
    let total = counts.iter().sum();
    let input = last.expect("there is always an input");
    if total == 0 {
        return Err(Failure::of(&input.name, "is empty, so there is nothing to learn from"));
    }

    let model = train(counts)?;
    let mut output = Output::create(path, &input, options.force)?;
    let written = output.write_all(&model.to_bytes());
    written
        .and_then(|()| output.commit(samples.iter().min_by_key(|it| openness(it)), false))
        .map_err(|e| input.blame(&e))?;
    let name = &output.name;
    let algorithm = model.algorithm();
    let total = text::count(total);
    text::note(&format!("{name}: {algorithm} model {:016x}, from {total} bytes", model.id()));
    Ok(())
}

/// A model is as private as its most private sample.
fn openness(_sample: &Metadata) -> u32 {
    #[cfg(unix)]
    return (std::os::unix::fs::MetadataExt::mode(_sample) & 0o044).count_ones();
    #[cfg(not(unix))]
    0
}

fn count(input: &mut Input, counts: &mut [u64; 256]) -> Result<(), Failure> {
    let mut piece = Vec::new();
    loop {
        piece.clear();
        input
            .by_ref()
            .take(1 << 20)
            .read_to_end(&mut piece)
            .map_err(|error| input.blame(&error))?;
        if piece.is_empty() {
            return Ok(());
        }
        for (&byte, count) in Frequencies::of_bytes(&piece).iter() {
            counts[usize::from(byte)] += count;
        }
    }
}
