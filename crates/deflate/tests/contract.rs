//! The suite that every codec must pass, and what the incremental coders and the adapters promise.

use std::io::{self, Read, Write};

use codec_testkit::{Awkward, inputs, unblocked};
use deflate::{
    BufReader, Codec, Decoder, Deflate, Encoder, ErrorKind, GzipHeader, Reader, Wrapper, Writer,
};

/// Each wrapper, with a greedy, a lazy and the optimal parser.
const SETTINGS: [(Wrapper, u8); 3] = [(Wrapper::Gzip, 1), (Wrapper::Raw, 6), (Wrapper::Zlib, 9)];

fn codec((wrapper, level): (Wrapper, u8)) -> Deflate {
    Deflate::new().with_wrapper(wrapper).with_level(level).unwrap()
}

#[test]
fn greedy_in_gzip() {
    codec_testkit::check(|| Box::new(codec(SETTINGS[0])));
}

#[test]
fn lazy_and_raw() {
    codec_testkit::check_up_to(70_000, || Box::new(codec(SETTINGS[1])));
}

#[test]
fn optimal_in_zlib() {
    codec_testkit::check_up_to(10_000, || Box::new(codec(SETTINGS[2])));
}

#[test]
fn a_dictionary_and_a_small_window() {
    let codec = || codec((Wrapper::Zlib, 3)).with_dictionary(&inputs::text(700, 8)).with_window(9);
    codec_testkit::check_up_to(4000, move || Box::new(codec().unwrap()));
}

#[test]
fn the_functions_are_raw_at_level_6() {
    let original = inputs::text(5000, 1);
    let stream = deflate::compress(&original);
    assert!(stream == codec((Wrapper::Raw, 6)).encode_to_vec(&original).unwrap());
    assert!(deflate::decompress(&stream, 5000).unwrap() == original);
    assert_eq!(deflate::decompress(&stream, 4999).unwrap_err().kind(), ErrorKind::LimitExceeded);
}

#[test]
fn pieces_match_whole_buffers() {
    for mut codec in SETTINGS.map(codec) {
        let mut encoder = Encoder::new(codec.clone());
        let mut decoder = Decoder::new(codec.clone());
        let lens = [3000, 0, 1, 200, 110_000, 700, 70_000, 2, 9000];
        codec_testkit::check_pieces(&mut codec, &mut encoder, &mut decoder, lens);
    }
}

#[test]
fn interrupted_calls_of_one_byte_match_whole_buffers() {
    for mut codec in SETTINGS.map(codec) {
        for original in [0, 1, 40_000].map(|len| inputs::text(len, 2)) {
            let mut writer = Writer::new(Awkward::new(Vec::new()), codec.clone());
            original.chunks(777).try_for_each(|piece| writer.write_all(piece)).unwrap();
            let stream = writer.finish().unwrap().inner;
            assert!(stream == codec.encode_to_vec(&original).unwrap());

            let mut reader = Reader::new(Awkward::new(&stream[..]), codec.clone());
            assert_eq!(reader.read(&mut []).unwrap(), 0);
            assert!(io::read_to_string(reader).unwrap().as_bytes() == original);
        }
    }
}

#[test]
fn blocked_calls_can_be_repeated_and_a_reset_starts_afresh() {
    // The first is longer than the encoder's chunk, so that a write has to wait.
    let long = [inputs::random(3000, 3).repeat(90), inputs::text(500, 4)].concat();
    let originals = [long, Vec::new(), inputs::text(500, 4)];
    for mut codec in SETTINGS.map(codec) {
        let mut writer = Writer::new(Awkward::blocking(Vec::new()), codec.clone());
        let streams = originals.each_ref().map(|original| {
            let mut rest = &original[..];
            while !rest.is_empty() {
                rest = &rest[unblocked(|| writer.write(rest)).unwrap()..];
            }
            unblocked(|| writer.try_finish()).unwrap();
            assert_eq!(writer.write(b"late").unwrap_err().kind(), io::ErrorKind::InvalidInput);
            writer.reset(Awkward::blocking(Vec::new())).unwrap().inner
        });
        let mut reader = Reader::new(Awkward::blocking(&[][..]), codec.clone());
        for (original, stream) in originals.iter().zip(&streams) {
            assert!(*stream == codec.encode_to_vec(original).unwrap());
            // The first stream is left half read.
            reader.reset(Awkward::blocking(&streams[0]));
            unblocked(|| reader.read(&mut [0; 9])).unwrap();
            reader.reset(Awkward::blocking(stream));
            let mut out = Vec::new();
            unblocked(|| reader.read_to_end(&mut out)).unwrap();
            assert!(out == *original && reader.get_ref().inner.is_empty());
        }
    }
}

#[test]
fn a_flush_that_blocks_writes_the_same_bytes_once() {
    let text = inputs::text(900, 5);
    for codec in SETTINGS.map(codec) {
        let mut plain = Writer::new(Vec::new(), codec.clone());
        let mut blocking = Writer::new(Awkward::blocking(Vec::new()), codec);
        for (message, is_full) in text.chunks(300).zip([false, true, false]) {
            plain.write_all(message).unwrap();
            if is_full { plain.full_flush() } else { plain.flush() }.unwrap();
            assert_eq!(unblocked(|| blocking.write(message)).unwrap(), message.len());
            unblocked(|| if is_full { blocking.full_flush() } else { blocking.flush() }).unwrap();
            assert_eq!(blocking.get_ref().inner, *plain.get_ref());
        }
    }
}

#[test]
fn what_is_flushed_can_be_read_with_no_further_input() {
    let text = inputs::text(900, 6);
    for codec in SETTINGS.map(codec) {
        let mut writer = Writer::new(Vec::new(), codec.clone());
        let mut reader = Reader::new(std::collections::VecDeque::new(), codec);
        for message in text.chunks(300) {
            writer.write_all(message).and_then(|()| writer.flush()).unwrap();
            reader.get_mut().extend(writer.get_mut().drain(..));
            let mut received = [0; 300];
            received.chunks_mut(7).try_for_each(|piece| reader.read_exact(piece)).unwrap();
            assert_eq!(received, message);
        }
    }
}

#[test]
fn a_full_flush_of_the_writer_lets_a_reader_start_there() {
    let text = inputs::text(900, 7);
    let mut writer = Writer::new(Vec::new(), Deflate::new());
    writer.write_all(&text).and_then(|()| writer.full_flush()).unwrap();
    let start = writer.get_ref().len();
    writer.write_all(&text).unwrap();
    assert!(deflate::decompress(&writer.finish().unwrap()[start..], 900).unwrap() == text);
}

#[test]
fn a_dropped_writer_leaves_a_cut_stream() {
    for mut codec in SETTINGS.map(codec) {
        for (len, flushes) in [(0, false), (0, true), (300, false), (300, true)] {
            let original = inputs::text(len, 8);
            let mut left = Vec::new();
            let mut writer = Writer::new(&mut left, codec.clone());
            writer.write_all(&original).unwrap();
            if flushes {
                writer.flush().unwrap();
            }
            drop(writer);
            assert_eq!(codec.decode_to_vec(&left, len).unwrap_err().kind(), ErrorKind::Truncated);
            let mut out = Vec::new();
            let error = Reader::new(&left[..], codec.clone()).read_to_end(&mut out).unwrap_err();
            assert_eq!(error.kind(), io::ErrorKind::UnexpectedEof);
            assert!(out == original || !flushes);
        }
    }
}

#[test]
fn a_full_sink_is_an_error() {
    let mut sink = [0; 50];
    let mut writer = Writer::new(&mut sink[..], Deflate::new());
    let outcome = writer.write_all(&inputs::text(900, 9)).and_then(|()| writer.try_finish());
    assert_eq!(outcome.unwrap_err().kind(), io::ErrorKind::WriteZero);
}

#[test]
fn a_buffered_reader_leaves_what_follows_the_stream() {
    let original = inputs::text(9000, 10);
    for mut codec in SETTINGS.map(codec) {
        let stream = codec.encode_to_vec(&original).unwrap();
        let file = [&stream[..], &stream, b"trailer"].concat();
        for capacity in [1, 7, 1 << 16] {
            let mut source = io::BufReader::with_capacity(capacity, &file[..]);
            for _ in 0..2 {
                let reader = BufReader::new(&mut source, codec.clone());
                assert!(io::read_to_string(reader).unwrap().as_bytes() == original);
            }
            assert_eq!(io::read_to_string(source).unwrap(), "trailer");
        }
    }
}

#[test]
fn the_readers_give_the_header_and_then_the_data_before_a_defect() {
    let mut header = GzipHeader::default();
    header.name = Some(b"notes.txt".to_vec());
    let mut codec = Deflate::new().with_header(header.clone()).unwrap();
    let mut file = codec.encode_to_vec(b"notes").unwrap();
    *file.last_mut().unwrap() ^= 1;

    let mut reader = Reader::new(&file[..], codec.clone());
    let mut buffered = BufReader::new(&file[..], codec);
    assert_eq!([reader.header(), buffered.header()], [None; 2]);
    for reader in [&mut reader as &mut dyn Read, &mut buffered] {
        let mut out = Vec::new();
        for _ in 0..2 {
            let error = reader.read_to_end(&mut out).unwrap_err();
            assert_eq!((error.kind(), &out[..]), (io::ErrorKind::InvalidData, &b"notes"[..]));
        }
    }
    assert_eq!([reader.header(), buffered.header()], [Some(&header); 2]);
}

#[test]
fn a_gzip_file_that_is_taken_for_a_raw_stream_is_named() {
    let file = Deflate::new().with_wrapper(Wrapper::Gzip).encode_to_vec(b"text").unwrap();
    let error = deflate::decompress(&file, 100).unwrap_err();
    assert!(error.to_string().contains("needs the wrapper gzip"), "{error}");
}
