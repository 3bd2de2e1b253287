//! The calls to `xtask-formats`, which has every library that is not needed for the first row.

use std::{io::Write, path::Path, process::Stdio, time::Duration};

use anyhow::{Context, Result, ensure};
use nen::{Measurement, Picture};
use xtask::programs::{self, OnDemand};

/// Decodes pictures and measures the reference formats, in a program that is built on demand.
#[derive(Debug)]
pub struct Formats(OnDemand);

impl Formats {
    /// Builds nothing yet.
    pub fn new(root: &Path) -> Self {
        Self(OnDemand::new(programs::FORMATS, root))
    }

    /// Builds the program, so that no compiler runs beside a measurement.
    pub(crate) fn build(&self) -> Result<()> {
        self.0.command().map(drop)
    }

    /// The shape of the picture in `file`, and its samples.
    pub(crate) fn decode(&self, file: &[u8]) -> Result<(Picture, Vec<u8>)> {
        let mut answer = self.call(&["decode"], file)?;
        let end = answer.iter().position(|&byte| byte == b'\n').context("no shape")?;
        let samples = answer.split_off(end + 1);
        Ok((parse_shape(str::from_utf8(&answer)?)?, samples))
    }

    /// [`nen::measure`] for a reference. `input` is the samples of `picture`, if there is one.
    pub(crate) fn measure(
        &self,
        name: &str,
        picture: Option<&Picture>,
        input: &[u8],
        budget: Duration,
    ) -> Result<Measurement> {
        let budget = budget.as_millis().to_string();
        let shape = picture.map(shape).unwrap_or_default();
        Ok(serde_json::from_slice(&self.call(&["measure", name, &budget, &shape], input)?)?)
    }

    fn call(&self, arguments: &[&str], input: &[u8]) -> Result<Vec<u8>> {
        let mut command = self.0.command()?;
        command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().context("cannot run xtask-formats")?;
        // It reads all before it answers, so the pipes cannot block each other.
        let sent = child.stdin.take().context("no pipe")?.write_all(input);
        let output = child.wait_with_output()?;
        let complaint = String::from_utf8_lossy(&output.stderr);
        ensure!(complaint.is_empty() || output.status.success(), "{}", complaint.trim());
        ensure!(output.status.success(), "xtask-formats ended with {}", output.status);
        sent?;
        Ok(output.stdout)
    }
}

/// How the two programs tell each other the shape of a picture.
pub fn shape(picture: &Picture) -> String {
    format!("[{},{},{},{}]", picture.width(), picture.height(), picture.channels(), picture.bits())
}

/// Undoes [`shape`].
pub fn parse_shape(text: &str) -> Result<Picture> {
    let (width, height, channels, bits) = serde_json::from_str(text)?;
    Ok(Picture::new(width, height, channels, bits)?)
}
