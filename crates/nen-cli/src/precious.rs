//! The files of one command that not even `-f` or `--rm` may touch.

use std::{
    collections::HashMap,
    path::{Path, PathBuf},
};

use crate::{args::Conversion, failure::Failure, output, stdout::STDOUT};

const INPUT: &str = "is one of the input files too";

pub(crate) struct Precious {
    /// By their real paths, each with the reason.
    files: HashMap<PathBuf, &'static str>,
    model: Option<PathBuf>,
}

impl Precious {
    /// Fails if standard output leads to an input, which the files before that one would change.
    pub(crate) fn new(options: &Conversion) -> Result<Self, Failure> {
        let inputs = options.files.iter().chain(&options.common.model);
        if options.stdout && inputs.clone().any(|path| output::is_stdout(path)) {
            return Err(Failure::of(STDOUT, "is the input file too"));
        }
        let files = inputs.filter_map(|path| Some((real(path)?, INPUT))).collect();
        Ok(Self { files, model: options.common.model.as_deref().and_then(real) })
    }

    pub(crate) fn add_output(&mut self, path: Option<&Path>) {
        let written =
            path.and_then(real).map(|path| (path, "is the output of an earlier file too"));
        self.files.extend(written);
    }

    pub(crate) fn check_output(&self, path: Option<&Path>) -> Result<(), Failure> {
        match path.and_then(|path| Some((path, self.files.get(&real(path)?)?))) {
            Some((path, reason)) => Err(Failure::of(&path.display().to_string(), reason)),
            None => Ok(()),
        }
    }

    pub(crate) fn check_removal(&self, path: &Path) -> Result<(), Failure> {
        if self.model.is_some() && self.model == real(path) {
            return Err(Failure::of(
                &path.display().to_string(),
                "is the model, which --rm must not remove",
            ));
        }
        Ok(())
    }
}

fn real(path: &Path) -> Option<PathBuf> {
    path.canonicalize().ok().filter(|path| path.is_file())
}
