//! What the codecs ask of the allocator and of the stack.
//!
//! The allocator counts all threads, so each test takes its [`turn`]. It moves every vector that
//! grows, and counts both copies, which is the worst that a real one does.

mod budgets;
mod container;
mod figures;

use std::sync::{Mutex, MutexGuard, PoisonError};

use nen::Registry;
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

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
    HEAP.reset_peak_usage();
    let before = HEAP.current_usage();
    let result = work();
    (HEAP.peak_usage().saturating_sub(before), result)
}

/// Every algorithm of the registry as it comes, its pipelines, and the settings that take the most.
fn specs() -> Vec<String> {
    const SETTINGS: &str = "\
        huffman:symbols=chars huffman:symbols=words arithmetic:order=2 rle:unit=bit \
        lzw:dialect=gif lzw:dialect=tiff lzw:dialect=pdf lzw:dialect=compress lz77:window=20 \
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

/// Fails with all the `excesses` at once.
#[track_caller]
fn assert_none(excesses: &[String]) {
    assert!(excesses.is_empty(), "\n{}", excesses.join("\n"));
}
