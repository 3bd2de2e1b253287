//! Each target on its seeds, on seeded changes to them, and on the inputs that once broke it.

use std::{fs, panic, path::Path};

use fastrand::Rng;
use nen_fuzz::{TARGETS, Target};

const CHANGES: usize = 150;

fn changed(seed: &[u8], rng: &mut Rng) -> Vec<u8> {
    let mut bytes = seed.to_vec();
    // Headers and tables lie at the front.
    let at = rng.usize(..bytes.len()).min(rng.usize(..bytes.len())) >> rng.u32(..3);
    match rng.u8(..4) {
        0 => bytes[at] = rng.u8(..),
        1 => bytes.insert(at, rng.u8(..)),
        2 => bytes.truncate(at),
        _ => bytes[at] ^= 1 << rng.u8(..8),
    }
    bytes
}

#[test]
fn seeds_and_their_neighbours_pass() {
    for target in TARGETS {
        let seeds = target.seeds();
        let mut rng = Rng::with_seed(1);
        assert!(seeds.len() >= 10, "{} has {} seeds", target.name, seeds.len());
        let neighbours = (0..CHANGES).map(|turn| changed(&seeds[turn % seeds.len()], &mut rng));
        for (index, input) in seeds.iter().cloned().chain(neighbours).enumerate() {
            let outcome = panic::catch_unwind(|| target.run(&input));
            assert!(outcome.is_ok(), "{}, input {index}", target.name);
        }
    }
}

#[test]
fn earlier_findings_stay_mended() {
    let list = |folder: &Path| fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let mut count = 0;
    for folder in list(&Path::new(env!("CARGO_MANIFEST_DIR")).join("findings")) {
        let target = Target::named(folder.file_name().unwrap().to_str().unwrap());
        count += list(&folder).map(|file| target.run(&fs::read(file).unwrap())).count();
    }
    assert!(count > 0);
}

#[test]
fn cargo_fuzz_knows_every_target() {
    for Target { name, .. } in TARGETS {
        assert!(
            include_str!("../Cargo.toml").contains(&format!("\"targets/{name}.rs\"")),
            "{name}"
        );
    }
}
