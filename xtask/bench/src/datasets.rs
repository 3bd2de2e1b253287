//! The datasets as inputs, as far as they can be had, or else a built-in sample.

use anyhow::{Context, Result};
use xtask_datasets::{File, Section, Set, Store, Unreachable};

use crate::{
    generated,
    inputs::{self, Content, Input, QUICK_BYTES, SetSize},
    report::{Kind, Scope, Source},
};

/// `--quick` takes this many files of each set.
const QUICK_FILES: usize = 3;
/// With `cm`, each of these would add over a minute to the report.
const LARGE_SETS: [&str; 2] = ["silesia", "kodak"];

/// The files of the report's chosen sections.
pub(crate) fn wanted(
    store: &Store,
    quick: bool,
    choose: impl Fn(Section) -> bool,
) -> Vec<(&Set, &File)> {
    let all = store.select(|set| set.section.is_some_and(&choose));
    let sets = all.chunk_by(|a, b| a.0.name == b.0.name);
    sets.flat_map(|set| set.iter().take(if quick { QUICK_FILES } else { usize::MAX }))
        .copied()
        .collect()
}

/// Gets `wanted`, making do with less if they cannot be reached.
pub fn gather(store: &Store, wanted: &[(&Set, &File)], quick: bool) -> Result<(Vec<Input>, Scope)> {
    let mut cached = wanted.to_vec();
    match store.fill(wanted) {
        Err(error) if error.is::<Unreachable>() => {
            eprintln!("{error:#}");
            cached.retain(|(set, file)| store.cached(set, file).is_some());
        }
        outcome => drop(outcome?),
    }
    let mut found = as_inputs(store, &cached)?;
    let scope = match found.len() {
        0 => Scope::Sample,
        count if count < wanted.len() => Scope::Partial,
        _ if quick => Scope::Quick,
        _ => Scope::Full,
    };
    if scope == Scope::Sample {
        eprintln!("The datasets cannot be reached and none is cached: using the built-in sample.");
        found = sample();
    } else if scope == Scope::Partial {
        eprintln!("Using the {} of {} files that are cached.", found.len(), wanted.len());
    }
    if quick {
        found.iter_mut().for_each(|input| input.limit = QUICK_BYTES);
    }
    Ok((found, scope))
}

/// `cached` must be in the cache, and checked.
pub(crate) fn as_inputs(store: &Store, cached: &[(&Set, &File)]) -> Result<Vec<Input>> {
    let mut inputs = Vec::new();
    for (set, file) in cached {
        let Some(section) = set.section else { continue };
        let path = store.path(set, file);
        let kind = match section {
            Section::Text | Section::Corpora => Kind::Bytes,
            _ if inputs::is_jpeg(&path).with_context(|| set.label(file))? => Kind::Jpeg,
            Section::Pictures => Kind::Picture,
        };
        let source = Source {
            name: set.label(file),
            set: set.name.clone(),
            section,
            kind,
            about: set.about.clone(),
            origin: set.origin(file).to_owned(),
            file_bytes: None,
            pixels: None,
        };
        inputs.push(whole(source, Content::File(path)));
    }
    Ok(inputs)
}

fn whole(source: Source, content: Content) -> Input {
    let is_large = LARGE_SETS.contains(&source.set.as_str());
    let set_size = if is_large { SetSize::Large } else { SetSize::Modest };
    Input { has_samples: source.kind != Kind::Bytes, source, content, limit: usize::MAX, set_size }
}

fn sample() -> Vec<Input> {
    // A gradient with two bits of noise, as a PPM file.
    let mut picture = b"P6 512 256 255\n".to_vec();
    let noise = generated::random(512 * 256 * 3, 1).into_iter().enumerate();
    let shade = |at: usize| [at / 3 % 512 / 3, at / 3 / 512 / 3, 90][at % 3] as u8;
    picture.extend(noise.map(|(at, noise)| shade(at) + noise % 4));
    let parts = [
        ("sample-text", "made-up-words", Section::Text, generated::text(1 << 19, 0)),
        ("sample-edges", "fibonacci", Section::Corpora, generated::fibonacci(26, 0)),
        ("sample-edges", "random", Section::Corpora, generated::random(100_000, 0)),
        ("sample-picture", "gradient", Section::Pictures, picture),
    ];
    let input = |(set, file, section, bytes): (&str, &str, Section, Vec<u8>)| {
        let source = Source {
            name: format!("{set}/{file}"),
            set: set.into(),
            section,
            kind: if section == Section::Pictures { Kind::Picture } else { Kind::Bytes },
            about: "A built-in sample, not real data".into(),
            origin: "generated".into(),
            file_bytes: None,
            pixels: None,
        };
        whole(source, Content::Generated(bytes))
    };
    parts.map(input).into()
}
