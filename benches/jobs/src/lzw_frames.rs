//! weezl's jobs: many small frames, a GIF as a reader meets it, and one short message.

use lzw::{
    Codec, Incremental,
    dialect::{self, Coder, Dialect},
};
use weezl::{BitOrder, LzwStatus, decode, encode};

use crate::job::{Field, Job, Side};

pub(crate) const JOBS: &[Job] = &[
    Job {
        name: "gif-frames",
        label: "GIF frames of 256 bytes, one after another",
        peer: "weezl",
        targets: [Some(1.2), Some(1.2)],
        field: |bytes| frames(bytes, Format::Gif),
    },
    Job {
        name: "tiff-strips",
        label: "TIFF strips of 256 bytes, one after another",
        peer: "weezl",
        targets: [Some(1.2), Some(1.2)],
        field: |bytes| frames(bytes, Format::Tiff),
    },
    Job {
        name: "gif-rows",
        label: "GIF decoded from 255-byte sub-blocks into rows",
        peer: "weezl",
        targets: [None, Some(2.0)],
        field: rows,
    },
    Job {
        name: "lzw-message",
        label: "one call to compress 200 bytes",
        peer: "weezl",
        targets: [Some(1.0), None],
        field: messages,
    },
];

/// The most that is taken from a file.
const MOST: usize = 256 << 10;
const FRAME: usize = 256;
/// Room for the codes of any frame.
const CODED_FRAME: usize = 2 * FRAME;
const SUB_BLOCK: usize = 255;
const ROW: usize = 512;
const MESSAGE: usize = 200;

#[derive(Clone, Copy)]
enum Format {
    Gif,
    Tiff,
}

impl Format {
    fn dialect(self) -> Dialect {
        match self {
            Self::Gif => Dialect::gif(8).expect("a valid root size"),
            Self::Tiff => Dialect::tiff(),
        }
    }

    fn weezl_encoder(self) -> encode::Encoder {
        match self {
            Self::Gif => encode::Encoder::new(BitOrder::Lsb, 8),
            Self::Tiff => encode::Encoder::with_tiff_size_switch(BitOrder::Msb, 8),
        }
    }

    /// With and without yielding on a full buffer, which are separate loops in weezl.
    fn weezl_decoders(self) -> [decode::Decoder; 2] {
        let configuration = match self {
            Self::Gif => decode::Configuration::new(BitOrder::Lsb, 8),
            Self::Tiff => decode::Configuration::with_tiff_size_switch(BitOrder::Msb, 8),
        };
        [false, true].map(|yields| configuration.clone().with_yield_on_full_buffer(yields).build())
    }
}

fn capped(bytes: &[u8]) -> &[u8] {
    &bytes[..bytes.len().min(MOST)]
}

/// A library's coders, kept from one frame to the next.
trait FrameCoder {
    /// Returns the length of the codes.
    fn encode(&mut self, frame: &[u8], codes: &mut [u8]) -> usize;

    fn decode(&mut self, codes: &[u8], frame: &mut [u8]);
}

impl FrameCoder for (dialect::Encoder, Coder) {
    fn encode(&mut self, frame: &[u8], codes: &mut [u8]) -> usize {
        self.0.reset();
        let body = self.0.process(frame, codes).produced;
        body + self.0.finish(&mut codes[body..]).produced
    }

    fn decode(&mut self, codes: &[u8], frame: &mut [u8]) {
        self.1.decode_into(codes, frame).expect("sound codes");
    }
}

impl FrameCoder for (encode::Encoder, decode::Decoder) {
    fn encode(&mut self, mut frame: &[u8], codes: &mut [u8]) -> usize {
        self.0.reset();
        self.0.finish();
        let mut len = 0;
        loop {
            let result = self.0.encode_bytes(frame, &mut codes[len..]);
            frame = &frame[result.consumed_in..];
            len += result.consumed_out;
            if !matches!(result.status, Ok(LzwStatus::Ok)) {
                return len;
            }
        }
    }

    fn decode(&mut self, mut codes: &[u8], frame: &mut [u8]) {
        self.1.reset();
        let mut len = 0;
        while len < frame.len() {
            let result = self.1.decode_bytes(codes, &mut frame[len..]);
            codes = &codes[result.consumed_in..];
            len += result.consumed_out;
            if !matches!(result.status, Ok(LzwStatus::Ok)) {
                break;
            }
        }
    }
}

struct Frames<C> {
    coder: C,
    input: Vec<u8>,
    /// The codes of all frames, end to end, and where each frame's end.
    codes: Vec<u8>,
    ends: Vec<usize>,
    restored: Vec<u8>,
}

impl<C: FrameCoder + 'static> Frames<C> {
    fn side(coder: C, input: &[u8]) -> Box<dyn Side> {
        let count = input.len().div_ceil(FRAME);
        Box::new(Self {
            coder,
            input: input.to_vec(),
            codes: vec![0; count * CODED_FRAME],
            ends: vec![0; count],
            restored: vec![0; input.len()],
        })
    }
}

impl<C: FrameCoder> Side for Frames<C> {
    fn encode(&mut self) -> usize {
        let mut len = 0;
        for (frame, end) in self.input.chunks(FRAME).zip(&mut self.ends) {
            len += self.coder.encode(frame, &mut self.codes[len..]);
            *end = len;
        }
        len
    }

    fn decode(&mut self) {
        let mut start = 0;
        for (frame, &end) in self.restored.chunks_mut(FRAME).zip(&self.ends) {
            self.coder.decode(&self.codes[start..end], frame);
            start = end;
        }
    }

    fn is_restored(&self) -> bool {
        self.restored == self.input
    }
}

fn frames(bytes: &[u8], format: Format) -> Field {
    let input = capped(bytes);
    let ours = (dialect::Encoder::new(format.dialect()), Coder::new(format.dialect()));
    let peer = |decoder| Frames::side((format.weezl_encoder(), decoder), input);
    let peers = format.weezl_decoders().map(peer).into();
    Field { symbols: input.len(), ours: Frames::side(ours, input), peers }
}

/// A decoder that is given one sub-block and one row at a time.
trait RowDecoder {
    fn restart(&mut self);

    /// Returns the bytes consumed and produced.
    fn step(&mut self, codes: &[u8], row: &mut [u8]) -> (usize, usize);
}

impl RowDecoder for dialect::Decoder {
    fn restart(&mut self) {
        self.reset();
    }

    fn step(&mut self, codes: &[u8], row: &mut [u8]) -> (usize, usize) {
        let progress = self.process(codes, row);
        progress.status.expect("sound codes");
        (progress.consumed, progress.produced)
    }
}

impl RowDecoder for decode::Decoder {
    fn restart(&mut self) {
        self.reset();
    }

    fn step(&mut self, codes: &[u8], row: &mut [u8]) -> (usize, usize) {
        let result = self.decode_bytes(codes, row);
        result.status.expect("sound codes");
        (result.consumed_in, result.consumed_out)
    }
}

/// Every side decodes the same stream, which is weezl's.
struct Rows<D> {
    decoder: D,
    input: Vec<u8>,
    codes: Vec<u8>,
    restored: Vec<u8>,
}

impl<D: RowDecoder + 'static> Rows<D> {
    fn side(decoder: D, input: &[u8]) -> Box<dyn Side> {
        let codes = Format::Gif.weezl_encoder().encode(input).expect("any bytes fit");
        Box::new(Self { decoder, input: input.to_vec(), codes, restored: vec![0; input.len()] })
    }
}

impl<D: RowDecoder> Side for Rows<D> {
    fn encode(&mut self) -> usize {
        self.codes.len()
    }

    fn decode(&mut self) {
        self.decoder.restart();
        let mut blocks = self.codes.chunks(SUB_BLOCK);
        let mut block = &[][..];
        for mut row in self.restored.chunks_mut(ROW) {
            while !row.is_empty() {
                if block.is_empty() {
                    block = blocks.next().unwrap_or_default();
                }
                let (consumed, produced) = self.decoder.step(block, row);
                block = &block[consumed..];
                row = &mut row[produced..];
            }
        }
    }

    fn is_restored(&self) -> bool {
        self.restored == self.input
    }
}

fn rows(bytes: &[u8]) -> Field {
    let input = capped(bytes);
    let ours = Rows::side(dialect::Decoder::new(Format::Gif.dialect()), input);
    let peers = Format::Gif.weezl_decoders().map(|decoder| Rows::side(decoder, input)).into();
    Field { symbols: input.len(), ours, peers }
}

/// Each message is one call, which makes its own coder and returns a new vector.
struct Messages {
    compress: fn(&[u8]) -> Vec<u8>,
    decompress: fn(&[u8]) -> Vec<u8>,
    input: Vec<u8>,
    coded: Vec<Vec<u8>>,
    restored: Vec<u8>,
}

impl Side for Messages {
    fn encode(&mut self) -> usize {
        self.coded.clear();
        self.coded.extend(self.input.chunks(MESSAGE).map(self.compress));
        self.coded.iter().map(Vec::len).sum()
    }

    fn decode(&mut self) {
        self.restored = self.coded.iter().flat_map(|codes| (self.decompress)(codes)).collect();
    }

    fn is_restored(&self) -> bool {
        self.restored == self.input
    }
}

fn messages(bytes: &[u8]) -> Field {
    let input = capped(bytes);
    let side = |compress, decompress| -> Box<dyn Side> {
        let input = input.to_vec();
        Box::new(Messages { compress, decompress, input, coded: Vec::new(), restored: Vec::new() })
    };
    let ours = side(lzw::compress, |codes| lzw::decompress(codes, MESSAGE).expect("sound codes"));
    let peer = side(
        |message| Format::Gif.weezl_encoder().encode(message).expect("any bytes fit"),
        |codes| decode::Decoder::new(BitOrder::Lsb, 8).decode(codes).expect("sound codes"),
    );
    Field { symbols: input.len(), ours, peers: vec![peer] }
}
