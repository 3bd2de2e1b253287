//! The classic coders against the entropy bound.

use super::{
    markdown::{count, list, plain, table},
    record::{Kind, Report},
    standings::{Standings, Total},
};
use crate::names::{PIXELS, is_reference};

/// The order-0 coders.
const CLASSICS: [&str; 7] = ["shannon", "fano", "huffman", "fgk", "vitter", "arithmetic", "rans"];

pub(super) fn section(report: &Report, sets: &[Standings<'_>]) -> String {
    // A JPEG file is entropy-coded already.
    let sets: Vec<_> = sets.iter().filter(|set| set.kind != Kind::Jpeg).collect();
    let Some(first) = sets.first() else { return String::new() };
    let mut coders: Vec<&str> =
        first.ours().map(|it| it.codec.trim_start_matches(PIXELS)).collect();
    // A few chosen codecs are all shown, so that a new one is seen against the bound.
    if coders.len() > CLASSICS.len() {
        coders = CLASSICS.into_iter().filter(|coder| total(first, coder).is_some()).collect();
    }
    let Some(lead) = coders.first().and_then(|coder| total(first, coder)) else {
        return String::new();
    };

    let columns: Vec<String> = coders.iter().map(|coder| format!("`{coder}`")).collect();
    let heading = ["Set", "Entropy"].into_iter().chain(columns.iter().map(String::as_str));
    let rows = sets.iter().map(|set| {
        let totals = || coders.iter().map(|coder| total(set, coder));
        let residuals = if set.kind == Kind::Picture { ", residuals" } else { "" };
        let entropy = totals().flatten().next().map(|it| format!("{:.3}", it.entropy()));
        let excess = |it: &Total<'_>| format!("{:+.3}", it.bits_per_byte() - it.entropy());
        let mut cells = vec![format!("{}{residuals}", set.name), entropy.unwrap_or_default()];
        cells.extend(totals().map(|total| total.map(excess).unwrap_or_default()));
        cells
    });
    format!(
        "## Against the entropy bound\n\n\
         The order-0 entropy of each input as a whole, in bits a byte, and what each coder spends over it, \
         tables included. No single table can go below it;\na table for each block, or a model that \
         adapts or uses context, can.{}\n\n{}{}",
        conclusion(first, &coders, lead.entropy()),
        table(&heading.collect::<Vec<_>>(), 1, rows),
        textbook(report),
    )
}

/// A picture's samples are coded after prediction.
fn total<'a>(set: &'a Standings<'a>, coder: &str) -> Option<&'a Total<'a>> {
    let prefix = if set.kind == Kind::Picture { PIXELS } else { "" };
    set.find(&format!("{prefix}{coder}")).filter(|total| !is_reference(total.codec))
}

fn conclusion(set: &Standings<'_>, coders: &[&str], entropy: f64) -> String {
    // A share of next to nothing says nothing.
    if entropy < 0.01 {
        return String::new();
    }
    let mut totals: Vec<&Total<'_>> = coders.iter().filter_map(|coder| total(set, coder)).collect();
    totals.sort_by_key(|total| total.compressed);
    let share =
        |it: &&Total<'_>| format!("`{}` {:.1}%", it.codec, 100.0 * it.bits_per_byte() / entropy);
    let shares: Vec<String> = totals.iter().map(share).collect();
    format!("\nOn `{}`, as a share of the bound: {}.", set.name, list(&shares))
}

fn textbook(report: &Report) -> String {
    if report.textbook.is_empty() {
        return String::new();
    }
    let heading = [
        "File",
        "Original",
        "Entropy",
        "Huffman",
        "Fano",
        "Shannon",
        "LZW",
        "LZW, number of codes",
    ];
    let rows = report.textbook.iter().map(|it| {
        let prefix = [it.entropy_bits, it.huffman_bits, it.fano_bits, it.shannon_bits];
        let figures =
            [&[8 * it.original_bytes][..], &prefix, &[it.lzw_bits, it.lzw_codes]].concat();
        [plain(&it.file)].into_iter().chain(figures.into_iter().map(count)).collect()
    });
    "A textbook counts the coded symbols alone, in bits, with one code for the whole file and its table \
     left out. LZW's dictionary\nis unbounded and starts at 256, and each code is as wide as the highest \
     that could stand in its place.\n\n"
        .to_owned()
        + &table(&heading, 1, rows)
}
