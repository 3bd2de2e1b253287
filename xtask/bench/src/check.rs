//! `bench --check`: holds the committed report to what the code does today.

use std::{collections::BTreeMap, path::Path};

use anyhow::{Context, Result, ensure};
use xtask::files;
use xtask_datasets::Store;

use crate::{
    datasets,
    formats::Formats,
    inputs::Input,
    jobs,
    lineup::Lineup,
    names::{is_reference, is_slow},
    report::{self, Report},
    textbook,
};

/// Compressed bytes, by file and codec.
type Sizes = BTreeMap<(String, String), u64>;

/// A quick check codes the files of a quick run whole, if they are no larger than this.
const QUICK_BYTES: u64 = 2_100_000;

/// Fails, and names each difference, unless the sizes and the page are what the code gives.
pub fn check(root: &Path, quick: bool, offline: bool) -> Result<()> {
    let store = Store::open(root, offline)?;
    let formats = Formats::new(root);
    let docs = root.join("docs");
    let path = docs.join("results.json");
    let report: Report =
        serde_json::from_str(&files::read_text(&path)?).context(path.display().to_string())?;
    let wanted = datasets::wanted(&store, quick, |_| true);
    store.fill(&wanted).context("--check needs the datasets")?;
    let mut inputs = datasets::as_inputs(&store, &wanted)?;
    let payloads = textbook::payloads(&inputs, &formats)?;
    let absences = Lineup::All.absences(&inputs);
    inputs.retain(|input| !quick || input.file_len().is_ok_and(|len| len <= QUICK_BYTES));

    let is_wanted = |file: &str| !quick || inputs.iter().any(|input| input.source.name == file);
    let rows = report.rows.iter().filter(|row| is_wanted(&row.file) && !is_reference(&row.codec));
    let committed: Sizes =
        rows.map(|row| ((row.file.clone(), row.codec.clone()), row.compressed_bytes)).collect();
    let today = sizes(&inputs, &formats)?;

    let mut differences = Vec::new();
    let only_committed = committed.keys().filter(|key| !today.contains_key(key));
    for key @ (file, codec) in today.keys().chain(only_committed) {
        let [old, new] = [&committed, &today].map(|sizes| {
            sizes.get(key).map_or("nothing".to_owned(), |size| format!("{size} bytes"))
        });
        if old != new {
            differences
                .push(format!("{file}, {codec}: the report has {old}, the code gives {new}"));
        }
    }
    if payloads != report.textbook {
        differences.push("the textbook payloads differ".to_owned());
    }
    if absences != report.absences {
        differences.push("other codecs sit out the sets".to_owned());
    }
    for (name, text) in report::tables(&report)? {
        if files::read_text(&docs.join(&name))?.replace("\r\n", "\n") != text {
            differences.push(format!("{name} does not say what results.json says"));
        }
    }
    differences.iter().for_each(|line| eprintln!("{line}"));
    ensure!(differences.is_empty(), "the report is out of date; run `cargo xtask bench`");
    println!("All {} sizes are as committed.", today.len());
    Ok(())
}

/// Nothing is timed, so all cores can work.
fn sizes(inputs: &[Input], formats: &Formats) -> Result<Sizes> {
    let mut sizes = Sizes::new();
    for input in inputs {
        let file = &input.source.name;
        let loaded = input.load(formats)?;
        let size = |row: &str| -> Result<u64> {
            let (mut codec, bytes) = jobs::codec(row, &loaded)?;
            Ok(codec.encode_to_vec(bytes)?.len() as u64)
        };
        let mut rows = Lineup::All.rows(input);
        rows.retain(|row| !is_reference(row));
        // The slow ones start first, so that the others fill the remaining cores.
        rows.sort_by_key(|row| !is_slow(row));
        sizes.extend(jobs::share(&rows, 8, |row| {
            let size = size(row).with_context(|| format!("{file}, {row}"))?;
            Ok(((file.clone(), row.clone()), size))
        })?);
    }
    Ok(sizes)
}
