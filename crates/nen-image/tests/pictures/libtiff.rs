//! libtiff writes what is read here, and reads what is written.

use nen_image::FileFormat;

use crate::{
    read, run,
    tiff_file::{Tiff, kinds},
    values, write,
};

fn tiffcp(options: &str, file: &[u8]) -> Vec<u8> {
    run(&format!("tiffcp {options} in out && cat out"), file)
}

/// The fields and the decoded samples, as libtiff prints them.
fn as_libtiff_reads(file: &[u8]) -> String {
    let plain = "tiffinfo -D in >/dev/null && tiffcp -c none -L -f msb2lsb -s -r 9999 in out";
    let text = String::from_utf8(run(&format!("{plain} && tiffinfo -c -d out"), file)).unwrap();
    text.lines().filter(|line| !line.contains("at offset")).collect::<Vec<_>>().join("\n")
}

#[test]
#[ignore = "needs libtiff's tools"]
fn every_kind_under_every_compression() {
    let layouts = ["-L -f lsb2msb -r 5", "-B -f msb2lsb -t -w 16 -l 16", "-8 -B -f lsb2msb -r 99"];
    for kind in kinds().filter(|it| it.depth != 6 && (it.photometric != 3 || it.depth <= 8)) {
        let plain = kind.bytes();
        let reference = as_libtiff_reads(&plain);
        let mut methods = vec!["none", "packbits", "lzw", "zip", "zstd"];
        if kind.depth % 8 == 0 {
            methods.extend(["lzw:2", "zip:2", "zstd:2"]);
        } else if (kind.depth, kind.channels) == (1, 1) {
            methods.extend(["g3", "g3:1d:fill", "g3:2d", "g3:2d:fill", "g4"]);
        }
        for method in methods {
            let mut source = None;
            for layout in layouts {
                let decoded =
                    source.insert(read(&tiffcp(&format!("-c {method} {layout}"), &plain)));
                assert!(values(decoded) == kind.expected(), "{method} {layout} {:?}", decoded.0);
            }
            if matches!(method, "none" | "lzw" | "lzw:2" | "g4") {
                let restored = write(FileFormat::Tiff, &source.unwrap());
                assert_eq!(as_libtiff_reads(&restored), reference, "{method}");
            }
        }
    }
}

#[test]
#[ignore = "needs libtiff's tools and ImageMagick"]
fn a_fax_page_comes_back_no_larger_and_with_its_resolution() {
    // Wider than the longest make-up code, twice over, and with every length of run.
    let mut page = b"P4 6000 700\n".to_vec();
    for y in 0..700 {
        let is_black = |x: usize| if y < 350 { x / (y + 1) % 2 == 1 } else { x < (y - 350) * 18 };
        let byte =
            |at: usize| (0..8).map(|bit| u8::from(is_black(8 * at + bit)) << (7 - bit)).sum::<u8>();
        page.extend((0..750).map(byte));
    }
    let plain =
        run("convert pbm:in -density 204x98 -units PixelsPerInch -compress Group4 tiff:-", &page);
    for method in ["g3", "g3:2d:fill", "g4"] {
        let fax = tiffcp(&format!("-c {method} -r 700"), &plain);
        let source = read(&fax);
        assert!(source.1 == read(&page).1, "{method}");
        let restored = write(FileFormat::Tiff, &source);
        assert!(restored.len() <= fax.len(), "{method}: {} {}", restored.len(), fax.len());
        let fields = String::from_utf8(run("tiffinfo -D in", &restored)).unwrap();
        assert!(fields.contains("204, 98 pixels/inch") && fields.contains("Bits/Sample: 1"));
        assert!(run("convert tiff:in -strip pbm:-", &restored).ends_with(&page[12..]));
    }
}

#[test]
#[ignore = "needs libtiff's tools"]
fn group_4_is_written_bit_for_bit_as_libtiff_does() {
    let page = Tiff { width: 3000, height: 40, ..Tiff::new(0, 1, 1) };
    let (picture, mut samples) = read(&page.bytes());
    let mut rng = fastrand::Rng::with_seed(1);
    // Edges that wander, as those of letters do, and a few long runs.
    let mut edges: Vec<usize> = (0..60).map(|_| rng.usize(..3000)).collect();
    for (row, y) in samples.chunks_mut(3000).zip(0..) {
        edges.iter_mut().for_each(|edge| *edge = (*edge + rng.usize(..9)).saturating_sub(4));
        let edges = &edges[..if y % 10 == 9 { y / 10 } else { 60 }];
        for (x, sample) in row.iter_mut().enumerate() {
            *sample = 255 * (edges.iter().filter(|&&edge| edge <= x).count() % 2) as u8;
        }
    }
    let ours = write(FileFormat::Tiff, &(picture, samples));
    let strip = |file: &[u8]| {
        let text = String::from_utf8(run("tiffinfo -r -d in", file)).unwrap();
        assert!(text.contains("CCITT Group 4"));
        text.split_once("Strip 0").unwrap().1.to_owned()
    };
    assert_eq!(strip(&ours), strip(&tiffcp("-c g4 -r 40 -f msb2lsb", &ours)));
}

#[test]
#[ignore = "needs libtiff's tools and ImageMagick"]
fn jpeg_and_webp_inside_agree_with_libtiff() {
    let make =
        |kind: &str| run(&format!("convert rose: {kind} -depth 8 -compress none tiff:-"), b"");
    let rgb = make("");
    let grey = make("-colorspace gray");
    let rgba = make("-alpha set -channel A -fx i/w");
    for (plain, method) in
        [(&rgb, "jpeg"), (&rgb, "jpeg:r"), (&grey, "jpeg"), (&rgba, "jpeg:r"), (&rgb, "webp")]
    {
        for layout in ["-r 16", "-r 48 -B", "-t -w 32 -l 16", "-r 16 -p separate"] {
            if layout.contains("separate") && method != "jpeg:r" {
                continue;
            }
            let file = tiffcp(&format!("-c {method} {layout}"), plain);
            let theirs = read(&tiffcp("-c none", &file)).1;
            let ours = read(&file).1;
            let errors: Vec<usize> =
                ours.iter().zip(&theirs).map(|(a, b)| a.abs_diff(*b).into()).collect();
            // Decoders round the DCT otherwise, and differ in upsampling at the edge.
            let sum: usize = errors.iter().sum();
            assert!(ours.len() == theirs.len() && 2 * sum < ours.len(), "{method} {layout}: {sum}");
        }
    }
}
