//! `nen compress` on JPEG files as cameras write them, and what `-v` says of those that it cannot repack.

use assert_cmd::cargo::cargo_bin_cmd;
use codec_testkit::inputs;

fn case(name: &str) -> Vec<u8> {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/../jpeg-repack/tests/cases");
    std::fs::read(format!("{folder}/{name}")).unwrap()
}

/// Output over input, and what `-v` says, once the file has come back byte for byte.
fn compress(file: &[u8], flags: &[&str]) -> (f64, String) {
    let folder = tempfile::tempdir().unwrap();
    let nen = || {
        let mut command = cargo_bin_cmd!("nen");
        command.current_dir(&folder);
        command
    };
    std::fs::write(folder.path().join("p.jpg"), file).unwrap();
    let run = nen().args(["compress", "-v", "p.jpg"]).args(flags).assert().success();
    let restored = nen().args(["decompress", "-c", "p.jpg.nen"]).assert().success();
    assert!(restored.get_output().stdout == file);
    let packed = std::fs::metadata(folder.path().join("p.jpg.nen")).unwrap().len();
    let said = String::from_utf8_lossy(&run.get_output().stderr).into_owned();
    (packed as f64 / file.len() as f64, said)
}

#[test]
fn each_odd_file_is_as_small_as_lepton_or_cjxl_make_it() {
    for (name, most) in [
        ("truncated.jpg", 0.76),
        ("mjpeg_no_dht.jpg", 0.76),
        ("fill_before_restart.jpg", 0.76),
        ("lost_restarts.jpg", 0.76),
        ("two_pictures.mpo", 0.76),
        ("zero_run_before_eob.jpg", 0.422),
        ("long_xmp.jpg", 0.397),
    ] {
        let (ratio, said) = compress(&case(name), &[]);
        assert!(ratio <= most, "{name}: {ratio}");
        assert!(said.contains("p.jpg: algorithm jpeg\n"), "{said}");
    }
}

#[test]
fn best_repacks_a_jpeg_too() {
    let photo = case("mjpeg_no_dht.jpg");
    assert_eq!(compress(&photo, &["--best"]), compress(&photo, &[]));
}

#[test]
fn verbose_says_why_a_jpeg_takes_a_general_codec() {
    let photo = case("mjpeg_no_dht.jpg");
    let frame = photo.windows(2).position(|pair| pair == [0xff, 0xc0]).unwrap();
    let with = |offset: usize, bytes: &[u8]| {
        [&photo[..frame + offset], bytes, &photo[frame + offset + bytes.len()..]].concat()
    };
    let buried = [&photo[..300], &[0xff, 0xd9], &inputs::random(50_000, 1).repeat(2)].concat();
    for (file, flags, reason) in [
        (with(1, b"\xc9"), &[][..], "an arithmetic-coded JPEG"),
        (with(1, b"\xc9"), &["-a", "jpeg"], "an arithmetic-coded JPEG"),
        (with(1, b"\xc3"), &[], "a lossless JPEG"),
        (with(4, b"\x0c"), &[], "a JPEG of 12-bit samples"),
        (with(5, &[0xff; 4]), &[], "a JPEG too large to repack"),
        (photo[..100].to_vec(), &[], "truncated"),
        (buried, &[], "too little picture data to gain from it"),
        (photo.clone(), &["--fast"], "another algorithm was asked for"),
    ] {
        let (_, said) = compress(&file, flags);
        assert!(said.contains(&format!("; not repacked as a JPEG: {reason}")), "{said}");
    }
    assert!(!compress(&inputs::text(5000, 1), &[]).1.contains("JPEG"));
}
