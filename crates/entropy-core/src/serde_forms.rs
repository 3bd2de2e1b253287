//! Codes are saved as plain lists, and pass their constructors' checks when they are loaded.

use alloc::{string::String, vec::Vec};

use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

use crate::prefix::{Codeword, PrefixCode};

/// A string of `0` and `1`.
impl Serialize for Codeword {
    fn serialize<T: Serializer>(&self, serializer: T) -> Result<T::Ok, T::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Codeword {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?.parse().map_err(Error::custom)
    }
}

/// A list of symbols and codewords.
impl<S: Serialize> Serialize for PrefixCode<S> {
    fn serialize<T: Serializer>(&self, serializer: T) -> Result<T::Ok, T::Error> {
        serializer.collect_seq(self.iter())
    }
}

impl<'de, S: Deserialize<'de> + Ord> Deserialize<'de> for PrefixCode<S> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_codewords(Vec::deserialize(deserializer)?).map_err(Error::custom)
    }
}
