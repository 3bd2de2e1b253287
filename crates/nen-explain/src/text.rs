//! For a terminal.

use codec_core::trace::{Figure, Node, Part};

use crate::{
    Explanation, scenes,
    visible::{padded, width, wrapped},
};

const COLUMNS: usize = 96;
const BAR: usize = 60;

impl Explanation {
    /// Aligned tables and drawn trees, for a terminal.
    pub fn to_text(&self) -> String {
        render(self)
    }
}

fn render(explanation: &Explanation) -> String {
    let mut lines = vec![explanation.title()];
    for (scene, number) in scenes::of(&explanation.steps).iter().zip(1..) {
        lines.push(String::new());
        let label = |index: usize| if index == 0 { format!("{number}.") } else { String::new() };
        lines.extend(
            wrapped(&scene.caption, COLUMNS)
                .iter()
                .enumerate()
                .map(|(index, line)| format!("{:<3} {line}", label(index))),
        );
        for block in
            scene.figures.iter().map(figure).chain(scene.note.clone().map(|note| vec![note]))
        {
            lines.push(String::new());
            lines.extend(block.iter().map(|line| format!("    {line}")));
        }
    }
    lines.push(String::new());
    for (name, value) in explanation.summary() {
        let names = [name].into_iter().chain(std::iter::repeat(""));
        lines
            .extend(names.zip(wrapped(&value, 80)).map(|(name, line)| format!("{name:<13}{line}")));
    }
    lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect()
}

fn figure(figure: &Figure) -> Vec<String> {
    let mut lines = Vec::new();
    match figure {
        Figure::Table { heading, rows } => lines = table(heading, rows),
        Figure::Tree { roots } => roots.iter().for_each(|root| tree(root, "", "", &mut lines)),
        Figure::Interval { ends, parts } => lines = interval(ends, parts),
        Figure::Bits { groups } => lines = bits(groups),
        _ => {}
    }
    lines
}

/// The columns that each column of a table takes.
pub(crate) fn column_widths(heading: &[String], rows: &[Vec<String>]) -> Vec<usize> {
    let widest = |(column, name): (usize, &String)| {
        rows.iter()
            .filter_map(|row| row.get(column))
            .map(|cell| width(cell))
            .fold(width(name), usize::max)
    };
    heading.iter().enumerate().map(widest).collect()
}

fn table(heading: &[String], rows: &[Vec<String>]) -> Vec<String> {
    let widths = column_widths(heading, rows);
    let rule: Vec<String> = widths.iter().map(|&columns| "─".repeat(columns)).collect();
    let line = |cells: &[String]| {
        cells.iter().zip(&widths).map(|(cell, columns)| padded(cell, columns + 2)).collect()
    };
    [heading, &rule].into_iter().chain(rows.iter().map(Vec::as_slice)).map(line).collect()
}

/// Sideways, with each branch's bit on it.
fn tree(node: &Node, first: &str, later: &str, lines: &mut Vec<String>) {
    let number = node.number.map(|number| format!(" #{number}")).unwrap_or_default();
    let label = if node.label.is_empty() { String::new() } else { format!("{} ", node.label) };
    lines.push(format!(
        "{first}{label}({}){number}{}",
        node.weight,
        if node.is_marked { "  <" } else { "" }
    ));
    for (child, [branch, below]) in
        node.children.iter().zip([["├─0─ ", "│    "], ["└─1─ ", "     "]])
    {
        tree(child, &format!("{later}{branch}"), &format!("{later}{below}"), lines);
    }
}

fn interval([low, high]: &[String; 2], parts: &[Part]) -> Vec<String> {
    let mut bar = String::new();
    let mut labels = String::new();
    let mut end = 0.0;
    for part in parts {
        end += part.share;
        let columns = ((end * BAR as f64).round() as usize)
            .saturating_sub(width(&bar))
            .max(part.is_chosen.into());
        if let Some(inside) = columns.checked_sub(1) {
            labels += &padded(
                &if width(&part.label) <= inside {
                    format!(" {}", part.label)
                } else {
                    String::new()
                },
                columns,
            );
            bar += if part.is_chosen && inside == 0 { "█" } else { "│" };
            bar += &if part.is_chosen { "█" } else { "·" }.repeat(inside);
        }
    }
    let gap = (BAR + 1).saturating_sub(width(low) + width(high)).max(4);
    vec![labels, bar + "│", format!("{low}{}{high}", " ".repeat(gap))]
}

/// The bits, with what they stand for under them.
fn bits(groups: &[[String; 2]]) -> Vec<String> {
    let mut pairs: Vec<[String; 2]> = Vec::new();
    for group in groups {
        let cells =
            group.each_ref().map(|text| padded(text, width(&group[0]).max(width(&group[1])) + 1));
        match pairs.last_mut() {
            Some(pair) if width(&pair[0]) + width(&cells[0]) <= COLUMNS => {
                pair.iter_mut().zip(cells).for_each(|(line, cell)| *line += &cell)
            }
            _ => pairs.push(cells),
        }
    }
    pairs.concat()
}
