//! Which of nen's codecs wins where, in sentences made from the figures.

use super::{
    Report,
    markdown::{count, figure},
    totals::Total,
};
use crate::bench::is_reference;

pub(crate) fn findings(report: &Report) -> Vec<String> {
    let mut lines = Vec::new();
    for (_, title, totals) in report.sets() {
        let (Some(smallest), Some(encoder), Some(decoder)) = (
            best(&totals, Total::ratio),
            best(&totals, Total::encode_speed),
            best(&totals, Total::decode_speed),
        ) else {
            continue;
        };
        let sources = || report.sources.iter().filter(|source| source.set() == title);
        let wins = sources().filter(|source| {
            let totals = report.totals(|it| it.name == source.name);
            best(&totals, Total::ratio).is_some_and(|winner| winner.codec == smallest.codec)
        });
        // Samples are many times the size of their files, so a ratio to them alone would flatter.
        let size = match sources().map(|source| source.file_bytes).sum::<Option<u64>>() {
            Some(files) => format!(
                "{:.2} times the {} bytes of the source files, ratio {:.2} to their samples",
                smallest.compressed as f64 / files as f64,
                count(files),
                smallest.ratio()
            ),
            None => format!("ratio {:.2}", smallest.ratio()),
        };
        lines.push(format!(
            "`{title}`: `{}` is smallest ({size}, and first on {} of {} files). `{}` encodes \
             fastest ({} MB/s) and `{}` decodes fastest ({} MB/s).",
            smallest.codec,
            wins.count(),
            sources().count(),
            encoder.codec,
            figure(encoder.encode_speed()),
            decoder.codec,
            figure(decoder.decode_speed()),
        ));
    }
    lines
}

fn best(totals: &[Total], score: fn(&Total) -> f64) -> Option<&Total> {
    totals
        .iter()
        .filter(|total| !is_reference(&total.codec))
        .max_by(|a, b| score(a).total_cmp(&score(b)))
}
