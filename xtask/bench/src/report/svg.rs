//! The few shapes that the charts need, on white so that they read on a dark page too.

pub(super) const WIDTH: f64 = 980.0;
pub(super) const INK: &str = "#1f2937";
pub(super) const MUTED: &str = "#78808c";
pub(super) const FAINT: &str = "#e4e7ec";
pub(super) const BLUE: &str = "#2563aa";
pub(super) const GREEN: &str = "#148c78";
pub(super) const ORANGE: &str = "#b85c14";

/// Labels are in a monospaced font, so that their width is known without the font. The common ones
/// advance by 0.6 of their size or less.
pub(super) const LABEL_SIZE: f64 = 12.0;
pub(super) const LABEL_ADVANCE: f64 = 0.61 * LABEL_SIZE;

/// In pixels, with y downwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) y: f64,
}

pub(super) fn at(x: f64, y: f64) -> Point {
    Point { x, y }
}

pub(super) struct Svg(String);

impl Svg {
    /// A chart with its title at the top left.
    pub(super) fn new(title: &str, height: f64) -> Self {
        let mut svg = Self(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" \
             viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\">\n<title>{}</title>\n",
            escape(title)
        ));
        svg.rectangle(at(0.0, 0.0), at(WIDTH, height), "white");
        svg.text(at(16.0, 22.0), title, 17.0, "start");
        svg
    }

    pub(super) fn rectangle(&mut self, from: Point, to: Point, colour: &str) {
        self.0 += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{:.1}\" height=\"{:.1}\" fill=\"{colour}\"/>\n",
            from.x,
            from.y,
            to.x - from.x,
            to.y - from.y
        );
    }

    pub(super) fn line(&mut self, points: &[Point], colour: &str, width: f64) {
        let points: Vec<String> =
            points.iter().map(|it| format!("{:.1},{:.1}", it.x, it.y)).collect();
        self.0 += &format!(
            "<polyline points=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>\n",
            points.join(" ")
        );
    }

    /// A browser shows `tip` under the pointer.
    pub(super) fn dot(&mut self, Point { x, y }: Point, radius: f64, colour: &str, tip: &str) {
        self.0 += &format!(
            "<circle cx=\"{x:.1}\" cy=\"{y:.1}\" r=\"{radius}\" fill=\"{colour}\"><title>{}</title></circle>\n",
            escape(tip)
        );
    }

    /// `place` is at half the text's height, and at its `start`, `middle` or `end`.
    pub(super) fn text(&mut self, place: Point, text: &str, size: f64, anchor: &str) {
        self.write(place, text, size, &format!("fill=\"{INK}\" text-anchor=\"{anchor}\""));
    }

    /// `place` is at half the label's height, and at its start.
    pub(super) fn label(&mut self, place: Point, text: &str, colour: &str) {
        self.write(
            place,
            text,
            LABEL_SIZE,
            &format!("fill=\"{colour}\" font-family=\"monospace\""),
        );
    }

    fn write(&mut self, place: Point, text: &str, size: f64, style: &str) {
        // From the middle of a line of text to its baseline.
        let y = place.y + 0.35 * size;
        self.0 += &format!(
            "<text x=\"{:.1}\" y=\"{y:.1}\" font-size=\"{size}\" {style}>{}</text>\n",
            place.x,
            escape(text)
        );
    }

    pub(super) fn finish(self) -> String {
        self.0 + "</svg>\n"
    }
}

fn escape(text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
    text.replace(char::is_control, " ")
}
