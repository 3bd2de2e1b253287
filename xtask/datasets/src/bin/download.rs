//! `xtask-download URL BYTES` writes the body at `URL` to its output. If it fails, it writes the cause
//! there instead, since its standard error shows the progress.

use std::{
    env,
    io::{self, Write},
};

use anyhow::{Context, Result, bail};
use indicatif::{ProgressBar, ProgressStyle};
use xtask_datasets::download::{self, Patience};

fn main() -> Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [url, len] = &arguments[..] else { bail!("usage: xtask-download URL BYTES") };
    let len = len.parse().context("BYTES")?;
    let style = ProgressStyle::with_template("{msg:32} {wide_bar} {bytes}/{total_bytes} {eta}")?;
    let name = url.rsplit('/').next().unwrap_or_default().to_owned();
    let progress = ProgressBar::new(len).with_style(style).with_message(name);
    let body = download::get(url, len, Patience::default(), &progress);
    progress.finish_and_clear();
    match body {
        Ok(body) => Ok(io::stdout().write_all(&body)?),
        Err(error) => {
            print!("{error:#}");
            io::stdout().flush()?;
            std::process::exit(1)
        }
    }
}
