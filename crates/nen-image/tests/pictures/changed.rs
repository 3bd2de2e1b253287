//! A caller may change the samples between reading and writing, and a `.nen` file may say anything.

use nen::Picture;
use nen_image::FileFormat::*;

use crate::{read, tiff_file::Tiff, write};

#[test]
fn samples_that_have_left_their_depth_or_palette_are_written_whole() {
    for tiff in [Tiff::new(0, 1, 1), Tiff::new(1, 1, 4), Tiff::new(3, 1, 2)] {
        let mut changed = read(&tiff.bytes());
        changed.1[0] = 100;
        for format in [Png, Tiff, Pnm, Pam] {
            assert!(read(&write(format, &changed)).1 == changed.1, "{format:?}");
        }
        assert_eq!(read(&write(Bmp, &changed)).1[0], 100);
        assert!(Pbm.write(&changed.0, changed.1).is_err());
    }
}

#[test]
fn an_attribute_that_is_unknown_or_malformed_is_an_error() {
    for (name, value, cause) in [
        ("hologram", &[][..], "needs a newer nen"),
        ("depth", &[3], "'depth' is malformed"),
        ("palette", &[1, 0], "'palette' is malformed"),
        ("resolution", &[2; 5], "'resolution' is malformed"),
        ("tiff.318", &[5, 0], "'tiff.318' is malformed"),
    ] {
        let picture =
            Picture::new(1, 1, 3, 8).unwrap().with_attribute(name, value.to_vec()).unwrap();
        assert!(
            Tiff.write(&picture, vec![0; 3]).unwrap_err().to_string().contains(cause),
            "{name}"
        );
    }
    let picture = Picture::new(1, 1, 1, 8).unwrap().with_maximum(7).unwrap();
    assert!(Png.write(&picture, vec![8]).unwrap_err().to_string().contains("above the maximum"));
}
