//! Sound streams that encoders seldom write. zlib must read each too, which checks the builder.

use codec_testkit::inputs;
use deflate::{Deflate, Wrapper};
use fastrand::Rng;

use crate::{
    PLENTY, assert_we_read, assert_zlib_reads, beginnings,
    builder::{Builder, END_OF_BLOCK, PRECODE, WINDOW, lengths},
    under_each_isa,
    zlib::Zlib,
};

const A: usize = b'a' as usize;

fn assert_sound(name: &str, built: &Builder) {
    assert_zlib_reads(name, Zlib::new(Wrapper::Raw), &built.stream, &built.original);
    under_each_isa(|| assert_we_read(name, &Deflate::new(), &built.stream, &built.original));
}

/// Places the one block that `write` makes after each beginning: as the last block, which the
/// decoder's careful loop reads, and before plenty of data, where its fast loops do.
fn check(write: impl Fn(&mut Builder) -> &mut Builder) {
    for beginning in beginnings() {
        let name = format!("after {} bytes", beginning.original.len());
        let mut built = beginning.clone();
        write(&mut built);
        assert_sound(&format!("{name}, last"), built.clone().make_last(beginning.position).pad());
        assert_sound(&name, built.fixed().literals(&inputs::random(PLENTY, 1)).end().finish());
    }
}

#[test]
fn no_distance_code() {
    let litlen = lengths(257, &[(A, 1), (END_OF_BLOCK, 1)]);
    check(|it| it.dynamic(&litlen, &[0]).literals(&[b'a'; 50]).end());
    // Lengths have codewords, and go unused.
    let litlen = lengths(286, &[(A, 1), (END_OF_BLOCK, 2), (285, 2)]);
    check(|it| it.dynamic(&litlen, &[0; 30]).literals(b"aaa").end());
}

#[test]
fn one_distance_code() {
    let litlen = lengths(259, &[(A, 2), (A + 1, 2), (END_OF_BLOCK, 2), (258, 2)]);
    check(|it| it.dynamic(&litlen, &[1]).literals(b"ab").copy(4, 1).copy(4, 1).end());
    let distance = lengths(30, &[(4, 1)]);
    check(|it| it.dynamic(&litlen, &distance).literals(b"abbaab").copy(4, 6).copy(4, 5).end());
}

#[test]
fn a_lone_end_of_block_code() {
    let litlen = lengths(257, &[(END_OF_BLOCK, 1)]);
    check(|it| it.dynamic(&litlen, &[0]).end());
    check(|it| it.dynamic(&litlen, &[1, 1]).end());
}

#[test]
fn empty_blocks() {
    check(|it| it.stored(&[]));
    check(|it| it.fixed().end());
    for mut built in beginnings() {
        // Each count of ten-bit blocks leaves another padding before the stored one.
        for count in 0..40 {
            for _ in 0..count % 5 {
                built.fixed().end();
            }
            built.stored(&[]).stored(&b"ab"[..count % 3]);
        }
        assert_sound("many", built.finish());
    }
}

#[test]
fn the_longest_stored_block() {
    check(|it| it.stored(&inputs::random(65_535, 2)));
}

#[test]
fn length_258_as_symbol_284_and_31() {
    check(|it| it.fixed().literals(b"abc").copy_as(284, 258, 3).copy(258, 2).copy(257, 1).end());
}

#[test]
fn the_farthest_distance() {
    for length in [3, 258] {
        check(|it| {
            it.fixed().literals(b"abc");
            for _ in 0..3 {
                it.copy(length, it.original.len().min(WINDOW));
            }
            it.end()
        });
    }
}

#[test]
fn the_longest_codewords_and_extra_bits_in_a_row() {
    // Lengths of 1 to 14 bits, and two of 15. A far match then takes 15 + 5 + 15 + 13 bits.
    let ladder = |count, symbols: [usize; 16]| {
        let used: Vec<_> = symbols.into_iter().zip((1..=15).chain([15])).collect();
        lengths(count, &used)
    };
    let distance = ladder(30, [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 0, 29]);
    for [third, second] in [[END_OF_BLOCK, 13], [13, END_OF_BLOCK]] {
        let litlen = ladder(285, [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, third, second, 284]);
        check(|it| {
            it.dynamic(&litlen, &distance);
            for literal in 0..14 {
                for count in 0..4 {
                    let distance = if it.original.len() < WINDOW { 1 } else { WINDOW - count };
                    it.literals(&vec![literal; 3 - count]).copy(257 - count, distance);
                }
            }
            it.end()
        });
    }
}

#[test]
fn repeats_cross_from_litlen_to_distance_lengths() {
    let litlen = lengths(258, &[(A, 2), (A + 1, 2), (END_OF_BLOCK, 2), (257, 2)]);
    // The repeat starts before the boundary, and at it.
    for sent in [257, 258] {
        check(|it| {
            it.counts(258, 4).precode(&PRECODE).code_lengths(&litlen[..sent]);
            it.repeat(16, 262 - sent).codes(&litlen, &[2; 4]).literals(b"abba").copy(3, 4).end()
        });
    }
    for (symbol, count) in [(17, 10), (18, 30)] {
        check(|it| {
            it.counts(258 + count - 2, 4).precode(&PRECODE).code_lengths(&litlen);
            it.repeat(symbol, count).code_lengths(&[1, 1]).codes(&litlen, &[0, 0, 1, 1]);
            it.literals(b"abba").copy(3, 4).end()
        });
    }
}

#[test]
fn a_repeat_of_the_last_length_follows_a_run_of_zeros() {
    let litlen = lengths(257, &[(0, 1), (END_OF_BLOCK, 1)]);
    check(|it| {
        it.counts(257, 3).precode(&PRECODE).code_lengths(&[1]);
        it.repeat(18, 138).repeat(16, 6).repeat(16, 3).repeat(18, 108).code_lengths(&[1]);
        it.repeat(17, 3).codes(&litlen, &[]).literals(&[0; 9]).end()
    });
}

#[test]
fn the_shortest_and_the_deepest_precode() {
    // With HCLEN of 1, the only length that can be sent is 8.
    let litlen = [&[0][..], &[8; 256]].concat();
    let shortest = lengths(19, &[(0, 1), (8, 1)]);
    let deepest = lengths(19, &[(1, 1), (2, 2), (3, 3), (4, 4), (5, 5), (15, 6), (0, 7), (8, 7)]);
    for precode in [shortest, deepest] {
        check(|it| {
            it.counts(257, 1).precode(&precode).code_lengths(&litlen).code_lengths(&[0]);
            it.codes(&litlen, &[]).literals(b"abc").end()
        });
    }
}

#[test]
fn overlapping_copies_of_every_short_distance() {
    let noise = inputs::random(40, 3);
    check(|it| {
        it.fixed();
        for distance in 1..=40 {
            for length in [3, distance + 3, 17, 33, 258] {
                it.literals(&noise[40 - distance..]).copy(length, distance);
            }
        }
        it.end()
    });
}

#[test]
fn a_fixed_block_follows_a_dynamic_one_that_follows_a_fixed_one() {
    let litlen = lengths(258, &[(A, 1), (END_OF_BLOCK, 2), (257, 2)]);
    for mut built in beginnings() {
        for _ in 0..3 {
            built.fixed().literals(b"xyz").copy(9, 2).end().stored(b"s");
            built.fixed().copy(5, 4).end();
            built.dynamic(&litlen, &[1]).literals(b"a").copy(3, 1).end();
        }
        assert_sound("in turn", built.finish());
    }
}

#[test]
fn random_codes_and_tokens() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let mut built = Builder::default();
        while built.original.len() < WINDOW + 20_000 {
            built.random_block(rng.usize(..300), &mut rng);
        }
        assert_sound(&format!("seed {seed}"), built.finish());
    }
}
