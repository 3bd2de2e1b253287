//! `components` accepts what is legal, and nothing that has lost a block.

use jpeg_repack::components;

use crate::*;

#[track_caller]
fn assert_damaged(file: &[u8], cause: &str) {
    let error = components(file).unwrap_err();
    assert!(matches!(error.kind(), ErrorKind::Corrupt | ErrorKind::Truncated), "{error}");
    assert!(error.to_string().contains(cause), "{error}, in {} bytes", file.len());
}

#[test]
fn legal_oddities_pass() {
    assert_eq!(components(include_bytes!("../cases/mjpeg_no_dht.jpg")), Ok(3));
    assert_eq!(components(include_bytes!("../cases/two_pictures.mpo")), Ok(3));
    assert_eq!(components(include_bytes!("../cases/zero_run_before_eob.jpg")), Ok(1));
    assert_eq!(components(&plain::encode(plain::PROGRESSIVE, 7, plain::ZRL_HABITS[3])), Ok(1));
    assert_eq!(components(&make(ColorType::Cmyk, 4, |it| it.set_progressive(true))), Ok(4));
    for (file, count) in every_mode().into_iter().zip([3, 3, 1, 1]) {
        let body = &file[..file.len() - 2];
        for odd in [
            with_before(&file, &markers(&file, |code| code > 0 && code != 0xd8), b"\xff\xff"),
            [&file[..], b"trailing \xff\xda bytes"].concat(),
            [body, b"\xff\xd3\0\0", &EOI].concat(),
            body.to_vec(),
        ] {
            assert_eq!(components(&odd), Ok(count));
        }
    }
}

#[test]
fn a_cut_is_damage_whatever_follows_it() {
    for file in every_mode() {
        let at_markers = markers(&file, |code| !matches!(code, 0 | 0xd8 | 0xd9));
        for len in at_markers.into_iter().chain((2..file.len() - 2).step_by(53)) {
            assert_damaged(&file[..len], "truncated");
            if len > markers(&file, |code| code == SOS)[0] + 14 {
                let zeros = vec![0; file.len()];
                for tail in [&EOI[..], &zeros, &[&zeros[..], &EOI].concat(), &file] {
                    assert_damaged(&[&file[..len], tail].concat(), "");
                }
            }
        }
    }
}

#[test]
fn lost_intervals_scans_and_tables_are_named() {
    assert_damaged(include_bytes!("../cases/lost_restarts.jpg"), "restart marker");
    let [_, photo, progressive, _] = every_mode();
    let at = restarts(&photo);
    assert_damaged(&spliced(&photo, at[3]..at[3] + 2, b"\xff\xd6"), "restart marker");
    assert_damaged(&spliced(&photo, at[1]..at[9], &[]), "ends before its last block");
    assert_damaged(&spliced(&photo, at[1]..at[1], &photo[at[1]..at[9]]), "more data");
    assert_damaged(&spliced(&photo, at[4] - 50..at[4], &[]), "");
    assert_damaged(&with_before(&photo, &at[5..6], b"stray"), "more data");
    let table = segment_at(&photo, markers(&photo, |code| code == 0xdb)[1]);
    assert_damaged(&spliced(&photo, table, &[]), "quantisation table is missing");

    // With optimised tables, this encoder gives each component a scan of its own.
    let separate = make(ColorType::Rgb, 3, |it| it.set_optimized_huffman_tables(true));
    for file in [progressive, separate] {
        let bounds = markers(&file, |code| matches!(code, SOS | 0xd9));
        assert!(bounds.len() > 3);
        for scan in bounds.windows(2) {
            assert_damaged(&spliced(&file, scan[0]..scan[1], &[]), "a scan is missing");
        }
    }
}

#[test]
fn other_kinds_are_named() {
    let [photo, _] = photos();
    let frame = markers(&photo, |code| code == 0xc0)[0];
    for (offset, bytes, name) in [
        (1, &b"\xc9"[..], "an arithmetic-coded JPEG"),
        (1, b"\xc3", "a lossless JPEG"),
        (1, b"\xde", "a hierarchical JPEG"),
        (1, b"\xf7", "a JPEG-LS file"),
        (4, b"\x0c", "a JPEG of 12-bit samples"),
        (5, b"\0\0", "a JPEG that gives its height only after its data"),
    ] {
        let file = spliced(&photo, frame + offset..frame + offset + bytes.len(), bytes);
        let error = components(&file).unwrap_err();
        assert_eq!((error.kind(), error.to_string().as_str()), (ErrorKind::Unsupported, name));
        assert_eq!(Jpeg::new().repack(&file, &mut Vec::new()), Err(error));
    }
}

#[test]
fn a_picture_too_large_to_repack_is_still_checked() {
    // 16,000 pixels square, in three full planes of empty blocks at two bits each.
    let table = |class: u8| segment(DHT, &[&[class, 1][..], &[0; 16]].concat());
    let file = [
        &[0xff, 0xd8][..],
        &segment(0xdb, &[&[0][..], &[1; 64]].concat()),
        &segment(0xc0, &[8, 0x3e, 0x80, 0x3e, 0x80, 3, 1, 0x11, 0, 2, 0x11, 0, 3, 0x11, 0]),
        &table(0),
        &table(0x10),
        &segment(SOS, &[3, 1, 0, 2, 0, 3, 0, 0, 63, 0]),
        &vec![0; 2000 * 2000 * 3 / 4],
        &EOI,
    ]
    .concat();
    assert_eq!(components(&file), Ok(3));
    let error = Jpeg::new().repack(&file, &mut Vec::new()).unwrap_err();
    assert!(error.to_string().contains("too large"), "{error}");
}
