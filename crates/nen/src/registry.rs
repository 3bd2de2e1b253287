use codec_core::support::unknown_name;

use crate::{Algorithm, Error, ErrorKind, Model, features, model};

/// The codec crates of this build.
const STANDARD: &[&[Algorithm]] = &[
    #[cfg(feature = "static-huffman")]
    static_huffman::ALGORITHMS,
    #[cfg(feature = "shannon-fano")]
    shannon_fano::ALGORITHMS,
    #[cfg(feature = "adaptive-huffman")]
    adaptive_huffman::ALGORITHMS,
    #[cfg(feature = "lzw")]
    lzw::ALGORITHMS,
    #[cfg(feature = "arithmetic")]
    arithmetic::ALGORITHMS,
    #[cfg(feature = "rle")]
    rle::ALGORITHMS,
    #[cfg(feature = "lz78")]
    lz78::ALGORITHMS,
    #[cfg(feature = "lz77")]
    lz77::ALGORITHMS,
    #[cfg(feature = "deflate")]
    deflate::ALGORITHMS,
    #[cfg(feature = "bwt")]
    bwt::ALGORITHMS,
    #[cfg(feature = "ppm")]
    ppm::ALGORITHMS,
    #[cfg(feature = "context-mixing")]
    context_mixing::ALGORITHMS,
    #[cfg(feature = "rans")]
    rans::ALGORITHMS,
    #[cfg(feature = "pixel-coding")]
    pixel_coding::ALGORITHMS,
    #[cfg(feature = "jpeg-repack")]
    jpeg_repack::ALGORITHMS,
];

/// Each Cargo feature and its algorithms, so that a build without it can say what is missing.
const FEATURES: &[(&str, &[&str])] = &[
    ("static-huffman", &["huffman"]),
    ("shannon-fano", &["shannon", "fano"]),
    ("adaptive-huffman", &["fgk", "vitter"]),
    ("lzw", &["lzw"]),
    ("arithmetic", &["arithmetic"]),
    ("rle", &["rle"]),
    ("lz78", &["lz78"]),
    ("lz77", &["lz77"]),
    ("deflate", &["deflate"]),
    ("bwt", &["bwt", "mtf", "zrle", "recency"]),
    ("ppm", &["ppm"]),
    ("context-mixing", &["cm"]),
    ("rans", &["rans"]),
    ("pixel-coding", &["pixels"]),
    ("jpeg-repack", &["jpeg"]),
];

/// The algorithms that a spec can name.
#[derive(Clone, Debug)]
pub struct Registry {
    algorithms: Vec<Algorithm>,
    models: Vec<Model>,
}

impl Registry {
    /// The algorithms that come with nen, as far as their Cargo features are on.
    pub fn standard() -> Self {
        Self { algorithms: STANDARD.concat(), models: Vec::new() }
    }

    /// Adds an algorithm. Its name must be free, and made of `a-z`, `0-9` and `-`.
    pub fn add(&mut self, algorithm: Algorithm) -> Result<(), Error> {
        let name = algorithm.name();
        let allowed = |byte: u8| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-');
        if name.is_empty() || !name.bytes().all(allowed) {
            return Err(Error::invalid(format!("{name:?} is not made of a-z, 0-9 and '-'")));
        } else if self.find(name).is_ok() || name == model::STAGE {
            return Err(Error::invalid(format!("the name '{name}' is taken")));
        }
        self.algorithms.push(algorithm);
        Ok(())
    }

    /// Adds a trained model, so that a [`Reader`](crate::Reader) can open the files made with it.
    pub fn add_model(&mut self, model: Model) {
        self.models.push(model);
    }

    pub(crate) fn models(&self) -> &[Model] {
        &self.models
    }

    /// Every algorithm, in the order of addition.
    pub fn algorithms(&self) -> &[Algorithm] {
        &self.algorithms
    }

    /// The specs that a comparison shows: each algorithm, with its other settings and pipelines.
    pub fn lineup(&self) -> Vec<String> {
        let specs = self.algorithms.iter().flat_map(Algorithm::lineup);
        let is_built = |stage: &str| {
            let name = stage.split_once(':').map_or(stage, |(name, _)| name);
            self.missing_feature(name).is_none()
        };
        specs.filter(|spec| spec.split('+').all(is_built)).map(|&spec| spec.to_owned()).collect()
    }

    /// The Cargo feature that would bring the algorithm `name`, unless that is here.
    fn missing_feature(&self, name: &str) -> Option<&'static str> {
        let (feature, _) = FEATURES.iter().find(|(_, names)| names.contains(&name))?;
        self.algorithms.iter().all(|algorithm| algorithm.name() != name).then_some(feature)
    }

    /// The model that the settings of a `trained` stage name.
    pub(crate) fn find_model(&self, settings: &str) -> Result<Model, Error> {
        let id =
            settings.trim().strip_prefix("id=").and_then(|id| u64::from_str_radix(id, 16).ok());
        let id = id.ok_or_else(|| Error::invalid("'trained' needs the id of a model"))?;
        self.models.iter().find(|model| model.id() == id).cloned().ok_or_else(|| {
            let message = match &self.models[..] {
                [] => format!("no model: the data needs the trained model {id:016x}"),
                [given] => {
                    format!("wrong model: the data needs {id:016x}, not {:016x}", given.id())
                }
                _ => format!("wrong models: the data needs {id:016x}"),
            };
            Error::new(ErrorKind::WrongModel, message)
        })
    }

    /// The algorithm of this name, in any letter case.
    pub fn find(&self, name: &str) -> Result<Algorithm, Error> {
        let name = name.trim().to_lowercase();
        if let Some(feature) = self.missing_feature(&name) {
            return Err(features::missing(&format!("the algorithm '{name}'"), feature));
        }
        let names: Vec<&str> = self.algorithms.iter().map(Algorithm::name).collect();
        let index = names.iter().position(|&known| known == name);
        Ok(self.algorithms[index.ok_or_else(|| unknown_name("algorithm", &name, &names))?])
    }
}

impl Default for Registry {
    fn default() -> Self {
        Self::standard()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_features_list_every_standard_algorithm() {
        let names = |algorithms: &&[Algorithm]| algorithms.iter().map(Algorithm::name).collect();
        let standard: Vec<Vec<&str>> = STANDARD.iter().map(names).collect();
        assert_eq!(standard, Vec::from_iter(FEATURES.iter().map(|(_, names)| *names)));
    }

    #[test]
    fn what_is_left_out_names_its_feature_and_leaves_the_lineup() {
        let registry = Registry { algorithms: lz77::ALGORITHMS.to_vec(), models: Vec::new() };
        assert_eq!(registry.lineup(), ["lz77"]);
        let error = registry.spec("lz77+Huffman").unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Unsupported);
        assert!(error.to_string().contains("feature 'static-huffman'"), "{error}");
    }
}
