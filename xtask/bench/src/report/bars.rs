//! Bar charts.

use super::svg::{BLUE, GREEN, INK, MUTED, Svg, WIDTH, at};

const ROW_HEIGHT: f64 = 26.0;
const LABELS_WIDTH: f64 = 290.0;

/// A value, and the target to mark beside it.
#[derive(Clone, Copy, Debug)]
pub struct Bar {
    /// The length of the bar.
    pub value: f64,
    /// The place of the mark.
    pub target: f64,
}

/// Titled columns of bars to one scale, with a row for each of `labels` and a line at 1.
pub fn chart(title: &str, labels: &[String], panels: &[(&str, Vec<Bar>); 2]) -> String {
    let middle = |row: usize| 84.0 + ROW_HEIGHT * row as f64;
    let bars = panels.iter().flat_map(|(_, bars)| bars);
    let most = bars.fold(1.0, |most: f64, bar| most.max(bar.value).max(bar.target));
    let panel_width = (WIDTH - LABELS_WIDTH) / 2.0;
    let mut svg = Svg::new(title, middle(labels.len()));
    for (row, label) in labels.iter().enumerate() {
        svg.text(at(LABELS_WIDTH - 10.0, middle(row)), label, 14.0, "end");
    }
    for (index, ((title, bars), colour)) in panels.iter().zip([BLUE, GREEN]).enumerate() {
        let left = LABELS_WIDTH + panel_width * index as f64 + 44.0;
        let x = |value: f64| left + value / most * (panel_width - 64.0);
        svg.text(at(left, 56.0), title, 15.0, "start");
        for (row, bar) in bars.iter().enumerate() {
            let y = middle(row);
            svg.rectangle(at(left, y - 8.0), at(x(bar.value), y + 8.0), colour);
            svg.text(at(left - 6.0, y), &format!("{:.2}", bar.value), 13.0, "end");
            svg.line(&[at(x(bar.target), y - 11.0), at(x(bar.target), y + 11.0)], INK, 3.0);
        }
        let ends = [0, labels.len()].map(|row| at(x(1.0), middle(row) - ROW_HEIGHT / 2.0));
        svg.line(&ends, MUTED, 1.0);
    }
    svg.finish()
}
