//! The files of a report.

use std::{fs, path::Path};

use anyhow::Result;
use xtask::files;

use super::{page, record::Report, scatter, standings};

/// The names and contents of the files that repeat the figures as text.
pub(crate) fn tables(report: &Report) -> Result<[(String, String); 2]> {
    let mut csv = Vec::new();
    nen::write_csv(&report.rows, &mut csv)?;
    let page = page::render(report);
    Ok([("results.md".into(), page), ("results.csv".into(), String::from_utf8(csv)?)])
}

/// Writes the report, and removes the charts that only the one before it had.
pub(crate) fn write(report: &Report, folder: &Path) -> Result<()> {
    // One record on a line, so that a change reads well in a diff. These patterns match the structure
    // alone: a quote inside a string is escaped, and one that ends a string has no letter after it.
    let mut json = serde_json::to_string(report)?;
    for key in ["name", "set", "file"] {
        json = json.replace(&format!("{{\"{key}\":"), &format!("\n{{\"{key}\":"));
    }
    let mut outputs = Vec::from(tables(report)?);
    outputs.push(("results.json".into(), json + "\n"));
    for set in standings::of(report) {
        outputs.push((page::chart_name(set.name), scatter::chart(&set, report.scope)));
    }
    let old_page = fs::read_to_string(folder.join("results.md")).unwrap_or_default();
    for (name, text) in &outputs {
        files::write(&folder.join(name), text.as_bytes())?;
    }
    for entry in fs::read_dir(folder)? {
        let name = entry?.file_name().to_string_lossy().into_owned();
        let was_chart = name.starts_with("results-") && old_page.contains(&format!("]({name})"));
        if was_chart && outputs.iter().all(|(written, _)| *written != name) {
            fs::remove_file(folder.join(name))?;
        }
    }
    Ok(())
}
