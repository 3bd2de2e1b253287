//! Every frame of GIF files from other encoders.

use codec_testkit::datasets;
use lzw::{
    Codec,
    dialect::{Coder, Dialect},
};
use weezl::{BitOrder, decode::Decoder};

/// The root size, the number of pixels and the codes of each frame.
fn frames(mut file: &[u8]) -> Vec<(u8, usize, Vec<u8>)> {
    let mut take = |len: usize| file.split_off(..len).unwrap();
    let palette = |flags: u8| if flags < 128 { 0 } else { 6 << (flags & 7) };
    let flags = take(13)[10];
    take(palette(flags));
    let mut frames = Vec::new();
    loop {
        let frame = match take(1)[0] {
            b';' => return frames,
            b'!' => take(1).first().and(None),
            _ => {
                let header = take(9);
                take(palette(header[8]));
                let side =
                    |at: usize| usize::from(u16::from_le_bytes([header[at], header[at + 1]]));
                Some((take(1)[0], side(4) * side(6)))
            }
        };
        let mut codes = Vec::new();
        while let len @ 1.. = take(1)[0] {
            codes.extend(take(len.into()));
        }
        frames.extend(frame.map(|(root, pixels)| (root, pixels, codes)));
    }
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn every_frame_agrees_with_weezl_both_ways() {
    let paths = datasets::files("lzw-streams");
    let gifs = paths.iter().filter(|path| path.extension().unwrap() == "gif");
    let all: Vec<_> = gifs.flat_map(|path| frames(&std::fs::read(path).unwrap())).collect();
    assert!(all.len() >= 4);
    for (root, len, codes) in all {
        let mut coder = Coder::new(Dialect::gif(root).unwrap());
        let mut pixels = Vec::new();
        coder.decode_exact(&codes, len, &mut pixels).unwrap();
        for stream in [codes, coder.encode_to_vec(&pixels).unwrap()] {
            assert!(Decoder::new(BitOrder::Lsb, root).decode(&stream).unwrap() == pixels);
        }
    }
}
