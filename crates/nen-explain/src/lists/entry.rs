//! What every layout of a list is read into.

use nen::Error;

use super::{number, tokens::excerpt};

/// What the values of a list are.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    Weight,
    Codeword,
}

impl Kind {
    pub(super) fn noun(self) -> &'static str {
        match self {
            Self::Weight => "weight",
            Self::Codeword => "codeword",
        }
    }

    pub(super) fn example(self) -> &'static str {
        match self {
            Self::Weight => "A=15,B=7",
            Self::Codeword => "A=0,B=10",
        }
    }

    pub(super) fn is_value(self, text: &str) -> bool {
        match self {
            Self::Weight => number::any_reading(text).is_some(),
            Self::Codeword => !text.is_empty() && text.chars().all(|it| matches!(it, '0' | '1')),
        }
    }

    pub(super) fn bad_value(self, symbol: &str, value: &str) -> Error {
        let rule = match self {
            Self::Weight => "a positive number",
            Self::Codeword => "1 to 64 digits, 0 and 1 alone",
        };
        Error::invalid(format!(
            "the {} of {} must be {rule}, not '{}'",
            self.noun(),
            excerpt(symbol),
            excerpt(value)
        ))
    }
}

#[derive(Clone, PartialEq)]
pub(super) struct Entry {
    pub(super) symbol: String,
    pub(super) value: String,
}

/// The entries in the order typed, and what the reader had to assume.
#[derive(Default)]
pub(super) struct List {
    pub(super) entries: Vec<Entry>,
    pub(super) notices: Vec<String>,
}
