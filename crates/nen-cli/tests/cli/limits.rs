//! Files that ask for too much.

use codec_testkit::inputs;

use crate::Folder;

#[test]
fn max_output_holds_for_each_format() {
    let folder = Folder::new();
    folder.ok("compress a.txt");
    folder.ok("compress --format z a.txt");
    folder.ok("compress --format gz a.txt");
    for file in ["a.txt.nen", "a.txt.Z", "a.txt.gz"] {
        folder.ok(&format!("test --max-output 50000 {file}"));
        let line = format!("decompress --max-output 48K -o out {file}");
        folder.fails(&line, 1, &format!("{file}: the output exceeds the limit of 49152 bytes"));
    }
    assert_eq!(folder.pipe("test --max-output lots a.txt.nen", b"").code, Some(2));
}

#[test]
fn max_memory_refuses_a_large_model_and_says_how_to_allow_it() {
    let folder = Folder::new();
    folder.write("b", &inputs::text(9000, 1));
    folder.ok("compress --best --rm b");
    let message = "needs 5 MiB of memory, and the limit leaves 3; --max-memory changes that";
    folder.fails("decompress --max-memory 4M b.nen", 1, message);
    folder.ok("decompress --max-memory 5MiB b.nen");
}

#[test]
#[cfg(target_os = "linux")]
fn threads_are_cut_to_what_the_system_gives() {
    let folder = Folder::new();
    folder.write("b", &folder.text.repeat(700));
    for format in ["nen", "gz"] {
        let compress = format!("nen compress -q --format {format} --fast -T32 b");
        let script = format!("ulimit -v 250000; ({compress}) && nen test -T32 b.{format}");
        let outcome = crate::Outcome::of(folder.shell(&script), b"");
        let report = format!("b.{format}: OK, 35,000,000 bytes\n");
        assert_eq!((outcome.text(), &*outcome.stderr), (&*report, ""));
    }
}

/// Well-sealed files that claim much, under a limit of 1 GB of memory and a second of the processor.
#[test]
#[cfg(target_os = "linux")]
fn huge_claims_are_refused_at_once() {
    fn fields(numbers: &[u64]) -> Vec<u8> {
        let mut bytes = Vec::new();
        numbers.iter().for_each(|&number| codec_core::varint::write(number, &mut bytes));
        bytes
    }
    let sealed = |parts: &[&[u8]]| {
        let header = parts.concat();
        [&header[..], &twox_hash::XxHash3_64::oneshot(&header).to_le_bytes()[..2]].concat()
    };
    let start =
        |spec: &str| sealed(&[b"\x8eNEN\x01", &fields(&[spec.len() as u64]), spec.as_bytes()]);
    let block = |spec: &str, len: u64, payload: &[u8]| {
        let header = sealed(&[b"C", &fields(&[0, len, payload.len() as u64]), &[0; 8]]);
        [&start(spec), &header, payload, &sealed(&[b"E", &fields(&[len])])].concat()
    };
    let segment = |mode: u8, len: u64, payload: &[u8]| {
        [&[mode][..], &fields(&[2 * len + 1, payload.len() as u64]), payload].concat()
    };
    let picture = |sides: [u64; 2]| {
        let body = [&[4, 16, 1][..], &fields(&sides)].concat();
        let sum = twox_hash::XxHash3_64::oneshot(&body).to_le_bytes();
        let first = [
            &sealed(&[b"S\x00\x01", &twox_hash::XxHash3_64::oneshot(b"x").to_le_bytes()])[..],
            b"x",
        ];
        [start(""), sealed(&[b"P", &fields(&[body.len() as u64]), &sum]), body, first.concat()]
            .concat()
    };
    let most = 64 << 20;
    let huge = 1 << 60;
    let mebibyte = 1 << 20;
    let runs = [&[0][..], &[&fields(&[2 * mebibyte, 1])[..], b"x"].concat().repeat(2000)].concat();
    // 20,000 pixels square, a table of one codeword each for DC and AC, and a scan.
    let table = |class: u8| [&[0xff, 0xc4, 0, 20, class, 1][..], &[0; 16]].concat();
    let frame = &[
        &b"\xff\xd8\xff\xc0\x00\x0b\x08\x4e\x20\x4e\x20\x01\x01\x11\x00"[..],
        &table(0),
        &table(16),
        b"\xff\xda\x00\x08\x01\x01\x00\x00\x3f\x00",
    ]
    .concat();
    let skeleton = segment(0, frame.len() as u64, frame);
    let jpeg =
        [&fields(&[1, most, skeleton.len() as u64])[..], &skeleton, &[2, 0, 1, 2, 0, 1]].concat();
    // It claims 768 MiB, which fit beside one thread. Beside several, that depends on how many of
    // them have taken their address space by then.
    let largest_ppm = segment(16, mebibyte, &fields(&[1024]));

    let folder = Folder::new();
    for (file, flags, cause) in [
        (sealed(&[b"\x8eNEN\x01", &fields(&[huge])]), "", "a damaged header"),
        (start(&["rle"; 250].join("+")), "", "at most 8 stages"),
        (start("lzw:bits=40"), "", "bits must be from 9 to 16"),
        (start("cm:memory=999999"), "", "memory must be from 1 to 1024"),
        (block("rle", huge, b"x"), "", "a damaged header"),
        ([start(""), sealed(&[b"S", &fields(&[0, most]), &[0; 8]])].concat(), "", "truncated"),
        ([start(""), sealed(&[b"E", &fields(&[huge])])].concat(), "", "a block is missing"),
        ([start(""), sealed(&[b"P", &fields(&[huge]), &[0; 8]])].concat(), "", "a damaged header"),
        (block("huffman", most, &segment(0, huge, b"x")), "", "an impossible segment length"),
        (block("lzw", most, &segment(31, mebibyte, b"x")), "", "unknown mode 31"),
        (block("lz78", most, &segment(31, mebibyte, b"x")), "", "unknown mode 31"),
        (block("cm:memory=1", most, &segment(10, mebibyte, b"x")), "", "than the system gives"),
        (block("cm:memory=1", most, &segment(40, mebibyte, b"x")), "", "unknown mode 40"),
        (block("ppm", most, &segment(16, mebibyte, &fields(&[1 << 30]))), "", "a cap outside"),
        (block("ppm", most, &largest_ppm), "-T1", "corrupt data"),
        (block("ppm", most, &largest_ppm), "", "block 1"),
        (block("ppm", most, &largest_ppm), "--max-memory 500M", "needs 768 MiB"),
        (block("bwt", most, &segment(0, most, b"x")), "", "an impossible segment length"),
        (
            block("pixels", most, &segment(0, 16 * mebibyte, &fields(&[5 << 3, huge]))),
            "",
            "corrupt data",
        ),
        (block("jpeg", most, &jpeg), "--max-memory 500M", "needs 763 MiB"),
        (block("jpeg", most, &jpeg), "", "block 1"),
        (block("rle+rle", most, &runs), "--max-memory 100M", "than the limit leaves"),
        (picture([1 << 20, 1 << 20]), "", "over the limit of 256000000 pixels"),
        (picture([10_000, 10_000]), "", "than the system gives"),
    ] {
        folder.write("huge.nen", &file);
        let script = format!("ulimit -v 1000000; ulimit -t 1; nen decompress {flags} huge.nen");
        folder.command_fails(folder.shell(&script), 1, cause);
    }
}
