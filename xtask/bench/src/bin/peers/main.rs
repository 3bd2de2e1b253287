//! `cargo xtask bench --peers`: speed against other libraries and tools. With `--scaling` instead,
//! the command on large inputs.

mod command;
mod deflate;
mod duels;
mod jobs;
mod page;
mod scaling;
mod sections;
mod tools;

use std::{
    path::Path,
    process::{ExitCode, Stdio},
};

use anyhow::{Context, Result, bail};
use xtask::{
    cli::{self, Bench, Section, Task},
    files, programs,
};
use xtask_bench::{
    datasets, destination,
    formats::Formats,
    report::{Scope, Source, machine, markdown},
};
use xtask_datasets::Store;

use crate::duels::{CEILING, DUELS, Outcome};

fn main() -> ExitCode {
    cli::main(|cli, root| {
        let Task::Bench(options) = cli.task else { bail!("run `cargo xtask` instead") };
        let store = Store::open(root, cli.offline)?;
        if options.scaling { run_scaling(&store, root) } else { run_peers(&store, root, &options) }
    })
}

type Input = (Source, Vec<u8>);

/// The `text` and `silesia` sets, or what stands in for them.
fn inputs(store: &Store, root: &Path, quick: bool) -> Result<(Vec<Input>, Scope)> {
    let wanted = store.select(|set| ["text", "silesia"].contains(&set.name.as_str()));
    let (inputs, scope) = datasets::gather(store, &wanted, quick)?;
    let formats = Formats::new(root);
    let loaded =
        inputs.iter().map(|input| Ok((input.source.clone(), input.load(&formats)?.original)));
    Ok((loaded.collect::<Result<_>>()?, scope))
}

fn run_peers(store: &Store, root: &Path, options: &Bench) -> Result<()> {
    let (inputs, scope) = inputs(store, root, options.quick)?;
    let folder = tempfile::tempdir()?;
    for (source, bytes) in &inputs {
        files::write(&folder.path().join(&source.name), bytes)?;
    }
    // A page without the whole tools may not replace the manual's.
    let has_tools = scope == Scope::Full && !options.duels;
    let path =
        destination(root, if has_tools { scope } else { Scope::Partial }).join("performance.md");
    let mut page = match options.section {
        Some(_) if path.exists() => files::read_text(&path)?,
        _ => String::new(),
    };
    let names = || inputs.iter().map(|(source, _)| source.name.clone()).collect::<Vec<_>>();
    let nen = || programs::NEN.build(root, Stdio::inherit());
    let mut chart = None;

    for section in options.section.map_or(sections::ALL.to_vec(), |section| vec![section]) {
        let body = match section {
            Section::Codecs => {
                let mut names = names();
                for (name, bytes) in pictures(store, scope, &["kodak", "jpeg"])? {
                    files::write(&folder.path().join(&name), &bytes)?;
                    names.push(name);
                }
                let (text, drawn) = codecs(root, folder.path(), &names)?;
                chart = Some(drawn);
                text
            }
            Section::Jobs => {
                jobs::run(&programs::JOBS.build(root, Stdio::inherit())?, folder.path(), &names())?
            }
            Section::Deflate => {
                let command = has_tools.then(|| deflate::command(&nen()?, &inputs)).transpose()?;
                deflate::libraries(root, folder.path(), &inputs)? + &command.unwrap_or_default()
            }
            Section::Tools if has_tools => whole_tools(&nen()?, store, &inputs)?,
            Section::Tools if options.section.is_none() => continue,
            Section::Tools => bail!("the section `tools` needs all the datasets, and no --quick"),
        };
        page = sections::replaced(&page, section, &sections::framed(section, scope, &body));
    }
    if let Some(chart) = chart {
        files::write(&path.with_file_name(page::CHART), chart.as_bytes())?;
    }
    files::write(&path, page.as_bytes())?;
    println!("Wrote {}", path.display());
    Ok(())
}

/// The names and contents of the files of these `sets`, or none in a lesser run.
fn pictures(store: &Store, scope: Scope, sets: &[&str]) -> Result<Vec<(String, Vec<u8>)>> {
    if scope != Scope::Full {
        return Ok(Vec::new());
    }
    let wanted = store.select(|set| sets.contains(&set.name.as_str()));
    store.fill(&wanted)?;
    let read = wanted.into_iter().map(|(set, file)| {
        Ok((set.label(file), store.cached(set, file).with_context(|| set.label(file))?))
    });
    read.collect()
}

/// The text and the chart of the duels on these files of `folder`.
fn codecs(root: &Path, folder: &Path, names: &[String]) -> Result<(String, String)> {
    eprintln!("building the peers");
    let with_htscodecs = programs::DUEL_WITH_HTSCODECS.build(root, Stdio::null());
    let htscodecs = with_htscodecs.is_ok();
    let program = with_htscodecs.or_else(|_| programs::DUEL.build(root, Stdio::inherit()))?;
    let names: Vec<&str> = names.iter().map(String::as_str).collect();
    let arena = duels::Arena { program: &program, htscodecs, folder, files: &names };
    let results: Vec<(_, Outcome)> =
        DUELS.iter().map(|duel| Ok((duel, duel.run(&arena)?))).collect::<Result<_>>()?;
    Ok((page::duels(&results, &CEILING.run(&arena)?), page::chart(&results)))
}

fn whole_tools(nen: &Path, store: &Store, inputs: &[Input]) -> Result<String> {
    let texts = inputs.iter().filter(|(source, _)| source.set == "text");
    let texts: Vec<&[u8]> = texts.map(|(_, bytes)| &bytes[..]).collect();
    let photos = pictures(store, Scope::Full, &["kodak"])?;
    let photos: Vec<_> = photos.iter().map(|(_, file)| as_ppm(file)).collect::<Result<_>>()?;
    let photos: Vec<&[u8]> = photos.iter().map(Vec::as_slice).collect();
    Ok(format!(
        "`nen compress` and `nen decompress` on the `text` set: each file alone, on one thread, from \
         file to file.\nSizes and wall times are summed. A run of under a second is repeated, up to \
         three times, and the quickest counts.\n\n{}\
         The same on the `kodak` pictures, from and to PPM files.\n\n{}",
        tools::run(nen, tools::TEXT, &texts)?,
        tools::run(nen, tools::PICTURES, &photos)?,
    ))
}

fn as_ppm(file: &[u8]) -> Result<Vec<u8>> {
    let (picture, samples) = nen_image::read(file, nen_image::MAX_PIXELS)?;
    Ok(nen_image::FileFormat::Pnm.write(&picture, samples)?)
}

fn run_scaling(store: &Store, root: &Path) -> Result<()> {
    let (inputs, scope) = inputs(store, root, false)?;
    let data: Vec<u8> = inputs.into_iter().flat_map(|(_, bytes)| bytes).collect();
    let sections = whole_command(&programs::NEN.build(root, Stdio::inherit())?, &data)?;
    let text = format!(
        "# Scaling\n\n{}`cargo xtask bench --scaling` writes this page.\n\nMachine: {}.\n\n{}\n",
        scope.caveat(),
        markdown::plain(&machine()),
        sections.trim_end()
    );
    let path = destination(root, scope).join("scaling.md");
    files::write(&path, text.as_bytes())?;
    println!("Wrote {}", path.display());
    Ok(())
}

fn whole_command(nen: &Path, data: &[u8]) -> Result<String> {
    let bench = command::Bench::new(nen, data)?;
    Ok(format!(
        "## The command\n\n\
         Wall time on 1 GB of `text` and `silesia`, repeated, from the page cache to a new file, checksums \
         included; the best of\nthree. `zstd` also finds repeated strings, and its output is \
         smaller.\n\n{}\
         The speed of two threads over that of one, with the output discarded; the total of 15 \
         runs each, taken in turns.\nThe target is 1.7x. In brackets is what the machine gives to \
         two separate processes of one thread.\n\n{}\
         ## Growth\n\n\
         One long run, random bytes, Fibonacci weights and, for `lzw`, bytes that collide in its table, each 10 MB and\n100 MB long, through \
         `nen compress -T1 | nen decompress -T1`; the best of three where a run takes under a second.\nLinear time is 10x. The peak is that \
         of the larger process.\n`ppm` and `cm`, whose blocks are larger than the smaller input, are left out.\n\n{}",
        bench.against_zstd()?,
        bench.two_threads()?,
        scaling::run(nen)?
    ))
}
