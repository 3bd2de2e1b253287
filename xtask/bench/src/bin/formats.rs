//! Answers the calls of [`xtask_bench::formats::Formats`]. The input comes on standard input.
//!
//! - `decode` writes a picture's shape on a line, and then its samples.
//! - `measure NAME MILLISECONDS SHAPE` writes a measurement as JSON. `SHAPE` is empty for mere bytes.

use std::{
    env,
    io::{self, Read, Write},
    process::ExitCode,
    time::Duration,
};

use anyhow::{Context, Result, bail};
use xtask_bench::formats::{parse_shape, shape};

fn main() -> ExitCode {
    let arguments: Vec<String> = env::args().skip(1).collect();
    match answer(&arguments) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error:#}");
            ExitCode::FAILURE
        }
    }
}

fn answer(arguments: &[String]) -> Result<()> {
    let mut out = io::stdout().lock();
    match arguments {
        [verb] if verb == "decode" => {
            let (picture, samples) = nen_image::read(&input()?, nen_image::MAX_PIXELS)?;
            writeln!(out, "{}", shape(&picture))?;
            out.write_all(&samples)?;
        }
        [verb, name, budget, shape] if verb == "measure" => {
            let picture = (!shape.is_empty()).then(|| parse_shape(shape)).transpose()?;
            let mut codec =
                nen_benches::format(name, picture.as_ref()).context("no such format")?;
            let row = nen::measure(&mut *codec, &input()?, Duration::from_millis(budget.parse()?))?;
            serde_json::to_writer(&mut out, &row)?;
        }
        _ => bail!("usage: xtask-formats decode | measure NAME MILLISECONDS SHAPE"),
    }
    Ok(out.flush()?)
}

fn input() -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}
