//! The originals that seeds are made from.

use codec_testkit::inputs;
use jpeg_encoder::{ColorType, Encoder, SamplingFactor};

/// Inputs of up to `most` bytes that lead the codec of `spec` into each of its layouts.
pub(crate) fn originals(spec: &str, most: usize) -> Vec<Vec<u8>> {
    let mut all = vec![
        b"abracadabra".to_vec(),
        "nén, né, nén rồi né 圧縮 ".repeat(8).into_bytes(),
        inputs::text(300, 1),
        inputs::text(1500, 2),
        inputs::fibonacci(15, 3),
        inputs::markov(9000, 1, 4),
        inputs::markov(most, 2, 5),
        [vec![0; 200], inputs::random(40, 6), vec![255; 600]].concat(),
    ];
    if spec.starts_with("pixels") {
        all.extend([waves(48, 960), waves(32, most)]);
    } else if spec == "jpeg" {
        all.truncate(2);
        all.extend((0..12).map(jpeg));
        all.extend([8, 9, 10].into_iter().flat_map(|kind| odd_jpegs(&jpeg(kind))));
        all.extend(FROZEN_JPEGS.map(|file| file[..file.len().min(most)].to_vec()));
    }
    all.retain(|original| original.len() <= most);
    all
}

/// `len` samples of a smooth picture with a little noise, in rows of `row` bytes.
pub(crate) fn waves(row: usize, len: usize) -> Vec<u8> {
    let shade = |(at, noise): (usize, u8)| {
        let (x, y) = ((at % row) as f64, (at / row) as f64);
        (120.0 + 90.0 * (x / 11.0).sin() * (y / 5.0).cos()) as u8 + noise % 8
    };
    inputs::random(len, 7).into_iter().enumerate().map(shade).collect()
}

/// With successive approximation and needless ZRL symbols, which the encoder below never writes.
const FROZEN_JPEGS: [&[u8]; 2] = [
    include_bytes!("../../crates/nen/tests/frozen/originals/progressive.jpg"),
    include_bytes!("../../crates/nen/tests/frozen/originals/needless-zrl.jpg"),
];

/// `file`, which has restart markers and the standard's tables, as cameras and broken disks leave it.
fn odd_jpegs(file: &[u8]) -> Vec<Vec<u8>> {
    let find = |code: u8| file.windows(2).position(|it| it == [0xff, code]).expect("it has one");
    let with =
        |at: usize, len: usize, bytes: &[u8]| [&file[..at], bytes, &file[at + len..]].concat();
    let app1 = |body: &[u8]| [&[0xff, 0xe1], &(body.len() as u16 + 2).to_be_bytes(), body].concat();
    let tables = find(0xc4);
    let restart = find(0xd0);
    let cut = &file[..file.len() - 20];
    vec![
        cut.to_vec(),
        [cut, &[0; 100], b"\xff\xd9"].concat(),
        [cut, &inputs::random(300, 8), file].concat(),
        file.repeat(2),
        with(tables, find(0xdd) - tables, &[]),
        with(restart, 0, b"stray\xff\xff"),
        with(restart, 2, b"\xff\xd5"),
        with(restart, 2, &[]),
        with(restart - 6, 4, b"\xff\xe1\xff\0"),
        with(2, 0, &app1(&jpeg(1))),
        with(tables, 0, &app1(&jpeg(0))),
        with(2, 0, &app1(&inputs::text(2200, 9))),
    ]
}

/// One of 12 kinds of JPEG file.
fn jpeg(kind: usize) -> Vec<u8> {
    let (colour, channels) =
        [(ColorType::Luma, 1), (ColorType::Rgb, 3), (ColorType::Cmyk, 4)][kind % 3];
    let mut file = Vec::new();
    let mut encoder = Encoder::new(&mut file, 60);
    encoder.set_progressive(kind & 1 != 0);
    encoder.set_sampling_factor([SamplingFactor::F_2_2, SamplingFactor::F_1_1][kind % 4 / 2]);
    // This encoder cannot optimise its tables when it writes restart markers.
    encoder.set_optimized_huffman_tables(kind < 8);
    encoder.set_restart_interval(if kind < 8 { 0 } else { 2 });
    let samples = waves(27 * channels, 27 * 19 * channels);
    encoder.encode(&samples, 27, 19, colour).expect("the samples fit the size");
    file
}

/// The item that `byte` chooses.
pub(crate) fn pick<T: Copy>(items: &[T], byte: u8) -> T {
    items[usize::from(byte) % items.len()]
}
