//! TIFF files that the test makes, in every layout.

use std::io::Cursor;

use nen::Bands;
use nen_image::FileFormat;
use tiff::{decoder::Decoder, tags::Tag};

use crate::{
    read,
    tiff_file::{Tiff, kinds},
    values, write,
};

fn fields(file: &[u8]) -> Decoder<Cursor<&[u8]>> {
    Decoder::new(Cursor::new(file)).unwrap()
}

#[test]
fn every_layout_gives_the_samples_that_went_in() {
    let mut count = 0;
    for kind in kinds() {
        let expected = kind.expected();
        for (compression, predicted) in
            [(1, false), (5, false), (5, true), (8, true), (32773, false)]
        {
            // A palette of 65,536 colours makes a large file, and says nothing of the layout.
            let is_large = kind.photometric == 3 && kind.depth == 16;
            for layout in (0..32).step_by(if is_large { 31 } else { 1 }) {
                let [big_endian, big_tiff, reversed, planar, tiled] =
                    std::array::from_fn(|bit| layout >> bit & 1 == 1);
                let predicted = predicted && kind.depth % 8 == 0;
                let tiff = Tiff {
                    compression,
                    predicted,
                    big_endian,
                    big_tiff,
                    reversed,
                    planar,
                    tiled,
                    ..kind.clone()
                };
                assert!(
                    values(&read(&tiff.bytes())) == expected,
                    "{:?}",
                    Tiff { fields: [].into(), ..tiff }
                );
                count += 1;
            }
        }
    }
    assert_eq!(count, 7690);
}

#[test]
fn a_picture_comes_back_at_its_depth_with_its_own_samples() {
    for kind in kinds() {
        let source = read(&kind.bytes());
        let file = write(FileFormat::Tiff, &source);
        assert!(read(&file) == source, "{:?}", source.0);

        let mut written = fields(&file);
        let mut numbers = |tag| written.get_tag_u64_vec(tag).unwrap();
        assert_eq!(numbers(Tag::BitsPerSample), vec![kind.depth as u64; kind.channels]);
        assert_eq!(numbers(Tag::PhotometricInterpretation), [kind.photometric]);
        if let Some((_, map)) = kind.fields.get(&320) {
            assert!(numbers(Tag::ColorMap) == *map);
        }
        // The palettes of over 8 bits have each colour many times, so this holds the indices too.
        if numbers(Tag::Compression) == [1] {
            let samples = kind.samples();
            let rows = samples.chunks(kind.width * kind.channels);
            let packed: Vec<u8> = rows.flat_map(|row| kind.packed(row.to_vec(), 1)).collect();
            assert!(file[numbers(Tag::StripOffsets)[0] as usize..].starts_with(&packed));
        }
    }
}

#[test]
fn extra_bands_and_premultiplied_alpha_keep_their_meaning() {
    for (photometric, channels, extra, bands) in [
        (2, 4, &[0][..], Bands::Extra),
        (2, 4, &[1], Bands::Premultiplied),
        (1, 2, &[1], Bands::Premultiplied),
        (1, 2, &[0], Bands::Extra),
        (1, 3, &[0, 0], Bands::Extra),
        (1, 4, &[2, 0, 0], Bands::Extra),
    ] {
        let tiff = Tiff::new(photometric, channels, 16).with(338, 3, extra);
        let source = read(&tiff.bytes());
        assert_eq!((source.0.bands(), values(&source)), (bands, tiff.samples()));
        assert_eq!(FileFormat::for_picture(&source.0), FileFormat::Tiff);
        for format in [FileFormat::Png, FileFormat::Bmp, FileFormat::Pam] {
            assert!(format.check(&source.0).unwrap_err().to_string().ends_with("use .tiff"));
        }
        let file = write(FileFormat::Tiff, &source);
        assert_eq!(fields(&file).get_tag_u64_vec(Tag::ExtraSamples).unwrap(), extra);
        assert!(read(&file) == source);
    }
}

#[test]
fn a_preview_has_straight_alpha_and_no_extra_band() {
    let picture = |bands| nen::Picture::new(1, 1, 4, 8).unwrap().with_bands(bands).unwrap();
    let shown = |bands| nen_image::preview(picture(bands), vec![10, 20, 51, 51]).unwrap().1;
    assert_eq!(shown(Bands::Premultiplied), [50, 100, 255, 51]);
    assert_eq!(shown(Bands::Extra), [10, 20, 51]);
}

#[test]
fn profile_resolution_orientation_and_georeferencing_come_back_from_either_byte_order() {
    let profile: Vec<u64> = (0..300_000).map(|at| at % 251).collect();
    let scale = [30.0f64, 30.5, 0.0].map(f64::to_bits);
    for big_endian in [false, true] {
        let tiff = Tiff { big_endian, ..Tiff::new(1, 1, 8) }
            .with(34675, 7, &profile)
            .with(274, 3, &[6])
            .with(282, 5, &[409, 2])
            .with(283, 5, &[98, 1])
            .with(296, 3, &[3])
            .with(33550, 12, &scale)
            .with(42113, 2, &[b'7'.into(), 0]);
        let source = read(&tiff.bytes());
        let file = write(FileFormat::Tiff, &source);
        let mut written = fields(&file);
        let mut tag =
            |number| format!("{:?}", written.get_tag(Tag::from_u16_exhaustive(number)).unwrap());
        assert_eq!(tag(282), "Rational(409, 2)");
        assert_eq!(tag(283), "Rational(98, 1)");
        assert_eq!([tag(296), tag(274)], ["Short(3)", "Short(6)"]);
        assert_eq!(tag(33550), "List([Double(30.0), Double(30.5), Double(0.0)])");
        assert_eq!(tag(42113), "Ascii(\"7\")");
        assert!(read(&file).0.profile().iter().map(|&it| u64::from(it)).eq(profile.clone()));

        assert!(FileFormat::Tiff.leaves_out(&source.0).is_empty());
        assert_eq!(FileFormat::Png.leaves_out(&source.0), ["georeferencing", "no-data value"]);
    }
}

#[test]
fn the_habits_of_older_writers_are_read() {
    let grey = Tiff::new(1, 1, 8);
    let palette = Tiff::new(3, 1, 4);
    let narrow: Vec<u64> = palette.fields[&320].1.iter().map(|it| it >> 8).collect();
    assert_eq!(values(&read(&palette.clone().with(320, 3, &narrow).bytes())), palette.expected());
    // No byte counts, no photometric interpretation, and a predictor that does not apply.
    for tiff in [
        grey.clone().with(279, 4, &[]),
        grey.clone().with(262, 3, &[]),
        grey.clone().with(317, 3, &[2]),
    ] {
        assert_eq!(values(&read(&tiff.bytes())), grey.expected());
    }
    let unmarked = read(&Tiff::new(2, 4, 8).with(338, 3, &[]).bytes());
    assert_eq!(unmarked.0.bands(), Bands::Colour);
}

#[test]
fn a_palette_of_16_bit_colours_is_not_rounded() {
    let map = [1, 40_000, 300, 2, 65_535, 777];
    let tiff = Tiff::new(3, 1, 1).with(320, 3, &map);
    let colour = |index: u16| [0, 2, 4].map(|at| map[at + usize::from(index)] as u16);
    let expected: Vec<u16> = tiff.samples().into_iter().flat_map(colour).collect();
    let source = read(&tiff.bytes());
    assert_eq!(values(&source), expected);
    assert_eq!(values(&read(&write(FileFormat::Png, &source))), expected);
    assert!(read(&write(FileFormat::Tiff, &source)) == source);
}
