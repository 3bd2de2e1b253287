//! Reads a stream one field at a time, and notes where each lies.
//!
//! Every field is read and checked by the function that the inflater calls for it, so both accept the
//! same streams and give the same causes. Only the loop is this file's own, which spares the inflater
//! any observer.

use alloc::vec::Vec;
use core::ops::{Range, RangeInclusive};

use codec_core::trace::Trace;

use crate::{
    Error, GZIP_MAGIC, GzipHeader, Wrapper,
    alphabet::{
        DISTANCES, DYNAMIC, END_OF_BLOCK, FIRST_RUN, FIXED, FIXED_DISTANCE_LENGTHS,
        FIXED_LITLEN_LENGTHS, LITLENS, MAX_STORED, PRECODES, RUNS,
    },
    decode::{
        canonical::Canonical,
        codes::{Codes, DynamicHeader, Litlen, with_extra},
        gzip::HeaderReader,
        inflater::{read_block_type, read_stored_length},
        input::{Held, Input, Stop, at_byte},
        member::expect,
        whole::trailing_bytes,
    },
    wrapper::Checksum,
};

/// The most that is read of a file, and of its original: the longest text that `nen explain` takes.
const MAX_BYTES: usize = 8 << 20;
/// The most tokens that are kept of a block: the most steps that `nen explain` shows.
const MAX_TOKENS: usize = 2000;
const LISTED_BLOCKS: usize = 100;
/// BFINAL and BTYPE; HLIT, HDIST and HCLEN; LEN and NLEN.
pub(super) const TYPE_BITS: u64 = 3;
pub(super) const COUNTS_BITS: u64 = 14;
pub(super) const STORED_LENGTH_BITS: u64 = 32;

/// A symbol, and where its codeword and its extra bits lie in the stream.
#[derive(Clone)]
pub(super) struct Field {
    pub(super) symbol: usize,
    pub(super) codeword: Range<u64>,
    pub(super) extra: Range<u64>,
}

impl Field {
    /// The `width` bits from `start`, which begin with the codeword that was `decoded`.
    fn new(start: u64, decoded: Option<(usize, u32)>, width: u64) -> Self {
        let (symbol, len) = decoded.expect("the decoder has accepted it");
        let middle = start + u64::from(len);
        Self { symbol, codeword: start..middle, extra: middle..start + width }
    }

    fn width(&self) -> u64 {
        self.extra.end - self.codeword.start
    }

    fn width_under(&self, lengths: &[u8]) -> u64 {
        u64::from(lengths[self.symbol]) + self.extra.end - self.extra.start
    }
}

pub(super) struct Token {
    /// Its place in the original.
    pub(super) at: usize,
    pub(super) litlen: (Litlen, Field),
    pub(super) distance: Option<(usize, Field)>,
}

/// Where a block's bits go, and what the same block would take in the other forms.
#[derive(Clone, Copy, Default)]
pub(super) struct Bits {
    /// With the code that ends the block.
    pub(super) header: u64,
    pub(super) literals: u64,
    pub(super) lengths: u64,
    pub(super) distances: u64,
    pub(super) if_stored: u64,
    pub(super) if_fixed: u64,
}

impl Bits {
    pub(super) fn total(&self) -> u64 {
        self.header + self.literals + self.lengths + self.distances
    }

    fn add(&mut self, other: &Self) {
        self.header += other.header;
        self.literals += other.literals;
        self.lengths += other.lengths;
        self.distances += other.distances;
        self.if_stored += other.if_stored;
        self.if_fixed += other.if_fixed;
    }
}

#[derive(Clone, Copy, Default)]
pub(super) struct Block {
    /// Both count from 1, over the whole file.
    pub(super) number: u32,
    pub(super) member: u32,
    pub(super) kind: u32,
    pub(super) is_last: bool,
    /// Whether it was read to its end.
    pub(super) is_whole: bool,
    /// Its first bit in the stream.
    pub(super) start: u64,
    pub(super) bytes: usize,
    pub(super) tokens: usize,
    pub(super) bits: Bits,
}

/// What a dynamic block sends of its codes.
pub(super) struct Precode {
    pub(super) header: DynamicHeader,
    pub(super) code: Canonical<PRECODES>,
    /// Each symbol, with the number of code lengths that it stands for.
    pub(super) sent: Vec<(Field, usize)>,
}

/// What is kept only of the blocks that are shown. A damaged one lacks what was not reached.
pub(super) struct Detail {
    pub(super) gzip: Option<GzipHeader>,
    pub(super) stored_length: Option<usize>,
    pub(super) precode: Option<Precode>,
    pub(super) codes: Option<Codes>,
    pub(super) litlen_uses: [u32; LITLENS],
    pub(super) distance_uses: [u32; DISTANCES],
    pub(super) tokens: Vec<Token>,
}

pub(super) enum End {
    Sound,
    /// [`MAX_BYTES`] were reached.
    LeftOut,
    Damaged(Error),
}

pub(super) struct Walk<'a> {
    pub(super) stream: &'a [u8],
    pub(super) original: Vec<u8>,
    pub(super) members: u32,
    pub(super) block_count: u32,
    /// The first blocks, and the sum of all.
    pub(super) listed: Vec<Block>,
    pub(super) sum: Bits,
    pub(super) shown: Vec<(Block, Detail)>,
    pub(super) end: End,
    to_show: RangeInclusive<u32>,
    input: Input<'a>,
    fixed: Codes,
    /// The current member's header, and where its original begins.
    gzip: Option<GzipHeader>,
    member_start: usize,
}

impl<'a> Walk<'a> {
    /// Keeps the details of the blocks `to_show`, and sends the bits of all blocks to `trace`.
    pub(super) fn of_raw(
        stream: &'a [u8],
        to_show: RangeInclusive<u32>,
        trace: &mut Trace,
    ) -> Self {
        let mut walk = Self::new(stream, to_show);
        let outcome = walk.blocks(trace);
        walk.ended(outcome, false)
    }

    /// The same for a gzip file.
    pub(super) fn of_gzip(file: &'a [u8], to_show: RangeInclusive<u32>, trace: &mut Trace) -> Self {
        let mut walk = Self::new(&file[..file.len().min(MAX_BYTES)], to_show);
        let outcome = walk.members(trace);
        walk.ended(outcome, file.len() > MAX_BYTES)
    }

    fn new(stream: &'a [u8], to_show: RangeInclusive<u32>) -> Self {
        let mut fixed = Codes::EMPTY;
        fixed.assign_fixed();
        Self {
            stream,
            original: Vec::new(),
            members: 0,
            block_count: 0,
            listed: Vec::new(),
            sum: Bits::default(),
            shown: Vec::new(),
            end: End::Sound,
            to_show,
            input: Input::new(stream, Held::default()),
            fixed,
            gzip: None,
            member_start: 0,
        }
    }

    fn ended(self, outcome: Result<(), Stop>, is_cut_by_us: bool) -> Self {
        let end = match outcome {
            Err(Stop::Failed(cause)) => End::Damaged(cause),
            Err(Stop::NeedsOutput) => End::LeftOut,
            _ if is_cut_by_us => End::LeftOut,
            Err(Stop::NeedsInput) => {
                End::Damaged(at_byte(Error::truncated(), self.stream.len() as u64))
            }
            Ok(()) => End::Sound,
        };
        Self { end, ..self }
    }

    fn members(&mut self, trace: &mut Trace) -> Result<(), Stop> {
        loop {
            let mut reader = HeaderReader::default();
            reader.read(&mut self.input, true)?;
            self.gzip = Some(reader.header);
            self.members += 1;
            self.member_start = self.original.len();
            self.blocks(trace)?;

            let mut checksum = Checksum::new(Wrapper::Gzip);
            checksum.update(&self.original[self.member_start..]);
            self.input.align();
            expect(&mut self.input, checksum.value(), "CRC-32 checksum")?;
            expect(&mut self.input, checksum.length(), "length in the trailer")?;

            let offset = self.input.position() / 8;
            let rest = &self.stream[offset as usize..];
            if rest.iter().all(|&byte| byte == 0) {
                return Ok(());
            } else if rest[0] != GZIP_MAGIC[0] {
                return Err(Stop::Failed(trailing_bytes(offset)));
            }
        }
    }

    fn blocks(&mut self, trace: &mut Trace) -> Result<(), Stop> {
        loop {
            let start = self.input.position();
            let (is_last, kind) = read_block_type(&mut self.input)?;
            self.block_count += 1;
            let number = self.block_count;
            let member = self.members;
            let mut block = Block { number, member, kind, is_last, start, ..Block::default() };
            let mut detail = self.to_show.contains(&number).then(|| Detail {
                gzip: self.gzip.clone(),
                stored_length: None,
                precode: None,
                codes: None,
                litlen_uses: [0; LITLENS],
                distance_uses: [0; DISTANCES],
                tokens: Vec::new(),
            });
            let first_byte = self.original.len();
            let outcome = self.block(&mut block, detail.as_mut());
            block.is_whole = outcome.is_ok();
            block.bytes = self.original.len() - first_byte;
            block.bits.if_stored = stored_bits(start, block.bytes);

            send(self.stream, start..start + block.bits.total(), trace);
            self.sum.add(&block.bits);
            self.shown.extend(detail.map(|detail| (block, detail)));
            self.listed.extend((self.listed.len() < LISTED_BLOCKS).then_some(block));
            outcome?;
            if is_last {
                return Ok(());
            }
        }
    }

    /// From after its type.
    fn block(&mut self, block: &mut Block, mut detail: Option<&mut Detail>) -> Result<(), Stop> {
        block.bits.header = TYPE_BITS;
        block.bits.if_fixed = TYPE_BITS;
        let codes = match block.kind {
            FIXED => self.fixed.clone(),
            DYNAMIC => {
                let before = self.input;
                let mut header = DynamicHeader::EMPTY;
                let mut codes = Codes::EMPTY;
                header.read(&mut self.input, &mut codes)?;
                block.bits.header = self.input.position() - block.start;
                if let Some(detail) = &mut detail {
                    detail.precode = Some(replay(header, before, self.input.position())?);
                }
                codes
            }
            _ => return self.stored(block, detail),
        };
        if let Some(detail) = &mut detail {
            detail.codes = Some(codes.clone());
        }
        loop {
            let token = self.token(&codes)?;
            let is_end = token.litlen.0 == Litlen::EndOfBlock;
            count(token, block, detail.as_deref_mut());
            if is_end {
                return Ok(());
            }
            self.check_room()?;
        }
    }

    fn stored(&mut self, block: &mut Block, detail: Option<&mut Detail>) -> Result<(), Stop> {
        let length = read_stored_length(&mut self.input)?;
        block.bits.header = self.input.position() - block.start;
        if let Some(detail) = detail {
            detail.stored_length = Some(length);
        }
        let bytes = self.input.take_bytes(length);
        self.original.extend(bytes);
        block.bits.literals = 8 * bytes.len() as u64;
        let symbols = bytes.iter().map(|&byte| usize::from(byte)).chain([END_OF_BLOCK]);
        block.bits.if_fixed += symbols.map(|it| u64::from(FIXED_LITLEN_LENGTHS[it])).sum::<u64>();
        if bytes.len() < length { Err(Stop::NeedsInput) } else { self.check_room() }
    }

    fn check_room(&self) -> Result<(), Stop> {
        if self.original.len() > MAX_BYTES { Err(Stop::NeedsOutput) } else { Ok(()) }
    }

    /// Reads a token, and writes its bytes.
    fn token(&mut self, codes: &Codes) -> Result<Token, Stop> {
        let input = &mut self.input;
        let at = self.original.len();
        let (litlen, width) = codes.look_litlen(input)?;
        let field = Field::new(input.position(), codes.litlen.decode(input.peek()), width.into());
        input.skip(width)?;
        let mut token = Token { at, litlen: (litlen, field), distance: None };
        match litlen {
            Litlen::Literal(byte) => self.original.push(byte),
            Litlen::Length(length) => {
                let start = input.position();
                let decoded = codes.distance.decode(input.peek());
                let distance = codes.read_distance(input, at - self.member_start)?;
                let field = Field::new(start, decoded, input.position() - start);
                token.distance = Some((distance, field));
                for from in at - distance..at - distance + length {
                    self.original.push(self.original[from]);
                }
            }
            Litlen::EndOfBlock => {}
        }
        Ok(token)
    }
}

fn count(token: Token, block: &mut Block, detail: Option<&mut Detail>) {
    let bits = &mut block.bits;
    let (litlen, field) = &token.litlen;
    *match litlen {
        Litlen::Literal(_) => &mut bits.literals,
        Litlen::Length(_) => &mut bits.lengths,
        Litlen::EndOfBlock => &mut bits.header,
    } += field.width();
    bits.if_fixed += field.width_under(&FIXED_LITLEN_LENGTHS);
    if let Some((_, field)) = &token.distance {
        bits.distances += field.width();
        bits.if_fixed += field.width_under(&FIXED_DISTANCE_LENGTHS);
    }
    block.tokens += 1;

    let Some(detail) = detail else { return };
    detail.litlen_uses[field.symbol] += 1;
    if let Some((_, field)) = &token.distance {
        detail.distance_uses[field.symbol] += 1;
    }
    if detail.tokens.len() < MAX_TOKENS {
        detail.tokens.push(token);
    }
}

/// Goes once more over a sound `header`, from `input` to the bit `end`, for the symbols that it was sent in.
fn replay(header: DynamicHeader, mut input: Input<'_>, end: u64) -> Result<Precode, Stop> {
    let mut code = Canonical::EMPTY;
    code.assign(&header.precode_lengths);
    input.take(COUNTS_BITS as u32)?;
    for _ in 0..header.precodes {
        input.take(3)?;
    }
    let mut sent = Vec::new();
    while input.position() < end {
        let bits = input.peek();
        let decoded = code.decode(bits);
        let (count, width) = match decoded {
            Some((run @ FIRST_RUN.., len)) => with_extra(RUNS[run - FIRST_RUN], bits, len),
            other => (1, other.map_or(0, |(_, len)| len)),
        };
        sent.push((Field::new(input.position(), decoded, width.into()), count));
        input.skip(width)?;
    }
    Ok(Precode { header, code, sent })
}

/// What `bytes` take in stored blocks that begin at the bit `start`.
fn stored_bits(start: u64, bytes: usize) -> u64 {
    let first_type = (start + TYPE_BITS).next_multiple_of(8) - start;
    let blocks = bytes.div_ceil(MAX_STORED).max(1) as u64;
    first_type + 8 * (blocks - 1) + STORED_LENGTH_BITS * blocks + 8 * bytes as u64
}

/// Adds these bits of `stream` to the payload, in the order in which they are read.
fn send(stream: &[u8], bits: Range<u64>, trace: &mut Trace) {
    let mut at = bits.start;
    while at < bits.end {
        let width = (8 - at % 8).min(bits.end - at);
        let reversed = (stream[(at / 8) as usize] >> (at % 8)).reverse_bits();
        trace.send(u64::from(reversed >> (8 - width)), width as u32);
        at += width;
    }
}
