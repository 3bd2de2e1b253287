//! Originals for each feature of `jpeg`'s mode 2. They never change.

use crate::samples::{BASELINE, PROGRESSIVE, noise, retold};

/// With the standard's Huffman tables, and ten restart intervals.
const RESTARTS: &[u8] = include_bytes!("originals/restarts.jpg");
/// Progressive, with restarts, and ZRL symbols by whim.
const NEEDLESS_ZRL: &[u8] = include_bytes!("originals/needless-zrl.jpg");
const SEQUENTIAL_ZRL: &[u8] = include_bytes!("originals/sequential-zrl.jpg");
/// Progressive, with an EOB run for each block.
const SHORT_RUNS: &[u8] = include_bytes!("originals/short-runs.jpg");

/// Where the first marker with this code is in [`RESTARTS`].
fn marker(code: u8) -> usize {
    RESTARTS.windows(2).position(|pair| pair == [0xff, code]).unwrap()
}

/// [`RESTARTS`] with `bytes` in place of those from `start` to `end`.
fn edited(start: usize, end: usize, bytes: &[u8]) -> Vec<u8> {
    [&RESTARTS[..start], bytes, &RESTARTS[end..]].concat()
}

fn app1(body: &[u8]) -> Vec<u8> {
    [&[0xff, 0xe1], &(body.len() as u16 + 2).to_be_bytes(), body].concat()
}

/// Each with its name.
pub(crate) fn all() -> Vec<(&'static str, Vec<u8>)> {
    let [dht, dri, rst1, rst3] = [0xc4, 0xdd, 0xd1, 0xd3].map(marker);
    let mut zero_padded = RESTARTS.to_vec();
    for end in (0xd0..=0xd7).map(marker) {
        zero_padded[end - 1] &= 0xfe;
    }
    vec![
        ("whole", RESTARTS.to_vec()),
        ("odd padding", zero_padded),
        ("implied tables", edited(dht, dri, &[])),
        ("short runs", SHORT_RUNS.to_vec()),
        ("zrl sequential", SEQUENTIAL_ZRL.to_vec()),
        ("zrl progressive", NEEDLESS_ZRL.to_vec()),
        ("fill bytes", edited(rst1, rst1, b"\xff\xff")),
        ("lost intervals", edited(rst1, rst3, &[])),
        ("damaged", edited(rst1 + 20, rst1 + 24, b"\xff\xe1\xff\0")),
        ("cut and filled", [&RESTARTS[..rst3 + 60], &[0; 20_000]].concat()),
        ("cut progressive", NEEDLESS_ZRL[..2400].to_vec()),
        ("pictures", [&edited(dht, dht, &app1(BASELINE)), PROGRESSIVE, RESTARTS].concat()),
        ("metadata", edited(2, 2, &app1(&retold(5000)))),
        ("bulky metadata", [edited(2, 2, &app1(&retold(40_000))), noise(9000)].concat()),
    ]
}
