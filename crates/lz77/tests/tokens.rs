//! The parsers against plain references: a decoder, a search of the whole window, and a dynamic programme.

use lz77::tokens::{Parser, Prices, Strategy, Token};

const OPTIMAL: Strategy = Strategy::Optimal { depth: 1000, nice_len: 258 };
const STRATEGIES: [Strategy; 5] = [
    Strategy::DoubleGreedy,
    Strategy::Greedy,
    Strategy::Lazy { depth: 0, nice_len: 8 },
    Strategy::Lazy { depth: 20, nice_len: 258 },
    Strategy::Optimal { depth: 8, nice_len: 40 },
];

/// Bytes below `alphabet`, with copies of up to `longest` bytes.
fn repetitive(rng: &mut fastrand::Rng, len: usize, alphabet: u8, longest: usize) -> Vec<u8> {
    let mut bytes = vec![0];
    while bytes.len() < len {
        (0..rng.usize(..8)).for_each(|_| bytes.push(rng.u8(..alphabet)));
        let reach = 1 << rng.usize(..17);
        let distance = rng.usize(1..=bytes.len().min(reach));
        (0..rng.usize(..=longest)).for_each(|_| bytes.push(bytes[bytes.len() - distance]));
    }
    bytes.truncate(len);
    bytes
}

fn expand(tokens: &[Token], max_distance: usize, out: &mut Vec<u8>) {
    for token in tokens {
        match token.distance() {
            0 => out.push(token.litlen().try_into().unwrap()),
            distance => {
                assert!(distance <= max_distance && (3..=258).contains(&token.length()));
                assert_eq!(token.slot(), slot(distance));
                (0..token.length()).for_each(|_| out.push(out[out.len() - distance]));
            }
        }
    }
}

/// RFC 1951, 3.2.5.
fn slot(distance: usize) -> usize {
    let bases = [
        1, 2, 3, 4, 5, 7, 9, 13, 17, 25, 33, 49, 65, 97, 129, 193, 257, 385, 513, 769, 1025, 1537,
        2049, 3073, 4097, 6145, 8193, 12289, 16385, 24577,
    ];
    bases.iter().rposition(|&base| base <= distance).unwrap()
}

#[test]
fn tokens_give_the_input_back_however_the_parser_is_driven() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut parser = Parser::new();
    for round in 0..30 {
        let window_bits = [15, 15, 15, 8, 12, 0][round % 6];
        parser.reset(STRATEGIES[round % 5], window_bits);
        let mut input = Vec::new();
        let mut decoded = Vec::new();
        for _ in 0..10 {
            let len = rng.usize(..[2, 30, 700, 60_000][input.len() % 4]);
            let alphabet = [2, 4, 40, 255][rng.usize(..4)];
            let longest = [0, 12, 600][rng.usize(..3)];
            let chunk = repetitive(&mut rng, len, alphabet, longest);
            input.extend(&chunk);
            let (first, second) = chunk.split_at(rng.usize(..=len));
            parser.push(first);
            if rng.usize(..4) == 0 {
                parser.parse(rng.bool());
            }
            parser.push(second);
            if rng.usize(..5) == 0 {
                decoded.extend(&chunk);
            } else {
                parser.parse(rng.usize(..5) == 0);
                expand(parser.tokens(), 1 << window_bits, &mut decoded);
            }
            assert!(decoded == input, "round {round}");
            parser.advance();
        }
    }
}

#[test]
fn every_strategy_finds_a_repeat_inside_the_window_and_not_outside() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut parser = Parser::new();
    for strategy in STRATEGIES {
        for (period, is_inside) in [(4000, true), (4200, false)] {
            let noise = Vec::from_iter((0..period).map(|_| rng.u8(..)));
            parser.reset(strategy, 12);
            parser.push(&noise.repeat(2));
            parser.parse(true);
            let tokens = parser.tokens().len();
            assert_eq!(tokens < period + 50, is_inside, "{strategy:?}: {tokens}");
            assert_eq!(tokens > 2 * period - 50, !is_inside, "{strategy:?}: {tokens}");
        }
    }
}

#[test]
fn the_optimal_parse_is_as_cheap_as_any() {
    let mut rng = fastrand::Rng::with_seed(3);
    let mut parser = Parser::new();
    for longest in [5, 17, 40, 100] {
        // So few strings of 3 bytes do not collide.
        let input = repetitive(&mut rng, 1000, 3, longest);
        let prices = Prices {
            litlens: std::array::from_fn(|_| rng.u8(20..100)),
            slots: std::array::from_fn(|slot| 10 + 7 * slot as u8),
        };
        let price = |litlen: usize, distance: usize| {
            let slot = if distance > 0 { prices.slots[slot(distance)] } else { 0 };
            u32::from(prices.litlens[litlen]) + u32::from(slot)
        };

        let mut cheapest = vec![0; input.len() + 1];
        for at in (0..input.len()).rev() {
            cheapest[at] = price(input[at].into(), 0) + cheapest[at + 1];
            for distance in 1..=at {
                let pairs = input[at..].iter().zip(&input[at - distance..]);
                for len in 3..=pairs.take_while(|(own, earlier)| own == earlier).count().min(258) {
                    cheapest[at] =
                        cheapest[at].min(price(253 + len, distance) + cheapest[at + len]);
                }
            }
        }

        parser.reset(OPTIMAL, 15);
        parser.push(&input);
        parser.parse(true);
        parser.reparse(&[(input.len(), prices.clone())]);
        let mut decoded = Vec::new();
        expand(parser.tokens(), input.len(), &mut decoded);
        assert_eq!(decoded, input);
        let total: u32 = parser.tokens().iter().map(|it| price(it.litlen(), it.distance())).sum();
        assert_eq!(total, cheapest[0], "copies of up to {longest}");
    }
}
