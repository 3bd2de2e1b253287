//! A new distribution for each symbol, from floats, as a language model gives them. Both ends run the
//! model on the symbols so far.

use arithmetic::{Error, RangeDecoder, RangeEncoder, distribution::CategoricalRows};

/// The 256 bytes, and one symbol that ends the text.
const TOKENS: usize = 257;
const END: usize = 256;

/// Stands in for a network: favours what has followed the last token before.
fn predict(history: &[usize]) -> [f32; TOKENS] {
    let mut weights = [0.01; TOKENS];
    for pair in history.windows(2).filter(|pair| history.last() == Some(&pair[0])) {
        weights[pair[1]] += 1.0;
    }
    weights
}

fn main() -> Result<(), Error> {
    let text = "she sells sea shells on the sea shore, ".repeat(20);
    let tokens: Vec<usize> = text.bytes().map(usize::from).chain([END]).collect();

    let mut encoder = RangeEncoder::new();
    for (index, &token) in tokens.iter().enumerate() {
        encoder.encode(&CategoricalRows::new(&predict(&tokens[..index]), TOKENS)?, token)?;
    }
    let bytes = encoder.finish();

    let mut decoder = RangeDecoder::new(&bytes);
    let mut restored = Vec::new();
    while restored.last() != Some(&END) {
        restored.push(decoder.decode(&CategoricalRows::new(&predict(&restored), TOKENS)?)?);
    }
    assert_eq!(restored, tokens);
    println!("{} letters took {} bytes", text.len(), decoder.finish()?);
    Ok(())
}
