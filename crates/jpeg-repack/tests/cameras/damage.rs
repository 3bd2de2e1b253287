//! Of a cut or damaged picture, what is sound is repacked.

use codec_testkit::inputs;

use crate::*;

#[test]
fn a_file_may_be_cut_anywhere() {
    for file in every_mode() {
        let scans = markers(&file, |code| code == SOS);
        let around_markers = markers(&file, |code| code > 0).into_iter().flat_map(|at| at..at + 4);
        for len in around_markers.chain((0..file.len()).step_by(397)) {
            let cut = &file[..len.min(file.len())];
            if len > scans[0] + 500 {
                let packed = repacked_len(cut);
                assert!(packed < len * 85 / 100, "{packed} of {len} bytes");
            } else {
                assert!(jpeg_repack::decompress(&jpeg_repack::compress(cut), len).unwrap() == cut);
            }
        }
    }
}

#[test]
fn what_follows_a_cut_costs_no_more_than_it_would_alone() {
    let text = inputs::text(9000, 1);
    for file in every_mode() {
        for len in [file.len() / 3, file.len() * 4 / 5] {
            let cut = repacked_len(&file[..len]);
            for (tail, most) in [
                (&EOI[..], 10),
                (&[0; 30_000], 60),
                (&[&[0; 30_000][..], &EOI].concat(), 60),
                (&[0xff; 30_000], 60),
                (&inputs::random(30_000, 1), 30_500),
                (&text, context_mixing::compress(&text).len() + 200),
            ] {
                let packed = repacked_len(&[&file[..len], tail].concat());
                assert!(packed <= cut + most, "{packed} against {cut} and {most}");
            }
        }
    }
}

#[test]
fn the_intervals_after_lost_ones_are_repacked() {
    let [_, sequential, _, progressive] = every_mode();
    for file in [sequential, progressive] {
        let at = restarts(&file);
        // Whole intervals, parts of two, and a marker alone.
        for lost in [at[1]..at[3], at[1] + 9..at[2] + 9, at[2]..at[2] + 2] {
            let packed = repacked_len(&spliced(&file, lost.clone(), &[]));
            assert!(packed < repacked_len(&file) + 200, "{lost:?}: {packed}");
        }
    }
}

#[test]
fn reading_falls_back_into_step_after_damage() {
    for photo in photos() {
        let whole = repacked_len(&photo);
        for at in (1000..11_000).step_by(1111) {
            let noise = inputs::random(200, at as u64);
            for bytes in [&[!photo[at]][..], b"\xff\xe1", b"\xff\xff\0", &[0; 200], &noise] {
                let packed = repacked_len(&spliced(&photo, at..at + bytes.len(), bytes));
                assert!(packed < whole + 600, "{packed} against {whole}, at {at}");
            }
        }
    }
}

#[test]
fn no_damage_to_the_data_of_a_scan_spoils_the_rest() {
    for file in every_mode() {
        let start = markers(&file, |code| code == SOS)[0] + 200;
        for (seed, at) in (start..file.len() - 9).step_by(331).enumerate() {
            let noise = inputs::random(1 + seed % 9, seed as u64);
            repacked_len(&spliced(&file, at..at + seed % 5, &noise));
        }
    }
}

#[test]
fn the_low_bits_that_a_cut_has_lost_cost_nothing() {
    let file = plain::encode(plain::PROGRESSIVE, 0, plain::NO_ZRLS);
    let scans = markers(&file, |code| code == SOS);
    let cut = &file[..scans[3]];
    // The same data, called the last bits rather than the first, is a whole picture.
    let mut whole = cut.to_vec();
    scans[..3].iter().for_each(|&at| whole[at + 9] = 0);
    assert_eq!(jpeg_repack::components(&whole), Ok(1));
    assert!(repacked_len(cut) <= repacked_len(&whole) + 10);
}
