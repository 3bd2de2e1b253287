//! Figures as SVG. A page's style sheet colours them by class; a sheet by itself carries its own.

mod drawing;
mod tree;

use codec_core::trace::{Figure, Part};

use self::drawing::{CELL, Drawing, LINE, text_width};
use crate::{Explanation, scenes, text::column_widths};

const STYLE: &str = include_str!("../../assets/figures.css");
/// The rules for figures with each variable's fallback in its place, since many programs that draw SVG
/// know no variables.
fn plain_style() -> String {
    let mut pieces = STYLE[STYLE.find(".figure").unwrap_or(0)..].split("var(");
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |style, piece| {
        style + &piece.split_once(", ").map_or(piece, |it| it.1).replacen(')', "", 1)
    })
}

impl Explanation {
    /// One picture of all the steps.
    pub fn to_svg(&self) -> String {
        sheet(self)
    }
}

fn sheet(explanation: &Explanation) -> String {
    let mut sheet = Drawing { height: 16.0, ..Drawing::default() };
    sheet.append(20.0, &Drawing::paragraph(&explanation.title(), "title"));
    for notice in explanation.notices() {
        sheet.append(20.0, &Drawing::paragraph(notice, "faint"));
    }
    for (scene, number) in scenes::of(&explanation.steps).iter().zip(1..) {
        sheet.height += 16.0;
        sheet.append(20.0, &Drawing::paragraph(&format!("{number}. {}", scene.caption), "caption"));
        for drawing in scene
            .figures
            .iter()
            .map(figure)
            .chain(scene.note.as_ref().map(|note| Drawing::paragraph(note, "caption")))
        {
            sheet.height += 8.0;
            sheet.append(36.0, &drawing);
        }
    }
    sheet.height += 16.0;
    for (name, value) in explanation.summary() {
        sheet.text(20.0, sheet.height + LINE / 2.0, "faint", name);
        sheet.append(130.0, &Drawing::paragraph(&value, ""));
    }
    sheet.width += 20.0;
    sheet.height += 16.0;
    let ground = format!(
        r#"<style>{}</style><rect width="100%" height="100%" class="ground"/>"#,
        plain_style()
    );
    sheet.finish(&explanation.title(), &ground) + "\n"
}

pub(crate) fn figure(figure: &Figure) -> Drawing {
    match figure {
        Figure::Table { heading, rows } => table(heading, rows),
        Figure::Tree { roots } => tree::draw(roots),
        Figure::Interval { ends, parts } => interval(ends, parts),
        Figure::Bits { groups } => bits(groups),
        _ => Drawing::default(),
    }
}

fn table(heading: &[String], rows: &[Vec<String>]) -> Drawing {
    let mut drawing = Drawing { height: LINE * (rows.len() + 1) as f64, ..Drawing::default() };
    for (column, columns) in column_widths(heading, rows).into_iter().enumerate() {
        drawing.text(drawing.width, LINE / 2.0, "faint", &heading[column]);
        for (cell, row) in rows.iter().filter_map(|row| row.get(column)).zip(1..) {
            drawing.text(drawing.width, LINE * (f64::from(row) + 0.5), "", cell);
        }
        drawing.width += CELL * (columns + 2) as f64;
    }
    drawing.line([0.0, LINE], [drawing.width - 2.0 * CELL, LINE]);
    drawing
}

fn interval([low, high]: &[String; 2], parts: &[Part]) -> Drawing {
    let length = (text_width(low) + text_width(high) + 30.0).max(460.0);
    let mut drawing = Drawing { width: length + 2.0, height: 66.0, ..Drawing::default() };
    let mut x = 1.0;
    for part in parts {
        let room = part.share * length;
        let class = if part.is_chosen { "leaf marked" } else { "leaf" };
        if room >= 0.5 || part.is_chosen {
            drawing.rectangle([x, 2.0], [room.max(1.0), 36.0], 0.0, class);
        }
        if text_width(&part.label) < room {
            drawing.text(x + room / 2.0, 20.0, "middle", &part.label);
        }
        x += room;
    }
    drawing.text(0.0, 54.0, "", low);
    drawing.text(length, 54.0, "end", high);
    drawing
}

fn bits(groups: &[[String; 2]]) -> Drawing {
    let mut drawing = Drawing::default();
    let mut x = 0.0;
    let mut y = 0.0;
    for [bits, label] in groups {
        let room = text_width(bits).max(text_width(label)) + CELL;
        if x + room > 720.0 {
            (x, y) = (0.0, y + 2.0 * LINE);
        }
        drawing.text(x, y + LINE / 2.0, "", bits);
        drawing.text(x, y + LINE * 1.3, "faint", label);
        x += room;
        drawing.width = drawing.width.max(x);
        drawing.height = y + 2.0 * LINE;
    }
    drawing
}
