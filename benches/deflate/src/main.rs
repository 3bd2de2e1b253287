//! `deflate-races RACE FILE...` runs a race, or `all` of them, on each file, and prints a line of JSON
//! for each race, file and library. Every stream is raw DEFLATE, with no checksum.

#[cfg(isal)]
mod isal;
mod race;
mod sides;
mod zlib;

use std::{env, fs};

use anyhow::{Context, Result, bail, ensure};
use serde_json::json;

use crate::{
    race::{Course, Side},
    sides::{InPieces, Libdeflate, Ours, ZlibRs, Zopfli},
};

const RACES: [&str; 7] = ["level-1", "level-6", "level-9", "zlib-1", "zlib-6", "pieces", "zopfli"];
/// What zopfli is given of each file. It would take minutes on the rest.
const ZOPFLI_BYTES: usize = 500_000;

type Field = Vec<(&'static str, Box<dyn Side>)>;

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let names = RACES.join(", ");
    let [name, files @ ..] = &arguments[..] else {
        bail!("usage: deflate-races RACE FILE...\nRACE is one of: all, {names}");
    };
    let chosen: Vec<&str> = RACES.into_iter().filter(|it| name == "all" || name == it).collect();
    ensure!(!chosen.is_empty(), "no race is named {name:?}; there are: all, {names}");
    for race in chosen {
        eprintln!("deflate: {race}");
        for file in files {
            let bytes = fs::read(file).with_context(|| file.clone())?;
            ensure!(!bytes.is_empty(), "{file}: it is empty");
            let (course, mut field) = set_up(race, &bytes)?;
            let results = course.run(&mut field).with_context(|| format!("{race}: {file}"))?;
            for ((side, _), (speeds, bytes)) in field.iter().zip(results) {
                let line = json!({
                    "race": race, "file": file, "side": side, "speeds": speeds, "bytes": bytes,
                });
                println!("{line}");
            }
        }
    }
    Ok(())
}

fn set_up<'a>(race: &str, file: &'a [u8]) -> Result<(Course<'a>, Field)> {
    let of_zlib = |level| Ok::<_, anyhow::Error>(Course::decoding(file, zlib::raw(file, level)?));
    Ok(match race {
        "level-1" => (Course::both_ways(file), at_levels(1, 1, Some(1))?),
        "level-6" => (Course::both_ways(file), at_levels(6, 6, Some(3))?),
        "level-9" => (Course::both_ways(file), at_levels(9, 12, None)?),
        "zlib-1" => (of_zlib(1)?, at_levels(1, 1, Some(1))?),
        "zlib-6" => (of_zlib(6)?, at_levels(1, 1, Some(1))?),
        "pieces" => {
            let field = vec![
                ("nen", Box::new(InPieces::ours()) as _),
                ("zlib-rs", Box::new(InPieces::zlib_rs()) as _),
            ];
            (of_zlib(6)?, field)
        }
        _ => {
            let field = vec![
                ("nen", Box::new(Ours::new(9)?) as _),
                ("zopfli", Box::new(Zopfli::new()) as _),
            ];
            (Course::both_ways(&file[..file.len().min(ZOPFLI_BYTES)]).once(), field)
        }
    })
}

/// We and zlib-rs at `level`, and the others at theirs. ISA-L has none above 3.
fn at_levels(level: u8, libdeflate: i32, isal: Option<u32>) -> Result<Field> {
    let mut field: Field = vec![
        ("nen", Box::new(Ours::new(level)?)),
        ("libdeflate", Box::new(Libdeflate::new(libdeflate)?)),
        ("zlib-rs", Box::new(ZlibRs::new(level))),
    ];
    field.extend(isal.and_then(isal_at).map(|side| ("ISA-L", side)));
    Ok(field)
}

#[cfg(isal)]
fn isal_at(level: u32) -> Option<Box<dyn Side>> {
    Some(Box::new(isal::Isal::new(level)))
}

#[cfg(not(isal))]
fn isal_at(_: u32) -> Option<Box<dyn Side>> {
    None
}
