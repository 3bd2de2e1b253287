//! The sliding window, and the tables that go with it.
//!
//! # Invariant
//! `window` is the history and then the chunk, from `start` on. The history has all the earlier
//! input, or at least a window's worth. While `hash_bytes` is set, the tables hold the positions up to
//! `linked`; anything that would break that clears it, and the next parse rebuilds them from the history.

use alloc::vec::Vec;

use super::{
    BATCH, LAG, MAX_WINDOW, Prices, Token, greedy,
    lazy::{self, Lazy},
    links::Links,
    literals,
    optimal::Optimal,
};
use crate::matching::{Search, WORD};

/// The window slides by multiples of this, so the low 16 bits of a position stay as they are.
const SLIDE: usize = 1 << 16;
/// The buckets of the first hash, whose one candidate a collision hides, and of the second, whose
/// chains get past one. More would collide less, and fall out of the second-level cache.
const BUCKETS: [usize; 2] = [1 << 16, 1 << 15];

/// How hard a [`Parser`] looks for matches, and how it chooses among them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// A hash table, with one candidate for each position.
    Greedy,
    /// The same with two hash tables, for short and for long matches.
    DoubleGreedy,
    /// Hash chains, and a search for a better match within two bytes before one is taken.
    Lazy {
        /// The most candidates in that search.
        depth: u16,
        /// A match this long is taken at once.
        nice_len: u16,
    },
    /// Binary trees, and the cheapest path through all their matches: see [`Parser::reparse`].
    Optimal {
        /// The most candidates for one position.
        depth: u16,
        /// The positions inside a match this long are not searched.
        nice_len: u16,
    },
}

/// Turns a stream into [`Token`]s, a chunk at a time. It takes its memory as it needs it.
#[derive(Clone, Debug)]
pub struct Parser {
    strategy: Strategy,
    max_distance: usize,
    window: Vec<u8>,
    start: usize,
    /// The first position that has no links.
    linked: usize,
    /// The bytes that each of the `links` hashes, or 0 if it is not in use.
    hash_bytes: Option<[usize; 2]>,
    links: [Links; 2],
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
            links: Default::default(),
            optimal: Optimal::default(),
            tokens: Vec::new(),
            token_count: 0,
        }
    }

    /// Starts a stream whose distances are at most 2^`window_bits`, and at most 32 KiB.
    pub fn reset(&mut self, strategy: Strategy, window_bits: u8) {
        self.strategy = strategy;
        self.max_distance = 1 << u32::from(window_bits).min(MAX_WINDOW.ilog2());
        self.forget();
    }

    /// Drops the history and the chunk.
    pub fn forget(&mut self) {
        self.window.clear();
        self.start = 0;
        self.linked = 0;
        self.hash_bytes = None;
        self.token_count = 0;
    }

    /// Appends to the chunk.
    ///
    /// # Panics
    /// If that makes it longer than [`MAX_CHUNK`](Self::MAX_CHUNK).
    pub fn push(&mut self, bytes: &[u8]) {
        assert!(self.chunk().len() + bytes.len() <= Self::MAX_CHUNK, "the chunk is too long");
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
        if self.linked != self.window.len() {
            self.hash_bytes = None;
        }
        let dropped = self.window.len().saturating_sub(MAX_WINDOW) / SLIDE * SLIDE;
        if dropped > 0 {
            self.window.drain(..dropped);
            self.linked = self.linked.saturating_sub(dropped);
            self.links.iter_mut().for_each(|links| links.slide(dropped));
            self.optimal.slide(dropped);
        }
        self.start = self.window.len();
        self.token_count = 0;
    }

    /// Finds the chunk's [`tokens`](Self::tokens). If it `is_last`, a short stream gets small tables,
    /// and any further chunk has to rebuild them.
    pub fn parse(&mut self, is_last: bool) {
        if self.linked > self.start {
            self.hash_bytes = None;
        }
        let room = self.chunk().len() + lazy::LOOKAHEAD;
        self.tokens.resize(self.tokens.len().max(room), Token::default());
        // A short chunk is judged with the history before it.
        let recent = self.start.min(self.window.len().saturating_sub(MAX_WINDOW));
        let literal_cost = literals::guessed_cost(&self.window[recent..]);
        let hash_bytes = self.prepare(literal_cost, is_last);
        self.token_count = self.parse_batches(hash_bytes, literal_cost, is_last);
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

    /// Sets the tables up anew, unless they are for the hashes that suit this chunk. Returns those.
    fn prepare(&mut self, literal_cost: u32, is_last: bool) -> [usize; 2] {
        let span = if is_last { self.window.len().next_power_of_two().max(256) } else { SLIDE };
        let hash_bytes = match self.strategy {
            Strategy::Greedy => [greedy::hash_bytes(literal_cost, span), 0],
            Strategy::DoubleGreedy => greedy::TWO_HASHES,
            Strategy::Lazy { .. } => lazy::hash_bytes(literal_cost),
            Strategy::Optimal { .. } => [Token::MIN_MATCH, 0],
        };
        self.optimal.drop_matches();
        if self.hash_bytes.replace(hash_bytes) != Some(hash_bytes) {
            self.linked = self.start.saturating_sub(self.max_distance);
            for ((links, bytes), most) in self.links.iter_mut().zip(hash_bytes).zip(BUCKETS) {
                if bytes > 0 {
                    links.clear(bytes, most.min(4 * span));
                }
            }
            if let Strategy::Optimal { .. } = self.strategy {
                self.optimal.clear(span.min(MAX_WINDOW), self.linked);
            }
        }
        hash_bytes
    }

    /// Links a batch of positions and parses it, in turn. Returns the number of tokens.
    fn parse_batches(&mut self, hash_bytes: [usize; 2], literal_cost: u32, is_last: bool) -> usize {
        let window = &self.window[..];
        let max_distance = self.max_distance;
        let search = |depth: u16, nice_len: u16| Search {
            max_distance,
            depth: depth.into(),
            nice_len: usize::from(nice_len).clamp(WORD, Token::MAX_MATCH),
        };
        let [first, second] = &mut self.links;
        let mut lazy: Option<Lazy> = None;
        let mut at = self.start;
        let mut count = 0;
        while self.linked < window.len() {
            let batch = self.linked..window.len().min(self.linked + BATCH);
            self.linked = batch.end;
            first.keep_last(LAG);
            first.insert(window, batch.clone(), max_distance);
            if hash_bytes[1] > 0 {
                second.insert(window, batch.clone(), max_distance);
            }
            let end = if batch.end == window.len() { batch.end } else { batch.end - LAG };
            if at >= end {
                continue;
            }
            if let Some(lazy) = &mut lazy {
                lazy.learn(&self.tokens[..count]);
            }
            let first = first.view(window);
            let tokens = &mut self.tokens[count..];
            let written;
            (at, written) = match self.strategy {
                Strategy::Greedy => {
                    greedy::parse(window, [first], max_distance, hash_bytes[0], at..end, tokens)
                }
                Strategy::DoubleGreedy => {
                    let tables = [first, second.view(window)];
                    greedy::parse(window, tables, max_distance, hash_bytes[1], at..end, tokens)
                }
                Strategy::Lazy { depth, nice_len } => lazy
                    .get_or_insert_with(|| Lazy::new(search(depth, nice_len), literal_cost))
                    .parse(window, [first, second.view(window)], at..end, tokens),
                Strategy::Optimal { depth, nice_len } => {
                    self.optimal.search(window, first, search(depth, nice_len), at..end, is_last);
                    (end, 0)
                }
            };
            count += written;
        }
        match self.strategy {
            Strategy::Optimal { .. } => {
                self.optimal.first_parse(&window[self.start..], literal_cost, &mut self.tokens)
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
