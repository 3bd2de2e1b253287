//! `results.md` and its charts.

use anyhow::Result;

use super::{
    Report, Scope, Source,
    charts::{self, Panel, Point},
    findings,
    markdown::{count, figure, plain, table},
    totals::Total,
};
use crate::{
    bench::{PIXELS, has_own_model},
    datasets::Section,
};

const RATIO_CHART: &str = "results-ratio.svg";
const SPEED_CHART: &str = "results-speed.svg";

pub(super) fn render(report: &Report) -> String {
    let mut page = format!("# Results\n\n{}", report.scope.caveat());
    page += "`cargo xtask bench` writes this page, with the same figures as [JSON](results.json) \
             and [CSV](results.csv).\n\n";
    page.extend(findings(report).iter().map(|line| format!("- {line}\n")));
    page +=
        &format!("\n![Ratio by codec]({RATIO_CHART})\n\n![Ratio against speed]({SPEED_CHART})\n\n");
    page += &summary(report);
    page += &method(report);
    let titles = [
        (Section::Text, "Text"),
        (Section::Corpora, "Standard corpora"),
        (Section::Pictures, "Pictures"),
    ];
    for (section, title) in
        titles.into_iter().filter(|it| report.sources.iter().any(|source| source.section == it.0))
    {
        page += &format!("## {title}\n\n");
        if section == Section::Pictures {
            page += "Each picture is decoded, and every figure is against its raw samples but the \
                     last, which is the ratio\nagainst the PNG or JPEG file. A row that begins \
                     `--pixels` has prediction, and the other codecs take the\nsamples as they \
                     are. `jpeg` and Lepton are given the JPEG file, and restore that. PNG is at \
                     its highest level,\nand WebP is lossless libwebp at its usual effort. \"Over entropy\" \
                     is over that of what the codec is given:\nthe residuals for `--pixels`, and \
                     else the samples. It is left out for the formats with a model of their own.\n\n";
        }
        let sources: Vec<&Source> =
            report.sources.iter().filter(|it| it.section == section).collect();
        page.extend(sources.chunk_by(|a, b| a.set() == b.set()).map(|it| set(report, it)));
    }
    page += &textbook(report);
    page.trim_end().to_owned() + "\n"
}

/// The ratio of `codec` among `totals`, if it was run there.
fn ratio_of(codec: &str, totals: &[Total]) -> Option<f64> {
    totals.iter().find(|total| total.codec == codec).map(Total::ratio)
}

fn summary(report: &Report) -> String {
    let sets = report.sets();
    let (_, first_name, first) = &sets[0];
    let mut heading = vec!["Codec"];
    heading.extend(sets.iter().map(|set| set.1).chain(["Encode MB/s", "Decode MB/s"]));
    let rows = first.iter().map(|total| {
        let ratio =
            |totals| ratio_of(&total.codec, totals).map_or(String::new(), |it| format!("{it:.3}"));
        let mut cells = vec![format!("`{}`", total.codec)];
        cells.extend(sets.iter().map(|(_, _, totals)| ratio(totals)));
        cells.extend([figure(total.encode_speed()), figure(total.decode_speed())]);
        cells
    });
    format!(
        "The ratio on each set, and the speed on `{first_name}`. That of a set of pictures is against \
         its raw samples,\nnot its files. The slowest codecs sit out the largest sets. The last four\nrows are references, through the libraries zlib-rs, \
         libbz2-rs, liblzma and libzstd.\n\n{}",
        table(&heading, 1, rows)
    )
}

fn method(report: &Report) -> String {
    format!(
        "## Method\n\n\
         Machine: {}.\n\n\
         Each file is coded alone by the bare codec, in memory, on one thread, and every round trip \
         is verified. `cm`, `ppm`, `xz` and `--pixels best` run two files at a time.\nEach direction runs once, and again until it has taken {} ms; the quickest \
         round counts. Speeds are in\nmillions of original bytes a second, and vary from run to \
         run. Sizes are exact, and include every table and\nheader that the decoder needs. Ratio \
         is original over compressed, and saving is 1 - 1/ratio. A symbol is a\nbyte. The entropy \
         is that of order 0 over the whole file, so a codec that uses context, or several \
         tables,\ncan go below it. A figure for several files divides their sums.\n\n",
        plain(&report.machine),
        report.budget_ms
    )
}

/// The total of one set, and then each of its files.
fn set(report: &Report, sources: &[&Source]) -> String {
    let (name, about) = (sources[0].set(), plain(&sources[0].about));
    let mut text = format!("### {name}\n\n{about}. ");
    text += &figures(&report.totals(|source| source.set() == name), sources);
    text += "<details><summary>Each file</summary>\n\n";
    for source in sources {
        text += &format!("**{}** ({}). ", plain(&source.name), plain(&source.origin));
        text += &figures(&report.totals(|it| it.name == source.name), &[source]);
    }
    text + "</details>\n\n"
}

fn figures(totals: &[Total], sources: &[&Source]) -> String {
    let file_bytes: Option<u64> = sources.iter().map(|source| source.file_bytes).sum();
    let pixels: Option<u64> = sources.iter().map(|source| source.pixels).sum();
    let Some(first) = totals.first() else { return String::new() };
    let mut heading = vec!["Codec", "Bytes", "Ratio", "Saving", "Bits a symbol", "Over entropy"];
    heading.extend(["Encode ms", "MB/s", "Decode ms", "MB/s"]);
    heading.extend(pixels.map(|_| "Bits a pixel"));
    heading.extend(file_bytes.map(|_| "Ratio to the file"));
    let rows = totals.iter().map(|total| {
        let bits = 8.0 / total.ratio();
        let mut cells = vec![
            format!("`{}`", total.codec),
            count(total.compressed),
            format!("{:.3}", total.ratio()),
            format!("{:.1}%", 100.0 * (1.0 - 1.0 / total.ratio())),
            format!("{bits:.3}"),
            match has_own_model(&total.codec) {
                true => String::new(),
                false => format!("{:+.3}", bits - total.entropy()),
            },
            figure(1e3 * total.encode_seconds),
            figure(total.encode_speed()),
            figure(1e3 * total.decode_seconds),
            figure(total.decode_speed()),
        ];
        let compressed = total.compressed as f64;
        cells.extend(pixels.map(|pixels| format!("{:.2}", 8.0 * compressed / pixels as f64)));
        cells.extend(file_bytes.map(|file| format!("{:.3}", file as f64 / compressed)));
        cells
    });
    let decoded = file_bytes.map(|file| format!(" (decoded from {})", count(file)));
    let predicted = totals.iter().find(|total| total.codec.starts_with(PIXELS));
    let residuals =
        predicted.map(|it| format!(" of the samples, and {:.3} of their residuals", it.entropy()));
    format!(
        "Original bytes: {}{}. Entropy: {:.3} bits a symbol{}.\n\n{}",
        count(first.original),
        decoded.unwrap_or_default(),
        first.entropy(),
        residuals.unwrap_or_default(),
        table(&heading, 1, rows)
    )
}

fn textbook(report: &Report) -> String {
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
    "## Textbook payload\n\n\
     The coded symbols alone, in bits, with one code for the whole file and its table left out. \
     LZW's dictionary\nis unbounded and starts at 256, and each code is as wide as the highest \
     that could stand in its place.\n\n"
        .to_owned()
        + &table(&heading, 1, rows)
}

pub(super) fn charts(report: &Report) -> Result<[(&'static str, String); 2]> {
    let mut sections = report.sets();
    sections.dedup_by_key(|set| set.0);
    let note = if report.scope == Scope::Sample { " (built-in sample, not real data)" } else { "" };
    let (_, first_title, first) = &sections[0];
    let codecs: Vec<String> = first.iter().map(|total| total.codec.clone()).collect();
    let ratios = sections.iter().map(|(section, title, totals)| Panel {
        title: format!(
            "{title}{}",
            if *section == Section::Pictures { ", raw samples" } else { "" }
        ),
        items: codecs.iter().map(|codec| (ratio_of(codec, totals).unwrap_or(0.0), None)).collect(),
    });
    let title = format!("Ratio by codec: original over compressed, higher is better{note}");
    let bars = charts::bars(&title, &codecs, &ratios.collect::<Vec<_>>())?;

    let panel = |title: &str, speed: fn(&Total) -> f64| {
        let point = |it: &Total| Point { label: it.codec.clone(), x: speed(it), y: it.ratio() };
        Panel { title: title.to_owned(), items: first.iter().map(point).collect() }
    };
    let panels = [
        panel("Encoding, MB/s", Total::encode_speed),
        panel("Decoding, MB/s", Total::decode_speed),
    ];
    let title = format!("{first_title}: ratio against speed, top right is best{note}");
    Ok([(RATIO_CHART, bars), (SPEED_CHART, charts::scatter(&title, "Ratio", &panels)?)])
}
