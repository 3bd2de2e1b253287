//! Decoding takes no more than it has spent of its budget, by the count of the allocator.

use codec_testkit::inputs;
use jpeg_repack::{Budget, Codec, ErrorKind, Jpeg};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The small tables that no budget counts.
const UNCOUNTED: usize = 512 << 10;

#[test]
fn every_mode_keeps_to_its_budget() {
    let photo = &include_bytes!("cases/two_pictures.mpo")[..];
    let grey = &include_bytes!("cases/zero_run_before_eob.jpg")[..];
    let originals = [
        inputs::text(2000, 1),
        photo.to_vec(),
        photo[..5000].to_vec(),
        [grey, photo].concat(),
        [grey, &inputs::text(30_000, 2)].concat(),
        [grey, &inputs::text(50_000, 3)].concat(),
        [grey, &inputs::random(1_000_000, 4)].concat(),
        [grey, &[0; 1_000_000]].concat(),
    ];
    let mut cases = Vec::from(originals.map(|file| (jpeg_repack::compress(&file), file)));
    cases.push((
        include_bytes!("cases/long_xmp.mode1").to_vec(),
        include_bytes!("cases/long_xmp.jpg").to_vec(),
    ));
    let modes: Vec<u8> = cases.iter().map(|(stream, _)| stream[0]).collect();
    assert!((0..=2).all(|mode| modes.contains(&mode)));

    for (stream, original) in cases {
        let decode_within = |bytes: usize| {
            let mut budget = Budget::new(bytes);
            let mut out = Vec::with_capacity(original.len() + (64 << 10));
            HEAP.reset_peak_usage();
            let before = HEAP.current_usage();
            let outcome = Jpeg::new().decode_within(&stream, original.len(), &mut budget, &mut out);
            let taken = HEAP.peak_usage() - before;
            let spent = bytes - budget.left();
            let most = if outcome.is_ok() { spent } else { bytes };
            assert!(taken <= most + UNCOUNTED, "{taken} of {most}, for {}", original.len());
            match outcome {
                Ok(()) => assert!(out == original),
                Err(error) => assert_eq!(error.kind(), ErrorKind::OutOfMemory),
            }
            spent
        };
        let needed = decode_within(usize::MAX);
        for eighths in [0, 4, 7] {
            decode_within(needed / 8 * eighths);
        }
    }
}
