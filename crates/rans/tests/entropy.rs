//! A stream worked out by hand, and sizes against the entropy.

use entropy_core::Frequencies;

#[test]
fn the_state_is_as_worked_out_by_hand() {
    // With two symbols of probability 1/2, each pushes one bit in above the low 11 of the state.
    let doubled = rans::compress(&b"abbaabab".repeat(2));
    // Sixteen symbols send out one word, of the state after fifteen.
    let after_fifteen = 1u32 << 30 | 0b101_0011_0101_0011 << 11;
    let last = (after_fifteen >> 16 >> 11) << 12 | after_fifteen >> 16 & 0x7ff;
    assert!(
        doubled
            .ends_with(&[&last.to_le_bytes()[..], &(after_fifteen as u16).to_le_bytes()].concat())
    );
}

/// The encoder of TEXTBOOK.md, for a, b and c with the probabilities 1/2, 1/4 and 1/4. Returns the
/// last state, and the words in the decoder's order.
fn plain_encode(message: &[u8]) -> (u32, Vec<u16>) {
    let mut x = 1 << 15;
    let mut words = Vec::new();
    for &symbol in message.iter().rev() {
        let (start, frequency) =
            [(0, 2048), (2048, 1024), (3072, 1024)][usize::from(symbol - b'a')];
        while x >= frequency << 19 {
            words.insert(0, x as u16);
            x >>= 16;
        }
        x = 4096 * (x / frequency) + start + x % frequency;
    }
    (x, words)
}

#[test]
fn the_codec_writes_what_the_plain_encoder_does() {
    assert_eq!(plain_encode(b"abca"), (2_125_824, vec![]));

    let mut message = b"abca".repeat(1024);
    fastrand::Rng::with_seed(1).shuffle(&mut message);
    let (state, words) = plain_encode(&message);
    let mut expected = state.to_le_bytes().to_vec();
    expected.extend(words.into_iter().flat_map(u16::to_le_bytes));
    assert!(rans::compress(&message).ends_with(&expected));
}

#[test]
fn it_reaches_the_entropy_where_a_prefix_code_cannot() {
    let mut rng = fastrand::Rng::with_seed(1);
    let coin: Vec<u8> = (0..1 << 20).map(|_| u8::from(rng.u8(..10) > 0)).collect();
    for input in [coin, codec_testkit::inputs::text(1 << 20, 2)] {
        let entropy = Frequencies::of_bytes(&input).entropy() * input.len() as f64 / 8.0;
        assert!((0.999..1.01).contains(&(rans::compress(&input).len() as f64 / entropy)));
    }
}
