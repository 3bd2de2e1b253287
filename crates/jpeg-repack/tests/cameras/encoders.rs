//! Files from other encoders come back byte for byte, and smaller.

use std::process::Command;

use codec_testkit::datasets;
use jpeg_encoder::{ColorType, SamplingFactor::*};
use jpeg_repack::{Codec, ErrorKind, Jpeg};

use crate::{make, plain, repacked_len, samples};

#[test]
fn every_sampling_colour_and_mode_is_repacked() {
    // This encoder cannot optimise its tables when it writes restart markers.
    for (colour, channels) in [(ColorType::Rgb, 3), (ColorType::Luma, 1), (ColorType::Cmyk, 4)] {
        for (sampling, mode) in [F_1_1, F_2_1, F_1_2, F_2_2, F_4_1, F_2_4]
            .into_iter()
            .flat_map(|it| (0..6).map(move |mode| (it, mode)))
        {
            let file = make(colour, channels, |encoder| {
                encoder.set_sampling_factor(sampling);
                encoder.set_progressive(mode & 1 != 0);
                encoder.set_optimized_huffman_tables(mode & 2 != 0);
                encoder.set_restart_interval(if mode & 4 != 0 { 5 } else { 0 });
            });
            assert!(repacked_len(&file) < file.len(), "{colour:?} {sampling:?} {mode}");
        }
    }
}

#[test]
fn thumbnails_odd_padding_and_trailing_bytes_are_kept() {
    let thumbnail = make(ColorType::Luma, 1, |_| {});
    let file = make(ColorType::Rgb, 3, |encoder| encoder.add_app_segment(1, &thumbnail).unwrap());
    let (body, end) = file.split_at(file.len() - 2);
    for tail in [
        &b""[..],
        &[end, b"\0\xff\xda more", &thumbnail].concat(),
        &[b"\xff\xd3\0\0\xff", end].concat(),
    ] {
        repacked_len(&[body, tail].concat());
    }
    // Some interval's last byte ends in a one that is only padding.
    let file = make(ColorType::Luma, 1, |encoder| encoder.set_restart_interval(1));
    let ends =
        (0..file.len() - 2).filter(|&at| file[at] & 1 == 1 && file[at + 1..at + 3] == [0xff, 0xd1]);
    let zeroed = ends.map(|at| [&file[..at], &[file[at] - 1], &file[at + 1..]].concat());
    let sizes: Vec<usize> = zeroed.map(|file| repacked_len(&file)).collect();
    assert!(sizes.len() > 10);
}

#[test]
fn a_damaged_file_still_comes_back_and_a_damaged_stream_never_panics() {
    let file = make(ColorType::Rgb, 3, |encoder| encoder.set_progressive(true));
    let coded = jpeg_repack::compress(&file);
    let mut jpeg = Jpeg::new();
    for at in (0..file.len()).filter(|at| at % 5 == 0 && (*at < 700 || at % 95 == 0)) {
        let mut changed = file.clone();
        changed[at] ^= 1 << (at % 8);
        for input in [&changed[..], &file[..at]] {
            assert!(
                jpeg_repack::decompress(&jpeg_repack::compress(input), input.len()).unwrap()
                    == input
            );
        }
        let mut stream = coded.clone();
        stream[at % coded.len()] ^= 1 << (at % 8);
        assert!(
            jpeg.decode_to_vec(&stream, file.len()).map_or(true, |out| out.len() <= file.len())
        );
    }
    assert_eq!(
        jpeg_repack::components(&file[..file.len() / 2]).unwrap_err().kind(),
        ErrorKind::Truncated
    );
}

#[test]
fn other_bytes_pass_the_suite() {
    codec_testkit::check_up_to(70_000, || Box::new(Jpeg::new()));
}

#[test]
#[ignore = "needs `cargo xtask datasets`"]
fn the_camera_files_total_less_than_leptons() {
    let sizes: Vec<usize> = datasets::files("jpeg")
        .iter()
        .map(|path| repacked_len(&std::fs::read(path).unwrap()))
        .collect();
    assert!(sizes.len() == 9 && sizes.iter().sum::<usize>() < 4_954_018, "{sizes:?}");
}

#[test]
#[ignore = "needs `cargo xtask datasets`, cjpeg and jpegtran"]
fn variants_from_libjpeg_are_repacked_and_arithmetic_coding_falls_back() {
    let run = |program: &str, options: &str, path: &std::path::Path| {
        let output =
            Command::new(program).args(options.split_whitespace()).arg(path).output().unwrap();
        assert!(output.status.success(), "{program} {options}");
        output.stdout
    };
    let source = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("waves.ppm");
    std::fs::write(&source, [&b"P6 157 91 255\n"[..], &samples(3)].concat()).unwrap();
    let photo = datasets::path("jpeg/iphonecrop.jpg");
    for mode in ["", "-optimize", "-progressive", "-restart 1", "-progressive -restart 3B"] {
        for sampling in
            ["1x1", "2x1", "1x2", "2x2", "4x1", "1x4", "3x2", "2x2,2x1,1x2", "1x1 -grayscale"]
        {
            for quality in [5, 75, 100] {
                repacked_len(&run(
                    "cjpeg",
                    &format!("{mode} -sample {sampling} -quality {quality}"),
                    &source,
                ));
            }
        }
        let file = run("jpegtran", mode, &photo);
        assert!(repacked_len(&file) < file.len() * 9 / 10, "{mode}");
    }
    let file = run("jpegtran", "-arithmetic", &photo);
    assert_eq!(
        Jpeg::new().repack(&file, &mut Vec::new()).unwrap_err().kind(),
        ErrorKind::Unsupported
    );
    assert!(jpeg_repack::decompress(&jpeg_repack::compress(&file), file.len()).unwrap() == file);
}

#[test]
#[ignore = "needs djpeg"]
fn libjpeg_reads_the_same_picture_from_each_file_of_the_plain_encoder() {
    let decode = |script, restart_interval, zrls| {
        let path = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("plain.jpg");
        std::fs::write(&path, plain::encode(script, restart_interval, zrls)).unwrap();
        let output = Command::new("djpeg").arg("-strict").arg(path).output().unwrap();
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        output.stdout
    };
    let picture = decode(plain::SEQUENTIAL, 0, plain::NO_ZRLS);
    for script in [plain::SEQUENTIAL, plain::PROGRESSIVE] {
        for zrls in plain::ZRL_HABITS {
            assert!(decode(script, 0, zrls) == picture && decode(script, 7, zrls) == picture);
        }
    }
}
