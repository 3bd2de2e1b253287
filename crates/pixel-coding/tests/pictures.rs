//! Pictures whose information is known, and the predictor against its definition.

use pixel_coding::{Codec, Format, Pixels, Preset};

const WIDTH: usize = 200;

fn bits_a_pixel(samples: &[u8], channels: u8, bits: u8, preset: Preset) -> f64 {
    let format = Format::new(WIDTH as u32, channels, bits).unwrap();
    let coded = Pixels::new(format, preset).encode_to_vec(samples).unwrap();
    assert!(
        pixel_coding::decompress(&coded, samples.len()).unwrap() == samples,
        "{format:?} {preset:?}"
    );
    coded.len() as f64 * f64::from(channels * bits) / samples.len() as f64
}

#[test]
fn the_planes_are_the_residuals_of_the_med_predictor() {
    let samples = codec_testkit::inputs::random(3 * WIDTH * 9, 1);
    let value = |x: isize, y: isize, channel: usize| -> i32 {
        let Some(pixel) =
            (x >= 0 && y >= 0).then(|| &samples[3 * (y as usize * WIDTH + x as usize)..])
        else {
            return 0;
        };
        if channel == 1 {
            pixel[1].into()
        } else {
            (i32::from(pixel[1]) - i32::from(pixel[channel]) + 128) & 255
        }
    };
    let mut expected = Vec::new();
    for (channel, at) in (0..3).flat_map(|channel| (0..9 * WIDTH).map(move |at| (channel, at))) {
        let x = (at % WIDTH) as isize;
        let y = (at / WIDTH) as isize;
        let left = value(x - 1, y, channel);
        let above = value(x, y - 1, channel);
        let mut three = [left, above, left + above - value(x - 1, y - 1, channel)];
        three.sort();
        expected.push((value(x, y, channel) - three[1]) as u8);
    }
    let mut predictor = Pixels::new(Format::new(WIDTH as u32, 3, 8).unwrap(), Preset::Predict);
    assert!(predictor.encode_to_vec(&samples).unwrap().ends_with(&expected));
}

/// Slopes that tell nothing new, under three bits of noise that all channels share.
#[test]
fn every_format_comes_near_the_noise_that_is_in_it() {
    for (channels, bits) in (1..=4).flat_map(|channels| [(channels, 8), (channels, 16)]) {
        let mut rng = fastrand::Rng::with_seed(1);
        let mut samples = Vec::new();
        for at in 0..WIDTH * 200 {
            let x = at % WIDTH;
            let y = at / WIDTH;
            let noise = rng.usize(..8);
            for channel in 0..usize::from(channels) {
                let slope = (x / 2 + y / 2 + channel * (x / 16)) * usize::from(bits / 8).pow(6);
                samples.extend(&(slope + noise).to_le_bytes()[..usize::from(bits / 8)]);
            }
        }
        let [fast, usual, best] = [Preset::Fast, Preset::Default, Preset::Best]
            .map(|it| bits_a_pixel(&samples, channels, bits, it));
        let most = if bits == 8 { 4.6 } else { 9.0 };
        assert!(
            3.0 < best && best < fast && usual < most,
            "{channels} of {bits}: {fast} {usual} {best}"
        );
    }
}

#[test]
fn a_page_of_repeated_letters_costs_little_more_than_its_text() {
    let mut rng = fastrand::Rng::with_seed(2);
    let mut page = vec![255; 3 * WIDTH * 3200];
    let letters: Vec<Vec<u8>> =
        (0..16).map(|_| (0..3 * 8 * 8).map(|_| rng.u8(..)).collect()).collect();
    for cell in 0..20 * 200 {
        for (y, row) in letters[rng.usize(..16)].chunks(24).enumerate() {
            page[3 * ((cell / 20 * 16 + y) * WIDTH + cell % 20 * 10)..][..24].copy_from_slice(row);
        }
    }
    for preset in [Preset::Fast, Preset::Default] {
        // A letter is 160 pixels, and its first colour takes 24 bits to name.
        let bits = bits_a_pixel(&page, 3, 8, preset);
        assert!(bits < 0.45, "{preset:?}: {bits}");
    }
}
