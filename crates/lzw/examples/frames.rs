//! Codes the many small frames of an animation with one encoder and one decoder, from slice to
//! slice. Both keep their tables, so a frame costs only its own pixels.

use lzw::{
    Codec, Error, Incremental, Status,
    dialect::{Coder, Dialect, Encoder},
};

const SIDE: usize = 16;
const FRAMES: usize = 1000;

pub(crate) fn main() -> Result<(), Error> {
    let dialect = Dialect::gif(4)?;
    let mut encoder = Encoder::new(dialect);
    let mut decoder = Coder::new(dialect);
    // A pixel takes at most one code, of at most 12 bits.
    let mut codes = [0; 2 * SIDE * SIDE];
    let mut restored = [0; SIDE * SIDE];
    let mut total = 0;
    for time in 0..FRAMES {
        let stripes: [u8; SIDE * SIDE] =
            std::array::from_fn(|at| ((at % SIDE + at / SIDE + time) / 4 % 16) as u8);

        encoder.reset();
        let body = encoder.process(&stripes, &mut codes);
        let end = encoder.finish(&mut codes[body.produced..]);
        assert_eq!((body.status?, end.status?), (Status::NeedsInput, Status::Done));
        let len = body.produced + end.produced;
        total += len;

        let pixels = decoder.decode_into(&codes[..len], &mut restored)?;
        assert_eq!(restored[..pixels], stripes);
    }
    println!("{FRAMES} frames of {} pixels take {total} bytes", SIDE * SIDE);
    Ok(())
}
