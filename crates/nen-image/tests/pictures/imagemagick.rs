//! ImageMagick writes each format at each depth. It must see the same picture in every file that comes
//! back, and `pngcheck` and `tiffinfo` must find no fault.

use nen_image::FileFormat::{self, *};

use crate::{read, run, write};

/// RGBA of 8 bits, with nothing under clear pixels.
fn look(file: &[u8]) -> Vec<u8> {
    let mut samples = run("convert -quiet in -depth 8 rgba:-", file);
    samples.chunks_mut(4).filter(|it| it[3] == 0).for_each(|it| it.fill(0));
    samples
}

fn facts(file: &[u8]) -> String {
    // ImageMagick takes a BMP's gamma from fields that do not count under sRGB.
    let gamma = if file.starts_with(b"BM") { "" } else { "%[gamma]" };
    let format = format!("%z bits, %r, %x by %y, {gamma}");
    let line = format!("identify -quiet -units PixelsPerInch -format '{format}' in");
    String::from_utf8(run(&line, file)).unwrap()
}

fn sources() -> Vec<(String, Option<FileFormat>)> {
    let mut sources = Vec::new();
    let alpha = "-alpha set -channel A -fx i/w +channel";
    let keyed = "-fill black -draw 'rectangle 0,0 9,9' -transparent black";
    for interlace in ["none", "PNG"] {
        let mut png = |options: &str, kind: u8, depth: u8| {
            let defines = format!("-define png:color-type={kind} -define png:bit-depth={depth}");
            sources.push((format!("{options} -interlace {interlace} {defines} png"), Some(Png)));
        };
        for depth in [1, 2, 4, 8, 16] {
            png(&format!("-colorspace gray -depth {depth}"), 0, depth);
        }
        for depth in [1, 2, 4, 8] {
            png(&format!("-colors {}", (1 << depth) - u32::from(depth > 1)), 3, depth);
        }
        for depth in [8, 16] {
            png("-set gamma 0.7", 2, depth);
            png(keyed, 2, depth);
            png(&format!("-colorspace gray {keyed}"), 0, depth);
            png(&format!("-colorspace gray {alpha}"), 4, depth);
            png(alpha, 6, depth);
        }
    }
    let mut add =
        |format, lines: &[&str]| sources.extend(lines.iter().map(|&it| (it.to_owned(), format)));
    add(Some(Png), &[&format!("{keyed} png8")]);
    add(
        Some(Bmp),
        &["bmp", "bmp3", "-monochrome bmp3", "-colors 13 bmp", "-colors 99 -compress RLE bmp3"],
    );
    add(Some(Bmp), &[&format!("{alpha} bmp"), "-colors 99 -compress none bmp"]);
    add(
        Some(Pnm),
        &["-depth 8 ppm", "-depth 16 ppm", "-depth 4 pgm", "-depth 10 pgm", "-monochrome pbm"],
    );
    add(Some(Pnm), &["-depth 8 -compress none ppm", "-monochrome -compress none pbm"]);
    add(
        Some(Pam),
        &[&format!("{alpha} -depth 16 pam"), &format!("-colorspace gray {alpha} -depth 8 pam")],
    );
    add(
        Some(Tiff),
        &["-colors 9 tiff", "-depth 12 tiff", "-depth 16 -compress lzw -interlace plane tiff"],
    );
    add(
        Some(Tiff),
        &[&format!("{alpha} -define tiff:alpha=associated -depth 8 tiff"), "-compress fax tiff"],
    );
    add(
        None,
        &["gif", "-colors 4 -interlace GIF gif", &format!("{keyed} gif"), "-monochrome bmp2"],
    );
    add(
        None,
        &[
            &format!("{alpha} -define webp:lossless=true webp"),
            &format!("-colors 9 {alpha} -type PaletteAlpha tiff"),
        ],
    );
    sources
}

#[test]
#[ignore = "needs ImageMagick, pngcheck and libtiff's tools"]
fn every_format_at_every_depth_comes_back_as_it_was() {
    for (options, own) in sources() {
        let start = "convert -quiet rose: -resize '37x21!' -density 254x127 -units PixelsPerInch";
        let file = run(&format!("{start} {options}:-"), b"");
        let expected = look(&file);
        let source = read(&file);
        let formats = [Png, Bmp, Tiff, Pnm, Pam, Pbm].into_iter();
        let holding: Vec<_> = formats.filter(|it| it.check(&source.0).is_ok()).collect();
        assert!(holding.contains(&own.unwrap_or(Png)), "{options}");
        for format in holding {
            let back = write(format, &source);
            // Between formats, ImageMagick rounds a deeper sample to 8 bits in more than one way.
            let slack = u8::from(source.0.bits() == 16 && Some(format) != own);
            let seen = look(&back);
            let is_same = seen.iter().zip(&expected).all(|(a, b)| a.abs_diff(*b) <= slack);
            assert!(is_same && seen.len() == expected.len(), "{options} as {format:?}");
            match format {
                Png => drop(run("pngcheck -q in", &back)),
                Tiff => drop(run("tiffinfo -D in", &back)),
                _ => {}
            }
            if Some(format) == own {
                assert_eq!(facts(&back), facts(&file), "{options}");
                assert!(read(&back) == source, "{options}");
            }
        }
    }
}
