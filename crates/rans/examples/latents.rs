//! The latents of a learned picture coder: a quantised Gaussian for each, whose scale comes from side
//! information in the same stream.

use rans::{
    AnsDecoder, AnsEncoder, Error,
    distribution::{Gaussian, Uniform},
};

const BLOCKS: usize = 100;
const BLOCK_LEN: usize = 64;

/// Stands in for the hyperprior's network: one scale for each latent.
fn scales(levels: &[u8]) -> Vec<f32> {
    levels.iter().flat_map(|&level| [0.5 * f32::from(1u8 << level); BLOCK_LEN]).collect()
}

fn main() -> Result<(), Error> {
    let levels: Vec<u8> = (0..BLOCKS).map(|block| (block % 7) as u8).collect();
    let wave = |(index, scale): (usize, &f32)| (1.4 * scale * (index as f32).sin()).round() as i16;
    let latents: Vec<i16> = scales(&levels).iter().enumerate().map(wave).collect();

    // A stack: what the decoder needs first goes in last.
    let mut encoder = AnsEncoder::new();
    encoder.encode_slice(&Gaussian::new(-255..=255, 0.0, &scales(&levels))?, &latents)?;
    encoder.encode_slice(&Uniform::new(0..=6)?, &levels)?;
    let bytes = encoder.finish();

    let mut decoder = AnsDecoder::new(&bytes)?;
    let mut levels = [0u8; BLOCKS];
    decoder.decode_slice(&Uniform::new(0..=6)?, &mut levels)?;
    let mut restored = [0i16; BLOCKS * BLOCK_LEN];
    decoder.decode_slice(&Gaussian::new(-255..=255, 0.0, &scales(&levels))?, &mut restored)?;
    assert_eq!(restored[..], latents);
    println!("{} latents took {} bytes", latents.len(), decoder.finish()?);
    Ok(())
}
