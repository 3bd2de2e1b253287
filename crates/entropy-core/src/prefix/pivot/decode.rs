//! Two passes over a chunk. Top down, counting the ones of each bitmap gives the sizes of the
//! children, and checks the input. Bottom up, merging then cannot fail.

use alloc::vec::Vec;

use super::{
    LINE,
    kernels::{Kernels, SLACK},
    lines,
    tree::{Node, Tree},
};
use crate::prefix::bytes::MAX_LENGTH;
use codec_core::Error;

#[derive(Debug, Default)]
pub(super) struct Decoder {
    jobs: Vec<Job>,
    /// A node's children lie side by side in one buffer, and are merged into the other.
    buffers: [Vec<u8>; 2],
    /// A copy of the end of the input, with the slack that the kernels need after it.
    tail: Vec<u8>,
}

/// One node's share of a chunk.
#[derive(Clone, Copy, Debug, Default)]
struct Job {
    len: usize,
    /// Where its bits begin in the input.
    start: usize,
    /// Where its symbols go. The right child comes first and is decoded first, so what a kernel
    /// writes past a node's end never lands on finished work.
    place: usize,
    forks_above: usize,
}

impl Decoder {
    /// Appends `len` symbols to `out`, and returns the input that is left.
    pub(super) fn decode_chunk<'a>(
        &mut self,
        kernels: Kernels,
        tree: &Tree,
        input: &'a [u8],
        len: usize,
        out: &mut Vec<u8>,
    ) -> Result<&'a [u8], Error> {
        let used = self.plan(kernels, tree, input, len)?;
        let start = out.len();
        out.resize(start + len + SLACK, 0);
        self.run(kernels, tree, input, used, &mut out[start..]);
        out.truncate(start + len);
        Ok(&input[used..])
    }

    /// Fills `self.jobs`, and returns how much of the input the chunk takes.
    fn plan(
        &mut self,
        kernels: Kernels,
        tree: &Tree,
        input: &[u8],
        len: usize,
    ) -> Result<usize, Error> {
        self.jobs.resize(tree.nodes.len(), Job::default());
        self.jobs[0] = Job { len, ..Job::default() };
        let mut used = 0;
        for (index, &node) in tree.nodes.iter().enumerate() {
            self.jobs[index].start = used;
            let job = self.jobs[index];
            let bit_count = job.len * node.width();
            let bits = input[used..].get(..bit_count.div_ceil(8)).ok_or_else(Error::truncated)?;
            used += bits.len();
            if bits.get(bit_count / 8).is_some_and(|last| last >> (bit_count % 8) != 0) {
                return Err(Error::corrupt("padding bits that are not zero"));
            }
            let child = |len, place| Job { len, place, forks_above: job.forks_above + 1, start: 0 };
            match node {
                Node::Group { .. } => {}
                Node::Fork { right, .. } => {
                    let ones = kernels.count_ones(bits);
                    self.jobs[usize::from(right)] = child(ones, job.place);
                    self.jobs[index + 1] =
                        child(job.len - ones, job.place + ones.next_multiple_of(LINE));
                }
                Node::Twig { .. } => {
                    self.jobs[index + 1] = child(kernels.count_ones(bits), job.place)
                }
                Node::Stem if kernels.count_ones(bits) == 0 => self.jobs[index + 1] = job,
                Node::Stem => return Err(Error::corrupt("bits that are no codeword")),
            }
        }
        Ok(used)
    }

    fn run(&mut self, kernels: Kernels, tree: &Tree, input: &[u8], used: usize, out: &mut [u8]) {
        let room = 2 * out.len() + MAX_LENGTH * LINE;
        let [even, odd] = self.buffers.each_mut().map(|buffer| lines(buffer, room));

        // A node's bits end where the next one's begin.
        let roomy = self.jobs.partition_point(|job| job.start + SLACK <= input.len());
        let tail_start =
            if used + SLACK <= input.len() { used } else { self.jobs[roomy.max(1) - 1].start };
        self.tail.clear();
        self.tail.extend_from_slice(&input[tail_start..used]);
        self.tail.extend_from_slice(&[0; SLACK]);

        for (index, (&node, job)) in tree.nodes.iter().zip(&self.jobs).enumerate().rev() {
            let bits = match job.start.checked_sub(tail_start) {
                Some(offset) => &self.tail[offset..],
                None => &input[job.start..],
            };
            let (children, merged) = match job.forks_above {
                0 => (&odd[..], &mut *out),
                forks if forks % 2 == 1 => (&even[job.place..], &mut odd[job.place..]),
                _ => (&odd[job.place..], &mut even[job.place..]),
            };
            match node {
                Node::Group { first, width: 0 } => {
                    merged[..job.len].fill(tree.symbols[usize::from(first)]);
                }
                Node::Group { first, width } => {
                    kernels.unpack(
                        bits,
                        job.len,
                        width,
                        &tree.symbols[usize::from(first)..],
                        merged,
                    );
                }
                Node::Fork { .. } => {
                    let zeros = &children[self.jobs[index + 1].place - job.place..];
                    kernels.merge(bits, job.len, zeros, children, merged);
                }
                Node::Twig { rank } => {
                    kernels.spread(
                        bits,
                        job.len,
                        tree.symbols[usize::from(rank)],
                        children,
                        merged,
                    );
                }
                Node::Stem => {}
            }
        }
    }
}
