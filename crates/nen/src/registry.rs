use codec_core::support::unknown_name;

use crate::{Algorithm, Error, ErrorKind, Model, model};

/// One line for each codec crate.
const STANDARD: &[&[Algorithm]] = &[
    static_huffman::ALGORITHMS,
    shannon_fano::ALGORITHMS,
    adaptive_huffman::ALGORITHMS,
    lzw::ALGORITHMS,
    arithmetic::ALGORITHMS,
    rle::ALGORITHMS,
    lz78::ALGORITHMS,
    lz77::ALGORITHMS,
    bwt::ALGORITHMS,
    ppm::ALGORITHMS,
    context_mixing::ALGORITHMS,
    rans::ALGORITHMS,
    pixel_coding::ALGORITHMS,
    jpeg_repack::ALGORITHMS,
];

/// The algorithms that a spec can name.
#[derive(Clone, Debug)]
pub struct Registry {
    algorithms: Vec<Algorithm>,
    models: Vec<Model>,
}

impl Registry {
    /// The algorithms that come with nen.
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
        self.algorithms.iter().flat_map(Algorithm::lineup).map(|&spec| spec.to_owned()).collect()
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
