//! Text for the terminal.

use std::io::{self, Write};

/// `text` with the characters that would steer a terminal spelled out.
pub(crate) fn printable(text: &str) -> String {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    text.chars()
        .map(|c| if steers(c) { c.escape_default().collect() } else { c.to_string() })
        .collect()
}

/// Prints one line to standard error. If that is closed there is nobody to tell.
pub(crate) fn note(line: &str) {
    let _ = writeln!(io::stderr(), "{}", printable(line));
}

/// `1234567` as `1,234,567`.
pub(crate) fn count(number: u64) -> String {
    indicatif::HumanCount(number).to_string()
}

/// The specs of a file.
pub(crate) fn algorithms(specs: &[String]) -> String {
    if specs.is_empty() { "none: it is stored as it is".to_owned() } else { specs.join(", ") }
}

/// The ratio and the saving, for a summary.
pub(crate) fn ratio(original: u64, compressed: u64) -> String {
    let ratio = original as f64 / compressed as f64;
    match original {
        0 => "empty".to_owned(),
        _ => format!("ratio {ratio:.3}, saving {:.1}%", 100.0 * (1.0 - 1.0 / ratio)),
    }
}

/// How a result compares with the file that it would replace.
pub(crate) fn change(file: u64, result: u64) -> String {
    let times = result as f64 / file as f64;
    match times {
        _ if result == file => "the same size".to_owned(),
        ..1.0 => format!("{:.1}% smaller", 100.0 * (1.0 - times)),
        ..2.0 => format!("{:.1}% larger", 100.0 * (times - 1.0)),
        _ => format!("{times:.1} times as large"),
    }
}

/// A speed with two significant digits or more, however low it is.
pub(crate) fn speed(value: f64) -> String {
    let decimals = if value > 0.0 { (1.0 - value.log10().floor()).max(0.0) as usize } else { 0 };
    format!("{value:.decimals$}")
}

/// Lines up rows of ASCII cells: the first column to the left, and the others to the right.
pub(crate) fn table<const COLUMNS: usize>(rows: &[[String; COLUMNS]]) -> String {
    let widths: [usize; COLUMNS] =
        std::array::from_fn(|column| rows.iter().map(|row| row[column].len()).max().unwrap_or(0));
    let mut text = String::new();
    for row in rows {
        for (column, (cell, width)) in row.iter().zip(widths).enumerate() {
            text +=
                &if column == 0 { format!("{cell:<width$}") } else { format!("  {cell:>width$}") };
        }
        text.push('\n');
    }
    text
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_low_speed_keeps_its_digits() {
        let shown = [1234.4, 12.3, 1.26, 0.456, 0.0123, 0.000_047, 0.0].map(super::speed);
        assert_eq!(shown, ["1234", "12", "1.3", "0.46", "0.012", "0.000047", "0"]);
    }

    #[test]
    fn growth_is_called_growth() {
        let shown = [760, 1000, 1003, 4800].map(|result| super::change(1000, result));
        assert_eq!(shown, ["24.0% smaller", "the same size", "0.3% larger", "4.8 times as large"]);
    }
}
