//! The matches of each position of a chunk: the edges of the graph in which the [optimal
//! parse](super::optimal) is the cheapest path.
//!
//! # Invariant
//! A position's edges rise in length, and each also stands for the lengths above the last one's. Its
//! *row* says the same again for the shortest lengths, in the form that a vector can price at once.

use alloc::vec::Vec;
use core::{hint::select_unpredictable as select, ops::Range};

use super::Token;
use crate::sequences::Match;

/// The lengths in a row, from the shortest on.
pub(super) const ROW: usize = 16;
/// The first length that is not in a row.
pub(super) const LONG: usize = Token::MIN_MATCH + ROW;
/// In a row: no match is so long.
pub(super) const NO_SLOT: u8 = 0xff;
/// The most edges of a position, which bounds the memory. Few have over five.
const MAX_EDGES: usize = 15;
/// The positions whose rows are made together, on the stack.
const GROUP: usize = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    /// For each position and each length of a row, the slot of its nearest match.
    rows: Vec<[u8; ROW]>,
    /// Where each position's edges start, and after the last where they end.
    starts: Vec<u32>,
    /// With room beyond the last.
    edges: Vec<Token>,
}

/// A position whose matches are being found. It writes each candidate, and keeps it by moving a count, so
/// that there is no branch on whether it is the longest so far.
pub(super) struct Node<'a> {
    edges: &'a mut [Token; MAX_EDGES + 1],
    count: usize,
    longest: usize,
}

impl Graph {
    pub(super) fn clear(&mut self) {
        self.rows.clear();
        self.starts.clear();
        self.starts.push(0);
    }

    pub(super) fn len(&self) -> usize {
        self.rows.len()
    }

    /// Adds a node for each of the `positions`, with the matches that `search` offers it.
    #[inline(always)]
    pub(super) fn extend(
        &mut self,
        positions: Range<usize>,
        mut search: impl FnMut(usize, &mut Node<'_>),
    ) {
        for first in positions.clone().step_by(GROUP) {
            let len = GROUP.min(positions.end - first);
            let start = self.starts[self.rows.len()] as usize;
            let room = GROUP * MAX_EDGES + 1;
            self.edges.resize(self.edges.len().max(start + room), Token::default());
            let edges = &mut self.edges[start..start + room];
            let mut ends = [0u32; GROUP];
            let mut end = 0;
            for (at, own_end) in (first..).zip(&mut ends[..len]) {
                let edges = edges[end..].first_chunk_mut().expect("each position has room");
                let mut node = Node { edges, count: 0, longest: Token::MIN_MATCH - 1 };
                search(at, &mut node);
                end += node.count;
                *own_end = end as u32;
            }
            self.starts.extend(ends[..len].iter().map(|end| start as u32 + end));
            self.rows.extend_from_slice(&rows(&edges[..end], &ends[..len])[..len]);
        }
    }

    #[inline(always)]
    pub(super) fn rows(&self) -> &[[u8; ROW]] {
        &self.rows
    }

    #[inline(always)]
    pub(super) fn edges(&self, at: usize) -> &[Token] {
        &self.edges[self.starts[at] as usize..self.starts[at + 1] as usize]
    }

    /// The token of `len` bytes at a position that starts with `byte`, and has a match so long unless that is 1.
    #[inline(always)]
    pub(super) fn token(&self, at: usize, len: usize, byte: u8) -> Token {
        let mut index = self.starts[at] as usize;
        while select(len > 1, self.edges[index].length(), 1) < len {
            index += 1;
        }
        let copy = Token::copy(Match { len, distance: self.edges[index].distance() });
        select(len > 1, copy, Token::literal(byte))
    }
}

/// The rows of positions whose edges end at `ends`. It is one loop over the edges, since how many each
/// position has cannot be guessed.
#[inline(always)]
fn rows(edges: &[Token], ends: &[u32]) -> [[u8; ROW]; GROUP] {
    /// A window on this is [`NO_SLOT`] for the lengths beyond a match.
    static BEYOND: [[u8; ROW]; 2] = [[0; ROW], [NO_SLOT; ROW]];
    // How many positions end just before each edge.
    let mut advances = [0u8; GROUP * MAX_EDGES + 1];
    ends.iter().for_each(|&end| advances[end as usize] += 1);
    let mut shapes = [[0u8; 2]; GROUP * MAX_EDGES];
    for (shape, edge) in shapes.iter_mut().zip(edges) {
        *shape = [edge.slot() as u8, (LONG - 1 - edge.length().min(LONG - 1)) as u8];
    }
    let mut rows = [[NO_SLOT; ROW]; GROUP];
    let mut at = 0;
    for (&[slot, unreached], advance) in shapes[..edges.len()].iter().zip(advances) {
        at += usize::from(advance);
        let beyond = &BEYOND.as_flattened()[usize::from(unreached) % ROW..][..ROW];
        let row = &mut rows[at % GROUP];
        *row = core::array::from_fn(|lane| row[lane].min(slot | beyond[lane]));
    }
    rows
}

impl Node<'_> {
    /// Keeps `candidate` if it is the longest so far. When there is no room, it replaces the last.
    #[inline(always)]
    pub(super) fn offer(&mut self, candidate: Match) {
        self.edges[self.count % (MAX_EDGES + 1)] = Token::copy(candidate);
        self.count += usize::from(candidate.len > self.longest);
        self.longest = self.longest.max(candidate.len);
        if self.count > MAX_EDGES {
            self.edges.copy_within(MAX_EDGES.., MAX_EDGES - 1);
            self.count = MAX_EDGES;
        }
    }

    #[inline(always)]
    pub(super) fn longest(&self) -> usize {
        self.longest
    }

    /// The distance of the longest match, if there is one.
    #[inline(always)]
    pub(super) fn last_distance(&self) -> usize {
        self.edges[self.count.wrapping_sub(1) % (MAX_EDGES + 1)].distance()
    }
}
