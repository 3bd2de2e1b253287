//! SVG elements, stacked from the top.

use crate::visible::{escaped, width, wrapped};

/// The width of a character, and the height of a line.
pub(super) const CELL: f64 = 8.5;
pub(super) const LINE: f64 = 22.0;

/// Elements, and the room that they take from the origin.
#[derive(Default)]
pub(crate) struct Drawing {
    pub(super) body: String,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Drawing {
    /// Text whose class says whether `x` is its start, middle or end, and whose middle is at `y`.
    pub(super) fn text(&mut self, x: f64, y: f64, class: &str, text: &str) {
        self.body += &format!(
            r#"<text x="{x:.1}" y="{y:.1}" dy=".35em" class="{class}">{}</text>"#,
            escaped(text)
        );
    }

    pub(super) fn line(&mut self, [x1, y1]: [f64; 2], [x2, y2]: [f64; 2]) {
        self.body += &format!(r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" class="edge"/>"#);
    }

    pub(super) fn rectangle(
        &mut self,
        [x, y]: [f64; 2],
        [width, height]: [f64; 2],
        radius: f64,
        class: &str,
    ) {
        self.body += &format!(
            r#"<rect x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}" rx="{radius}" class="{class}"/>"#
        );
    }

    /// Puts `other` below everything so far, `x` from the left.
    pub(super) fn append(&mut self, x: f64, other: &Self) {
        self.body +=
            &format!("<g transform=\"translate({x} {:.1})\">{}</g>\n", self.height, other.body);
        self.width = self.width.max(x + other.width);
        self.height += other.height;
    }

    pub(super) fn paragraph(text: &str, class: &str) -> Self {
        let mut drawing = Self::default();
        for line in wrapped(text, 90) {
            drawing.text(0.0, drawing.height + LINE / 2.0, class, &line);
            drawing.width = drawing.width.max(text_width(&line));
            drawing.height += LINE;
        }
        drawing
    }

    /// The `svg` element, with `more` before the drawing.
    pub(crate) fn finish(&self, label: &str, more: &str) -> String {
        let width = self.width.ceil();
        let height = self.height.ceil();
        let label = escaped(label);
        let attributes = format!(
            r#"class="figure" role="img" aria-label="{label}" width="{width}" height="{height}" viewBox="0 0 {width} {height}""#
        );
        format!(r#"<svg xmlns="http://www.w3.org/2000/svg" {attributes}>{more}{}</svg>"#, self.body)
    }
}

pub(super) fn text_width(text: &str) -> f64 {
    CELL * width(text) as f64
}
