use std::{fmt, str::FromStr};

use codec_core::Footprint;

use crate::{Algorithm, Codec, Error, Model, Registry, model, pipeline::Pipeline};

const MAX_STAGES: usize = 8;
/// The longest spec, spelled out, that a container holds.
pub(crate) const MAX_LEN: usize = 1024;

/// A checked codec or pipeline. It prints with every setting spelled out, so the text means the same
/// if a default changes.
///
/// ```
/// let spec: nen::Spec = "LZW + huffman".parse()?;
/// assert!(spec.to_string().starts_with("lzw:"));
/// assert!(spec.to_string().contains("bits=16+huffman"));
/// # Ok::<(), nen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Spec {
    stages: Vec<Stage>,
}

#[derive(Clone, Debug)]
enum Stage {
    /// With its settings spelled out.
    Algorithm(Algorithm, String, Footprint),
    Trained(Box<Model>),
}

impl Stage {
    fn parse(text: &str, registry: &Registry) -> Result<Self, Error> {
        let (name, settings) = text.split_once(':').unwrap_or((text, ""));
        if name.trim().eq_ignore_ascii_case(model::STAGE) {
            return Ok(Self::Trained(registry.find_model(settings)?.into()));
        }
        let algorithm = registry.find(name)?;
        let built = algorithm.build(settings.trim()).map_err(|error| error.at(algorithm.name()))?;
        Ok(Self::Algorithm(algorithm, built.settings, built.footprint))
    }

    fn codec(&self) -> Result<Box<dyn Codec>, Error> {
        match self {
            Self::Algorithm(algorithm, settings, _) => Ok(algorithm.build(settings)?.codec),
            Self::Trained(model) => Ok(model.codec()),
        }
    }

    /// The block size and the memory.
    fn footprint(&self) -> (usize, usize) {
        match self {
            Self::Algorithm(_, _, footprint) => (footprint.block_size, footprint.memory),
            Self::Trained(_) => (1 << 20, 1 << 20),
        }
    }
}

impl Registry {
    /// Parses and checks a spec. A wrong name or key is answered with the nearest right one.
    pub fn spec(&self, text: &str) -> Result<Spec, Error> {
        Spec::parse(text, self)
    }
}

impl Spec {
    fn parse(text: &str, registry: &Registry) -> Result<Self, Error> {
        if text.split('+').count() > MAX_STAGES {
            return Err(Error::invalid(format!("a pipeline has at most {MAX_STAGES} stages")));
        }
        let stage = |text: &str| Stage::parse(text, registry);
        let spec = Self { stages: text.split('+').map(stage).collect::<Result<_, Error>>()? };
        match spec.to_string().len() {
            ..=MAX_LEN => Ok(spec),
            _ => Err(Error::invalid(format!("a spec takes at most {MAX_LEN} bytes"))),
        }
    }

    /// A new instance of the codec.
    pub fn codec(&self) -> Result<Box<dyn Codec>, Error> {
        match &self.stages[..] {
            [only] => only.codec(),
            all => {
                let stages = all.iter().map(Stage::codec).collect::<Result<_, Error>>()?;
                Ok(Box::new(Pipeline::new(stages)))
            }
        }
    }

    /// The largest block that a stage wants, as a multiple of the first one's, which may be whole rows.
    pub(crate) fn block_size(&self) -> usize {
        let mut sizes = self.stages.iter().map(|stage| stage.footprint().0.max(1));
        let first = sizes.next().unwrap_or(1);
        sizes.fold(first, usize::max) / first * first
    }

    /// About how many bytes a [`Writer`](crate::Writer) or [`Reader`](crate::Reader) takes for this
    /// spec on this many threads. It saturates: four stages can ask for more than 32 bits count.
    pub(crate) fn memory(&self, threads: usize) -> usize {
        let two_buffers = self.block_size().saturating_mul(2);
        let between_stages = if self.stages.len() > 1 { two_buffers } else { 0 };
        let stages = self.stages.iter().map(|stage| stage.footprint().1);
        let each_thread = stages.fold(between_stages, usize::saturating_add);
        let blocks = if threads > 1 { threads.saturating_add(2) } else { 1 };
        each_thread
            .saturating_mul(threads.max(1))
            .saturating_add(blocks.saturating_mul(two_buffers))
    }
}

/// The spec of files that need `model` to be read.
impl From<Model> for Spec {
    fn from(model: Model) -> Self {
        Self { stages: vec![Stage::Trained(model.into())] }
    }
}

/// Parses with the [standard](Registry::standard) registry.
impl FromStr for Spec {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Registry::standard().spec(text)
    }
}

impl fmt::Display for Spec {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, stage) in self.stages.iter().enumerate() {
            f.write_str(if index > 0 { "+" } else { "" })?;
            match stage {
                Stage::Algorithm(algorithm, none, _) if none.is_empty() => {
                    f.write_str(algorithm.name())?
                }
                Stage::Algorithm(algorithm, all, _) => write!(f, "{}:{all}", algorithm.name())?,
                Stage::Trained(model) => write!(f, "{}:id={:016x}", model::STAGE, model.id())?,
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn footprints_that_pass_the_address_space_add_up_to_all_of_it() {
        let half = usize::MAX / 2 + 1;
        let plain = |name| Algorithm::new(name, "", |_| crate::codec("rle"));
        let mut registry = Registry::standard();
        registry.add(plain("large").with_memory(half)).unwrap();
        registry.add(plain("block").with_block_size(half)).unwrap();
        for text in ["large+large", "block", "rle+block"] {
            for threads in [1, 2, usize::MAX] {
                assert_eq!(registry.spec(text).unwrap().memory(threads), usize::MAX, "{text}");
            }
        }
    }

    #[test]
    fn four_of_the_largest_models_take_4_gib_or_all_there_is() {
        let spec: Spec = ["ppm:memory=1024"; 4].join("+").parse().unwrap();
        assert!(spec.memory(1) >= usize::try_from(4u64 << 30).unwrap_or(usize::MAX));
    }
}
