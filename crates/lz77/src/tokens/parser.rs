//! The sliding window, and the tables that go with it.
//!
//! # Invariant
//! `window` is the history and then the chunk, from `start` on. The history has all the earlier
//! input, or at least a window's worth. While a chunk is parsed, zeros follow it, so that a word can
//! be loaded at any of its positions; a match is clipped to the chunk afterwards.

use alloc::vec::Vec;

use codec_core::kernels::with_vectors;

use super::{
    BATCH, Prices, Token, greedy, knob,
    lazy::{self, Lazy},
    optimal::Optimal,
};
use crate::hash_chains::{HashChains, Search};

/// The longest window, which links of 16 bits bound.
const MAX_WINDOW: usize = 1 << 15;
/// The window slides by multiples of this, which is also the number of links that the chains keep:
/// the window's, and the batches' ahead of it.
const SLIDE: usize = 2 * MAX_WINDOW;
/// The zeros after a chunk: enough for a word at the end of the longest match.
const PADDING: usize = Token::MAX_MATCH + 32;

/// How hard a [`Parser`] looks for matches, and how it chooses among them.
///
/// `depth` is the most candidates in one search, and a match of `nice_len` bytes is taken at once.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Strategy {
    /// A hash table, with one candidate for each position.
    Greedy,
    /// Hash chains, and a look at the next 0 to 2 positions before a match is taken.
    Lazy { depth: u16, nice_len: u16, lookahead: u8 },
    /// Binary trees, and the cheapest path through all their matches: see [`Parser::reparse`].
    Optimal { depth: u16, nice_len: u16 },
}

/// Turns a stream into [`Token`]s, a chunk at a time. It takes its memory as it needs it.
#[derive(Clone, Debug)]
pub struct Parser {
    strategy: Strategy,
    max_distance: usize,
    window: Vec<u8>,
    start: usize,
    /// The first position that is not in the chains.
    linked: usize,
    /// The bytes that `short` and `long` hash, once they are set up.
    hash_bytes: Option<[usize; 2]>,
    /// The nearest short match of each position of a batch.
    short: HashChains<u16>,
    long: HashChains<u16>,
    optimal: Optimal,
    /// Room for a token at each byte, of which `token_count` are in use.
    tokens: Vec<Token>,
    token_count: usize,
}

impl Parser {
    /// The most bytes in a chunk.
    pub const MAX_CHUNK: usize = 1 << 20;

    /// A [greedy](Strategy::Greedy) parser with the longest window.
    pub fn new() -> Self {
        Self {
            strategy: Strategy::Greedy,
            max_distance: MAX_WINDOW,
            window: Vec::new(),
            start: 0,
            linked: 0,
            hash_bytes: None,
            short: HashChains::default(),
            long: HashChains::default(),
            optimal: Optimal::default(),
            tokens: Vec::new(),
            token_count: 0,
        }
    }

    /// Starts a stream whose distances are at most 2^`window_bits`, and at most 32 KiB.
    pub fn reset(&mut self, strategy: Strategy, window_bits: u8) {
        self.strategy = strategy;
        self.max_distance = 1 << u32::from(window_bits).clamp(1, MAX_WINDOW.ilog2());
        self.forget();
    }

    /// Drops the history and the chunk.
    pub fn forget(&mut self) {
        self.window.clear();
        self.start = 0;
        self.hash_bytes = None;
        self.token_count = 0;
    }

    /// Appends to the chunk.
    ///
    /// # Panics
    /// If that makes it longer than [`MAX_CHUNK`](Self::MAX_CHUNK).
    pub fn push(&mut self, bytes: &[u8]) {
        assert!(self.chunk().len() + bytes.len() <= Self::MAX_CHUNK, "the chunk is too long");
        self.window.reserve(bytes.len() + PADDING);
        self.window.extend_from_slice(bytes);
    }

    /// What has been pushed since the last [`advance`](Self::advance).
    pub fn chunk(&self) -> &[u8] {
        &self.window[self.start..]
    }

    /// The tokens of the chunk's last parse.
    pub fn tokens(&self) -> &[Token] {
        &self.tokens[..self.token_count]
    }

    /// Makes the chunk history, and starts an empty one. One that was not parsed is a preset dictionary.
    pub fn advance(&mut self) {
        let dropped = self.window.len().saturating_sub(MAX_WINDOW + PADDING) / SLIDE * SLIDE;
        if dropped > 0 {
            self.window.drain(..dropped);
            self.linked = self.linked.saturating_sub(dropped);
            with_vectors(
                #[inline(always)]
                || {
                    self.short.slide(dropped as u32);
                    self.long.slide(dropped as u32);
                    self.optimal.slide(dropped);
                },
            );
        }
        if self.token_count == 0 && self.start != self.window.len() + dropped {
            self.hash_bytes = None;
        }
        self.start = self.window.len();
        self.token_count = 0;
    }

    /// Finds the chunk's [`tokens`](Self::tokens). If it `is_last`, a short stream gets small tables,
    /// and any further chunk has to rebuild them.
    pub fn parse(&mut self, is_last: bool) {
        let end = self.window.len();
        // Parsing a chunk again must not find its positions in the tables.
        if self.token_count > 0 {
            self.hash_bytes = None;
        }
        if self.tokens.len() < end - self.start + greedy::SPARE_TOKENS {
            self.tokens.resize(end - self.start + greedy::SPARE_TOKENS, Token::default());
        }
        let literal_bits =
            lazy::literal_bits(&self.window[self.start.min(end.saturating_sub(MAX_WINDOW))..]);
        self.prepare(literal_bits, is_last);
        self.window.resize(end + PADDING, 0);
        self.token_count = self.parse_padded(end, literal_bits, is_last);
        self.window.truncate(end);
        if is_last {
            self.hash_bytes = None;
        }
    }

    /// Under [`Strategy::Optimal`], replaces the tokens of [`parse`](Self::parse) with the cheapest ones.
    /// Each of the `prices` comes with the offset in the chunk where it ends, rising. Other strategies
    /// keep their tokens.
    pub fn reparse(&mut self, prices: &[(usize, Prices)]) {
        let chunk = &self.window[self.start..];
        if self.token_count > 0 && self.optimal.covers(chunk) && !prices.is_empty() {
            self.token_count = self.optimal.cheapest(chunk, prices, &mut self.tokens);
        }
    }

    /// Sets the tables up anew, if they are not for the hashes that suit this chunk.
    fn prepare(&mut self, literal_bits: u32, is_last: bool) {
        let hash_bytes = match self.strategy {
            Strategy::Greedy => [0, greedy::hash_bytes(literal_bits)],
            Strategy::Lazy { .. } => lazy::hash_bytes(literal_bits),
            Strategy::Optimal { .. } => [Token::MIN_MATCH, 0],
        };
        self.optimal.drop_matches();
        if self.hash_bytes.replace(hash_bytes) == Some(hash_bytes) {
            return;
        }
        let most = if is_last { self.window.len().next_power_of_two().max(256) } else { SLIDE };
        self.linked = self.start.saturating_sub(self.max_distance);
        let [short, long] = hash_bytes;
        if short > 0 {
            self.short.clear(short, most.min(1 << knob(0, 15)), most.min(2 * BATCH));
        }
        if long > 0 {
            self.long.clear(long, most.min(1 << knob(1, 15)), most.min(SLIDE));
        } else {
            self.optimal.clear(most.min(MAX_WINDOW), self.linked);
        }
    }

    fn parse_padded(&mut self, end: usize, literal_bits: u32, is_last: bool) -> usize {
        let window = &self.window[..];
        let search = |depth: u16, nice_len: u16| Search {
            max_distance: self.max_distance,
            depth: depth.max(1).into(),
            nice_len: usize::from(nice_len).clamp(8, Token::MAX_MATCH),
        };
        let mut at = self.start;
        let mut count = 0;
        while self.linked < end {
            let batch = self.linked..(self.linked / BATCH * BATCH + BATCH).min(end);
            self.linked = batch.end;
            let tokens = &mut self.tokens[count..];
            count += match self.strategy {
                Strategy::Greedy => greedy::parse(
                    window,
                    &mut self.long,
                    self.max_distance,
                    batch,
                    end,
                    &mut at,
                    tokens,
                ),
                Strategy::Lazy { depth, nice_len, lookahead } => {
                    let lazy =
                        Lazy { search: search(depth, nice_len), lookahead, literal_bits, end };
                    lazy.parse(window, [&mut self.short, &mut self.long], batch, &mut at, tokens)
                }
                Strategy::Optimal { depth, nice_len } => {
                    let search = search(depth, nice_len);
                    self.optimal.search(
                        window,
                        &mut self.short,
                        search,
                        batch,
                        self.start..end,
                        is_last,
                    );
                    0
                }
            };
        }
        match self.strategy {
            Strategy::Optimal { .. } => {
                let chunk = &window[self.start..end];
                self.optimal.cheapest(
                    chunk,
                    &[(chunk.len(), Prices::guess(literal_bits))],
                    &mut self.tokens,
                )
            }
            _ => count,
        }
    }
}

impl Default for Parser {
    fn default() -> Self {
        Self::new()
    }
}
