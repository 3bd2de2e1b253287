//! Finds room for the labels of a scatter chart.
//!
//! Placement is greedy: each label takes the nearest free place on rings about its dot, and a leader
//! joins the two. A label never covers a dot, a line or another label, and a leader crosses no label.
//! If a label that matters finds no room, it moves to the head of the queue and all are placed anew.

use std::f64::consts::TAU;

use super::svg::{LABEL_ADVANCE, LABEL_SIZE, Point, at};

/// The room that a dot keeps clear, from its centre.
const DOT_ROOM: f64 = 5.0;
const NEAREST_RING: f64 = 11.0;
const RING_STEP: f64 = 7.0;
const PLACES_ON_A_RING: u8 = 24;
const MOST_ATTEMPTS: usize = 12;

#[derive(Clone, Copy, Debug)]
pub(super) struct Area {
    pub(super) left: f64,
    pub(super) top: f64,
    pub(super) right: f64,
    pub(super) bottom: f64,
}

impl Area {
    fn about(centre: Point, half_width: f64, half_height: f64) -> Self {
        Self {
            left: centre.x - half_width,
            top: centre.y - half_height,
            right: centre.x + half_width,
            bottom: centre.y + half_height,
        }
    }

    fn holds(&self, point: Point) -> bool {
        (self.left..=self.right).contains(&point.x) && (self.top..=self.bottom).contains(&point.y)
    }

    fn meets(&self, other: &Self) -> bool {
        self.left < other.right
            && other.left < self.right
            && self.top < other.bottom
            && other.top < self.bottom
    }

    /// Clips the segment to the area's columns and then to its rows, as Liang and Barsky do.
    fn is_crossed_by(&self, [from, to]: [Point; 2]) -> bool {
        let mut enter = 0.0f64;
        let mut leave = 1.0f64;
        for (start, end, low, high) in
            [(from.x, to.x, self.left, self.right), (from.y, to.y, self.top, self.bottom)]
        {
            // A segment along the other axis divides by zero, to infinities of the right signs.
            let [at_low, at_high] = [low, high].map(|edge| (edge - start) / (end - start));
            enter = enter.max(at_low.min(at_high));
            leave = leave.min(at_low.max(at_high));
        }
        enter < leave
    }
}

#[derive(Clone, Copy)]
pub(super) struct Placed {
    /// The start of the text, at half its height.
    pub(super) text: Point,
    pub(super) leader: [Point; 2],
}

pub(super) struct Wanted {
    pub(super) dot: Point,
    pub(super) text: String,
    /// How far from its dot it may stand.
    pub(super) reach: f64,
    pub(super) matters: bool,
}

/// A place for each label that has room in `plot`, around all the dots and `path`.
pub(super) fn place(plot: Area, wanted: &[Wanted], path: &[Point]) -> Vec<Option<Placed>> {
    let dots: Vec<Point> = wanted.iter().map(|label| label.dot).collect();
    let mut queue: Vec<usize> = (0..wanted.len()).collect();
    let mut best = (usize::MAX, Vec::new());
    for _ in 0..MOST_ATTEMPTS {
        let mut layout = Layout::new(plot, &dots, path);
        let mut places = vec![None; wanted.len()];
        for &index in &queue {
            places[index] = layout.place(&wanted[index]);
        }
        let is_missed = |index: &usize| wanted[*index].matters && places[*index].is_none();
        let missed = queue.iter().filter(|index| is_missed(index)).count();
        queue.sort_by_key(|index| !is_missed(index));
        if missed < best.0 {
            best = (missed, places);
        }
        if missed == 0 {
            break;
        }
    }
    best.1
}

struct Layout {
    plot: Area,
    dots: Vec<Area>,
    labels: Vec<Area>,
    lines: Vec<[Point; 2]>,
}

impl Layout {
    /// A plot that has these dots and this path in it.
    fn new(plot: Area, dots: &[Point], path: &[Point]) -> Self {
        Self {
            plot,
            dots: dots.iter().map(|&dot| Area::about(dot, DOT_ROOM, DOT_ROOM)).collect(),
            labels: Vec::new(),
            lines: path.windows(2).map(|pair| [pair[0], pair[1]]).collect(),
        }
    }

    /// Takes room for the label, if there is any.
    fn place(&mut self, &Wanted { dot, ref text, reach, .. }: &Wanted) -> Option<Placed> {
        let text_width = LABEL_ADVANCE * text.chars().count() as f64;
        let half_width = text_width / 2.0 + 2.0;
        let half_height = LABEL_SIZE / 2.0 + 1.0;
        let rings = (0..).map(|ring| NEAREST_RING + RING_STEP * f64::from(ring));
        for radius in rings.take_while(|&radius| radius <= reach) {
            // From the right, upwards first: beyond a frontier the plot is empty.
            for step in 0..PLACES_ON_A_RING {
                let (sin, cos) = (TAU * f64::from(step) / f64::from(PLACES_ON_A_RING)).sin_cos();
                let end = at(dot.x + radius * cos, dot.y - radius * sin);
                // The leader meets the label's nearer end, or its middle if it is upright.
                let centre = match cos.abs() < 0.1 {
                    true => at(end.x, end.y - half_height * sin),
                    false => at(end.x + half_width * cos.signum(), end.y),
                };
                let label = Area::about(centre, half_width, half_height);
                let leader = [dot, end];
                if self.is_free(&label, leader) {
                    self.labels.push(label);
                    self.lines.push(leader);
                    return Some(Placed {
                        text: at(centre.x - text_width / 2.0, centre.y),
                        leader,
                    });
                }
            }
        }
        None
    }

    fn is_free(&self, label: &Area, leader: [Point; 2]) -> bool {
        // A leader through another dot could be that dot's, unless the two touch anyway.
        let apart =
            self.dots.iter().filter(|dot| !dot.meets(&Area::about(leader[0], DOT_ROOM, DOT_ROOM)));
        self.plot.holds(at(label.left, label.top))
            && self.plot.holds(at(label.right, label.bottom))
            && !self.dots.iter().chain(&self.labels).any(|taken| taken.meets(label))
            && !self.lines.iter().any(|&line| label.is_crossed_by(line))
            && !self.labels.iter().chain(apart).any(|taken| taken.is_crossed_by(leader))
    }
}
