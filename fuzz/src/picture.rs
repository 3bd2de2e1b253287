//! Picture files, and the attributes that a `.nen` file may give a picture.
//!
//! A file that is read comes back with the same samples from every format that claims to hold it. An
//! input that begins with a zero is a picture instead: its shape, its attributes, and its samples.

use flate2::Crc;
use nen::{Bands, Error, Picture};
use nen_image::FileFormat::{self, *};

use crate::samples::pick;

/// Small enough to keep each run short.
const MAX_PIXELS: u64 = 1 << 14;
const FORMATS: [FileFormat; 6] = [Png, Bmp, Tiff, Pnm, Pam, Pbm];
const ATTRIBUTES: [&str; 14] = [
    "depth",
    "white-is-zero",
    "palette",
    "indices",
    "resolution",
    "png.tRNS",
    "png.sBIT",
    "png.gAMA",
    "bmp.masks",
    "bmp.calibration",
    "tiff.compressed",
    "tiff.bands",
    "tiff.318",
    "tiff.34735",
];

pub(crate) fn run(data: &[u8]) {
    if let [0, rest @ ..] = data {
        let Ok((picture, samples)) = invented(rest) else { return };
        assert!(!nen_image::describe(&picture).is_empty());
        _ = nen_image::preview(picture.clone(), samples.clone());
        for format in FORMATS {
            format.leaves_out(&picture);
            if let Ok(file) = format.write(&picture, samples.clone()) {
                check_written(&picture, &samples, &file);
            }
        }
    } else if let Ok((picture, samples)) = nen_image::read(&with_sound_crcs(data), MAX_PIXELS) {
        assert_eq!(samples.len() as u64, picture.sample_bytes());
        for format in FORMATS.into_iter().filter(|format| format.check(&picture).is_ok()) {
            let file = format.write(&picture, samples.clone()).expect("it has passed the check");
            check_written(&picture, &samples, &file);
        }
    }
}

fn check_written(picture: &Picture, samples: &[u8], file: &[u8]) {
    let (back, back_samples) = nen_image::read(file, MAX_PIXELS).expect("what is written is read");
    assert_eq!(back.orientation(), picture.orientation());
    assert!(back.profile() == picture.profile());
    let (before, before_samples) = nen_image::preview(picture.clone(), samples.to_vec()).unwrap();
    let (after, after_samples) = nen_image::preview(back, back_samples).unwrap();
    // A BMP gives grey back as RGB.
    let copies = usize::from(after.channels() / before.channels());
    assert!(after_samples.into_iter().step_by(copies).eq(before_samples));
}

fn invented(data: &[u8]) -> Result<(Picture, Vec<u8>), Error> {
    let (&[shape, maximum, count], mut rest) =
        data.split_first_chunk().ok_or_else(Error::truncated)?;
    let maximum = pick(&[255, 65535, 1, 3, 15, 31, 100, 1023], maximum);
    let bands = pick(&[Bands::Colour, Bands::Premultiplied, Bands::Extra], shape >> 2);
    let picture = Picture::new(3, 2, 1 + (shape & 3), if maximum > 255 { 16 } else { 8 })?;
    let mut picture = picture.with_maximum(maximum)?.with_bands(bands)?;
    for _ in 0..count % 4 {
        let Some(&[name, len]) = rest.split_off(..2) else { break };
        let value = rest.split_off(..usize::from(len)).ok_or_else(Error::truncated)?;
        picture = picture.with_attribute(pick(&ATTRIBUTES, name), value.to_vec())?;
    }
    let samples = rest.iter().copied().chain([0; 48]).take(picture.sample_bytes() as usize);
    Ok((picture, samples.collect()))
}

/// A changed chunk of a PNG would get no further than its CRC.
fn with_sound_crcs(data: &[u8]) -> Vec<u8> {
    let mut file = data.to_vec();
    let mut rest = if data.starts_with(b"\x89PNG") { file.get_mut(8..) } else { None };
    while let Some((len, chunks)) = rest.and_then(<[u8]>::split_first_chunk_mut)
        && let Some((chunk, after)) =
            chunks.split_at_mut_checked((u32::from_be_bytes(*len) as usize).saturating_add(4))
        && let Some((stored, after)) = after.split_first_chunk_mut()
    {
        let mut crc = Crc::new();
        crc.update(chunk);
        *stored = crc.sum().to_be_bytes();
        rest = Some(after);
    }
    file
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
    let folders = ["pictures", "../crates/nen-image/tests/cases"].map(|it| root.join(it));
    let entries = folders.iter().flat_map(|it| it.read_dir().expect("it is in the workspace"));
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("an entry").path()).collect();
    paths.sort();
    let mut seeds: Vec<Vec<u8>> = paths.iter().flat_map(std::fs::read).collect();
    seeds.retain(|seed| seed.len() < 4000);
    for (picture, samples) in seeds.clone().iter().flat_map(|it| nen_image::read(it, MAX_PIXELS)) {
        seeds.extend(FORMATS.iter().flat_map(|it| it.write(&picture, samples.clone())));
    }
    seeds.extend([&b"P1 3 1 101"[..], b"P3 1 1 9 1 2 3"].map(<[u8]>::to_vec));
    for name in 0..ATTRIBUTES.len() as u8 {
        for len in [1, 2, 6, 8, 9, 17, 48] {
            seeds.push([&[0, len % 4, 0, 1, name, len][..], &vec![1; len.into()]].concat());
        }
    }
    seeds
}
