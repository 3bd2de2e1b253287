//! Codes pieces on several threads, and hands them back in order. The caller's thread is left to
//! read and write, and bounds memory by taking a piece back whenever [`Workers::is_full`].

use std::{
    collections::VecDeque,
    hint, io,
    sync::{
        Arc, Mutex,
        mpsc::{self, Receiver, Sender, SyncSender},
    },
    thread,
};

use deflate::{Deflate, Encoder};

use super::piece::Piece;

/// The address space that a thread's stack and the allocator's arena for it may set aside.
const RESERVED: usize = 136 << 20;

type Job = (Piece, SyncSender<io::Result<Piece>>);

/// Dropping this ends the threads, once they have done the pieces that wait.
pub(super) struct Workers {
    settings: Deflate,
    /// How many threads may run. With none, the caller's thread codes.
    most: usize,
    started: usize,
    jobs: Sender<Job>,
    queue: Arc<Mutex<Receiver<Job>>>,
    in_flight: VecDeque<Receiver<io::Result<Piece>>>,
    own_encoder: Option<Encoder>,
}

impl Workers {
    pub(super) fn new(settings: Deflate, threads: usize) -> Self {
        let (jobs, queue) = mpsc::channel();
        Self {
            settings,
            most: (2..=threads).rfind(|&threads| has_address_space_for(threads)).unwrap_or(0),
            started: 0,
            jobs,
            queue: Arc::new(Mutex::new(queue)),
            in_flight: VecDeque::new(),
            own_encoder: None,
        }
    }

    /// A piece waits for each thread, so that none idles while the caller reads or writes.
    pub(super) fn is_full(&self) -> bool {
        self.in_flight.len() > 2 * self.most
    }

    pub(super) fn submit(&mut self, piece: Piece) {
        let is_whole_input = piece.is_last() && self.started == 0;
        if self.started < self.most && !is_whole_input {
            self.start_thread();
        }
        let (reply, result) = mpsc::sync_channel(1);
        self.in_flight.push_back(result);
        if self.started > 0 {
            self.jobs.send((piece, reply)).expect("the queue lives as long as its sender");
        } else {
            let new = || Encoder::new(self.settings.clone());
            run((piece, reply), self.own_encoder.get_or_insert_with(new));
        }
    }

    /// Waits for the oldest piece, if there is one.
    pub(super) fn next(&mut self) -> io::Result<Option<Piece>> {
        let Some(oldest) = self.in_flight.pop_front() else { return Ok(None) };
        oldest.recv().map_err(|_| io::Error::other("the encoder panicked"))?.map(Some)
    }

    /// If the system has no more threads to give, those that there are do the work.
    fn start_thread(&mut self) {
        let queue = Arc::clone(&self.queue);
        let settings = self.settings.clone();
        let work = move || {
            let mut encoder = Encoder::new(settings);
            // In a closure, so that the lock is released before the job runs.
            let next_job = || queue.lock().ok()?.recv().ok();
            while let Some(job) = next_job() {
                run(job, &mut encoder);
            }
        };
        match thread::Builder::new().spawn(work) {
            Ok(_) => self.started += 1,
            Err(_) => self.most = self.started,
        }
    }
}

/// Under `ulimit -v`, one thread too many would end in a failed allocation. No page is touched.
fn has_address_space_for(threads: usize) -> bool {
    let mut probe = Vec::<u8>::new();
    let is_given = probe.try_reserve_exact(RESERVED.saturating_mul(threads)).is_ok();
    hint::black_box(probe);
    is_given
}

fn run((mut piece, reply): Job, encoder: &mut Encoder) {
    // Sending fails only if reading or writing has failed, and nobody wants the piece.
    let _ = reply.send(piece.encode(encoder).map(|()| piece));
}
