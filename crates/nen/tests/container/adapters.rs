//! The calls that flate2's users expect of the writer and the reader.

use std::io::{self, BufReader, Read, Write};

use codec_testkit::{Awkward, inputs, unblocked};
use nen::{Picture, Reader, Writer};

use crate::pack;

#[test]
fn a_call_that_would_block_can_be_repeated() {
    let input = [inputs::text(2000, 1), inputs::random(2000, 2), inputs::text(500, 3)].concat();
    let expected = pack("lzw", &Vec::from_iter(input.chunks(1000)), 1);
    for threads in [1, 2] {
        let mut writer = Writer::new(Awkward::blocking(Vec::new()), &"lzw".parse().unwrap())
            .with_threads(threads)
            .with_block_size(1000);
        let mut rest = &input[..];
        while !rest.is_empty() {
            rest = &rest[unblocked(|| writer.write(rest)).unwrap()..];
        }
        unblocked(|| writer.try_finish()).unwrap();
        writer.try_finish().unwrap();
        assert!(writer.write(b"late").is_err());
        assert!(writer.get_ref().inner == expected);
        assert!(writer.into_inner().inner == expected);
    }
}

#[test]
fn any_other_failure_lasts() {
    let mut room = [0; 20];
    let mut spare = [0; 2000];
    let mut writer = Writer::new(&mut room[..], &"lzw".parse().unwrap());
    writer.write_all(&inputs::text(1000, 4)).unwrap();
    assert_eq!(writer.try_finish().unwrap_err().kind(), io::ErrorKind::WriteZero);
    *writer.get_mut() = &mut spare;
    assert!(writer.try_finish().is_err() && writer.write(b"more").is_err());
}

#[test]
fn a_reset_writer_makes_the_file_of_a_new_one() {
    let picture = Picture::new(30, 20, 1, 8).unwrap();
    let spec = "huffman".parse().unwrap();
    let new = || Writer::for_picture(Vec::new(), &spec, picture.clone());
    let mut reused = new();
    for samples in [inputs::text(600, 5), inputs::random(600, 6)] {
        let mut writer = new();
        writer.write_all(&samples).unwrap();
        reused.write_all(&samples).unwrap();
        assert_eq!(reused.reset(Vec::new()).unwrap(), writer.finish().unwrap());
    }
}

#[test]
fn a_reader_of_a_single_file_takes_nothing_after_it() {
    let texts = [inputs::text(3000, 7), Vec::new(), inputs::random(100, 8)];
    let files = texts.each_ref().map(|text| pack("lzw", &Vec::from_iter(text.chunks(500)), 1));
    let all = [&files.concat()[..], b"next"].concat();
    for threads in [1, 3] {
        // It is first left with blocks in hand, and then with an error.
        let reader = Reader::new(BufReader::new(&all[..])).with_single_file();
        let mut reader = reader.with_threads(threads).with_max_output(3000);
        reader.read_exact(&mut [0; 5]).unwrap();
        reader.reset(BufReader::new(b"no file"));
        assert!(reader.read(&mut [0]).is_err());

        let mut buffered = BufReader::new(&all[..]);
        for text in &texts {
            reader.reset(buffered);
            let mut out = Vec::new();
            reader.read_to_end(&mut out).unwrap();
            assert!(out == *text);
            buffered = reader.reset(BufReader::new(&[]));
        }
        assert_eq!(io::read_to_string(buffered).unwrap(), "next");
    }
}
