//! Seeded inputs, for a codec's own tests too.
//!
//! They are the same on every target. `fastrand`'s `usize`, `shuffle` and `fill` are not: they follow
//! the width of a pointer or the byte order.

use fastrand::Rng;

/// `len` random bytes.
pub fn random(len: usize, seed: u64) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    let mut bytes = vec![0; len.next_multiple_of(8)];
    bytes.as_chunks_mut().0.fill_with(|| rng.u64(..).to_le_bytes());
    bytes.truncate(len);
    bytes
}

fn below(rng: &mut Rng, end: usize) -> usize {
    rng.u64(..end as u64) as usize
}

/// `len` bytes of made-up words, a few of them common and most rare, as in prose.
pub fn text(len: usize, seed: u64) -> Vec<u8> {
    const LETTERS: &[u8] = b"etaoinshrdlcumwfgypbvkjxqz";
    let mut rng = Rng::with_seed(seed);
    let mut word = || -> Vec<u8> {
        let letters = 0..rng.u64(2..10);
        letters.map(|_| LETTERS[below(&mut rng, 26).min(below(&mut rng, 26))]).collect()
    };
    let words: Vec<Vec<u8>> = (0..4096).map(|_| word()).collect();
    let mut text = Vec::with_capacity(len + 16);
    while text.len() < len {
        let commonest = 2 << rng.u32(..12);
        text.extend(&words[below(&mut rng, commonest)]);
        text.extend(match rng.u32(..30) {
            0 => ".\n".bytes(),
            1 | 2 => ", ".bytes(),
            _ => " ".bytes(),
        });
    }
    text.truncate(len);
    text
}

/// `symbols` byte values that occur 1, 1, 2, 3, 5... times, shuffled: the shortest input whose
/// Huffman code has a codeword of `symbols - 1` bits.
pub fn fibonacci(symbols: u8, seed: u64) -> Vec<u8> {
    let mut bytes = Vec::new();
    let mut counts = (1, 1);
    for symbol in 0..symbols {
        bytes.resize(bytes.len() + counts.0, symbol);
        counts = (counts.1, counts.0 + counts.1);
    }
    let mut rng = Rng::with_seed(seed);
    for index in 1..bytes.len() {
        bytes.swap(index, below(&mut rng, index + 1));
    }
    bytes
}

/// `len` bytes from 0 to 3, each one random bit on top of the byte `order` places before it. A
/// model that sees that far needs one bit a byte, and one that does not needs two.
pub fn markov(len: usize, order: usize, seed: u64) -> Vec<u8> {
    let mut rng = Rng::with_seed(seed);
    let mut bytes = vec![0; order];
    while bytes.len() < len {
        bytes.push((bytes[bytes.len() - order] + rng.u8(..2)) % 4);
    }
    bytes
}

/// The inputs on which codecs go wrong, each with its name.
pub fn named() -> Vec<(&'static str, Vec<u8>)> {
    let mut sorted = fibonacci(24, 0);
    sorted.sort_unstable();
    let mut rare = vec![0; 70_000];
    rare[69_000] = 255;
    let uneven = random(200_000, 3).as_chunks().0.iter().map(|[a, b]| a & b).collect();
    vec![
        ("empty", vec![]),
        ("one byte", vec![b'a']),
        ("two bytes", vec![0, 255]),
        ("one repeated symbol", vec![b'a'; 300_000]),
        ("one rare symbol", rare),
        ("all 256 once", (0..=255).collect()),
        ("all 256 in turn", (0..=255).cycle().take(70_000).collect()),
        ("128 in turn", (128..=255).cycle().take(70_000).collect()),
        ("all 256, uneven", uneven),
        ("random", random(200_000, 1)),
        ("Fibonacci weights", fibonacci(24, 2)),
        ("Fibonacci weights, sorted", sorted),
        ("Fibonacci weights, long", fibonacci(28, 2)),
        ("text", text(400_000, 4)),
        ("text, noise, text", [text(140_000, 5), random(140_000, 6), text(9000, 7)].concat()),
    ]
}
