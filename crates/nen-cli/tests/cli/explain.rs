//! `nen explain`. The snapshots are the worked examples; `INSTA_UPDATE=always` rewrites them.

use crate::Folder;

fn json(folder: &Folder, arguments: &str) -> serde_json::Value {
    serde_json::from_slice(&folder.ok(&format!("explain --json {arguments}")).stdout).unwrap()
}

#[test]
fn the_worked_examples() {
    let folder = Folder::new();
    let five = "--weights A=15,B=7,C=6,D=6,E=5";
    let six = "--weights A=.30,B=.25,C=.20,D=.12,E=.08,F=.05";
    let runs = "--text AAAABBBAABBBBBCCCCCCCCDABCBAAABBBBCCCD";
    for (name, arguments) in [
        ("huffman-five", format!("-a huffman {five}")),
        ("fano-five", format!("-a fano {five}")),
        ("shannon-five", format!("-a shannon {five}")),
        ("huffman-six", format!("-a huffman {six} --steps 1")),
        ("fano-six", format!("-a fano {six} --steps 1")),
        ("shannon-six", format!("-a shannon {six}")),
        ("huffman-hello", "-a huffman --text Hellooo! --steps 1".into()),
        (
            "huffman-long",
            "-a huffman --text ABABBCBBDEEEABABBAEEDDCCABBBCDEEDCBCCCCDBBBCAAA --steps 1".into(),
        ),
        ("array", "--code A=0,R=10,Y=11 --text ARRAY --decode".into()),
        ("fgk-abbccd", "-a fgk --text abbccd".into()),
        ("fgk-aardvark", "-a fgk --text aardvark".into()),
        ("vitter", "-a vitter --text abb --decode".into()),
        ("arithmetic-abca", "-a arithmetic --text abca --decode".into()),
        ("arithmetic-baca", "-a arithmetic --weights A=1/2,B=1/4,C=1/4 --text BACA".into()),
        (
            "arithmetic-caee",
            "-a arithmetic --weights A=0.2,B=0.1,C=0.2,D=0.05,E=0.3,F=0.05,$=0.1 --text CAEE$"
                .into(),
        ),
        ("coin", "-a huffman --weights 0=0.1,1=0.9".into()),
        ("lzw-256", "-a lzw --text BABAABAAA --decode".into()),
        ("lzw-258", "-a lzw:first-free=258 --text ABCBCABCABCD".into()),
        ("lz78", "-a lz78 --text aaabbabaabaaabab --decode".into()),
        ("lz77", "-a lz77 --text abracadabra!abracadabra --decode".into()),
        ("rle-counts", format!("-a rle {runs}")),
        ("rle-escape", format!("-a rle:form=escape {runs}")),
        ("rle-long", format!("-a rle:form=escape --text {} --decode", "A".repeat(51))),
        ("bwt", "-a bwt --text banana --decode".into()),
        ("mtf", "-a mtf --text annbaa --decode".into()),
        ("wide-characters", "-a shannon --text 漢ế\te\u{301}\n漢\x1b".into()),
        ("bytes-of-characters", "-a lzw --text ếế".into()),
    ] {
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false, description => arguments.escape_debug().to_string() }, {
            insta::assert_snapshot!(name, folder.ok(&format!("explain {arguments}")).text());
        });
    }
}

#[test]
fn the_bits_that_are_shown_are_those_of_the_codecs() {
    let folder = Folder::new();
    let text = &folder.text[..9000];
    folder.write("t", text);
    // What a stream has beside its payload: framing, an end code, lengths or a table.
    for (spec, most_extra) in [
        ("fgk", 7),
        ("vitter", 7),
        ("lzw:dialect=native", 9),
        ("lz78", 7),
        ("lz77", 13),
        ("deflate", 1),
        ("deflate:level=1,wrapper=gzip", 19),
        ("mtf", 6),
        ("bwt", 7),
        ("huffman", 100),
        ("fano", 100),
        ("shannon", 100),
        ("arithmetic", 110),
    ] {
        let explained = json(&folder, &format!("-a {spec} --decode --steps 3 t"));
        let coded = nen::codec(spec).unwrap().encode_to_vec(text).unwrap();
        let extra = coded.len() - explained["payload_bits"].as_u64().unwrap() as usize / 8;
        assert!(extra <= most_extra, "{spec}: {extra}");
        let steps = explained["steps"].as_array().unwrap();
        assert!(
            steps
                .iter()
                .any(|step| step["is_decoding"] == true && step["left_out"].as_u64() > Some(100)),
            "{spec}"
        );
        if ["fgk", "vitter", "lz77", "mtf"].contains(&spec) {
            let bits: String = coded.iter().map(|byte| format!("{byte:08b}")).collect();
            assert!(bits.contains(explained["bits"].as_str().unwrap()), "{spec}");
        }
    }
}

#[test]
fn every_explainer_takes_odd_input_and_keeps_it_as_text() {
    let folder = Folder::new();
    for algorithm in nen::Registry::standard().algorithms().iter().filter(|it| it.has_explainer()) {
        for input in [
            &b"a"[..],
            b"aaaaaaaaa",
            b"<script>&\"\x1b[2J</script><script>",
            "\u{202e}\u{ffff}😀😀".as_bytes(),
        ] {
            for form in ["", " --html -", " --svg -"] {
                let shown = folder
                    .pipe(&format!("explain -a {} --decode{form} -", algorithm.name()), input);
                assert_eq!(shown.code, Some(0), "{}: {}", algorithm.name(), shown.stderr);
                assert!(!shown.text().contains(['\x1b', '\u{202e}', '\u{ffff}']));
                assert!(
                    form.is_empty() || !shown.text().contains("<script>"),
                    "{}",
                    algorithm.name()
                );
            }
        }
    }
}

#[test]
fn mistakes_are_named() {
    for list in ["A=1 B=3", "A=1 B=3 C=4", "1 3 4"] {
        let line = format!("explain -a huffman --weights {list}");
        Folder::new().fails(&line, 2, "put the list after --weights in quotes");
    }
    let folder = Folder::new();
    for (arguments, cause) in [
        ("-a huffman --weights 0,3,0,7", "decimal comma"),
        ("-a huffman --weights A=1,250;B=300", "write 1250 or 1.250"),
        ("-a huffman --weights A=1,B=-2", "the weight of B must be a positive number"),
        ("-a huffman --weights A=1,A=2", "a second time"),
        ("-a huffman --weights A=1 --text AB", "'B' is in the text, and has no weight"),
        ("--code A=0,R=01,Y=11 --text ARRAY", "not a prefix code: 01 begins with 0"),
        ("-a lzw --weights A=1", "needs a text"),
        ("-a ppm --text A", "these can: huffman"),
    ] {
        folder.fails(&format!("explain {arguments}"), 2, cause);
    }
    folder.fails("explain -a huffman --text A --svg a.txt", 1, "already exists");
}

#[test]
fn weights_and_texts_are_read_as_they_were_saved() {
    let folder = Folder::new();
    let clean = json(&folder, "-a fano --weights A=0.125,B=0.375,C=0.5");
    for list in ["12,5%;37,5%;50%", "Symbol\tp\r\nA\t0,125\r\nB\t0,375\r\nC\t0,5\r\n"] {
        assert_eq!(json(&folder, &format!("-a fano --weights {list}")), clean);
    }
    assert_eq!(json(&folder, "-a fano --weights -=1,+=3")["payload_bits"], 4);

    let units = "\u{feff}Hellooo!".encode_utf16();
    folder.write("notepad.txt", &units.flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    let plain = json(&folder, "-a huffman --text Hellooo!");
    assert_eq!(json(&folder, "-a huffman notepad.txt"), plain);
}

#[test]
fn a_notice_goes_to_standard_error_and_into_each_file() {
    let folder = Folder::new();
    let notice = "The probabilities sum to 0.9, not 1";
    for form in ["", " --json", " --html -", " --svg -"] {
        let outcome = folder.ok(&format!("explain -a huffman --weights A=0.5,B=0.4{form}"));
        assert!(outcome.stderr.starts_with(&format!("nen: notice: {notice}")));
        assert_eq!(outcome.text().contains(notice), !form.is_empty());
    }
    assert_eq!(folder.ok("explain -a huffman --weights A=0.1,B=0.2,C=0.7").stderr, "");
}

#[test]
fn no_format_is_written_under_the_name_of_another() {
    let folder = Folder::new();
    let line = |output: &str| format!("explain -a huffman --text AB {output}");
    for (output, cause) in [
        ("--svg x.png", "x.png: --svg writes SVG, not PNG; name it x.svg"),
        ("--svg X.JPG -f", "not JPG"),
        ("--svg x.svgz", "not SVGZ"),
        ("--svg x.html", "or use --html"),
        ("--html x.svg", "or use --svg"),
        ("--html x.pdf", "--html writes HTML, not PDF"),
    ] {
        folder.fails(&line(output), 2, cause);
    }
    for (flag, name, start) in [
        ("--svg", "x.SVG", "<svg"),
        ("--svg", "figure-3.1", "<svg"),
        ("--html", "x.htm", "<!doctype html>"),
        ("--html", "steps", "<!doctype html>"),
    ] {
        folder.ok(&line(&format!("{flag} {name}")));
        assert!(folder.read(name).starts_with(start.as_bytes()));
    }
}

/// `nen explain -a deflate`, on files whose bytes do not come from our encoder.
mod gzip {
    use std::io::Write;

    use codec_testkit::inputs;
    use flate2::{Compression, Crc, GzBuilder};
    use serde_json::Value;

    use super::{Folder, json};

    /// A member around a raw stream.
    fn member(stream: &[u8], original: &[u8]) -> Vec<u8> {
        let mut crc = Crc::new();
        crc.update(original);
        let trailer = [crc.sum(), crc.amount()].map(u32::to_le_bytes);
        [b"\x1f\x8b\x08\0\0\0\0\0\0\x03", stream, trailer.as_flattened()].concat()
    }

    /// With a sync flush after each piece but the last.
    fn of_flate2(name: &str, level: u32, pieces: &[&[u8]]) -> Vec<u8> {
        let mut encoder =
            GzBuilder::new().filename(name).write(Vec::new(), Compression::new(level));
        for (index, piece) in pieces.iter().enumerate() {
            if index > 0 {
                encoder.flush().unwrap();
            }
            encoder.write_all(piece).unwrap();
        }
        encoder.finish().unwrap()
    }

    /// The rows of every table that has this heading.
    fn rows<'a>(explained: &'a Value, heading: &str) -> Vec<Vec<&'a str>> {
        let list = |value: &'a Value| value.as_array().into_iter().flatten();
        let figures = list(&explained["steps"]).flat_map(|step| list(&step["figures"]));
        let tables = figures.filter(|figure| list(&figure["heading"]).any(|name| name == heading));
        let rows = tables.flat_map(|table| list(&table["rows"]).chain(table.get("cells")));
        rows.map(|row| list(row).map(|cell| cell.as_str().unwrap()).collect()).collect()
    }

    /// The header, literals, lengths, distances, all, if stored and if fixed.
    fn account(explained: &Value) -> Vec<u64> {
        rows(explained, "part").iter().map(|row| row[1].parse().unwrap()).collect()
    }

    fn last_caption(explained: &Value) -> &str {
        explained["steps"].as_array().unwrap().last().unwrap()["caption"].as_str().unwrap()
    }

    #[test]
    fn the_textbooks_example_is_explained_as_it_is_printed() {
        let page = include_str!("../../../deflate/TEXTBOOK.md");
        let table = page.lines().skip_while(|line| !line.starts_with("| BFINAL"));
        let printed: Vec<Vec<&str>> = table
            .take_while(|line| line.starts_with('|'))
            .map(|line| line.split('|').map(|cell| cell.trim_matches([' ', '`'])).collect())
            .collect();
        let bits = printed.iter().map(|row| row[3].replace(' ', "")).collect::<String>();
        let byte = |bits: &[u8]| bits.iter().rev().fold(0, |byte, bit| byte << 1 | bit & 1);
        let stream: Vec<u8> = bits.as_bytes().chunks(8).map(byte).collect();
        let hex: Vec<String> = stream.iter().map(|byte| format!("{byte:02x}")).collect();
        assert!(page.contains(&format!("{} bits are `{}`", bits.len(), hex.join(" "))));

        let folder = Folder::new();
        folder.write("t", &member(&stream, b"abracadabra"));
        let explained = json(&folder, "-a deflate t");
        let shown = Vec::from_iter(rows(&explained, "token").iter().map(|row| [row[3], row[4]]));
        assert_eq!(shown, Vec::from_iter(printed[1..].iter().map(|row| [row[2], row[3]])));
        assert_eq!(account(&explained), [3 + 7, 7 * 8, 7, 5 + 1, 79, 8 + 32 + 88, 79]);
        assert_eq!(explained["bits"], bits);
        assert_eq!(explained["input"], "abracadabra");
        assert_eq!(explained["original_bits"], 88);
    }

    #[test]
    fn a_dynamic_block_of_zlib() {
        let stream = b"\x1d\xc6\x49\x01\x00\x00\x10\x40\xc0\xac\xa3\x7f\x88\x3d\x3c\x20\x2a\x97\x9d\x37\x5e\x1d\x0c";
        let folder = Folder::new();
        folder.write("t", &member(stream, b"abaabbbabaababbaababaaaabaaabbbbbaa"));
        insta::with_settings!({ omit_expression => true, prepend_module_to_snapshot => false }, {
            insta::assert_snapshot!("deflate-dynamic", folder.ok("explain -a deflate --decode t").text());
        });
    }

    #[test]
    fn every_block_of_every_member_is_accounted_for() {
        let folder = Folder::new();
        let pieces: Vec<&[u8]> = folder.text.chunks(9000).collect();
        let noise = inputs::random(70_000, 1);
        let members = [of_flate2("<b>\x1b", 6, &pieces), of_flate2("noise", 0, &[&noise])];
        folder.write("t", &[&members.concat()[..], &[0; 9]].concat());
        let explained = json(&folder, "-a deflate t");
        assert!(explained["notices"] == Value::Array(Vec::new()));
        assert!(last_caption(&explained).contains("2 members"));
        assert_eq!(rows(&explained, "value")[0], ["name", "<b>␛"]);
        assert_eq!(rows(&explained, "token").len(), 2 * 25, "every other block is a flush");

        let blocks = rows(&explained, "if fixed");
        let [blocks @ .., all] = &blocks[..] else { panic!() };
        assert_eq!(all[2], (folder.text.len() + noise.len()).to_string());
        // Beside the blocks, the members have 18 bytes, their names, and under a byte of padding.
        let bits = explained["payload_bits"].as_u64().unwrap();
        assert_eq!(bits.div_ceil(8) as usize, members.concat().len() - 2 * 18 - 5 - 6);
        assert_eq!(all[7], bits.to_string());
        for block in blocks.iter().filter(|block| block[1] == "stored") {
            assert_eq!(block[7], block[8], "a stored block costs what one would");
        }

        let seventh = json(&folder, "-a deflate:block=7 --steps 60 t");
        assert_eq!(rows(&seventh, "token").len(), 60);
        assert_eq!(rows(&seventh, "token")[0][0], "27000");
        assert_eq!(Vec::from_iter(account(&seventh).iter().map(u64::to_string)), blocks[6][3..]);
        for form in ["--svg", "--html"] {
            let drawn = folder.ok(&format!("explain -a deflate {form} - t"));
            assert!(drawn.text().contains("&lt;b&gt;␛"), "{form}");
        }
        folder.fails("explain -a deflate:block=999 t", 2, "there is no block 999");
        folder.fails("explain -a deflate:level=9 t", 2, "shown as it is");
        folder.fails("explain -a deflate --weights a=1 t", 2, "takes no weights");
    }

    #[test]
    fn a_damaged_file_is_shown_as_far_as_it_goes_with_the_decoders_cause() {
        let text = inputs::text(300, 1);
        let sound = of_flate2("t", 6, &[&text[..250], &text[250..]]);
        let cuts = (2..sound.len()).map(|len| sound[..len].to_vec());
        let flips = (2..sound.len()).map(|at| {
            let mut file = sound.clone();
            file[at] ^= 1 << (at % 8);
            file
        });
        let mut decoder = nen::codec("deflate:wrapper=gzip").unwrap();
        for file in cuts.chain(flips).chain([[&sound[..], b"more"].concat()]) {
            let request = nen_explain::Request::new("deflate").with_text(&file).with_steps(1);
            let shown = request.explain().unwrap().to_json();
            let explained: Value = serde_json::from_str(&shown).unwrap();
            let expected = match decoder.decode_to_vec(&file, 1 << 20) {
                Ok(_) => "length hold".to_owned(),
                Err(cause) => cause.to_string(),
            };
            assert!(last_caption(&explained).contains(&expected), "{expected}: {shown}");
        }

        let folder = Folder::new();
        folder.write("cut", &sound[..sound.len() - 20]);
        let outcome = folder.ok("explain -a deflate cut");
        assert!(outcome.stderr.contains("notice: The file is damaged"), "{}", outcome.stderr);
        assert!(
            outcome.text().contains("as far as it is read") && !outcome.text().contains("ratio ")
        );
    }

    #[test]
    fn of_a_large_file_the_start_is_shown() {
        let folder = Folder::new();
        let member = of_flate2("zeros", 6, &[&[0; 100_000]]);
        folder.write("t", &member.repeat(1000));
        let explained = json(&folder, "-a deflate t");
        assert!(explained["notices"][0].as_str().unwrap().contains("only its start"));
        assert!(last_caption(&explained).contains("The rest is left out"));
        assert!(explained["ratio"].is_null());
    }
}
