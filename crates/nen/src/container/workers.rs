//! Works on blocks in parallel, and hands them back in order. The caller bounds memory by taking one
//! back whenever [`Workers::is_full`].

use std::{
    collections::VecDeque,
    io, mem,
    num::NonZero,
    sync::mpsc::{self, Receiver},
    thread,
};

use memmap2::MmapMut;
use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::block::Block;
use crate::{Error, Spec};

/// More threads than this are never started.
const MAX_THREADS: usize = 256;
const MOST_DEFAULT_THREADS: usize = 4;
/// What the default threads may take together: the first that one thread takes under half of.
const BUDGETS: [usize; 2] = [96 << 20, 480 << 20];
/// The address space that a thread's stack and the allocator's arena for it may set aside.
const RESERVED: usize = 136 << 20;

#[derive(Debug)]
pub(super) struct Workers {
    /// The threads that the caller has asked for; 0 for the default.
    wanted: usize,
    /// With one, the caller's thread does the work.
    pub(super) threads: usize,
    /// What the buffers of the blocks may take together.
    room: usize,
    /// What the last spec takes, and whether its blocks must be done before any of the next.
    planned: usize,
    drains: bool,
    pool: Option<ThreadPool>,
    /// Each with the bytes of its buffers, as far as its header tells.
    in_flight: VecDeque<(Receiver<Result<Block, Error>>, usize)>,
    spare: Vec<Block>,
}

impl Default for Workers {
    fn default() -> Self {
        let (planned, drains, pool, in_flight, spare) = Default::default();
        Self { wanted: 1, threads: 1, room: usize::MAX, planned, drains, pool, in_flight, spare }
    }
}

impl Workers {
    pub(super) fn want(&mut self, threads: usize) {
        self.wanted = threads.min(MAX_THREADS);
    }

    /// Settles on as many of the wanted threads as can work with `spec` in `max_memory`.
    pub(super) fn prepare_for(&mut self, spec: &Spec, max_memory: usize) {
        let mut most = self.wanted;
        let mut memory = max_memory;
        if self.wanted == 0 {
            most =
                thread::available_parallelism().map_or(1, NonZero::get).min(MOST_DEFAULT_THREADS);
            let budget = BUDGETS.into_iter().find(|budget| spec.memory(1) < budget / 2);
            memory = memory.min(budget.unwrap_or(0));
        }
        // Under `ulimit -v`, one thread too many would end in a failed allocation. The question is
        // one of address space, so it goes to the system: the allocator is held to `max_memory`.
        let is_given = |threads: usize| {
            let wanted = spec.memory(threads).saturating_add(RESERVED.saturating_mul(threads));
            MmapMut::map_anon(wanted).is_ok()
        };
        let fits = |&threads: &usize| spec.memory(threads) <= memory && is_given(threads);
        self.threads = (2..=most).rfind(fits).unwrap_or(1);
        let earlier = mem::replace(&mut self.planned, spec.memory(self.threads));
        self.drains |= earlier.saturating_add(self.planned) > max_memory;
        self.room = max_memory / 2;
    }

    /// Two blocks wait beside those being worked on, so no thread idles during input or output.
    pub(super) fn is_full(&self) -> bool {
        self.in_flight.len() >= if self.threads > 1 && !self.drains { self.threads + 2 } else { 1 }
            || self.in_flight.iter().map(|job| job.1).sum::<usize>() > self.room
    }

    /// A block to fill, with used buffers if there are any.
    pub(super) fn blank(&mut self) -> Block {
        self.spare.pop().unwrap_or_default()
    }

    pub(super) fn recycle(&mut self, mut block: Block) {
        block.original.clear();
        if block.original.capacity() + block.coded.capacity() <= self.room / self.threads {
            self.spare.push(block);
        }
    }

    pub(super) fn submit(
        &mut self,
        mut block: Block,
        work: impl FnOnce(&mut Block) -> Result<(), Error> + Send + 'static,
    ) {
        if mem::take(&mut self.drains) {
            self.spare.clear();
        }
        self.pool.take_if(|pool| pool.current_num_threads() != self.threads);
        if self.threads > 1 && self.pool.is_none() {
            // A codec's panic is reported by `next`. If the system has no threads to give, the work
            // is done without them.
            let builder = ThreadPoolBuilder::new().num_threads(self.threads).panic_handler(drop);
            self.pool = builder.build().inspect_err(|_| self.threads = 1).ok();
        }
        let (sender, receiver) = mpsc::sync_channel(1);
        self.in_flight.push_back((receiver, block.header.len + block.header.payload_len));
        // Sending fails only when the stream has been dropped, and nobody wants the block.
        let job = move || drop(sender.send(work(&mut block).map(|()| block)));
        match &self.pool {
            Some(pool) => pool.spawn_fifo(job),
            None => job(),
        }
    }

    /// Waits for all blocks and drops them, so that their memory is free.
    pub(super) fn abandon(&mut self) {
        self.in_flight.drain(..).for_each(|(block, _)| drop(block.recv()));
    }

    /// Waits for the oldest block, if there is one.
    pub(super) fn next(&mut self) -> io::Result<Option<Block>> {
        let Some((oldest, _)) = self.in_flight.pop_front() else { return Ok(None) };
        Ok(Some(oldest.recv().map_err(|_| io::Error::other("a codec panicked"))??))
    }
}
