//! Brings its own probabilities for every symbol: a walk that seldom goes far from where it was.

use std::ops::Range;

use arithmetic::{Decoder, Encoder, Error, model::Model};

const PLACES: u32 = 65_536;
/// The units that each of the three nearest places gets on top of the one that all have.
const BONUS: u32 = 1 << 22;

/// The model after the walk has been at this place.
struct Near(u32);

impl Near {
    fn start(&self, place: u32) -> u32 {
        place + BONUS * place.saturating_sub(self.0.clamp(1, PLACES - 2) - 1).min(3)
    }
}

impl Model for Near {
    fn total(&self) -> u32 {
        self.start(PLACES)
    }

    fn span(&self, symbol: usize) -> Option<Range<u32>> {
        let place = u32::try_from(symbol).ok().filter(|&place| place < PLACES)?;
        Some(self.start(place)..self.start(place + 1))
    }

    fn find(&self, unit: u32) -> (usize, Range<u32>) {
        let bits = (0..PLACES.ilog2()).rev().map(|bit| 1 << bit);
        let place =
            bits.fold(0, |at, bit| if self.start(at | bit) <= unit { at | bit } else { at });
        (place as usize, self.start(place)..self.start(place + 1))
    }
}

fn main() -> Result<(), Error> {
    let walk: Vec<u32> = (0..1000).map(|step| 500 + step / 2 - step / 7).collect();
    let mut encoder = Encoder::new();
    let mut model = Near(0);
    for &place in &walk {
        encoder.encode(&model, place as usize)?;
        model = Near(place);
    }
    let bytes = encoder.finish();

    let mut decoder = Decoder::new(&bytes);
    let mut model = Near(0);
    for &place in &walk {
        model = Near(decoder.decode(&model)? as u32);
        assert_eq!(model.0, place);
    }
    decoder.finish()?;
    println!("{} places of 16 bits took {} bytes", walk.len(), bytes.len());
    Ok(())
}
