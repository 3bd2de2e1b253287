//! Files that a release has written, which every later one must open. No file in `files/` is ever changed.
//!
//! For a new format, add a case, and run this with `NEN_FREEZE=1` to write the files that are missing.

mod cases;
mod distributions;
mod jpegs;
mod samples;

use std::{
    collections::BTreeSet,
    env, fs,
    io::{self, Read},
    path::PathBuf,
};

use cases::{Case, Recipe, TRAINABLE};
use nen::{Model, Reader, Registry};

fn folder() -> PathBuf {
    PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("tests/frozen/files")
}

fn stored(name: &str, make: impl FnOnce() -> io::Result<Vec<u8>>) -> Vec<u8> {
    let path = folder().join(name);
    if env::var_os("NEN_FREEZE").is_some() && !path.exists() {
        fs::write(&path, make().unwrap()).unwrap();
    }
    fs::read(path).unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn open(case: &Case, file: &[u8], registry: &Registry) -> io::Result<Vec<u8>> {
    let mut reader = Reader::new(file).with_registry(registry.clone());
    let mut restored = Vec::new();
    match &case.recipe {
        Recipe::Bare(spec) => {
            return Ok(nen::codec(spec)?.decode_to_vec(file, case.original.len())?);
        }
        Recipe::BlockSorter => return Ok(bwt::decompress(file, case.original.len())?),
        Recipe::Picture(picture, _) => assert_eq!(reader.picture()?, Some(picture)),
        _ => assert_eq!(reader.picture()?, None),
    }
    reader.read_to_end(&mut restored).map(|_| restored)
}

#[test]
fn every_stored_file_gives_its_original() {
    let mut registry = Registry::standard();
    let mut opened = BTreeSet::new();
    for algorithm in TRAINABLE {
        let name = format!("{algorithm}.model");
        let model = Model::from_bytes(&stored(&name, || Ok(cases::train(algorithm).to_bytes())));
        assert_eq!(model.as_ref().map(Model::algorithm), Ok(algorithm));
        registry.add_model(model.unwrap());
        opened.insert(name);
    }
    for case in cases::all() {
        let restored = open(&case, &stored(&case.name, || case.make()), &registry);
        let restored = restored.unwrap_or_else(|error| panic!("{}: {error}", case.name));
        assert!(restored == case.original, "{} gives other bytes", case.name);
        assert!(opened.insert(case.name));
    }
    distributions::check_all(&mut |name, bytes| {
        assert!(opened.insert(name.clone()));
        stored(&name, || Ok(bytes.to_vec()))
    });
    let names =
        fs::read_dir(folder()).unwrap().map(|it| it.unwrap().file_name().into_string().unwrap());
    assert_eq!(opened, names.collect(), "a stored file has no case");
}
