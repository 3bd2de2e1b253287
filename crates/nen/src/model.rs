//! Trained tables and their files. This is the only user of `bincode`, which is not maintained.

use std::io::{self, Read};

use codec_core::support::unknown_name;
use entropy_core::prefix;
use serde::{Deserialize, Serialize};
use twox_hash::XxHash3_64;

use crate::{Codec, Error, ErrorKind, Frequencies, Registry, features};

/// The name in a spec of a stage that is a model.
pub(crate) const STAGE: &str = "trained";
const MAGIC: &[u8] = b"\x8eNEM";
const VERSION: u8 = 1;
/// No model file comes near this.
const MAX_BYTES: usize = 16 << 10;

/// A file stores the position of the variant, so new ones go last.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
enum Table {
    Huffman(prefix::Trained),
    Shannon(prefix::Trained),
    Fano(prefix::Trained),
    #[cfg(feature = "arithmetic")]
    Arithmetic(arithmetic::Trained),
}

/// That position for `Table::Arithmetic`.
const ARITHMETIC: u8 = 3;

type Trainer = fn(&Frequencies<u8>) -> Table;

/// The trainable algorithms of this build.
const TRAINERS: &[(&str, Trainer)] = &[
    #[cfg(feature = "static-huffman")]
    ("huffman", |sample| Table::Huffman(static_huffman::train(sample))),
    #[cfg(feature = "shannon-fano")]
    ("shannon", |sample| Table::Shannon(shannon_fano::shannon::train(sample))),
    #[cfg(feature = "shannon-fano")]
    ("fano", |sample| Table::Fano(shannon_fano::fano::train(sample))),
    #[cfg(feature = "arithmetic")]
    ("arithmetic", |sample| Table::Arithmetic(arithmetic::train(sample))),
];

/// A table that both ends have, for messages too short to carry their own. Bytes that the sample
/// lacks can still be coded.
///
/// ```
/// use nen::{Frequencies, Model};
///
/// let sample = Frequencies::of_bytes(b"https://example.org/a https://example.com/b");
/// let file = Model::train("huffman", &sample)?.to_bytes();
///
/// let mut codec = Model::from_bytes(&file)?.codec();
/// let packed = codec.encode_to_vec(b"https://example.org/sample")?;
/// assert!(packed.len() < 20);
/// assert_eq!(codec.decode_to_vec(&packed, 100)?, b"https://example.org/sample");
/// # Ok::<(), nen::Error>(())
/// ```
///
/// For `.nen` files, turn it into a [`Spec`](crate::Spec) to write, and
/// [add it to the registry](crate::Registry::add_model) to read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Model {
    table: Table,
    id: u64,
}

impl Model {
    /// The table of `algorithm` for bytes like those of `sample`. The algorithm is `huffman`,
    /// `shannon`, `fano` or `arithmetic`.
    pub fn train(algorithm: &str, sample: &Frequencies<u8>) -> Result<Self, Error> {
        let name = algorithm.trim().to_lowercase();
        let known = ["huffman", "shannon", "fano", "arithmetic"];
        let Some((_, train)) = TRAINERS.iter().find(|(trainable, _)| *trainable == name) else {
            if known.contains(&name.as_str()) {
                // The registry names the missing feature.
                Registry::standard().find(&name)?;
            }
            return Err(unknown_name("trainable algorithm", &name, &known));
        };
        let table = train(sample);
        Ok(Self { id: XxHash3_64::oneshot(&body(&table)), table })
    }

    /// The algorithm that made the table.
    pub fn algorithm(&self) -> &'static str {
        match self.table {
            Table::Huffman(_) => "huffman",
            Table::Shannon(_) => "shannon",
            Table::Fano(_) => "fano",
            #[cfg(feature = "arithmetic")]
            Table::Arithmetic(_) => "arithmetic",
        }
    }

    /// The checksum of the table, by which a `.nen` file names it.
    pub fn id(&self) -> u64 {
        self.id
    }

    /// The bare codec with this table. Its messages have a header of three bytes, which exposes the
    /// wrong model.
    pub fn codec(&self) -> Box<dyn Codec> {
        match self.table.clone() {
            Table::Huffman(code) | Table::Shannon(code) | Table::Fano(code) => Box::new(code),
            #[cfg(feature = "arithmetic")]
            Table::Arithmetic(model) => Box::new(model),
        }
    }

    /// The bytes of a model file.
    pub fn to_bytes(&self) -> Vec<u8> {
        [&body(&self.table)[..], &self.id.to_le_bytes()].concat()
    }

    /// Checks and loads the bytes of a model file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        let unsupported = |message: String| Err(Error::new(ErrorKind::Unsupported, message));
        match bytes.strip_prefix(MAGIC) {
            None => return unsupported("not a model file from `nen train`".to_owned()),
            Some(&[version, ..]) if version != VERSION => {
                return unsupported(format!("model version {version}; this nen reads {VERSION}"));
            }
            Some(_) => {}
        }
        let damaged = || Error::corrupt("the model file is damaged or cut short");
        let (content, id) = bytes.split_last_chunk().ok_or_else(damaged)?;
        let id = u64::from_le_bytes(*id);
        let fields = content.get(MAGIC.len() + 1..).filter(|_| XxHash3_64::oneshot(content) == id);
        let fields = fields.ok_or_else(damaged)?;
        if !cfg!(feature = "arithmetic") && fields.starts_with(&[ARITHMETIC]) {
            return Err(features::missing("this model", "arithmetic"));
        }
        let limited = bincode::config::standard().with_limit::<MAX_BYTES>();
        match bincode::serde::decode_from_slice(fields, limited) {
            // Another spelling of the same table would have an id that it loses when it is saved.
            Ok((table, _)) if body(&table) == content => Ok(Self { table, id }),
            _ => Err(Error::corrupt("the model file holds no table that this nen knows")),
        }
    }

    /// [`from_bytes`](Self::from_bytes) for a reader, of which at most 16 KiB is taken.
    pub fn read(input: impl Read) -> io::Result<Self> {
        let mut bytes = Vec::new();
        input.take(MAX_BYTES as u64).read_to_end(&mut bytes)?;
        Ok(Self::from_bytes(&bytes)?)
    }
}

fn body(table: &Table) -> Vec<u8> {
    let fields = bincode::serde::encode_to_vec(table, bincode::config::standard());
    [MAGIC, &[VERSION], &fields.expect("a table is a list of numbers")].concat()
}
