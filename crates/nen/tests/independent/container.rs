//! The `.nen` container, read as `docs/formats.md` describes it.

use twox_hash::XxHash3_64;

/// Splits `count` bytes off the front of `input`.
pub(crate) fn take<'a>(input: &mut &'a [u8], count: usize) -> &'a [u8] {
    let (front, rest) = input.split_at(count);
    *input = rest;
    front
}

pub(crate) fn varint(input: &mut &[u8]) -> usize {
    let count = input.iter().position(|&byte| byte < 0x80).unwrap() + 1;
    let groups = take(input, count);
    assert!(count == 1 || groups[count - 1] != 0, "not the shortest form");
    groups.iter().rev().fold(0, |value, &group| value << 7 | usize::from(group & 0x7F))
}

/// What a file holds, and the tags of its parts in order.
#[derive(Default)]
pub(crate) struct Contents {
    pub(crate) original: Vec<u8>,
    pub(crate) tags: String,
}

pub(crate) fn decode(mut input: &[u8]) -> Contents {
    let mut contents = Contents::default();
    while !input.is_empty() {
        file(&mut input, &mut contents);
    }
    contents
}

fn file(input: &mut &[u8], contents: &mut Contents) {
    let header = *input;
    assert_eq!(take(input, 5), b"\x8ENEN\x01");
    let mut spec = sealed_spec(header, input);
    let mut total = 0;
    loop {
        let part = *input;
        let tag = take(input, 1)[0];
        contents.tags.push(char::from(tag));
        match tag {
            b'A' => spec = sealed_spec(part, input),
            b'P' => {
                let length = varint(input);
                let checksum = sealed_checksum(part, input);
                assert_eq!(XxHash3_64::oneshot(take(input, length)), checksum);
            }
            b'C' | b'S' => {
                assert_eq!(varint(input), total);
                let length = varint(input);
                let payload_length = if tag == b'C' { varint(input) } else { length };
                let checksum = sealed_checksum(part, input);
                let payload = take(input, payload_length);
                let block = if tag == b'C' { pipeline(spec, payload) } else { payload.to_vec() };
                assert_eq!((block.len(), XxHash3_64::oneshot(&block)), (length, checksum));
                contents.original.extend(block);
                total += length;
            }
            b'E' => {
                assert_eq!(varint(input), total);
                return seal(part, input);
            }
            _ => panic!("unknown tag {tag:#04X}"),
        }
    }
}

/// Checks the seal of the part that began at `part` and has been read up to `input`.
fn seal(part: &[u8], input: &mut &[u8]) {
    let hash = XxHash3_64::oneshot(&part[..part.len() - input.len()]);
    assert_eq!(take(input, 2), &hash.to_le_bytes()[..2]);
}

fn sealed_spec<'a>(part: &[u8], input: &mut &'a [u8]) -> &'a str {
    let length = varint(input);
    let spec = take(input, length);
    seal(part, input);
    std::str::from_utf8(spec).unwrap()
}

fn sealed_checksum(part: &[u8], input: &mut &[u8]) -> u64 {
    let checksum = take(input, 8);
    seal(part, input);
    u64::from_le_bytes(checksum.try_into().unwrap())
}

fn pipeline(spec: &str, payload: &[u8]) -> Vec<u8> {
    spec.rsplit('+').fold(payload.to_vec(), |stream, stage| match stage.split(':').next() {
        Some("huffman" | "shannon" | "fano") => crate::huffman::decode(&stream),
        _ => panic!("no decoder for {stage}"),
    })
}
