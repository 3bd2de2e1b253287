//! `cargo xtask bench`: from the command line to the report.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
    time::Duration,
};

use anyhow::{Context, Result, ensure};
use nen::Measurement;
use xtask::cli::Bench;
use xtask_datasets::{Section, Store};

use crate::{
    datasets,
    formats::Formats,
    inputs::Input,
    jobs,
    lineup::Lineup,
    names::{self, JPEG},
    own_files,
    report::{self, Absence, Kind, Report, Scope, terminal},
    textbook,
};

/// How long each direction of a row is repeated for, in a full run and in a quick one.
const BUDGET_MS: u64 = 40;
const QUICK_BUDGET_MS: u64 = 5;
/// Past this many files the budget is shared out, or a folder of small ones would take hours.
const FILES_AT_FULL_BUDGET: u64 = 64;

/// Measures, prints each row as it comes, and writes the report.
pub fn run(root: &Path, options: &Bench, offline: bool) -> Result<()> {
    let lineup = Lineup::new(&options.only, options.pixels)?;
    let (inputs, scope) = match options.paths.is_empty() {
        true => from_datasets(&Store::open(root, offline)?, options, &lineup)?,
        false => (own_files::gather(options)?, Scope::Own),
    };
    let formats = Formats::new(root);
    if options.pixels {
        // A file that is no picture is named before anything is measured.
        inputs.iter().try_for_each(|input| input.load(&formats).map(drop))?;
    }
    let budget_ms = if options.quick { QUICK_BUDGET_MS } else { BUDGET_MS };
    let budget_ms = budget_ms.min(budget_ms * FILES_AT_FULL_BUDGET / inputs.len() as u64);
    let session = Session {
        lineup: &lineup,
        formats: &formats,
        scope,
        budget: Duration::from_millis(budget_ms),
        columns: terminal::Columns::new(
            inputs.iter().map(|input| input.source.name.as_str()),
            inputs.iter().flat_map(|input| lineup.rows(input)),
        ),
    };
    let mut report = Report {
        scope,
        machine: report::machine(),
        budget_ms,
        sources: Vec::new(),
        absences: lineup.absences(&inputs),
        textbook: Vec::new(),
        rows: Vec::new(),
    };
    session.measure_all(&inputs, &mut report)?;
    report.sources = inputs.iter().map(|input| input.describe(&formats)).collect::<Result<_>>()?;
    if options.only.is_empty() {
        report.textbook = textbook::payloads(&inputs, &formats)?;
    }
    let folder = destination(root, scope);
    report::write(&report, &folder)?;
    let page = folder.join("results.md");
    Ok(writeln!(io::stdout(), "{}\nWrote {}", terminal::summary(&report), page.display())?)
}

/// Only a run on all of the real data may change the manual.
pub fn destination(root: &Path, scope: Scope) -> PathBuf {
    if scope == Scope::Full { root.join("docs") } else { root.join("target").join("bench") }
}

/// With `--only`, pictures are left out unless they are asked for, since decoding them takes another
/// program.
fn from_datasets(store: &Store, options: &Bench, lineup: &Lineup) -> Result<(Vec<Input>, Scope)> {
    let takes = |kind: Kind| match kind {
        Kind::Bytes => !options.pixels,
        Kind::Picture => options.pixels || options.only.is_empty(),
        Kind::Jpeg => options.only.is_empty() || lineup.names(JPEG),
    };
    let quick = options.quick || options.pixels || !options.only.is_empty();
    let wanted = datasets::wanted(store, quick, |section| match section {
        Section::Pictures => takes(Kind::Picture) || takes(Kind::Jpeg),
        Section::Text | Section::Corpora => takes(Kind::Bytes),
    });
    let (mut inputs, scope) = datasets::gather(store, &wanted, quick)?;
    inputs.retain(|input| takes(input.source.kind));
    ensure!(!inputs.is_empty(), "none of the cached files suits these options");
    if !options.only.is_empty() {
        inputs.iter_mut().for_each(|input| input.has_samples &= options.pixels);
    }
    Ok((inputs, scope))
}

struct Session<'a> {
    lineup: &'a Lineup,
    formats: &'a Formats,
    scope: Scope,
    budget: Duration,
    columns: terminal::Columns,
}

/// A row's place among those of its input, and its figures or why it has none.
type Outcome = (usize, Result<Measurement, Absence>);

impl Session<'_> {
    /// nen's codecs come first, so that their rows do not wait for the references to build. Among each,
    /// the slow ones run two at a time, after the others have run alone.
    fn measure_all(&self, inputs: &[Input], report: &mut Report) -> Result<()> {
        writeln!(io::stdout(), "{}", self.columns.heading())?;
        let mut outcomes: Vec<Vec<Outcome>> = inputs.iter().map(|_| Vec::new()).collect();
        for references in [false, true] {
            for slow in [false, true] {
                let is_due = |row: &str| {
                    names::is_reference(row) == references && names::is_slow(row) == slow
                };
                let at_once = if slow { 2 } else { 1 };
                let measured = jobs::share(inputs, at_once, |input| self.measure(input, &is_due))?;
                outcomes.iter_mut().zip(measured).for_each(|(all, more)| all.extend(more));
            }
        }
        for mut of_input in outcomes {
            of_input.sort_by_key(|(place, _)| *place);
            for (_, outcome) in of_input {
                match outcome {
                    Ok(row) => report.rows.push(row),
                    Err(absence) if report.is_absent(&absence.set, &absence.codec) => {}
                    Err(absence) => report.absences.push(absence),
                }
            }
        }
        Ok(())
    }

    fn measure(&self, input: &Input, is_due: &dyn Fn(&str) -> bool) -> Result<Vec<Outcome>> {
        let rows = self.lineup.rows(input).into_iter().enumerate();
        let rows: Vec<_> = rows.filter(|(_, row)| is_due(row)).collect();
        let Some((_, first)) = rows.first() else { return Ok(Vec::new()) };
        if names::is_reference(first) {
            self.formats.build()?;
        }
        let loaded = input.load(self.formats)?;
        let source = &input.source;
        let mut outcomes = Vec::new();
        for (place, codec) in rows {
            let outcome =
                match jobs::measure(&codec, source.kind, &loaded, self.formats, self.budget) {
                    Ok(row) => {
                        let row = report::rounded(row.named(&source.name, &codec));
                        writeln!(io::stdout(), "{}", self.columns.row(&row))
                            .context("cannot print")?;
                        Ok(row)
                    }
                    Err(error) if self.may_refuse(&codec) => {
                        let reason = format!("it fails on {} ({error:#})", source.name);
                        Err(Absence { set: source.set.clone(), codec, reason })
                    }
                    Err(error) => return Err(error.context(format!("{}, {codec}", source.name))),
                };
            outcomes.push((place, outcome));
        }
        Ok(outcomes)
    }

    /// A user's file may be one that a special format does not take. Any other failure is a fault.
    fn may_refuse(&self, codec: &str) -> bool {
        self.scope == Scope::Own && (names::is_reference(codec) || codec == JPEG)
    }
}
