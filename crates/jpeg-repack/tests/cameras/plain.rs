//! A plain encoder of one grey picture, after annexes F and G of ITU-T T.81. Unlike the libraries, it
//! writes needless ZRL symbols on request.

use std::f64::consts::PI;

use crate::{DHT, EOI, SOS, segment};

/// `Ss`, `Se`, `Ah` and `Al` of each scan.
pub(crate) type Script = &'static [[u8; 4]];
pub(crate) const SEQUENTIAL: Script = &[[0, 63, 0, 0]];
pub(crate) const PROGRESSIVE: Script =
    &[[0, 0, 0, 1], [1, 5, 0, 2], [6, 63, 0, 2], [1, 63, 2, 1], [0, 0, 1, 0], [1, 63, 1, 0]];

/// The needless ZRL symbols for the block of this number, which ends with this many zeros.
pub(crate) type Zrls = fn(usize, usize) -> usize;
pub(crate) const NO_ZRLS: Zrls = |_, _| 0;
/// As many as fit, as many as leave room for EOB, one at most, and by whim.
pub(crate) const ZRL_HABITS: [Zrls; 4] = [
    |_, zeros| zeros / 16,
    |_, zeros| zeros.saturating_sub(1) / 16,
    |_, zeros| (zeros / 16).min(1),
    |block, zeros| (block * block / 7) % (zeros / 16 + 1),
];

const WIDTH: usize = 160;
const HEIGHT: usize = 96;
const STEP: u8 = 5;

/// The blocks, each in zigzag order.
fn blocks() -> Vec<[i32; 64]> {
    let noise = codec_testkit::inputs::random(WIDTH * HEIGHT, 2);
    let shade = |x: usize, y: usize| {
        let wave = 70.0 * (x as f64 / 7.0).sin() * (y as f64 / 11.0).cos();
        wave + f64::from(noise[y * WIDTH + x]) * x.saturating_sub(50) as f64 / 900.0
    };
    let basis: [[f64; 8]; 8] = std::array::from_fn(|k| {
        let scale = if k == 0 { 0.125_f64.sqrt() } else { 0.5 };
        std::array::from_fn(|at| scale * ((2 * at + 1) as f64 * k as f64 * PI / 16.0).cos())
    });
    let mut zigzag: [(usize, usize); 64] = std::array::from_fn(|at| (at % 8, at / 8));
    zigzag.sort_by_key(|&(u, v)| (u + v, if (u + v) % 2 == 0 { u } else { v }));
    let block = |index: usize| {
        let left = index % (WIDTH / 8) * 8;
        let top = index / (WIDTH / 8) * 8;
        let samples: [f64; 64] = std::array::from_fn(|at| shade(left + at % 8, top + at / 8));
        zigzag.map(|(u, v)| {
            let sum: f64 =
                (0..64).map(|at| samples[at] * basis[u][at % 8] * basis[v][at / 8]).sum();
            (sum / f64::from(STEP)).round() as i32
        })
    };
    (0..WIDTH * HEIGHT / 64).map(block).collect()
}

/// The AC table has five bits for these symbols, and ten for the others. The DC table is its first nine.
const SHORT: [u8; 20] =
    [0, 1, 2, 3, 4, 5, 6, 7, 8, 0x10, 0x11, 0x12, 0x20, 0x21, 0x22, 0x31, 0x41, 0x51, 0x61, 0xf0];

fn long() -> impl Iterator<Item = u8> {
    (0..=255).filter(|symbol| !SHORT.contains(symbol) && symbol % 16 <= 10)
}

#[derive(Default)]
struct Interval {
    bits: Vec<bool>,
    eob_run: usize,
    corrections: Vec<bool>,
}

impl Interval {
    fn field(&mut self, value: i32, width: u32) {
        self.bits.extend((0..width).rev().map(|bit| value >> bit & 1 == 1));
    }

    fn symbol(&mut self, symbol: u8) {
        match SHORT.iter().position(|&it| it == symbol) {
            Some(rank) => self.field(rank as i32, 5),
            None => self.field(20 * 32 + long().position(|it| it == symbol).unwrap() as i32, 10),
        }
    }

    fn signed(&mut self, zeros: usize, value: i32) {
        let size = value.abs().checked_ilog2().map_or(0, |log| log + 1);
        self.symbol(16 * zeros as u8 + size as u8);
        self.field(value - i32::from(value < 0), size);
    }

    fn end_run(&mut self) {
        if let Some(size) = self.eob_run.checked_ilog2() {
            self.symbol(16 * size as u8);
            self.field(self.eob_run as i32, size);
            self.bits.append(&mut self.corrections);
            self.eob_run = 0;
        }
    }

    fn ac(&mut self, band: &[i32], is_refinement: bool, needless: impl Fn(usize) -> usize) {
        let is_new = |value: &i32| if is_refinement { value.abs() == 1 } else { *value != 0 };
        let tail = band.iter().rposition(is_new).map_or(0, |last| last + 1);
        let mut needless = needless(band[tail..].iter().filter(|&&value| value == 0).count());
        let mut zeros = 0;
        let mut corrections = Vec::new();
        for (at, value) in band.iter().enumerate() {
            if is_new(value) || (*value == 0 && zeros == 15 && (at < tail || needless > 0)) {
                needless -= usize::from(at >= tail);
                self.end_run();
                self.signed(std::mem::take(&mut zeros), *value);
                self.bits.append(&mut corrections);
            } else if *value == 0 {
                zeros += 1;
            } else {
                corrections.push(value & 1 == 1);
            }
        }
        if zeros > 0 || !corrections.is_empty() {
            self.eob_run += 1;
            self.corrections.append(&mut corrections);
        }
    }

    fn finish(mut self, file: &mut Vec<u8>) {
        self.end_run();
        self.bits.resize(self.bits.len().next_multiple_of(8), true);
        for bits in self.bits.chunks(8) {
            let byte = bits.iter().fold(0, |byte, &bit| 2 * byte + u8::from(bit));
            file.push(byte);
            file.extend((byte == 0xff).then_some(0));
        }
    }
}

pub(crate) fn encode(script: Script, restart_interval: u8, zrls: Zrls) -> Vec<u8> {
    let is_sequential = script == SEQUENTIAL;
    let mut counts = [0; 16];
    counts[4] = SHORT.len() as u8;
    counts[9] = long().count() as u8;
    let frame = [8, 0, HEIGHT as u8, 0, WIDTH as u8, 1, 1, 0x11, 0];
    let mut file = [
        vec![0xff, 0xd8],
        segment(0xdb, &[&[0][..], &[STEP; 64]].concat()),
        segment(if is_sequential { 0xc0 } else { 0xc2 }, &frame),
        segment(DHT, &[&[0, 0, 0, 0, 0, 9][..], &[0; 11], &SHORT[..9]].concat()),
        segment(DHT, &[&[0x10][..], &counts, &SHORT, &long().collect::<Vec<_>>()].concat()),
        segment(0xdd, &[0, restart_interval]),
    ]
    .concat();
    let blocks = blocks();
    let interval_len = if restart_interval == 0 { blocks.len() } else { restart_interval.into() };
    for &[first, last, high, low] in script {
        file.extend(segment(SOS, &[1, 1, 0, first, last, high << 4 | low]));
        for (index, blocks) in blocks.chunks(interval_len).enumerate() {
            if index > 0 {
                file.extend([0xff, 0xd0 + ((index - 1) % 8) as u8]);
            }
            let mut interval = Interval::default();
            let mut prediction = 0;
            for (number, block) in (index * interval_len..).zip(blocks) {
                let dc = block[0] >> low;
                match (first, high) {
                    (0, 0) => interval.signed(0, dc - std::mem::replace(&mut prediction, dc)),
                    (0, _) => interval.field(dc, 1),
                    _ => {}
                }
                let scaled = block.map(|value| value / (1 << low));
                let band = &scaled[usize::from(first.max(1))..usize::from(last) + 1];
                interval.ac(band, high > 0, |zeros| zrls(number, zeros));
                if is_sequential {
                    interval.end_run();
                }
            }
            interval.finish(&mut file);
        }
    }
    file.extend(EOI);
    file
}
