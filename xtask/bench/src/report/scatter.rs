//! A set's chart: ratio against speed in each direction, with the frontier.

use super::{
    labels::{self, Area, Wanted},
    markdown::count,
    record::{Kind, Scope},
    standings::{Direction, Standings, Total},
    svg::{BLUE, FAINT, INK, MUTED, ORANGE, Point, Svg, WIDTH, at},
};
use crate::names::is_reference;

const HEIGHT: f64 = 470.0;
/// How far a label may stand from its dot: a coloured one, and a grey one.
const REACH: f64 = 170.0;
const GREY_REACH: f64 = 32.0;
/// With few codecs, grey labels reach as far as the others. With a crowd there are none.
const FEW: usize = 10;
const CROWD: usize = 40;
/// A longer label is shortened.
const LONGEST_LABEL: usize = 24;

pub(super) fn chart(set: &Standings<'_>, scope: Scope) -> String {
    let against = match set.kind {
        Kind::Bytes => "",
        Kind::Picture => " to the samples",
        Kind::Jpeg => " to the files",
    };
    let note = if scope == Scope::Sample { " (built-in sample, not real data)" } else { "" };
    let title = format!("{}: ratio{against} against speed; top right is best{note}", set.name);
    let mut svg = Svg::new(&title, HEIGHT);
    let key =
        [("on the frontier", BLUE), ("reference format", ORANGE), ("behind the frontier", MUTED)];
    for (index, (meaning, colour)) in key.into_iter().enumerate() {
        let x = 22.0 + 160.0 * index as f64;
        svg.dot(at(x, 47.0), 4.0, colour, meaning);
        svg.text(at(x + 10.0, 47.0), meaning, 13.0, "start");
    }
    for (direction, title, left) in [
        (Direction::Encode, "Encoding, MB/s", 0.0),
        (Direction::Decode, "Decoding, MB/s", WIDTH / 2.0),
    ] {
        let area = Area {
            left: left + 50.0,
            top: 66.0,
            right: left + WIDTH / 2.0 - 10.0,
            bottom: HEIGHT - 50.0,
        };
        let plot = Plot::new(area, set, direction);
        plot.draw_axes(&mut svg, title);
        plot.draw_codecs(&mut svg, set);
    }
    svg.finish()
}

struct Plot {
    area: Area,
    direction: Direction,
    /// The ends of the x axis, as powers of ten.
    speeds: [f64; 2],
    ratios: [f64; 2],
}

impl Plot {
    fn new(area: Area, set: &Standings<'_>, direction: Direction) -> Self {
        let range = |value: &dyn Fn(&Total<'_>) -> f64| {
            let values = || set.totals.iter().map(value);
            [values().fold(f64::MAX, f64::min), values().fold(f64::MIN, f64::max)]
        };
        let [slowest, fastest] = range(&|total| total.speed(direction).log10());
        let [least, most] = range(&|total| total.ratio());
        // The margins hold labels, and make the x axis wide enough to have a power of ten on it.
        let margin = 0.08 * (most - least).max(0.1 * most);
        let ratios = [(least - margin).max(0.0), most + margin];
        Self { area, direction, speeds: [slowest - 0.5, fastest + 1.0], ratios }
    }

    fn x(&self, power: f64) -> f64 {
        let [low, high] = self.speeds;
        self.area.left + (power - low) / (high - low) * (self.area.right - self.area.left)
    }

    fn y(&self, ratio: f64) -> f64 {
        let [low, high] = self.ratios;
        self.area.bottom - (ratio - low) / (high - low) * (self.area.bottom - self.area.top)
    }

    fn dot(&self, total: &Total<'_>) -> Point {
        at(self.x(total.speed(self.direction).log10()), self.y(total.ratio()))
    }

    fn draw_axes(&self, svg: &mut Svg, title: &str) {
        let Area { left, top, right, bottom } = self.area;
        let powers = self.speeds[0].ceil() as i32..=self.speeds[1].floor() as i32;
        // More than seven figures would run into each other.
        let stride = powers.clone().count().div_ceil(7).max(1);
        for power in powers.step_by(stride) {
            let x = self.x(f64::from(power));
            let speed = match u32::try_from(power) {
                Ok(power) => count(10u64.saturating_pow(power)),
                Err(_) => format!("{:.*}", power.unsigned_abs() as usize, 10f64.powi(power)),
            };
            svg.line(&[at(x, top), at(x, bottom)], FAINT, 1.0);
            svg.text(at(x, bottom + 13.0), &speed, 12.0, "middle");
        }
        let [low, high] = self.ratios;
        let step = round_step((high - low) / 8.0);
        let decimals = (-step.log10().floor()).max(0.0) as usize;
        for index in (low / step).ceil() as u64..=(high / step).floor() as u64 {
            let ratio = index as f64 * step;
            let y = self.y(ratio);
            svg.line(&[at(left, y), at(right, y)], FAINT, 1.0);
            svg.text(at(left - 5.0, y), &format!("{ratio:.decimals$}"), 12.0, "end");
        }
        svg.line(&[at(left, top), at(left, bottom), at(right, bottom)], MUTED, 1.0);
        svg.text(at(left.midpoint(right), bottom + 34.0), title, 14.0, "middle");
    }

    fn draw_codecs(&self, svg: &mut Svg, set: &Standings<'_>) {
        let is_on_frontier = |total: &&Total<'_>| set.is_on_frontier(total, self.direction);
        let frontier: Vec<Point> =
            set.totals.iter().filter(is_on_frontier).map(|it| self.dot(it)).collect();
        svg.line(&frontier, BLUE, 1.5);

        let colour = |total: &Total<'_>| match is_on_frontier(&total) {
            _ if is_reference(total.codec) => ORANGE,
            true => BLUE,
            false => MUTED,
        };
        // The frontier has the first choice of room, and then the references.
        let mut totals: Vec<&Total<'_>> = set.totals.iter().collect();
        totals.sort_by_key(|total| (!is_on_frontier(total), !is_reference(total.codec)));
        let grey_reach = match totals.len() {
            ..=FEW => REACH,
            CROWD.. => 0.0,
            _ => GREY_REACH,
        };
        let want = |total: &&Total<'_>| {
            let matters = colour(total) != MUTED;
            let reach = if matters { REACH } else { grey_reach };
            Wanted { dot: self.dot(total), text: label(total.codec, set), reach, matters }
        };
        let wanted: Vec<Wanted> = totals.iter().map(want).collect();
        let places = labels::place(self.area, &wanted, &frontier);
        for ((total, label), place) in totals.iter().zip(&wanted).zip(places) {
            let Some(place) = place else { continue };
            let colour = colour(total);
            svg.line(&place.leader, colour, 0.7);
            svg.label(place.text, &label.text, if colour == BLUE { INK } else { colour });
        }
        for total in totals.iter().rev() {
            let colour = colour(total);
            svg.dot(self.dot(total), if colour == MUTED { 3.0 } else { 4.0 }, colour, total.codec);
        }
    }
}

/// The least of 1, 2 or 5 times a power of ten that is `least` or more.
fn round_step(least: f64) -> f64 {
    let unit = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0].into_iter().find(|digit| digit * unit >= least).unwrap_or(10.0) * unit
}

/// A long spec keeps only its last setting, if that tells it from the others.
fn label(codec: &str, set: &Standings<'_>) -> String {
    let shortened = |codec: &str| {
        let (name, settings) = codec.split_once(':')?;
        Some(format!("{name}:…{}", settings.rsplit_once(',')?.1))
    };
    let is_unique = |short: &String| {
        set.totals.iter().filter(|it| shortened(it.codec).as_ref() == Some(short)).count() == 1
    };
    let short = shortened(codec).filter(|short| codec.len() > LONGEST_LABEL && is_unique(short));
    short.unwrap_or_else(|| codec.to_owned())
}
