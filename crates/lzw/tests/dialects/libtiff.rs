//! Both directions against libtiff's `tiffcp`.

use std::{fs, process::Command};

use codec_testkit::{datasets, inputs};
use lzw::{
    Codec,
    dialect::{Coder, Dialect},
};

const PREDICTOR: usize = 317;

fn tiffcp(compression: &str, file: &[u8]) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("in"), file).unwrap();
    let mut command = Command::new("tiffcp");
    let output =
        command.current_dir(&folder).args(["-c", compression, "in", "out"]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    fs::read(folder.path().join("out")).unwrap()
}

/// The values of `tag` in the first directory.
fn values(file: &[u8], tag: usize) -> Vec<usize> {
    let number = |at: usize, len: usize| {
        let order = (0..len).map(|index| if file[0] == b'M' { index } else { len - 1 - index });
        order.fold(0, |number, index| number << 8 | usize::from(file[at + index]))
    };
    let directory = number(4, 4);
    let mut entries = (0..number(directory, 2)).map(|index| directory + 2 + 12 * index);
    let Some(entry) = entries.find(|&entry| number(entry, 2) == tag) else { return Vec::new() };
    let size = if number(entry + 2, 2) == 3 { 2 } else { 4 };
    let count = number(entry + 4, 4);
    let start = if size * count <= 4 { entry + 8 } else { number(entry + 8, 4) };
    (0..count).map(|index| number(start + size * index, size)).collect()
}

fn strips(file: &[u8]) -> Vec<&[u8]> {
    let spans = values(file, 273).into_iter().zip(values(file, 279));
    spans.map(|(start, len)| &file[start..start + len]).collect()
}

/// The samples of an LZW file, which must come to `len` bytes.
fn decode(file: &[u8], len: usize) -> Vec<u8> {
    let mut coder = Coder::new(Dialect::tiff());
    let mut out = Vec::new();
    let row = len / values(file, 257)[0];
    let rows = values(file, 278)[0];
    for strip in strips(file) {
        coder.decode_exact(strip, (row * rows).min(len - out.len()), &mut out).unwrap();
    }
    if values(file, PREDICTOR) == [2] {
        let pixel = values(file, 277)[0];
        for at in (0..len).filter(|at| at % row >= pixel) {
            out[at] = out[at].wrapping_add(out[at - pixel]);
        }
    }
    out
}

/// A grey picture of one row.
fn wrap(strip: &[u8], width: usize) -> Vec<u8> {
    let tags = [
        (256, width),
        (257, 1),
        (258, 8),
        (259, 5),
        (262, 1),
        (273, 110),
        (278, 1),
        (279, strip.len()),
    ];
    let mut file = b"II*\0\x08\0\0\0\x08\0".to_vec();
    for (tag, value) in tags {
        file.extend([4 << 16 | tag, 1, value as u32].map(u32::to_le_bytes).concat());
    }
    [&file, &[0; 4][..], strip].concat()
}

#[test]
#[ignore = "needs libtiff's tiffcp"]
fn each_reads_what_the_other_writes() {
    let edges = (250..262).chain(3940..3970).map(|len| inputs::random(len, 1));
    for input in edges.chain([inputs::text(300_000, 1), vec![0; 9_000_000]]) {
        let ours = Coder::new(Dialect::tiff()).encode_to_vec(&input).unwrap();
        let plain = tiffcp("none", &wrap(&ours, input.len()));
        assert!(strips(&plain).concat() == input, "{}", input.len());
        assert!(decode(&tiffcp("lzw", &plain), input.len()) == input);
    }
}

#[test]
#[ignore = "needs `cargo xtask datasets` and libtiff's tiffcp"]
fn real_files_decode_as_libtiff_decodes_them() {
    for name in ["Transparency-lzw.tif", "kodim07-lzw.tif", "quad-lzw.tif"] {
        let file = datasets::read(&format!("lzw-streams/{name}"));
        let expected = strips(&tiffcp("none", &file)).concat();
        assert!(decode(&file, expected.len()) == expected, "{name}");
    }
}
