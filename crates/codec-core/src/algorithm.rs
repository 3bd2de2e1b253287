//! How a codec crate presents itself to a registry.

use alloc::{boxed::Box, string::String, vec::Vec};
use core::fmt;

use crate::{
    Codec, Error, Footprint, Settings,
    trace::{Subject, Trace},
};

type Build = fn(&mut Settings) -> Result<Box<dyn Codec>, Error>;
type Explain = fn(&Subject, &mut Settings, &mut Trace) -> Result<(), Error>;
type Options = &'static [(&'static str, &'static str)];

/// A named codec and the way to build it from the `key=value` part of a spec.
#[derive(Clone, Copy, Debug)]
pub struct Algorithm {
    name: &'static str,
    summary: &'static str,
    build: Build,
    options: Options,
    explainer: Option<(Explain, Options)>,
    lineup: Option<&'static [&'static str]>,
    footprint: Footprint,
}

impl Algorithm {
    /// An algorithm with a lower-case name, a one-line summary and no options.
    pub const fn new(name: &'static str, summary: &'static str, build: Build) -> Self {
        let footprint = Footprint { block_size: 1 << 20, memory: 2 << 20 };
        Self { name, summary, build, options: &[], explainer: None, lineup: None, footprint }
    }

    /// Declares the keys that the algorithm takes, each with a line of help.
    #[must_use]
    pub const fn with_options(mut self, options: &'static [(&'static str, &'static str)]) -> Self {
        self.options = options;
        self
    }

    /// Names the specs that stand for the algorithm in comparisons, in place of its bare name: other
    /// settings, pipelines, or none for a stage that is of no use alone.
    #[must_use]
    pub const fn with_lineup(mut self, specs: &'static [&'static str]) -> Self {
        self.lineup = Some(specs);
        self
    }

    /// Gives the algorithm a way to [show its steps](crate::trace), with any options of its own.
    #[must_use]
    pub const fn with_explainer(mut self, explain: Explain, options: Options) -> Self {
        self.explainer = Some((explain, options));
        self
    }

    /// Sets how many bytes a container should give the codec at a time; 1 MiB otherwise.
    #[must_use]
    pub const fn with_block_size(mut self, bytes: usize) -> Self {
        self.footprint.block_size = bytes;
        self
    }

    /// Sets about how much memory the codec takes for a block; 2 MiB otherwise.
    #[must_use]
    pub const fn with_memory(mut self, bytes: usize) -> Self {
        self.footprint.memory = bytes;
        self
    }

    /// The name in a spec.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// What the algorithm does, in one line.
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    /// The keys that it takes, each with a line of help.
    pub fn options(&self) -> &'static [(&'static str, &'static str)] {
        self.options
    }

    /// The specs that stand for it in comparisons.
    pub fn lineup(&self) -> &[&'static str] {
        self.lineup.unwrap_or(core::slice::from_ref(&self.name))
    }

    /// Whether it can show its steps.
    pub fn has_explainer(&self) -> bool {
        self.explainer.is_some()
    }

    /// Records its steps on `subject`, under `key=value,key=value`.
    pub fn explain(
        &self,
        settings: &str,
        subject: &Subject,
        trace: &mut Trace,
    ) -> Result<(), Error> {
        let (explain, own) =
            self.explainer.ok_or_else(|| Error::invalid("it cannot show its steps"))?;
        let keys: Vec<&str> = self.options.iter().chain(own).map(|option| option.0).collect();
        let mut settings = Settings::parse(settings, &keys, self.footprint)?;
        explain(subject, &mut settings, trace)?;
        settings.finish().map(drop)
    }

    /// Builds the codec from `key=value,key=value`, which may be empty.
    pub fn build(&self, settings: &str) -> Result<Built, Error> {
        let keys: Vec<&str> = self.options.iter().map(|option| option.0).collect();
        let mut settings = Settings::parse(settings, &keys, self.footprint)?;
        let codec = (self.build)(&mut settings)?;
        let (settings, footprint) = settings.finish()?;
        Ok(Built { codec, settings, footprint })
    }
}

/// A codec, as [`Algorithm::build`] has made it.
#[non_exhaustive]
pub struct Built {
    /// The codec. It takes its memory when it is first used.
    pub codec: Box<dyn Codec>,
    /// Its settings, with every default spelled out.
    pub settings: String,
    /// What it needs with those settings.
    pub footprint: Footprint,
}

impl fmt::Debug for Built {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Built({}, {:?})", self.settings, self.footprint)
    }
}
