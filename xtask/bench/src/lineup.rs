//! Which codec is run on which input, and why another is not.

use anyhow::{Context, Result};
use nen::{Picture, Registry};

use crate::{
    inputs::{Input, SetSize},
    names::{self, BASELINE, FOR_ANY_FILE, FOR_PICTURES, JPEG, LEPTON, PIXELS},
    report::{Absence, Kind},
};

pub(crate) enum Lineup {
    /// The registry's, and the references.
    All,
    /// The names of the rows that `--only` asks for.
    Chosen(Vec<String>),
}

impl Lineup {
    /// Checks each spec. With `pixels`, each but `jpeg` and the references follows prediction.
    pub(crate) fn new(only: &[String], pixels: bool) -> Result<Self> {
        if only.is_empty() {
            return Ok(Self::All);
        }
        let registry = Registry::standard();
        let any_picture = Picture::new(1, 1, 1, 8)?;
        let mut rows = Vec::new();
        let mut spelled_out = Vec::new();
        for typed in [BASELINE].into_iter().chain(only.iter().map(String::as_str)) {
            let text = squeezed(typed);
            let reference = FOR_ANY_FILE.into_iter().find(|name| {
                text == squeezed(name)
                    || text == names::family(name) && registry.find(&text).is_err()
            });
            let context = || format!("--only {typed:?} is no spec, nor gzip, bzip2, xz or zstd");
            let (row, identity) = if let Some(name) = reference {
                (name.to_owned(), name.to_owned())
            } else if pixels && text != JPEG {
                let spec = any_picture.spec(&text, &registry).with_context(context)?;
                (format!("{PIXELS}{text}"), spec.to_string())
            } else {
                (text, registry.spec(typed).with_context(context)?.to_string())
            };
            if !spelled_out.contains(&identity) {
                spelled_out.push(identity);
                rows.push(row);
            }
        }
        Ok(Self::Chosen(rows))
    }

    /// Whether `--only` names this codec.
    pub(crate) fn names(&self, codec: &str) -> bool {
        matches!(self, Self::Chosen(rows) if rows.iter().any(|row| names::family(row) == codec))
    }

    /// The rows of `input`, in the report's order.
    pub(crate) fn rows(&self, input: &Input) -> Vec<String> {
        let mut rows = self.candidates(input);
        rows.retain(|row| self.excuse(row, input).is_none());
        rows
    }

    pub(crate) fn absences(&self, inputs: &[Input]) -> Vec<Absence> {
        let mut absences = Vec::new();
        for input in inputs.chunk_by(|a, b| a.source.set == b.source.set).map(|set| &set[0]) {
            for codec in self.candidates(input) {
                if let Some(reason) = self.excuse(&codec, input) {
                    let set = input.source.set.clone();
                    absences.push(Absence { set, codec, reason: reason.to_owned() });
                }
            }
        }
        absences
    }

    fn candidates(&self, input: &Input) -> Vec<String> {
        if let Self::Chosen(rows) = self {
            return rows.clone();
        }
        let specs = Registry::standard().lineup();
        let mut rows = specs.clone();
        rows.extend(FOR_ANY_FILE.map(String::from));
        match input.source.kind {
            Kind::Bytes => {}
            Kind::Picture => {
                let methods =
                    Picture::PRESETS.iter().copied().chain(specs.iter().map(String::as_str));
                rows.extend(methods.map(|method| format!("{PIXELS}{method}")));
                rows.extend(FOR_PICTURES.map(String::from));
            }
            Kind::Jpeg => {
                // One row is enough to show what decoding a JPEG file costs in size.
                rows.extend(input.has_samples.then(|| format!("{PIXELS}default")));
                rows.extend([JPEG, LEPTON].map(String::from));
            }
        }
        rows
    }

    fn excuse(&self, row: &str, input: &Input) -> Option<&'static str> {
        let family = names::family(row);
        if family == JPEG && input.source.kind != Kind::Jpeg {
            return Some("it takes only JPEG files");
        }
        let too_large = if family == "cm" { SetSize::Large } else { SetSize::Huge };
        let is_too_slow = names::is_slow(row) && input.set_size >= too_large;
        (is_too_slow && matches!(self, Self::All)).then_some("too slow for a set this large")
    }
}

/// A spec means the same in any letter case and with any spaces.
fn squeezed(spec: &str) -> String {
    spec.split_whitespace().collect::<String>().to_lowercase()
}
