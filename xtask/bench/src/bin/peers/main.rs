//! `cargo xtask bench --peers`: speed against other libraries and tools. With `--scaling` instead,
//! the command on large inputs.

mod command;
mod duels;
mod jobs;
mod page;
mod scaling;
mod tools;

use std::{
    path::Path,
    process::{ExitCode, Stdio},
};

use anyhow::{Context, Result, bail};
use xtask::{
    cli::{self, Bench, Task},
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
    let mut names: Vec<String> = inputs.iter().map(|(source, _)| source.name.clone()).collect();
    for (source, bytes) in &inputs {
        files::write(&folder.path().join(&source.name), bytes)?;
    }

    let mut photos = Vec::new();
    if scope == Scope::Full {
        let pictures = store.select(|set| ["kodak", "jpeg"].contains(&set.name.as_str()));
        store.fill(&pictures)?;
        for (set, file) in pictures {
            let bytes = store.cached(set, file).with_context(|| set.label(file))?;
            files::write(&folder.path().join(set.label(file)), &bytes)?;
            names.push(set.label(file));
            photos.extend((set.name == "kodak").then(|| as_ppm(&bytes)).transpose()?);
        }
    }
    let names: Vec<&str> = names.iter().map(String::as_str).collect();

    eprintln!("building the peers");
    let with_htscodecs = programs::DUEL_WITH_HTSCODECS.build(root, Stdio::null());
    let htscodecs = with_htscodecs.is_ok();
    let program = with_htscodecs.or_else(|_| programs::DUEL.build(root, Stdio::inherit()))?;
    let jobs_program = programs::JOBS.build(root, Stdio::inherit())?;
    let arena = duels::Arena { program: &program, htscodecs, folder: folder.path(), files: &names };
    let results: Vec<(_, Outcome)> =
        DUELS.iter().map(|duel| Ok((duel, duel.run(&arena)?))).collect::<Result<_>>()?;
    let mut text = page::duels(&results, &CEILING.run(&arena)?, scope);
    text += &jobs::run(&jobs_program, folder.path(), &names[..inputs.len()])?;

    if scope == Scope::Full && !options.duels {
        let nen = programs::NEN.build(root, Stdio::inherit())?;
        let texts = inputs.iter().filter(|(source, _)| source.set == "text");
        let texts: Vec<&[u8]> = texts.map(|(_, bytes)| &bytes[..]).collect();
        text += "## Against whole tools\n\n\
                 `nen compress` and `nen decompress` on the `text` set: each file alone, on one \
                 thread, from file to file.\nSizes and wall times are summed. A run of under a \
                 second is repeated, up to three times, and the quickest counts.\n\n";
        text += &tools::run(&nen, tools::TEXT, &texts)?;
        text += "The same on the `kodak` pictures, from and to PPM files.\n\n";
        text += &tools::run(
            &nen,
            tools::PICTURES,
            &photos.iter().map(Vec::as_slice).collect::<Vec<_>>(),
        )?;
    }
    // A page without the whole tools may not replace the manual's.
    let path = destination(root, if options.duels { Scope::Partial } else { scope })
        .join("performance.md");
    files::write(&path.with_file_name(page::CHART), page::chart(&results).as_bytes())?;
    files::write(&path, (text.trim_end().to_owned() + "\n").as_bytes())?;
    println!("Wrote {}", path.display());
    Ok(())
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
