//! What stays refused is refused in the user's words.

use crate::{refused, tiff_file::Tiff};

#[test]
fn samples_that_a_picture_cannot_hold() {
    let grey = || Tiff::new(1, 1, 16);
    for (tiff, cause) in [
        (grey().with(339, 3, &[3]), "floating-point samples cannot be kept"),
        (grey().with(339, 3, &[2]), "signed samples"),
        (grey().with(339, 3, &[5]), "complex samples"),
        (grey().with(258, 3, &[32]), "samples of 32 bits"),
        (Tiff::new(2, 3, 8).with(258, 3, &[5, 6, 5]), "unequal depth"),
        (Tiff::new(2, 5, 8), "5 bands"),
        (Tiff::new(5, 4, 8), "CMYK"),
        (Tiff::new(8, 3, 8), "Lab"),
        (Tiff::new(6, 3, 8), "YCbCr"),
        (grey().with(262, 3, &[32803]), "raw samples"),
        (grey().with(259, 3, &[34712]), "compressed with JPEG 2000"),
        (grey().with(259, 3, &[6]), "old-style JPEG"),
        (grey().with(330, 4, &[8]), "further pictures"),
        (grey().with(32997, 4, &[5]), "a TIFF stack"),
        (grey().with(270, 2, &b"ImageJ=1.5\nimages=9\n".map(u64::from)), "a TIFF stack"),
        (grey().with(273, 4, &[8, 0, 8]), "a sparse TIFF"),
    ] {
        refused(&tiff.bytes(), cause);
    }
}

#[test]
fn a_second_directory_is_named_for_what_it_is() {
    for (kind, cause) in [(0, "a multi-page TIFF"), (1, "overviews"), (4, "transparency mask")] {
        let mut file = Tiff::new(1, 1, 8).bytes();
        let end = file.len();
        file[end - 4..].copy_from_slice(&(end as u32).to_le_bytes());
        file.extend([1, 0, 254, 0, 4, 0, 1, 0, 0, 0, kind, 0, 0, 0, 0, 0, 0, 0]);
        refused(&file, cause);
        refused(&file[..end], "the file ends inside a further page");
    }
}

#[test]
fn damage_is_never_painted_over() {
    let grey = || Tiff::new(1, 1, 8);
    refused(&grey().with(273, 4, &[8, 304]).bytes(), "lists 2 of its 3 strips");
    refused(&grey().with(273, 4, &[8, 304, 90_000]).bytes(), "ends inside strip 3 of 3");
    refused(&grey().with(279, 4, &[296, 100, 185]).bytes(), "strip 2 of 3: corrupt data");
    refused(&grey().with(322, 4, &[1 << 20]).with(323, 4, &[1 << 20]).bytes(), "tiles of");
    refused(&Tiff::new(3, 1, 4).with(320, 3, &[0; 24]).bytes(), "its 16 colours");
    for compression in [5, 8, 32773] {
        refused(&Tiff { compression, ..grey() }.with(279, 4, &[9, 9, 9]).bytes(), "strip 1 of 3");
    }
    // Samples that were never coded as a fax.
    for compression in [2, 3, 4] {
        refused(&Tiff { compression, ..Tiff::new(0, 1, 1) }.bytes(), "of the fax data is damaged");
    }
    let mut deflated = Tiff { compression: 8, ..grey() }.bytes();
    deflated[40] ^= 1;
    refused(&deflated, "strip 1 of 3");
}
