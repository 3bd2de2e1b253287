//! The jobs of HPACK and Huffman libraries. Every side builds its code beforehand, and keeps its
//! buffers from one turn to the next.

use std::{mem, ops::Range};

use bit_vec::BitVec;
use constriction::{
    backends::Cursor,
    symbol::{
        DefaultQueueEncoder, DefaultStackCoder, QueueDecoder, ReadBitStream, WriteBitStream,
        huffman::{DecoderHuffmanTree, EncoderHuffmanTree},
    },
};
use httlib_huffman::{DecoderSpeed, encoder::table::ENCODE_TABLE};
use huffman_compress::{Book, CodeBuilder, Tree};
use static_huffman::{CodeTable, Codeword, Frequencies, MSB_FIRST, Padding};

use crate::job::{Field, Job, Side};

pub(crate) const JOBS: &[Job] = &[
    Job {
        name: "hpack",
        label: "HPACK's code on strings of 5 to 100 bytes",
        peer: "httlib-huffman",
        targets: [Some(1.5), Some(2.0)],
        field: hpack,
    },
    Job {
        name: "given-code",
        label: "a given code on `u16` symbols, in bulk",
        peer: "huffman-compress, constriction",
        targets: [Some(2.0), Some(2.0)],
        field: given_code,
    },
];

const MOST_BYTES: usize = 256 << 10;

fn hpack(file: &[u8]) -> Field {
    let text = &file[..file.len().min(MOST_BYTES)];
    let codewords = (0..=255).zip(ENCODE_TABLE).map(|(byte, (length, bits))| {
        (byte, Codeword::new(bits.into(), length).expect("a codeword of RFC 7541"))
    });
    let table = CodeTable::from_codewords(codewords).expect("the code of RFC 7541");
    let ours = OurHpack { table: table.with_padding(Padding::Ones), strings: Strings::new(text) };
    let peer = |speed| Box::new(Httlib { speed, strings: Strings::new(text) }) as Box<dyn Side>;
    Field {
        symbols: text.len(),
        ours: Box::new(ours),
        peers: vec![peer(DecoderSpeed::FourBits), peer(DecoderSpeed::FiveBits)],
    }
}

/// A text cut into strings of the lengths of header values, each coded by a call of its own.
struct Strings {
    text: Vec<u8>,
    plain: Vec<Range<usize>>,
    coded: Vec<Range<usize>>,
    bytes: Vec<u8>,
    restored: Vec<u8>,
}

impl Strings {
    fn new(text: &[u8]) -> Self {
        let mut rng = fastrand::Rng::with_seed(7541);
        let mut plain = Vec::new();
        let mut start = 0;
        while start < text.len() {
            let end = text.len().min(start + rng.usize(5..=100));
            plain.push(start..end);
            start = end;
        }
        Self {
            text: text.to_vec(),
            coded: plain.clone(),
            plain,
            // No codeword has over 30 bits.
            bytes: vec![0; 4 * text.len()],
            restored: vec![0; text.len()],
        }
    }
}

struct OurHpack {
    table: CodeTable<u8, MSB_FIRST>,
    strings: Strings,
}

impl Side for OurHpack {
    fn encode(&mut self) -> usize {
        let Strings { text, plain, coded, bytes, .. } = &mut self.strings;
        let mut end = 0;
        for (plain, coded) in plain.iter().zip(coded) {
            let start = end;
            end += self.table.encode(&text[plain.clone()], &mut bytes[start..]).expect("room");
            *coded = start..end;
        }
        end
    }

    fn decode(&mut self) {
        let Strings { coded, bytes, restored, .. } = &mut self.strings;
        let mut end = 0;
        for coded in coded {
            end += self.table.decode(&bytes[coded.clone()], &mut restored[end..]).expect("valid");
        }
    }

    fn is_restored(&self) -> bool {
        self.strings.restored == self.strings.text
    }
}

struct Httlib {
    speed: DecoderSpeed,
    strings: Strings,
}

impl Side for Httlib {
    fn encode(&mut self) -> usize {
        let Strings { text, plain, coded, bytes, .. } = &mut self.strings;
        bytes.clear();
        for (plain, coded) in plain.iter().zip(coded) {
            let start = bytes.len();
            httlib_huffman::encode(&text[plain.clone()], bytes).expect("any byte has a codeword");
            *coded = start..bytes.len();
        }
        bytes.len()
    }

    fn decode(&mut self) {
        let Strings { coded, bytes, restored, .. } = &mut self.strings;
        restored.clear();
        for coded in coded {
            httlib_huffman::decode(&bytes[coded.clone()], restored, self.speed).expect("valid");
        }
    }

    fn is_restored(&self) -> bool {
        self.strings.restored == self.strings.text
    }
}

/// The symbols are the file's byte pairs, numbered from 0 by falling count, since constriction takes
/// no other alphabet. Each library builds its own optimal code from the same counts.
fn given_code(file: &[u8]) -> Field {
    let pairs = file[..file.len().min(MOST_BYTES)].chunks(2);
    let pairs: Vec<u16> =
        pairs.map(|pair| u16::from_le_bytes([pair[0], pair[pair.len() - 1]])).collect();
    let mut rank_of = vec![0; 1 << 16];
    let mut counts = Vec::new();
    let frequencies = Frequencies::of(pairs.iter().copied());
    for (rank, (&pair, count)) in (0..=u16::MAX).zip(frequencies.ranked()) {
        rank_of[usize::from(pair)] = rank;
        counts.push(count);
    }
    // A lone symbol would cost the peers no bits, and leave them nothing to decode.
    counts.resize(counts.len().max(2), 1);
    let symbols: Vec<u16> = pairs.iter().map(|&pair| rank_of[usize::from(pair)]).collect();
    let message = || Message { symbols: symbols.clone(), restored: vec![0; symbols.len()] };
    let weights = || (0..=u16::MAX).zip(counts.iter().copied());

    let frequencies = Frequencies::from_counts(weights()).expect("distinct symbols");
    let code = static_huffman::limited_code(&frequencies, 32).expect("at most 2^16 symbols");
    let table = CodeTable::from_code(&code).expect("at most 32 bits");
    let (book, tree) = CodeBuilder::from_iter(weights()).finish();
    let constriction = |coder| Constriction {
        encoder: EncoderHuffmanTree::from_probabilities::<u64, _>(&counts),
        decoder: DecoderHuffmanTree::from_probabilities::<u64, _>(&counts),
        coder,
        message: message(),
    };
    Field {
        symbols: symbols.len(),
        ours: Box::new(OurCode { table, bytes: vec![0; 4 * symbols.len()], message: message() }),
        peers: vec![
            Box::new(HuffmanCompress { book, tree, bits: BitVec::new(), message: message() }),
            Box::new(constriction(Coder::Queue(Vec::new()))),
            Box::new(constriction(Coder::Stack(DefaultStackCoder::new()))),
        ],
    }
}

struct Message {
    symbols: Vec<u16>,
    restored: Vec<u16>,
}

impl Message {
    fn restore(&mut self, decoded: impl Iterator<Item = u16>) {
        self.restored.iter_mut().zip(decoded).for_each(|(slot, symbol)| *slot = symbol);
    }

    fn is_restored(&self) -> bool {
        self.restored == self.symbols
    }
}

struct OurCode {
    table: CodeTable<u16, MSB_FIRST>,
    bytes: Vec<u8>,
    message: Message,
}

impl Side for OurCode {
    fn encode(&mut self) -> usize {
        self.table.encode(&self.message.symbols, &mut self.bytes).expect("room")
    }

    fn decode(&mut self) {
        self.table.decode_exact(&self.bytes, &mut self.message.restored).expect("valid");
    }

    fn is_restored(&self) -> bool {
        self.message.is_restored()
    }
}

struct HuffmanCompress {
    book: Book<u16>,
    tree: Tree<u16>,
    bits: BitVec,
    message: Message,
}

impl Side for HuffmanCompress {
    fn encode(&mut self) -> usize {
        self.bits.truncate(0);
        for symbol in &self.message.symbols {
            self.book.encode(&mut self.bits, symbol).expect("a known symbol");
        }
        self.bits.len().div_ceil(8)
    }

    fn decode(&mut self) {
        self.message.restore(self.tree.decoder(&self.bits, self.message.symbols.len()));
    }

    fn is_restored(&self) -> bool {
        self.message.is_restored()
    }
}

struct Constriction {
    encoder: EncoderHuffmanTree,
    decoder: DecoderHuffmanTree,
    coder: Coder,
    message: Message,
}

/// The stack takes a codeword's bits in the order in which the tree yields them, and the queue has
/// to reverse them, so both are tried.
enum Coder {
    Queue(Vec<u32>),
    /// Decoding leaves it empty.
    Stack(DefaultStackCoder),
}

impl Side for Constriction {
    fn encode(&mut self) -> usize {
        let symbols = self.message.symbols.iter().map(|&symbol| usize::from(symbol));
        match &mut self.coder {
            Coder::Queue(words) => {
                words.clear();
                let mut queue = DefaultQueueEncoder::from_compressed(mem::take(words));
                queue.encode_iid_symbols(symbols, &self.encoder).expect("known symbols");
                let Ok(compressed) = queue.into_compressed();
                *words = compressed;
                4 * words.len()
            }
            Coder::Stack(stack) => {
                stack.encode_iid_symbols_reverse(symbols, &self.encoder).expect("known symbols");
                stack.len().div_ceil(8)
            }
        }
    }

    fn decode(&mut self) {
        let count = self.message.symbols.len();
        let narrow = |symbol: Result<usize, _>| symbol.expect("valid") as u16;
        match &mut self.coder {
            Coder::Queue(words) => {
                let words = Cursor::new_at_write_beginning(&words[..]);
                let mut queue = QueueDecoder::<u32, _>::from_compressed(words);
                self.message.restore(queue.decode_iid_symbols(count, &self.decoder).map(narrow));
            }
            Coder::Stack(stack) => {
                self.message.restore(stack.decode_iid_symbols(count, &self.decoder).map(narrow));
            }
        }
    }

    fn is_restored(&self) -> bool {
        self.message.is_restored()
    }
}

#[cfg(test)]
#[path = "../../../crates/static-huffman/examples/hpack.rs"]
#[expect(dead_code, reason = "the example's `main`")]
mod example;

#[cfg(test)]
mod tests {
    #[test]
    fn the_lengths_in_the_hpack_example_give_the_codewords_of_httlib() {
        let table = super::example::table().unwrap();
        for (byte, (length, bits)) in (0..=255).zip(super::ENCODE_TABLE) {
            assert_eq!(table.codeword(&byte), super::Codeword::new(bits.into(), length).ok());
        }
    }
}
