//! What the codecs ask of the allocator and of the stack.
//!
//! The allocator counts all threads, so each test takes its [`turn`]. It moves every vector that
//! grows, and counts both copies, which is the worst that a real one does.

mod budgets;
mod container;
mod cost;
mod figures;

use std::{
    sync::{Mutex, MutexGuard, PoisonError},
    thread,
    time::Duration,
};

use cap::Cap;
use nen::Registry;
use peak_alloc::PeakAlloc;

/// `Cap` adds up what is asked for, and `PeakAlloc` follows what is held.
#[global_allocator]
static HEAP: Cap<PeakAlloc> = Cap::new(PeakAlloc, usize::MAX);

const KIB: usize = 1 << 10;
const MIB: usize = 1 << 20;
/// The small tables of one codec, which no budget counts.
const UNCOUNTED: usize = 512 * KIB;

fn turn() -> MutexGuard<'static, ()> {
    static TURN: Mutex<()> = Mutex::new(());
    TURN.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The most bytes that `work` has held at a time, and its result.
fn peak<T>(work: impl FnOnce() -> T) -> (usize, T) {
    PeakAlloc.reset_peak_usage();
    let before = PeakAlloc.current_usage();
    let result = work();
    (PeakAlloc.peak_usage().saturating_sub(before), result)
}

/// The bytes that are asked for while `work` runs, whether or not they are given back.
fn asked_once(work: impl FnOnce()) -> usize {
    let before = HEAP.total_allocated();
    work();
    HEAP.total_allocated().wrapping_sub(before)
}

/// The test harness allocates on its own threads as tests start and end. That can only add to a
/// count, so one above `most` is taken again after a pause.
fn least_of_tries(most: usize, mut count: impl FnMut() -> usize) -> usize {
    let mut least = count();
    for pause in [1, 10, 100].map(Duration::from_millis) {
        if least > most {
            thread::sleep(pause);
            least = least.min(count());
        }
    }
    least
}

/// The bytes that `work` asks for in all, which should be at most `most`.
fn asked(most: usize, mut work: impl FnMut()) -> usize {
    least_of_tries(most, || asked_once(&mut work))
}

/// Every algorithm of the registry as it comes, its pipelines, and the settings that take the most.
fn specs() -> Vec<String> {
    const SETTINGS: &str = "\
        rle:unit=bit \
        lzw:dialect=gif lzw:dialect=tiff lzw:dialect=pdf lzw:dialect=compress lz77:window=20 \
        deflate:level=9,wrapper=gzip deflate:level=1,wrapper=zlib \
        bwt:block=16 ppm:order=16,memory=1024 ppm:memory=1 cm:memory=1024 cm:memory=1 \
        pixels:preset=fast pixels:preset=predict pixels:preset=best,channels=4,width=50 \
        pixels:bits=16,width=1000000 bwt+bwt+rle mtf+lzw:dialect=compress rle+ppm:order=2";
    let registry = Registry::standard();
    let names = registry.algorithms().iter().map(|algorithm| algorithm.name());
    let mut specs = registry.lineup();
    specs.extend(names.chain(SETTINGS.split(' ')).map(str::to_owned));
    specs.sort();
    specs.dedup();
    specs
}

fn is_slow(spec: &str) -> bool {
    spec.starts_with("cm") || spec.contains("order=16") || spec.contains("preset=best")
}

/// A length that takes `spec` into a second segment, or for `bwt` and `pixels`, past their small tables.
fn two_segments(spec: &str) -> usize {
    const SHORTER: [&str; 8] =
        ["huffman", "shannon", "fano", "fgk", "vitter", "arithmetic", "rans", "jpeg"];
    let is_shorter = SHORTER.iter().any(|name| spec.starts_with(name)) && !spec.contains("words");
    16 * KIB
        + if is_shorter || spec.starts_with("bwt") || spec.starts_with("pixels") {
            256 * KIB
        } else {
            MIB
        }
}

/// Fails with all the `excesses` at once.
#[track_caller]
fn assert_none(excesses: &[String]) {
    assert!(excesses.is_empty(), "\n{}", excesses.join("\n"));
}
