//! `results.md`.
//!
//! The page keeps to [`MOST_LINES`] however many codecs there are. Its tables give up rows until it
//! fits, those that say least first, and the first set's table is the last to give up any.

use xtask_datasets::Section;

use super::{
    bound,
    findings::finding,
    markdown::{count, figure, list, plain, table},
    record::{Absence, Kind, Report, Scope},
    standings::{self, DIRECTIONS, Standings, Total},
};
use crate::names::{BASELINE, FOR_ANY_FILE, PIXELS, is_reference};

pub(super) const MOST_LINES: usize = 200;
/// The first set's table may have this many rows for each one of another's.
const FIRST_SET_SHARE: usize = 5;
/// How many of the codecs that a table leaves out are named under it.
const MOST_OTHERS: usize = 16;
/// The files of a set this small are named, which covers a quick run's share of a larger one.
const MOST_NAMED: usize = 4;

pub(super) fn chart_name(set: &str) -> String {
    format!("results-{set}.svg")
}

pub(super) fn render(report: &Report) -> String {
    let sets = standings::of(report);
    let mut rows = sets.iter().map(|set| set.totals.len()).max().unwrap_or(0);
    loop {
        let page = with_rows(report, &sets, rows);
        if page.lines().count() <= MOST_LINES || rows <= 1 {
            return page;
        }
        rows -= 1;
    }
}

fn with_rows(report: &Report, sets: &[Standings<'_>], rows: usize) -> String {
    let mut page = format!("# Results\n\n{}", report.scope.caveat());
    page += "`cargo xtask bench` writes this page; the [CSV](results.csv) and the [JSON](results.json) \
             have every codec on every file, and `nen list` says what each codec is. The speeds are \
             those of [one machine](#method). \
             Here is which of nen's codecs wins where. A speed is that of the slower direction, and a ratio \
             is in brackets.\n\n";
    page.extend(
        sets.iter().filter_map(|set| Some(format!("- **{}**: {}\n", set.name, finding(set)?))),
    );
    page += "\n";
    page += &bound::section(report, sets);
    let mut section = None;
    for (index, set) in sets.iter().enumerate() {
        let title = if set.section == Section::Pictures { "Pictures" } else { "Files" };
        if section.replace(title) != Some(title) {
            page += &format!("## {title}\n\n");
            if index == 0 {
                page += "Tables are sorted by size. A **bold** speed is on the frontier, the line in \
                         the charts: nothing else is both as small and as fast. A codec that saves \
                         under 0.5% is kept off it.\n\n";
            }
        }
        page += &set_section(set, if index == 0 { FIRST_SET_SHARE * rows } else { rows });
    }
    page + &method(report, sets)
}

fn set_section(set: &Standings<'_>, most_rows: usize) -> String {
    let mut by_interest: Vec<&Total<'_>> = set.totals.iter().collect();
    by_interest.sort_by_key(|total| interest(set, total));
    let is_shown =
        |total: &&Total<'_>| by_interest.iter().take(most_rows).any(|it| it.codec == total.codec);
    let (shown, others): (Vec<_>, Vec<_>) = set.totals.iter().partition(is_shown);

    let mut notes = Vec::new();
    if !others.is_empty() {
        let name = |it: &&Total<'_>| format!("`{}` {:.2}", it.codec, it.ratio());
        let mut named: Vec<String> = others.iter().take(MOST_OTHERS).map(name).collect();
        if others.len() > MOST_OTHERS {
            named.push(format!("{} more", others.len() - MOST_OTHERS));
        }
        notes.push(format!("The other ratios: {}.", list(&named)));
    }
    notes.extend(absences(set));
    format!(
        "### {name}\n\n{}\n\n{}{}![Ratio against speed on {name}]({})\n\n",
        introduction(set),
        figures(set, &shown),
        if notes.is_empty() { String::new() } else { notes.join(" ") + "\n" },
        chart_name(set.name),
        name = set.name,
    )
}

/// The order in which codecs get a row, lowest first. Size decides among equals.
fn interest(set: &Standings<'_>, total: &Total<'_>) -> u8 {
    let is_ours_at_best = set.ours().next().is_some_and(|it| it.codec == total.codec);
    let is_special_format = is_reference(total.codec) && !FOR_ANY_FILE.contains(&total.codec);
    if is_ours_at_best || is_special_format || total.codec == BASELINE {
        0
    } else if DIRECTIONS.iter().any(|&direction| set.is_on_frontier(total, direction)) {
        1
    } else if is_reference(total.codec) && set.kind != Kind::Picture {
        2
    } else {
        3
    }
}

/// One sentence for each reason.
fn absences(set: &Standings<'_>) -> Vec<String> {
    let sentence = |group: &[&Absence]| {
        let codecs: Vec<String> = group.iter().map(|it| format!("`{}`", it.codec)).collect();
        format!("Not measured with {}: {}.", list(&codecs), plain(&group[0].reason))
    };
    set.absences.chunk_by(|a, b| a.reason == b.reason).map(sentence).collect()
}

fn introduction(set: &Standings<'_>) -> String {
    let mut about = plain(&set.sources[0].about);
    if (2..=MOST_NAMED).contains(&set.sources.len()) {
        let names: Vec<String> = set.sources.iter().map(|source| plain(&source.name)).collect();
        about += &format!(". Measured: {}", list(&names));
    }
    let bytes = count(set.totals[0].original);
    let files = match set.sources {
        [only] => plain(&only.name),
        all => format!("{} files", count(all.len() as u64)),
    };
    match set.kind {
        Kind::Bytes => format!("{about}. {files}, {bytes} bytes."),
        Kind::Picture => format!(
            "{about}. {files}{}, decoded to {bytes} bytes of samples. Every figure is against the \
             samples{}. A row that begins `--pixels` has prediction, and the other codecs take the \
             samples as they are.",
            set.file_bytes().map(|it| format!(" of {} bytes", count(it))).unwrap_or_default(),
            if set.file_bytes().is_some() { " but the last" } else { "" },
        ),
        Kind::Jpeg => format!(
            "{about}. {files}, {bytes} bytes. Every figure is against the JPEG files, which the codecs \
             restore byte for byte.{}",
            match set.totals.iter().find(|total| total.codec.starts_with(PIXELS)) {
                Some(total) => format!(
                    " `{}` keeps their decoded samples instead, in {:.1} times the room.",
                    total.codec,
                    1.0 / total.ratio()
                ),
                None => String::new(),
            },
        ),
    }
}

fn figures(set: &Standings<'_>, shown: &[&Total<'_>]) -> String {
    let pixels = set.pixels();
    let file_bytes = set.file_bytes();
    let bits = if pixels.is_some() { "Bits a pixel" } else { "Bits a byte" };
    let mut heading = vec!["Codec", "Bytes", "Ratio", "Saving", bits, "Encode MB/s", "Decode MB/s"];
    heading.extend(file_bytes.map(|_| "Ratio to the file"));
    let rows = shown.iter().map(|total| {
        let compressed = total.compressed as f64;
        let mut cells = vec![
            format!("`{}`", total.codec),
            count(total.compressed),
            format!("{:.3}", total.ratio()),
            format!("{:.1}%", 100.0 * (1.0 - 1.0 / total.ratio())).replace("-0.0%", "0.0%"),
            format!("{:.3}", 8.0 * compressed / pixels.unwrap_or(total.original) as f64),
        ];
        cells.extend(DIRECTIONS.map(|direction| {
            let speed = figure(total.speed(direction));
            if set.is_on_frontier(total, direction) { format!("**{speed}**") } else { speed }
        }));
        cells.extend(file_bytes.map(|file| format!("{:.3}", file as f64 / compressed)));
        cells
    });
    table(&heading, 1, rows)
}

fn method(report: &Report, sets: &[Standings<'_>]) -> String {
    let mut text = format!(
        "## Method\n\n\
         Machine: {}. Each file is coded alone by the bare codec, in memory, on one thread, and every \
         round trip is verified. `cm`, `ppm`, `xz` and `--pixels best` run two files at a time.\n\
         Each direction runs once, and again until it has taken {} ms; the quickest round counts. \
         Speeds are in millions of original bytes a second, and vary from run to run.\n\
         Sizes are exact, and include every table and header that the decoder needs. Ratio is original \
         over compressed, and saving is 1 - 1/ratio. A figure for several files divides their sums.\n",
        plain(&report.machine),
        report.budget_ms
    );
    if sets.iter().flat_map(|set| &set.totals).any(|total| is_reference(total.codec)) {
        text += "The references are gzip, bzip2, xz and zstd through zlib-rs, libbz2-rs, liblzma and \
                 libzstd, PNG at its highest level, lossless libwebp at its usual effort, and Lepton.";
        if report.scope != Scope::Own {
            text += " The JSON credits the maker of each file.";
        }
        text += "\n";
    }
    text
}
