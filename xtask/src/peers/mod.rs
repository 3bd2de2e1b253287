//! `cargo xtask bench --peers`: speed against other libraries and tools. With `--scaling` instead,
//! the command on large inputs.

mod command;
mod duels;
mod page;
mod scaling;
mod tools;

use std::{
    env,
    path::{Path, PathBuf},
    process::{Command, Stdio},
};

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use self::duels::{CEILING, DUELS, Outcome};
use crate::{
    bench::{destination, inputs},
    datasets::Store,
    files,
    report::{Scope, machine, markdown},
};

pub(crate) fn run(store: &Store, root: &Path, quick: bool) -> Result<()> {
    let wanted = store.select(|set| ["text", "silesia"].contains(&set.name.as_str()));
    let (inputs, scope) = inputs::gather(store, &wanted, quick)?;
    let folder = tempfile::tempdir()?;
    let mut names: Vec<String> = inputs.iter().map(|input| input.source.name.clone()).collect();
    for (name, input) in names.iter().zip(&inputs) {
        files::write(&folder.path().join(name), &input.bytes)?;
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
    let with_htscodecs = build(root, "duel", "nen-benches --features htscodecs", Stdio::null());
    let htscodecs = with_htscodecs.is_ok();
    let program =
        with_htscodecs.or_else(|_| build(root, "duel", "nen-benches", Stdio::inherit()))?;
    let arena = duels::Arena { program: &program, htscodecs, folder: folder.path(), files: &names };
    let results: Vec<(_, Outcome)> =
        DUELS.iter().map(|duel| Ok((duel, duel.run(&arena)?))).collect::<Result<_>>()?;
    let mut text = page::duels(&results, &CEILING.run(&arena)?, scope);

    if scope == Scope::Full {
        let nen = build(root, "nen", "nen-cli", Stdio::inherit())?;
        let texts = inputs.iter().filter(|input| input.source.set() == "text");
        let texts: Vec<&[u8]> = texts.map(|input| &input.bytes[..]).collect();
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
    let path = destination(root, scope).join("performance.md");
    files::write(&path.with_file_name(page::CHART), page::chart(&results)?.as_bytes())?;
    files::write(&path, (text.trim_end().to_owned() + "\n").as_bytes())?;
    println!("Wrote {}", path.display());
    Ok(())
}

fn as_ppm(file: &[u8]) -> Result<Vec<u8>> {
    let (picture, samples) = nen_image::read(file, nen_image::MAX_PIXELS)?;
    Ok(nen_image::FileFormat::Pnm.write(&picture, samples)?)
}

pub(crate) fn run_scaling(store: &Store, root: &Path) -> Result<()> {
    let wanted = store.select(|set| ["text", "silesia"].contains(&set.name.as_str()));
    let (inputs, scope) = inputs::gather(store, &wanted, false)?;
    let data: Vec<u8> = inputs.into_iter().flat_map(|input| input.bytes).collect();
    let sections = whole_command(&build(root, "nen", "nen-cli", Stdio::inherit())?, &data)?;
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

/// Builds one program of `package`, which flags may follow, and returns its path.
fn build(root: &Path, program: &str, package: &str, messages: Stdio) -> Result<PathBuf> {
    let output = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--message-format=json-render-diagnostics"])
        .args(["--bin", program, "--package"])
        .args(package.split(' '))
        .current_dir(root)
        .stderr(messages)
        .output()?;
    ensure!(output.status.success(), "cannot build {program}");
    let records = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let mut paths = records.filter_map(|record| Some(record.ok()?["executable"].as_str()?.into()));
    paths.next().with_context(|| format!("cargo did not say where {program} is"))
}
