//! The general coder and the exact form, against worked examples and the information in a message.

use arithmetic::{
    Decoder, Encoder, Frequencies,
    exact::{Alphabet, Fraction},
    model::{Adaptive, Model, Static},
};

fn sixty_fourths(count: i32) -> Fraction {
    Fraction::new(count.into(), 64.into())
}

fn alphabet(symbols: &str) -> Alphabet<char> {
    Alphabet::new(&Frequencies::from_probabilities(symbols.chars().zip([0.5, 0.25, 0.25])).unwrap())
}

#[test]
fn the_intervals_of_the_worked_examples() {
    let abca = alphabet("abc").encode("abca".chars()).unwrap();
    assert_eq!((abca.low(), abca.high()), (&sixty_fourths(22), &sixty_fourths(23)));
    assert_eq!(abca.midpoint(), Fraction::from_float(0.351_562_5).unwrap());

    let baca = alphabet("ABC").encode("BACA".chars()).unwrap();
    assert_eq!((baca.low(), baca.high()), (&sixty_fourths(38), &sixty_fourths(39)));
    let decoded = |number: &Fraction| String::from_iter(alphabet("ABC").decode(number, 4).unwrap());
    assert_eq!([baca.low(), baca.high()].map(decoded), ["BACA", "BACB"]);
    assert!(alphabet("ABC").encode("D".chars()).is_err());
}

#[test]
fn the_integer_coder_lands_in_the_exact_interval() {
    let mut encoder = Encoder::new();
    [1, 0, 2, 0].into_iter().for_each(|symbol| encoder.encode(&[2, 1, 1], symbol).unwrap());
    let bytes = encoder.finish();
    let number = Fraction::new(bytes[0].into(), 256.into());
    assert!(bytes.len() == 1 && alphabet("ABC").encode("BACA".chars()).unwrap().contains(&number));
}

#[test]
fn tosses_of_a_loaded_coin_cost_their_information() {
    for seed in 0..50 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let tosses: Vec<bool> = (0..512).map(|_| rng.f64() < 0.9).collect();
        let bits: f64 = tosses.iter().map(|&one| -f64::log2(if one { 0.9 } else { 0.1 })).sum();
        let mut encoder = Encoder::new();
        tosses.iter().for_each(|&toss| encoder.encode_bit(toss, 58_982));
        let bytes = encoder.finish();
        assert!((bits / 8.0..bits / 8.0 + 2.0).contains(&(bytes.len() as f64)));

        let followed = [&bytes[..], b"\xffnext"].concat();
        let mut decoder = Decoder::new(&followed);
        assert!(tosses.iter().all(|&toss| decoder.decode_bit(58_982) == toss));
        assert_eq!(decoder.finish().unwrap(), b"\xffnext");
    }
}

#[test]
fn alphabets_of_65536_with_another_model_for_each_symbol() {
    let mut rng = fastrand::Rng::with_seed(1);
    let message: Vec<usize> = (0..700_000).map(|_| rng.usize(..65_536) >> rng.u32(..16)).collect();
    let weights: Vec<f64> = (1..=65_536).map(|rank| 1.0 / f64::from(rank)).collect();
    let fixed = Static::from_probabilities(&weights).unwrap();

    let mut encoder = Encoder::new();
    let mut adaptive = Adaptive::new(65_536).unwrap();
    let mut bits = 0.0;
    for (index, &symbol) in message.iter().enumerate() {
        let model: &dyn Model = if index % 2 == 0 { &fixed } else { &adaptive };
        encoder.encode(model, symbol).unwrap();
        bits += (f64::from(model.total()) / model.span(symbol).unwrap().len() as f64).log2();
        adaptive.update(symbol);
    }
    let bytes = encoder.finish();
    assert!((1.0..1.0001).contains(&(8.0 * bytes.len() as f64 / bits)));

    let mut decoder = Decoder::new(&bytes);
    let mut adaptive = Adaptive::new(65_536).unwrap();
    for (index, &symbol) in message.iter().enumerate() {
        let model: &dyn Model = if index % 2 == 0 { &fixed } else { &adaptive };
        assert_eq!(decoder.decode(model), Ok(symbol));
        adaptive.update(symbol);
    }
    assert_eq!(decoder.finish(), Ok(&[][..]));
}

#[test]
fn impossible_symbols_and_weights_are_errors() {
    let mut encoder = Encoder::new();
    assert!(encoder.encode(&[1, 0], 1).is_err() && encoder.encode(&[1, 1], 2).is_err());
    assert!(encoder.encode(&[0], 0).is_err() && encoder.encode(&[u32::MAX, 1], 0).is_err());
    for weights in [&[][..], &[0.0], &[1.0, -1.0], &[f64::NAN]] {
        assert!(Static::from_probabilities(weights).is_err());
    }
}
