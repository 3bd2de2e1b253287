//! The container's three readers agree, and keep to their limits.
//!
//! A fuzzer cannot guess seals and checksums. So an input is a list of parts, each a kind, a length of
//! two bytes and a body, from which a file is built with the right ones.

use std::io::{self, Read, Write};

use codec_core::varint;
use nen::{Budget, ErrorKind, Picture, Reader, Writer};
use twox_hash::XxHash3_64;

use crate::{codecs::MEMORY, samples};

const MAX_OUTPUT: u64 = 20_000;

const RAW: u8 = 0;
const FILE: u8 = 1;
const SWITCH: u8 = 2;
const STORED: u8 = 3;
/// The body is the original's length, in a byte, and the payload.
const CODED: u8 = 4;
const PICTURE: u8 = 5;
const END: u8 = 6;
/// The body gets a seal, whatever it is.
const SEALED: u8 = 7;

fn checksum(bytes: &[u8]) -> [u8; 8] {
    XxHash3_64::oneshot(bytes).to_le_bytes()
}

fn header(tag: &[u8], numbers: &[usize], rest: &[u8]) -> Vec<u8> {
    let mut bytes = tag.to_vec();
    numbers.iter().for_each(|&number| varint::write(number as u64, &mut bytes));
    bytes.extend(rest);
    [&bytes, &checksum(&bytes)[..2]].concat()
}

fn build(mut data: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut offset = 0;
    let mut spec = &[][..];
    while let Some((&[kind, low, high], rest)) = data.split_first_chunk() {
        let body;
        (body, data) = rest.split_at(rest.len().min(u16::from_le_bytes([low, high]).into()));
        let (head, tail): (Vec<u8>, &[u8]) = match (kind % 8, body) {
            (FILE, _) => {
                offset = 0;
                spec = body;
                (header(b"\x8eNEN\x01", &[body.len()], body), &[])
            }
            (SWITCH, _) => {
                spec = body;
                (header(b"A", &[body.len()], body), &[])
            }
            (STORED, _) => {
                offset += body.len();
                (header(b"S", &[offset - body.len(), body.len()], &checksum(body)), body)
            }
            (CODED, &[len, ref payload @ ..]) => {
                let len = usize::from(len);
                let mut original = Vec::new();
                let _ = nen::codec(&String::from_utf8_lossy(spec)).and_then(|mut codec| {
                    codec.decode_within(payload, len, &mut Budget::new(MEMORY), &mut original)
                });
                offset += len;
                (header(b"C", &[offset - len, len, payload.len()], &checksum(&original)), payload)
            }
            (PICTURE, _) => (header(b"P", &[body.len()], &checksum(body)), body),
            (END, _) => (header(b"E", &[offset], &[]), &[]),
            (SEALED, _) => (header(body, &[], &[]), &[]),
            _ => (Vec::new(), body),
        };
        file.extend([&head, tail].concat());
    }
    file
}

pub(crate) fn run(data: &[u8]) {
    let file = build(data);
    let reader = || Reader::new(&file[..]).with_max_output(MAX_OUTPUT).with_max_memory(MEMORY);
    let mut read = Vec::new();
    let mut saved = Vec::new();
    let mut gaps = Vec::new();
    let reading = reader().read_to_end(&mut read).map_err(nen::Error::from);
    let recovery = reader().recover(None, &mut saved, |gap| gaps.push(gap));
    let summary = nen::inspect(&file[..]);
    assert!(read.len().max(saved.len()) as u64 <= MAX_OUTPUT);
    assert!(saved.starts_with(&read), "recovery has lost a sound block");
    assert!(
        gaps.iter()
            .all(|gap| gap.input.end <= file.len() as u64 && gap.output <= saved.len() as u64)
    );
    match reading {
        Ok(len) => {
            let picture = recovery.expect("a sound file is recovered");
            assert!(saved == read && gaps.is_empty(), "{gaps:?}");
            let summary = summary.expect("a sound file is inspected");
            assert_eq!(nen::holds_picture(&file), picture.is_some());
            assert_eq!((summary.original_bytes, summary.picture), (len as u64, picture));
        }
        Err(error) if error.kind() == ErrorKind::Truncated => {
            assert!(recovery.is_err() || !gaps.is_empty(), "recovery has not seen the cut");
        }
        Err(_) => {}
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let part =
        |kind: u8, body: &[u8]| [&[kind], &(body.len() as u16).to_le_bytes()[..], body].concat();
    let text = b"abracadabra, ".repeat(15);
    let coded = |spec: &str| {
        let stream = nen::codec(spec).and_then(|mut codec| codec.encode_to_vec(&text));
        part(CODED, &[vec![text.len() as u8], stream.expect("any text is coded")].concat())
    };
    let built = |spec: &String| {
        let first = [part(FILE, spec.as_bytes()), coded(spec), part(STORED, b"stored")];
        [first.concat(), part(SWITCH, b"lzw:bits=9"), coded("lzw:bits=9"), part(END, b"")].concat()
    };
    let mut seeds: Vec<Vec<u8>> = nen::Registry::standard().lineup().iter().map(built).collect();
    seeds.push(
        [&seeds[0][..], &part(SEALED, b"C\x00\x80\x80\x80\x20\x05checksum"), &seeds[1]].concat(),
    );
    let picture = [part(FILE, b""), part(PICTURE, &[1, 8, 1, 3, 2]), part(STORED, b"pixels")];
    seeds.push([picture.concat(), part(END, b"")].concat());
    seeds.push(part(RAW, &picture_file().expect("the picture is written")));
    seeds
}

fn picture_file() -> io::Result<Vec<u8>> {
    let picture = Picture::new(16, 8, 3, 8)?.with_profile(b"profile ".repeat(9))?;
    let spec = picture.spec("fast", &nen::Registry::standard())?;
    let mut writer = Writer::for_picture(Vec::new(), &spec, picture);
    writer.write_all(&samples::waves(48, 16 * 8 * 3))?;
    writer.finish()
}
