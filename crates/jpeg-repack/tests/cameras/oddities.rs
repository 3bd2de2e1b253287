//! A picture costs about the same however oddly it is written.

use crate::*;

#[track_caller]
fn assert_costs_at_most(extra: usize, odd: &[u8], usual: &[u8]) {
    let [odd, usual] = [odd, usual].map(repacked_len);
    assert!(odd <= usual + extra, "{odd} bytes against {usual}");
}

#[test]
fn any_of_the_standard_tables_may_be_implied() {
    let [photo, _] = photos();
    for which in 1..16 {
        let file = without_tables(&photo, which);
        assert!(file.len() < photo.len());
        assert_costs_at_most(0, &file, &photo);
    }
}

#[test]
fn fill_and_stray_bytes_may_stand_before_any_marker() {
    for file in every_mode() {
        let places = markers(&file, |code| matches!(code, 0xc0..=0xd7 | 0xd9..=0xe0));
        for bytes in [&b"\xff"[..], b"\xff\xff\xff", b"\0\0", b"stray", b"\xff\0", b"\xff\x01"] {
            assert_costs_at_most(150, &with_before(&file, &places, bytes), &file);
        }
    }
}

#[test]
fn restart_markers_may_have_any_numbers() {
    let [_, sequential, _, progressive] = every_mode();
    let renumberings: [fn(usize, u8) -> u8; 4] = [
        |_, _| 0,
        |_, number| number + 1,
        |index, number| if index == 2 { 6 } else { number },
        |index, _| (index * index) as u8,
    ];
    for file in [sequential, progressive] {
        for renumber in renumberings {
            let mut odd = file.clone();
            for (index, at) in restarts(&file).into_iter().enumerate() {
                odd[at + 1] = 0xd0 + renumber(index, file[at + 1] % 8) % 8;
            }
            assert_costs_at_most(120, &odd, &file);
        }
    }
}

#[test]
fn needless_zrl_symbols_cost_nothing_unless_they_come_by_whim() {
    for script in [plain::SEQUENTIAL, plain::PROGRESSIVE] {
        for interval in [0, 7] {
            let usual = plain::encode(script, interval, plain::NO_ZRLS);
            for (zrls, extra) in plain::ZRL_HABITS.into_iter().zip([40, 40, 40, 250]) {
                let odd = plain::encode(script, interval, zrls);
                assert!(odd.len() > usual.len() + 40);
                assert_costs_at_most(extra, &odd, &usual);
            }
        }
    }
}

#[test]
fn bulky_metadata_is_coded_by_its_kind() {
    let [photo, _] = photos();
    let xml = |lines: usize| {
        let line = |id| format!("<rdf:li stEvt:action=\"saved\" stEvt:instanceID=\"{id:05}\"/>\n");
        (0..lines).map(line).collect::<String>().into_bytes()
    };
    let noise = codec_testkit::inputs::random(100_000, 3);
    let base64: Vec<u8> = noise.iter().map(|byte| b'0' + byte % 64).collect();
    // `gzip -9` makes 1,070 and 10,204 bytes of the first two.
    for (metadata, most) in [
        (xml(400), 500),
        (xml(4000), 7000),
        (base64, 76_500),
        (noise, 100_500),
        (vec![0; 100_000], 200),
    ] {
        let segments = metadata.chunks(65_000).flat_map(|chunk| segment(0xe1, chunk));
        assert_costs_at_most(most, &spliced(&photo, 2..2, &segments.collect::<Vec<_>>()), &photo);
    }
}
