//! The page and the charts, on the committed figures.

use xtask::files;

use super::{
    page,
    record::{Kind, Report},
    scatter,
    standings::{self, DIRECTIONS, Direction},
};

fn committed() -> Report {
    let path = files::project_root().join("docs/results.json");
    serde_json::from_str(&files::read_text(&path).unwrap()).unwrap()
}

/// The committed report with `count` more codecs, each a little off one that it has.
fn with_more_codecs(count: usize) -> Report {
    let mut report = committed();
    let mut rng = fastrand::Rng::with_seed(1);
    for index in 0..count {
        let model = ["huffman", "lzw", "bwt+recency"][index % 3];
        let [size, time] = [0.3, 3.0].map(|spread| 1.0 + spread * rng.f64());
        let copies = report.rows.iter().filter(|row| row.codec == model).map(|row| {
            let mut row = row.clone().named(&row.file, &format!("new-codec-{index}"));
            row.compressed_bytes = (row.compressed_bytes as f64 * size) as u64;
            row.encode_seconds /= time;
            row.decode_seconds *= time;
            row
        });
        report.rows.extend(copies.collect::<Vec<_>>());
    }
    report
}

#[test]
fn the_page_keeps_to_200_lines_and_a_new_codec_has_its_row() {
    for count in [0, 8, 100] {
        let page = page::render(&with_more_codecs(count));
        assert!(page.lines().count() <= 200, "with {count} more codecs");
        assert!(page.contains("\n## Pictures\n"), "the manual links to it");
        if count == 8 {
            assert!((0..count).all(|index| page.contains(&format!("\n| `new-codec-{index}` |"))));
        }
    }
}

#[test]
fn a_jpeg_file_is_the_original_of_its_rows() {
    let report = committed();
    let sets = standings::of(&report);
    let set = sets.iter().find(|set| set.kind == Kind::Jpeg).unwrap();
    let files: u64 = set.sources.iter().map(|source| source.file_bytes.unwrap()).sum();
    assert!(set.totals.iter().all(|total| total.original == files));
}

#[test]
fn the_frontier_is_what_a_sweep_from_the_smallest_finds() {
    let report = with_more_codecs(30);
    for set in standings::of(&report) {
        for direction in DIRECTIONS {
            let mut totals: Vec<_> = set.totals.iter().collect();
            totals.sort_by(|a, b| {
                let by_speed = b.speed(direction).total_cmp(&a.speed(direction));
                a.compressed.cmp(&b.compressed).then(by_speed)
            });
            let mut fastest = 0.0;
            for total in totals {
                let speed = total.speed(direction);
                assert_eq!(
                    set.is_on_frontier(total, direction),
                    speed > fastest && total.ratio() >= 1.005,
                    "{}",
                    total.codec
                );
                fastest = speed.max(fastest);
            }
        }
    }
}

/// The text of each label in a chart, and its left, top, right and bottom in DejaVu Sans Mono.
fn labels(svg: &str) -> Vec<(&str, [f64; 4])> {
    let mut labels = Vec::new();
    for line in svg.lines().filter(|line| line.contains("monospace")) {
        let number = |key: &str| -> f64 {
            let value = line.split_once(&format!(" {key}=\"")).unwrap().1;
            value.split('"').next().unwrap().parse().unwrap()
        };
        let text = line.split(['>', '<']).nth(2).unwrap();
        let [x, y, size] = ["x", "y", "font-size"].map(number);
        let width = 0.602 * size * text.chars().count() as f64;
        labels.push((text, [x, y - 0.76 * size, x + width, y + 0.24 * size]));
    }
    labels
}

#[test]
fn labels_stay_apart_and_inside_and_the_frontier_has_them() {
    for count in [0, 40] {
        let report = with_more_codecs(count);
        for set in standings::of(&report) {
            let svg = scatter::chart(&set, report.scope);
            let labels = labels(&svg);
            for (index, (text, a)) in labels.iter().enumerate() {
                assert!(a[0] >= 0.0 && a[2] <= 980.0, "{text} on {}", set.name);
                for (other, b) in &labels[..index] {
                    let is_apart = a[2] <= b[0] || b[2] <= a[0] || a[3] <= b[1] || b[3] <= a[1];
                    assert!(is_apart, "{text} and {other} on {}", set.name);
                }
            }
            let smallest = set.totals.iter().find(|it| set.is_on_frontier(it, Direction::Decode));
            let codec = smallest.unwrap().codec;
            assert!(labels.iter().any(|(text, _)| *text == codec), "{codec} on {}", set.name);
        }
    }
}
