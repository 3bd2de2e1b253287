//! Pieces of a Markdown page.

/// A table whose first `text_columns` stand to the left, and the others to the right.
pub fn table(
    heading: &[&str],
    text_columns: usize,
    rows: impl IntoIterator<Item = Vec<String>>,
) -> String {
    let line = |cells: Vec<String>| format!("| {} |\n", cells.join(" | "));
    let rule = (0..heading.len()).map(|column| if column < text_columns { "---" } else { "--:" });
    let top =
        [heading.iter().map(|&it| it.to_owned()).collect(), rule.map(str::to_owned).collect()];
    top.into_iter().chain(rows).map(line).collect::<String>() + "\n"
}

/// `text` with nothing in it that Markdown would act on.
pub fn plain(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' | '`' | '*' | '_' | '[' | ']' | '<' | '>' | '|' | '&' | '~' | '$' => format!("\\{c}"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// `1234567` as `1,234,567`.
pub fn count(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", count(number / 1000), number % 1000),
    }
}

/// `a, b and c`.
pub(crate) fn list(items: &[String]) -> String {
    match items {
        [rest @ .., last] if !rest.is_empty() => format!("{} and {last}", rest.join(", ")),
        _ => items.concat(),
    }
}

/// A speed or a time, with two significant digits or more.
pub fn figure(value: f64) -> String {
    match value {
        10.0.. => count(value.round() as u64),
        1.0.. => format!("{value:.1}"),
        0.1.. => format!("{value:.2}"),
        0.001.. | ..=0.0 => format!("{value:.4}"),
        _ => format!("{value:.*}", (1.0 - value.log10().floor()) as usize),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_small_figure_keeps_its_digits() {
        let shown = [1234.4, 1.26, 0.456, 0.0123, 0.000_047].map(super::figure);
        assert_eq!(shown, ["1,234", "1.3", "0.46", "0.0123", "0.000047"]);
    }
}
