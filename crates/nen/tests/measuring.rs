//! The figures that every comparison shows.

use std::time::Duration;

use nen::{Codec, Comparison, Error, Picture, Registry};

/// Keeps every other byte, which is lossless only if they come in pairs.
struct Halve;

impl Codec for Halve {
    fn encode(&mut self, input: &[u8], out: &mut Vec<u8>) -> Result<(), Error> {
        out.extend(input.iter().step_by(2));
        Ok(())
    }

    fn decode(&mut self, input: &[u8], _: usize, out: &mut Vec<u8>) -> Result<(), Error> {
        out.extend(input.iter().flat_map(|&byte| [byte; 2]));
        Ok(())
    }
}

#[test]
fn figures_follow_their_definitions_and_a_lossy_codec_gets_none() {
    let row = nen::measure(&mut Halve, b"aabbccdd", Duration::ZERO).unwrap();
    assert_eq!((row.ratio, row.saving, row.bits_per_symbol, row.entropy), (2.0, 0.5, 4.0, 2.0));
    assert!(nen::measure(&mut Halve, b"ab", Duration::ZERO).is_err());

    let mut csv = Vec::new();
    nen::write_csv(&[row.named("=1+1", "a,b")], &mut csv).unwrap();
    assert!(String::from_utf8(csv).unwrap().contains("\n'=1+1,\"a,b\",8,4,2.0,0.5,"));
}

#[test]
fn a_picture_has_the_entropy_of_its_residuals() {
    // In one row each sample is predicted by the one before. Green and alpha walk by one of four steps
    // and red and blue follow green, so two planes of the four hold two bits a sample.
    let steps = codec_testkit::inputs::random(2 * 50_000, 1);
    let mut pixel = [0u8; 4];
    let mut samples = Vec::new();
    for [green, alpha] in steps.as_chunks().0 {
        let grey = pixel[1].wrapping_add(green % 4);
        pixel = [grey, grey, grey, pixel[3].wrapping_add(alpha % 4)];
        samples.extend(pixel);
    }
    let picture = Picture::new(50_000, 1, 4, 8).unwrap();
    let comparison = Comparison::of_picture(&[0; 9000], &picture, &samples).unwrap();
    let row = comparison.measure("huffman", &Registry::standard(), Duration::ZERO).unwrap();
    assert!((row.entropy - 1.0).abs() < 0.005, "{row:?}");
    assert!(row.sample_entropy > Some(7.9) && row.bits_per_symbol > row.entropy, "{row:?}");
    // The description is three bytes and two varints.
    assert_eq!(row.ratio_to_file, Some(9000.0 / (row.compressed_bytes + 7) as f64));

    // Only a table with a picture has its columns, and then in every row.
    let plain = nen::measure(&mut Halve, b"aabb", Duration::ZERO).unwrap();
    for (rows, columns) in [(vec![plain.clone()], 12), (vec![plain, row], 15)] {
        let mut csv = Vec::new();
        nen::write_csv(&rows, &mut csv).unwrap();
        assert!(str::from_utf8(&csv).unwrap().lines().all(|it| it.split(',').count() == columns));
    }
}
