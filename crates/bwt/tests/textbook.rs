//! Each stage against its plain definition.

use bwt::{Bwt, Codec, MoveToFront};
use codec_testkit::inputs;

#[test]
fn the_output_is_the_last_column_of_the_sorted_rotations() {
    for text in [b"mississippi".to_vec(), inputs::text(900, 1), b"ab".repeat(200)] {
        let marked: Vec<Option<u8>> = text.iter().copied().map(Some).chain([None]).collect();
        let mut rows: Vec<_> =
            (0..marked.len()).map(|at| [&marked[at..], &marked[..at]].concat()).collect();
        rows.sort();
        let column: Vec<u8> = rows.iter().filter_map(|row| row[text.len()]).collect();
        assert!(Bwt::new().encode_to_vec(&text).unwrap().ends_with(&column));
    }
}

#[test]
fn each_byte_becomes_its_rank_in_a_plain_list() {
    let input = [inputs::text(3000, 1), inputs::random(3000, 2)].concat();
    let mut list = Vec::from_iter(0..=255);
    let rank = |byte: &u8| {
        let rank = list.iter().position(|it| it == byte).unwrap();
        list[..=rank].rotate_right(1);
        rank as u8
    };
    let ranks: Vec<u8> = input.iter().map(rank).collect();
    assert!(MoveToFront::new().encode_to_vec(&input).unwrap().ends_with(&ranks));
}

#[test]
fn the_largest_block_comes_back() {
    let input = b"abc".repeat(6 << 20);
    let mut bwt = Bwt::new().with_block(16).unwrap();
    let sorted = bwt.encode_to_vec(&input).unwrap();
    assert!(bwt.decode_to_vec(&sorted, input.len()).unwrap() == input);
}
