use nen_image::FileFormat;

use crate::{read, refused, write};

/// Two pixels in a row under a header of version 5, which has these fields beside the size.
fn bmp(bits: u32, fields: &[(usize, u32)], palette: &[u8], row: &[u8], profile: &[u8]) -> Vec<u8> {
    let start = (138 + palette.len()) as u32;
    let len = start + (row.len() + profile.len()) as u32;
    let mut header = [0; 124];
    let usual =
        [(0, 124), (4, 2), (8, 1), (12, bits << 16 | 1), (112, start - 14 + row.len() as u32)];
    for (at, value) in [&usual[..], fields, &[(116, profile.len() as u32)]].concat() {
        header[at..at + 4].copy_from_slice(&u32::to_le_bytes(value));
    }
    [&b"BM"[..], &len.to_le_bytes(), &[0; 4], &start.to_le_bytes(), &header, palette, row, profile]
        .concat()
}

const ROW: &[u8] = &[1, 2, 3, 4, 5, 6, 0, 0];
const EMBEDDED: (usize, u32) = (56, 0x4d42_4544);

#[test]
fn the_profile_and_the_resolution_come_back() {
    let source = read(&bmp(24, &[EMBEDDED, (24, 11811), (28, 5906)], &[], ROW, b"a profile"));
    assert_eq!((source.0.profile(), &source.1[..]), (&b"a profile"[..], &[3, 2, 1, 6, 5, 4][..]));
    assert!(nen_image::describe(&source.0).ends_with("300 x 150 dpi"));
    let fields = [EMBEDDED, (20, 8), (24, 11811), (28, 5906), (108, 4)];
    assert_eq!(write(FileFormat::Bmp, &source), bmp(24, &fields, &[], ROW, b"a profile"));
    assert_eq!(read(&write(FileFormat::Png, &source)).0, source.0);
}

#[test]
fn narrow_pixels_come_back_narrow() {
    let palette = read(&bmp(1, &[], &[1, 2, 3, 0, 7, 8, 9, 0], &[0x80, 0, 0, 0], b""));
    assert_eq!(palette.1, [9, 8, 7, 3, 2, 1]);
    assert!(write(FileFormat::Bmp, &palette).ends_with(&[1, 2, 3, 0, 7, 8, 9, 0, 0x80, 0, 0, 0]));

    let masks = [(16, 3), (40, 0xf800), (44, 0x07e0), (48, 0x001f)];
    for level in 0..64u16 {
        let pixel = (level / 2 * 0x0801 + (level << 5)).to_le_bytes().repeat(2);
        let file = write(FileFormat::Bmp, &read(&bmp(16, &masks, &[], &pixel, b"")));
        assert!(file[28] == 16 && file.ends_with(&pixel), "{level}");
    }
}

#[test]
fn a_fourth_byte_that_varies_is_alpha() {
    assert_eq!(
        read(&bmp(32, &[], &[], &[1, 2, 3, 0, 4, 5, 6, 9], b"")).1,
        [3, 2, 1, 0, 6, 5, 4, 9]
    );
    assert_eq!(read(&bmp(32, &[], &[], &[1, 2, 3, 0, 4, 5, 6, 0], b"")).1, [3, 2, 1, 6, 5, 4]);
}

#[test]
fn what_would_be_lost_is_refused() {
    let deep = [(16, 3), (40, 0x3ff0_0000), (44, 0x000f_fc00), (48, 0x0000_03ff)];
    refused(&bmp(32, &deep, &[], ROW, b""), "10 bits a channel");
    refused(&bmp(24, &[(56, 0x4c49_4e4b)], &[], ROW, b"C:\\x.icc"), "profile in another file");
    refused(&bmp(24, &[EMBEDDED], &[], ROW, b"a profile")[..150], "ends inside its colour profile");
    refused(&bmp(24, &[], &[], ROW, b"").repeat(2), "several pictures");
}
