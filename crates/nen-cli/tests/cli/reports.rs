//! `info`, `list` and `compare`.

use crate::Folder;

#[test]
fn info_and_list_tell_the_algorithms() {
    let folder = Folder::new();
    folder.ok("compress -a arithmetic:order=2 a.txt");
    let info = folder.ok("info a.txt.nen");
    assert!(info.text().contains("model=adaptive,order=2") && info.text().contains("50,000 bytes"));
    let list = folder.ok("list");
    for algorithm in nen::Registry::standard().algorithms() {
        assert!(list.text().lines().any(|line| line.starts_with(algorithm.name())));
    }
}

#[test]
fn compare_gives_the_size_of_the_bare_codec_in_each_form() {
    let folder = Folder::new();
    let size = nen::codec("fano").unwrap().encode_to_vec(&folder.text).unwrap().len();
    let json: serde_json::Value =
        serde_json::from_slice(&folder.ok("compare --json -a fano -a lzw a.txt").stdout).unwrap();
    assert_eq!((&json[0]["compressed_bytes"], &json[1]["codec"]), (&size.into(), &"lzw".into()));
    let csv = folder.ok("compare --csv -a fano a.txt");
    assert!(csv.text().contains(&format!("\na.txt,fano,50000,{size},")));
    let codecs = nen::Registry::standard().lineup().len();
    assert_eq!(folder.ok("compare a.txt").text().lines().count(), 2 + codecs);
}

#[test]
fn compare_takes_a_list_of_names() {
    let folder = Folder::new();
    let rows = rows(&folder, "-a huffman,lzw;rle -a lzw:bits=12,dialect=native a.txt");
    let names: Vec<_> = rows.iter().map(|row| row["codec"].as_str().unwrap()).collect();
    assert_eq!(names, ["huffman", "lzw", "rle", "lzw:bits=12,dialect=native"]);
    folder.fails("compare -a huffman,lzx a.txt", 2, "'lzx'");
}

fn rows(folder: &Folder, arguments: &str) -> Vec<serde_json::Value> {
    serde_json::from_slice(&folder.ok(&format!("compare --json {arguments}")).stdout).unwrap()
}

#[test]
fn a_jpeg_is_compared_with_its_own_file() {
    let folder = Folder::new();
    let noise = codec_testkit::inputs::random(96 * 64 * 3, 1);
    let shade = |(at, noise): (usize, &u8)| (at / 3 % 96 + at / 288) as u8 + noise % 32;
    let samples = noise.iter().enumerate().map(shade).collect();
    let photo = image::RgbImage::from_raw(96, 64, samples).unwrap();
    photo.save(folder.path("p.jpg")).unwrap();
    let file = folder.read("p.jpg");
    let repacked = nen::codec("jpeg").unwrap().encode_to_vec(&file).unwrap().len();

    let rows = rows(&folder, "--pixels p.jpg");
    let row = |codec: &str| rows.iter().find(|row| row["codec"] == codec).unwrap();
    assert_eq!(row("jpeg")["compressed_bytes"], repacked);
    assert_eq!(row("default")["file_bytes"], file.len());
    assert_eq!(row("default")["original_bytes"], 96 * 64 * 3);
    assert!(row("default")["ratio_to_file"].as_f64() < Some(1.0));

    let table = folder.ok("compare --pixels -a default -a jpeg p.jpg");
    let lines: Vec<&str> = table.text().lines().collect();
    let saving = 100.0 * (1.0 - repacked as f64 / file.len() as f64);
    assert!(lines[0].ends_with(&format!("The smallest result, jpeg, is {saving:.1}% smaller.")));
    assert!(lines[4].starts_with("default") && lines[4].contains("times as large"), "{lines:?}");
    let csv = folder.ok("compare --pixels --csv -a default p.jpg");
    assert!(csv.text().contains(",decode_mb_per_s,file_bytes,ratio_to_file,sample_entropy\n"));
}
