use nen_image::FileFormat;

use crate::{read, refused, values, write};

#[test]
fn a_file_comes_back_byte_for_byte_whatever_its_maximum() {
    for file in [
        &b"P5\n3 1\n1023\n\0\0\0\x01\x03\xff"[..],
        b"P5\n3 1\n1000\n\0\0\0\x01\x03\xe8",
        b"P5\n3 1\n100\n\0\x01\x64",
        b"P5\n3 1\n15\n\0\x01\x0f",
        b"P5\n3 1\n1\n\0\x01\0",
        b"P6\n1 1\n31\n\0\x01\x1f",
        b"P6\n1 1\n256\n\0\0\0\x01\x01\0",
        b"P4\n9 1\n\xa5\x80",
        b"P7\nWIDTH 1\nHEIGHT 1\nDEPTH 2\nMAXVAL 7\nTUPLTYPE GRAYSCALE_ALPHA\nENDHDR\n\x01\x07",
    ] {
        assert_eq!(write(FileFormat::Pnm, &read(file)), file);
    }
}

#[test]
fn samples_are_not_stretched_but_for_1_2_and_4_bits() {
    let source = read(b"P2 # a comment\n3 1\n1000\n0 1\n1000\n");
    assert_eq!((source.0.maximum(), values(&source)), (1000, vec![0, 1, 1000]));
    assert_eq!(FileFormat::for_picture(&source.0), FileFormat::Pnm);
    for format in [FileFormat::Png, FileFormat::Tiff] {
        let message = format.check(&source.0).unwrap_err().to_string();
        assert!(message.ends_with("would lose its maximum of 1000; use .pnm"), "{message}");
    }
    assert_eq!(read(b"P2 2 1 15 1 15").1, [17, 255]);
    assert_eq!(read(b"P1 3 1 10 1").1, [0, 255, 0]);
}

#[test]
fn a_header_from_windows_does_not_shift_the_samples() {
    assert_eq!(read(b"P5\r\n2 1\r\n255\r\n\x07\x08").1, [7, 8]);
    assert_eq!(read(b"P5\r2 1\r255\r\n\x08").1, [10, 8]);
}

#[test]
fn what_would_be_lost_or_guessed_is_refused() {
    let pam = |lines: &str| {
        format!("P7\nWIDTH 1\nHEIGHT 1\nMAXVAL 255\n{lines}\nENDHDR\nabcd").into_bytes()
    };
    for (file, cause) in [
        (&b"P5 1 1 255\naP5 1 1 255\nb"[..], "several pictures"),
        (b"P2 1 1 255 7\nP2 1 1 255 8", "several pictures"),
        (b"P5 1 1 255\nabc", "2 bytes follow the samples"),
        (b"P5 2 1 255\na", "ends inside its samples"),
        (b"P5 1 1 50\na", "above the maximum of 50"),
        (b"P2 1 1 255 256", "above the maximum of 255"),
        (b"P5 1 1 0\na", "the maximum is not"),
        (b"P5 0 1 255\n", "0 by 1"),
        (b"P5 \x1b[2J 1 255\n", "'\\x1b[2J' is not a whole number"),
        (&pam("DEPTH 4\nTUPLTYPE CMYK"), "CMYK"),
        (&pam("DEPTH 5"), "5 bands"),
    ] {
        refused(file, cause);
    }
}
