//! A plain TIFF writer, from the specification, that shares no code with the crate.

use std::{collections::BTreeMap, io::Write};

#[derive(Clone, Debug)]
pub(crate) struct Tiff {
    pub(crate) width: usize,
    pub(crate) height: usize,
    pub(crate) depth: usize,
    pub(crate) channels: usize,
    pub(crate) photometric: u64,
    pub(crate) compression: u64,
    pub(crate) big_endian: bool,
    pub(crate) big_tiff: bool,
    pub(crate) reversed: bool,
    pub(crate) planar: bool,
    pub(crate) tiled: bool,
    pub(crate) predicted: bool,
    /// More fields, or others: the type, and the values. A RATIONAL is two of them.
    pub(crate) fields: BTreeMap<u16, (u16, Vec<u64>)>,
}

impl Tiff {
    /// Of a size that fills neither its bytes, its strips nor its tiles.
    pub(crate) fn new(photometric: u64, channels: usize, depth: usize) -> Self {
        let tiff = Self {
            width: 37,
            height: 21,
            depth,
            channels,
            photometric,
            compression: 1,
            big_endian: false,
            big_tiff: false,
            reversed: false,
            planar: false,
            tiled: false,
            predicted: false,
            fields: BTreeMap::new(),
        };
        let map = (0..3u64 << depth).map(|at| (at * 67 + (at >> depth) * 31) % 256 * 257);
        match (photometric, channels) {
            (3, _) => tiff.with(320, 3, &map.collect::<Vec<_>>()),
            (_, 2 | 4) => tiff.with(338, 3, &[2]),
            _ => tiff,
        }
    }

    pub(crate) fn with(mut self, tag: u16, kind: u16, values: &[u64]) -> Self {
        self.fields.insert(tag, (kind, values.to_vec()));
        self
    }

    /// Runs and noise.
    pub(crate) fn samples(&self) -> Vec<u16> {
        let mut rng = fastrand::Rng::with_seed(self.depth as u64);
        let mut last = 0;
        let mut next = || {
            last = if rng.u8(..4) == 0 { rng.u16(..) >> (16 - self.depth) } else { last };
            last
        };
        (0..self.width * self.height * self.channels).map(|_| next()).collect()
    }

    pub(crate) fn bytes(&self) -> Vec<u8> {
        let word = if self.big_tiff { 8 } else { 4 };
        let mut file = if self.big_endian { b"MM" } else { b"II" }.to_vec();
        let version: &[u64] = if self.big_tiff { &[43, 8, 0] } else { &[42] };
        version.iter().for_each(|&it| file.extend(self.number(it, 2)));
        file.resize(2 * word, 0);

        let mut offsets = Vec::new();
        let mut lengths = Vec::new();
        for chunk in self.chunks() {
            offsets.push(file.len() as u64);
            lengths.push(chunk.len() as u64);
            file.extend(chunk);
        }
        let one = |value: u64| (3, vec![value]);
        let mut fields = BTreeMap::from([
            (256, (4, vec![self.width as u64])),
            (257, (4, vec![self.height as u64])),
            (258, (3, vec![self.depth as u64; self.channels])),
            (259, one(self.compression)),
            (262, one(self.photometric)),
            (266, one(1 + u64::from(self.reversed))),
            (277, one(self.channels as u64)),
            (284, one(1 + u64::from(self.planar))),
        ]);
        fields.extend(self.predicted.then(|| (317, one(2))));
        match self.tiled {
            true => fields.extend([
                (322, one(16)),
                (323, one(16)),
                (324, (4, offsets)),
                (325, (4, lengths)),
            ]),
            false => fields.extend([(278, one(8)), (273, (4, offsets)), (279, (4, lengths))]),
        }
        fields.extend(self.fields.clone());
        fields.retain(|_, (_, values)| !values.is_empty());

        let mut directory = self.number(fields.len() as u64, if self.big_tiff { 8 } else { 2 });
        for (tag, (kind, values)) in fields {
            let size = [0, 1, 1, 2, 4, 4, 1, 1, 2, 4, 4, 4, 8][usize::from(kind)];
            let mut bytes: Vec<u8> = values.iter().flat_map(|&it| self.number(it, size)).collect();
            if bytes.len() > word {
                file.resize(file.len().next_multiple_of(2), 0);
                let offset = self.number(file.len() as u64, word);
                file.extend(std::mem::replace(&mut bytes, offset));
            }
            bytes.resize(word, 0);
            let count = values.len() / if kind == 5 { 2 } else { 1 };
            directory.extend([tag, kind].iter().flat_map(|&it| self.number(it.into(), 2)));
            directory.extend([self.number(count as u64, word), bytes].concat());
        }
        file.resize(file.len().next_multiple_of(2), 0);
        let start = self.number(file.len() as u64, word);
        file[word..2 * word].copy_from_slice(&start);
        [file, directory, vec![0; word]].concat()
    }

    fn number(&self, value: u64, size: usize) -> Vec<u8> {
        match self.big_endian {
            true => value.to_be_bytes()[8 - size..].to_vec(),
            false => value.to_le_bytes()[..size].to_vec(),
        }
    }

    fn chunks(&self) -> Vec<Vec<u8>> {
        let samples = self.samples();
        let [across, down] = if self.tiled { [16, 16] } else { [self.width, 8] };
        let step = if self.planar { 1 } else { self.channels };
        let sample = |x: usize, y: usize, channel: usize| match x < self.width && y < self.height {
            true => samples[(y * self.width + x) * self.channels + channel],
            false => 0,
        };
        let mut chunks = Vec::new();
        for plane in (0..self.channels).step_by(step) {
            for top in (0..self.height).step_by(down) {
                for left in (0..self.width).step_by(across) {
                    let bottom = if self.tiled { top + down } else { self.height.min(top + down) };
                    let row = |y: usize| -> Vec<u16> {
                        (0..across * step)
                            .map(|at| sample(left + at / step, y, plane + at % step))
                            .collect()
                    };
                    let rows: Vec<Vec<u8>> =
                        (top..bottom).map(|y| self.packed(row(y), step)).collect();
                    chunks.push(self.compressed(&rows));
                }
            }
        }
        chunks
    }

    pub(crate) fn packed(&self, mut row: Vec<u16>, step: usize) -> Vec<u8> {
        for at in (step..row.len()).rev().filter(|_| self.predicted) {
            row[at] = row[at].wrapping_sub(row[at - step]);
        }
        if self.depth == 16 {
            return row.into_iter().flat_map(|it| self.number(it.into(), 2)).collect();
        }
        let bits = row.iter().flat_map(|it| (0..self.depth).rev().map(move |bit| it >> bit & 1));
        let bits: Vec<u16> = bits.collect();
        bits.chunks(8)
            .map(|byte| (0..8).zip(byte).map(|(at, bit)| bit << (7 - at)).sum::<u16>() as u8)
            .collect()
    }

    fn compressed(&self, rows: &[Vec<u8>]) -> Vec<u8> {
        let plain = rows.concat();
        let coded = match self.compression {
            5 => weezl::encode::Encoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8)
                .encode(&plain)
                .unwrap(),
            8 => {
                let mut stream = flate2::write::ZlibEncoder::new(Vec::new(), Default::default());
                stream.write_all(&plain).unwrap();
                stream.finish().unwrap()
            }
            32773 => {
                let runs =
                    rows.iter().flat_map(|row| row.chunk_by(u8::eq)).flat_map(|it| it.chunks(128));
                runs.flat_map(|run| [1u8.wrapping_sub(run.len() as u8), run[0]]).collect()
            }
            _ => plain,
        };
        coded
            .into_iter()
            .map(|byte| if self.reversed { byte.reverse_bits() } else { byte })
            .collect()
    }

    /// What `nen_image::read` is to give.
    pub(crate) fn expected(&self) -> Vec<u16> {
        let maximum = u16::MAX >> (16 - self.depth);
        let scale = if matches!(self.depth, 1 | 2 | 4) { 255 / maximum } else { 1 };
        let shown = |(at, sample): (usize, u16)| match self.photometric {
            3 => {
                let map = &self.fields[&320].1;
                (0..3)
                    .map(|it| (map[(it << self.depth) + usize::from(sample)] >> 8) as u16)
                    .collect()
            }
            0 if at % self.channels == 0 => vec![(maximum - sample) * scale],
            _ => vec![sample * scale],
        };
        self.samples().into_iter().enumerate().flat_map(shown).collect()
    }
}

/// Every photometric kind, with and without alpha, at every depth that matters.
pub(crate) fn kinds() -> impl Iterator<Item = Tiff> {
    let kinds = [(0, 1), (1, 1), (0, 2), (1, 2), (2, 3), (2, 4), (3, 1)].into_iter();
    kinds.flat_map(|(photometric, channels)| {
        [1, 2, 4, 6, 8, 12, 16].map(|depth| Tiff::new(photometric, channels, depth))
    })
}
