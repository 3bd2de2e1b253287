//! What can be saved of a damaged file.

use codec_testkit::inputs;
use nen::{Error, ErrorKind, Gap, Reader};

use crate::{pack, sealed};

const LEN: usize = 200;

fn recover(file: &[u8]) -> (Vec<u8>, Vec<Gap>) {
    let mut saved = Vec::new();
    let mut gaps = Vec::new();
    Reader::new(file).recover(None, &mut saved, |gap| gaps.push(gap)).unwrap();
    (saved, gaps)
}

/// Four parts, a file with a block for each, and where each block begins and the last ends.
fn four_blocks(spec: &str) -> ([Vec<u8>; 4], Vec<u8>, [usize; 5]) {
    let parts = [
        inputs::markov(LEN, 1, 1),
        inputs::markov(LEN, 1, 2),
        inputs::random(LEN, 3),
        vec![7; LEN],
    ];
    let slices = parts.each_ref().map(|part| &part[..]);
    // An end mark takes five bytes, or four in a file with no blocks.
    let starts =
        [0, 1, 2, 3, 4].map(|count| pack(spec, &slices[..count], 1).len() - 4 - count.min(1));
    let file = pack(spec, &slices, 1);
    (parts, file, starts)
}

fn with_zeros_for(parts: &[Vec<u8>], lost: impl Fn(usize) -> bool) -> Vec<u8> {
    let part =
        |(index, part): (usize, &Vec<u8>)| if lost(index) { vec![0; LEN] } else { part.clone() };
    parts.iter().enumerate().flat_map(part).collect()
}

#[test]
fn any_one_damaged_byte_costs_at_most_its_block() {
    let (parts, file, starts) = four_blocks("huffman");
    assert_eq!(recover(&file), (parts.concat(), vec![]));
    for at in 0..file.len() {
        let mut damaged = file.clone();
        damaged[at] ^= 0xff;
        let (saved, gaps) = recover(&damaged);
        let block = (0..4).find(|&block| (starts[block]..starts[block + 1]).contains(&at));
        assert!(saved == with_zeros_for(&parts, |index| Some(index) == block), "byte {at}");
        assert!(gaps.len() == 1 && gaps[0].input.contains(&(at as u64)), "byte {at}: {gaps:?}");
        if let Some(block) = block {
            assert_eq!((gaps[0].output, gaps[0].zeros), ((block * LEN) as u64, LEN as u64));
        }
    }
}

#[test]
fn bytes_that_are_lost_added_or_repeated_leave_the_rest_in_place() {
    let (parts, file, starts) = four_blocks("lzw");
    let middle = starts[1] + 30;
    let second = &file[starts[1]..starts[2]];
    for (damaged, lost) in [
        ([&file[..middle], &file[middle + 9..]].concat(), 1..2),
        ([&file[..middle], &inputs::random(300_000, 1), &file[middle..]].concat(), 1..2),
        ([&file[..starts[1]], &file[starts[3]..]].concat(), 1..3),
        ([&file[..starts[2]], second, &file[starts[2]..]].concat(), 0..0),
        ([&file[..starts[3]], second, &file[starts[3]..]].concat(), 0..0),
        (file[middle..].to_vec(), 0..2),
    ] {
        let (saved, gaps) = recover(&damaged);
        assert!(saved == with_zeros_for(&parts, |index| lost.contains(&index)), "{lost:?}");
        assert!(gaps.iter().map(|gap| gap.zeros).eq([(lost.len() * LEN) as u64]), "{gaps:?}");
    }
}

#[test]
fn a_cut_file_keeps_its_front_and_the_file_after_it() {
    let (parts, file, starts) = four_blocks("rans");
    let cut = &file[..starts[2] + 50];
    for next in [&b""[..], b"the next file"] {
        let joined =
            [cut, &if next.is_empty() { vec![] } else { pack("fgk", &[next], 1) }].concat();
        let (saved, gaps) = recover(&joined);
        assert!(saved == [&parts[0], &parts[1], next].concat());
        let [Gap { input, output: 400, zeros: 0, is_exact: false, .. }] = &gaps[..] else {
            panic!("{gaps:?}")
        };
        assert_eq!(*input, starts[2] as u64..cut.len() as u64);
    }
}

#[test]
fn a_file_stored_inside_a_damaged_block_is_not_taken_for_the_outer_one() {
    let inner = pack("fgk", &[&inputs::random(100, 1)], 1);
    let file = pack("rle", &[b"before", &[b"(", &inner[..], b")"].concat(), b"after"], 1);
    let start = file.windows(inner.len()).position(|it| it == inner).unwrap();
    // In the block's header, and in its payload.
    for at in [start - 5, start + inner.len()] {
        let mut damaged = file.clone();
        damaged[at] ^= 1;
        assert!(
            recover(&damaged).0 == [&b"before"[..], &vec![0; inner.len() + 2], b"after"].concat()
        );
    }
}

#[test]
fn damage_across_the_seam_of_equal_files_is_not_called_exact() {
    let piece = pack("fgk", &[&inputs::random(LEN, 1)], 1);
    let mut joined = piece.repeat(3);
    joined[piece.len() - 5..][..60].fill(0);
    let (saved, gaps) = recover(&joined);
    assert!(
        saved.len() == 2 * LEN && matches!(gaps[..], [Gap { is_exact: false, .. }]),
        "{gaps:?}"
    );

    let mut flipped = piece.repeat(3);
    flipped[piece.len() + 100] ^= 1;
    assert!(matches!(recover(&flipped).1[..], [Gap { zeros: 200, is_exact: true, .. }]));
}

#[test]
fn an_unusual_algorithm_whose_name_is_lost_can_be_given() {
    let (parts, mut file, _) = four_blocks("mtf+mtf+lz78");
    file[8] ^= 1;
    let mut saved = Vec::new();
    Reader::new(&file[..]).recover("mtf+mtf+lz78".parse().ok(), &mut saved, drop).unwrap();
    assert!(saved == parts.concat() && recover(&file).0 != saved);
}

#[test]
fn a_huge_gap_is_not_filled_and_data_with_no_sound_block_is_refused() {
    let file = pack("fgk", &[b"a"], 1);
    let far = [&file[..file.len() - 4], &sealed(b"E\x80\x80\x80\x80\x80\x01")].concat();
    assert!(matches!(recover(&far), (saved, gaps) if saved == b"a" && !gaps[0].is_exact));
    for (file, kind) in
        [(&inputs::text(9000, 1)[..], ErrorKind::Unsupported), (&file[..20], ErrorKind::Corrupt)]
    {
        let error = Reader::new(file).recover(None, Vec::new(), drop).unwrap_err();
        assert_eq!(Error::from(error).kind(), kind);
    }
}
