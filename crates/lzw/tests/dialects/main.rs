//! The dialects against other implementations, and on streams with the defects of real files.

mod adapters;
mod defects;
mod dropped;
mod examples;
mod gif_clears;
mod libtiff;
mod nine_bits;
mod pdf_end;
mod pieces;
mod real_gifs;

use std::{
    io::{Read, Write},
    process::{Command, Output},
};

use codec_testkit::{Awkward, in_random_pieces, inputs};
use lzw::{
    Codec, Error, ErrorKind,
    dialect::{self, Coder, Dialect, Reader, Writer},
};
use weezl::{BitOrder::*, decode::Decoder, encode::Encoder};

/// What the codec makes of `stream` with no expected length. The reader and the incremental decoder
/// must make the same of it.
fn decode_whole(dialect: Dialect, stream: &[u8]) -> Result<Vec<u8>, Error> {
    let whole = Coder::new(dialect).decode_to_vec(stream, usize::MAX);
    let mut at_once = stream;
    for source in [&mut at_once as &mut dyn Read, &mut Awkward::new(stream)] {
        let mut out = Vec::new();
        let outcome = Reader::new(source, dialect).read_to_end(&mut out);
        assert!(outcome.map(|_| out).map_err(Error::from) == whole, "the reader differs");
    }
    let mut decoder = dialect::Decoder::new(dialect);
    let (out, ending) = in_random_pieces(&mut decoder, stream, usize::MAX, stream.len() as u64);
    assert!(ending.map(|_| out) == whole, "the incremental decoder differs");
    whole
}

/// Runs a command line that has `input` as its standard input, and as the file `FILE`.
fn run(line: &str, input: &[u8]) -> Output {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(input).unwrap();
    let mut words = line.split(' ');
    let mut command = Command::new(words.next().unwrap());
    command.args(words.map(|word| if word == "FILE" { file.path() } else { word.as_ref() }));
    command.stdin(file.reopen().unwrap()).output().expect(line)
}

/// What qpdf makes of `stream`, if it has nothing to object.
fn qpdf(stream: &[u8]) -> Option<Vec<u8>> {
    let head = format!("<</Filter/LZWDecode/Length {}>>stream\n", stream.len());
    let content = [head.as_bytes(), stream, b"\nendstream"].concat();
    let objects: [&[u8]; 3] =
        [b"<</Type/Catalog/Pages 2 0 R>>", b"<</Type/Pages/Kids[]/Count 0>>", &content];
    let mut file = b"%PDF-1.4\n".to_vec();
    let mut table = "xref\n0 4\n0000000000 65535 f \n".to_owned();
    for (object, number) in objects.into_iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", file.len());
        file.extend([format!("{number} 0 obj\n").as_bytes(), object, b"\nendobj\n"].concat());
    }
    table += &format!("trailer<</Size 4/Root 1 0 R>>\nstartxref\n{}\n%%EOF\n", file.len());
    file.extend(table.bytes());
    let output = run("qpdf --show-object=3 --filtered-stream-data FILE", &file);
    output.status.success().then_some(output.stdout)
}

/// Every length around the first two changes of width, and enough to fill the table many times.
fn samples(root: u8) -> Vec<Vec<u8>> {
    let mut all: Vec<Vec<u8>> = (0..1100).map(|len| inputs::random(len, 1)).collect();
    all.extend((3900..4000).map(|len| inputs::random(len, 2)));
    all.extend([inputs::text(200_000, 3), inputs::random(100_000, 4), vec![1; 300_000]]);
    all.iter()
        .map(|sample| sample.iter().map(|byte| byte & (255 >> (8 - root))).collect())
        .collect()
}

fn agree(dialect: Dialect, root: u8, encoder: impl Fn() -> Encoder, decoder: impl Fn() -> Decoder) {
    let mut lenient = Coder::new(dialect);
    let mut strict = Coder::new(dialect).with_strict(true);
    for input in samples(root) {
        let ours = lenient.encode_to_vec(&input).unwrap();
        assert!(decoder().decode(&ours).unwrap() == input, "{dialect:?}, {}", input.len());
        assert!(strict.decode_to_vec(&ours, usize::MAX).unwrap() == input);
        let theirs = encoder().encode(&input).unwrap();
        assert!(lenient.decode_to_vec(&theirs, input.len()).unwrap() == input);
    }
}

#[test]
fn gif_of_every_root_size_agrees_with_weezl() {
    for root in 2..=8 {
        let dialect = Dialect::gif(root).unwrap();
        agree(dialect, root, || Encoder::new(Lsb, root), || Decoder::new(Lsb, root));
    }
    let too_large = Coder::new(Dialect::gif(2).unwrap()).encode_to_vec(&[4]);
    assert_eq!(too_large.unwrap_err().kind(), ErrorKind::InvalidArgument);
    assert!(Dialect::gif(0).is_err() && Dialect::gif(9).is_err() && Dialect::compress(9).is_err());
}

#[test]
fn tiff_and_pdf_agree_with_weezl() {
    for dialect in [Dialect::tiff(), Dialect::pdf(true)] {
        agree(
            dialect,
            8,
            || Encoder::with_tiff_size_switch(Msb, 8),
            || Decoder::with_tiff_size_switch(Msb, 8),
        );
    }
    agree(Dialect::pdf(false), 8, || Encoder::new(Msb, 8), || Decoder::new(Msb, 8));
}

#[test]
fn streams_match_whole_buffers_over_awkward_pipes() {
    let input = [inputs::text(150_000, 1), inputs::random(30_000, 2), vec![0; 400_000]].concat();
    for dialect in [Dialect::gif(8).unwrap(), Dialect::tiff(), Dialect::compress(10).unwrap()] {
        let mut writer = Writer::new(Awkward::new(Vec::new()), dialect);
        for piece in input.chunks(999) {
            writer.write_all(piece).and_then(|()| writer.flush()).unwrap();
        }
        let coded = writer.finish().unwrap().inner;
        let mut out = Vec::new();
        assert!(coded == Coder::new(dialect).encode_to_vec(&input).unwrap());
        Reader::new(Awkward::new(&coded[..]), dialect).read_to_end(&mut out).unwrap();
        Reader::new(&coded[..], dialect).read_to_end(&mut out).unwrap();
        assert!(out == input.repeat(2), "{dialect:?}");
        assert!(Reader::new(&coded[..4], dialect).read_to_end(&mut out).is_err());
    }
}
