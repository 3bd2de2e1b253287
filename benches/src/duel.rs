//! `duel OURS PEER PIECE FILE...` measures two codecs against each other on each file, whole if
//! `PIECE` is 0 and otherwise in pieces of that many bytes, and prints pairs of measurements as JSON.
//! If `PIECE` is `pixels`, each file is a picture, and they code its samples.
//!
//! It is a program of its own because `NEN_ISA` is read once in a process, and so that the peers are
//! built only when they are wanted.

use std::{
    env, fs,
    time::{Duration, Instant},
};

use anyhow::{Context, Result, bail};
use nen::{Codec, Measurement};

/// The two take turns, so that a slow spell of the machine falls on both.
const LEAST_TURNS: usize = 3;
const LEAST_TIME: Duration = Duration::from_millis(600);
const BUDGET: Duration = Duration::from_millis(15);

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [ours, peer, piece, files @ ..] = &arguments[..] else {
        bail!("usage: duel OURS PEER PIECE FILE...");
    };
    let mut pairs = Vec::new();
    for file in files {
        let mut input = fs::read(file).with_context(|| file.clone())?;
        let mut picture = None;
        if piece == "pixels" {
            let (decoded, samples) = nen_image::read(&input, nen_image::MAX_PIXELS)?;
            picture = Some(decoded);
            input = samples;
        }
        let build = |name: &str| -> Result<Box<dyn Codec>> {
            Ok(match &picture {
                Some(picture) => nen_benches::contender_on_picture(name, picture)?,
                None if piece == "0" => nen_benches::contender(name)?,
                None => nen_benches::contender_on_pieces(name, piece.parse().context("PIECE")?)?,
            })
        };
        let mut codecs = [build(ours)?, build(peer)?];
        let [first, second] = duel(&mut codecs, &input).with_context(|| file.clone())?;
        pairs.push([first.named(file, ours), second.named(file, peer)]);
    }
    println!("{}", serde_json::to_string(&pairs)?);
    Ok(())
}

fn duel(codecs: &mut [Box<dyn Codec>; 2], input: &[u8]) -> Result<[Measurement; 2]> {
    let mut best: [Measurement; 2] = Default::default();
    let start = Instant::now();
    for _ in (0..).take_while(|&turn| turn < LEAST_TURNS || start.elapsed() < LEAST_TIME) {
        for (codec, best) in codecs.iter_mut().zip(&mut best) {
            let mut latest = nen::measure(&mut **codec, input, BUDGET)?;
            if best.encode_mb_per_s > latest.encode_mb_per_s {
                latest.encode_mb_per_s = best.encode_mb_per_s;
                latest.encode_seconds = best.encode_seconds;
            }
            if best.decode_mb_per_s > latest.decode_mb_per_s {
                latest.decode_mb_per_s = best.decode_mb_per_s;
                latest.decode_seconds = best.decode_seconds;
            }
            *best = latest;
        }
    }
    Ok(best)
}
