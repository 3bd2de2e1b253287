//! One stream, a chunk at a time. Every encoder here is a thin layer on this.
//!
//! # Invariant
//! A chunk is coded when it is full and more input comes, or at a flush or the end. So the bytes do not
//! depend on how the input was cut. No chunk is longer coded than stored.

use alloc::vec::Vec;

use lz77::tokens::{Parser, Token};

use super::{
    Flush,
    bits::Carry,
    block::{Coded, stored_bits, write_stored},
    level::Level,
    refine::refine,
    split::Splitter,
};
use crate::{
    Error, Wrapper,
    alphabet::MAX_STORED,
    codec::Settings,
    wrapper::{self, Checksum},
};

/// Whole stored blocks, so that incompressible input needs no short one. A block ends with its chunk:
/// a longer chunk would save a header now and then, and take more memory and cache.
const CHUNK: usize = 4 * MAX_STORED;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Ending {
    Flush(Flush),
    Finish,
}

#[derive(Clone, Debug)]
pub(crate) struct Deflater {
    level: Level,
    parser: Parser,
    splitter: Splitter,
    /// The tokens of the best pass so far.
    best: Vec<Token>,
    carry: Carry,
    checksum: Checksum,
    /// How the stream has ended or paused, if no input has come since.
    ending: Option<Ending>,
}

impl Deflater {
    pub(crate) fn new() -> Self {
        Self {
            level: Level::new(1),
            parser: Parser::new(),
            splitter: Splitter::default(),
            best: Vec::new(),
            carry: Carry::default(),
            checksum: Checksum::new(Wrapper::Raw),
            ending: None,
        }
    }

    /// Forgets the last stream, and appends the wrapper's header.
    pub(crate) fn start(&mut self, settings: &Settings, out: &mut Vec<u8>) -> Result<(), Error> {
        settings.wrapper.check(settings.dictionary.as_ref())?;
        self.level = Level::new(settings.level);
        self.parser.reset(self.level.strategy, settings.window_bits);
        if let Some(dictionary) = &settings.dictionary {
            self.parser.push(&dictionary.bytes);
            self.parser.advance();
        }
        self.carry = Carry::default();
        self.checksum = Checksum::new(settings.wrapper);
        self.ending = None;
        wrapper::write_header(settings, out);
        Ok(())
    }

    pub(crate) fn is_finished(&self) -> bool {
        self.ending == Some(Ending::Finish)
    }

    /// Takes up to a chunk of `input`, and returns how much.
    pub(crate) fn write(&mut self, input: &[u8], out: &mut Vec<u8>) -> usize {
        if input.is_empty() {
            return 0;
        } else if self.parser.chunk().len() == CHUNK {
            self.code_chunk(false, out);
        }
        let taken = &input[..input.len().min(CHUNK - self.parser.chunk().len())];
        self.parser.push(taken);
        self.checksum.update(taken);
        self.ending = None;
        taken.len()
    }

    /// Repeating it adds nothing.
    pub(crate) fn end(&mut self, ending: Ending, out: &mut Vec<u8>) {
        match (self.ending, ending) {
            (Some(Ending::Finish), _) => return,
            (_, Ending::Finish) => {
                self.code_chunk(true, out);
                self.carry.flush(out);
                self.checksum.write_trailer(out);
            }
            (Some(Ending::Flush(_)), _) => {}
            (None, _) => {
                if !self.parser.chunk().is_empty() {
                    self.code_chunk(false, out);
                }
                let width = stored_bits(0, self.carry.count as usize);
                self.carry.append(width, out, |bits| write_stored(&[], false, bits));
            }
        }
        if ending == Ending::Flush(Flush::Full) {
            self.parser.forget();
        }
        self.ending = Some(ending);
    }

    fn code_chunk(&mut self, is_last: bool, out: &mut Vec<u8>) {
        self.parser.parse(is_last);
        let mut tokens = if self.level.passes > 0 {
            refine(self.level, &mut self.parser, &mut self.splitter, &mut self.best);
            &self.best[..]
        } else {
            self.parser.tokens()
        };
        self.splitter.split(tokens, self.level.granule);
        let mut slots = &self.splitter.slots[..];
        let mut bytes = self.parser.chunk();

        // Each block's coded form, unless it is shorter stored.
        let start = self.carry.count as usize;
        let mut position = start;
        let forms = Vec::from_iter(self.splitter.blocks.iter().map(|block| {
            let coded = Coded::new(block);
            let stored = stored_bits(block.bytes, position);
            position += coded.bits.min(stored);
            (coded.bits <= stored).then_some(coded)
        }));

        let all_stored = stored_bits(bytes.len(), start);
        if all_stored < position - start {
            self.carry.append(all_stored, out, |bits| write_stored(bytes, is_last, bits));
        } else {
            self.carry.append(position - start, out, |bits| {
                for (block, form) in self.splitter.blocks.iter().zip(forms) {
                    let is_last = is_last && block.tokens == tokens.len();
                    match form {
                        Some(coded) => coded.write(&tokens[..block.tokens], slots, is_last, bits),
                        None => write_stored(&bytes[..block.bytes], is_last, bits),
                    }
                    tokens = &tokens[block.tokens..];
                    slots = &slots[block.tokens..];
                    bytes = &bytes[block.bytes..];
                }
            });
        }
        if !is_last {
            self.parser.advance();
        }
    }
}
