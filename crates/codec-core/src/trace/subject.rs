use alloc::{
    collections::BTreeMap,
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::ops::Range;

use crate::{Error, Frequencies};

/// Text that is longer than this many bytes is cut short where it is spelled.
const MAX_SPELLED: usize = 48;

/// What is explained: a message, weights, or both.
///
/// Symbols are numbered from 0, in order. Those of a message are its characters, and any bytes that
/// belong to none.
#[derive(Clone, Debug)]
pub struct Subject {
    bytes: Vec<u8>,
    message: Vec<u32>,
    /// Where each symbol of the message begins, and the last ends.
    starts: Vec<u32>,
    names: Vec<String>,
    weights: Frequencies<usize>,
    /// The symbols as their weights were listed.
    order: Vec<usize>,
    /// Whether the weights are probabilities, and not counts.
    is_relative: bool,
    visible: fn(char) -> String,
}

impl Subject {
    /// The message `bytes`, under 4 GiB, with its own counts. `visible` says how to show a character.
    pub fn message(bytes: &[u8], visible: fn(char) -> String) -> Self {
        let mut pieces = Vec::new();
        let mut starts = alloc::vec![0];
        for chunk in bytes.utf8_chunks() {
            pieces.extend(
                chunk.valid().chars().map(Ok).chain(chunk.invalid().iter().map(|&byte| Err(byte))),
            );
        }
        pieces.iter().for_each(|piece: &Result<char, u8>| {
            starts.push(starts[starts.len() - 1] + piece.map_or(1, char::len_utf8) as u32)
        });
        let alphabet: Vec<Result<char, u8>> =
            Frequencies::of(pieces.iter().copied()).iter().map(|it| *it.0).collect();
        let message: Vec<u32> =
            pieces.iter().map(|piece| alphabet.partition_point(|it| it < piece) as u32).collect();
        let names =
            alphabet.into_iter().map(|piece| piece.map_or_else(hexadecimal, visible)).collect();
        let weights = Frequencies::of(message.iter().map(|&symbol| symbol as usize));
        let order = (0..weights.len()).collect();
        Self {
            bytes: bytes.to_vec(),
            message,
            starts,
            names,
            weights,
            order,
            is_relative: false,
            visible,
        }
    }

    /// The same message under these weights: counts, or if `is_relative` probabilities. Fails if one of
    /// its characters has none.
    pub fn with_weights(
        self,
        weights: &Frequencies<String>,
        is_relative: bool,
    ) -> Result<Self, Error> {
        let names: Vec<String> =
            weights.iter().map(|(name, _)| name.chars().map(self.visible).collect()).collect();
        let number = |name: &String| {
            let found = names.iter().position(|known| known == name);
            found.map(|it| it as u32).ok_or_else(|| {
                Error::invalid(format!("'{name}' is in the text, and has no weight"))
            })
        };
        let numbers: Vec<u32> = self.names.iter().map(number).collect::<Result<_, _>>()?;
        let message = self.message.iter().map(|&symbol| numbers[symbol as usize]).collect();
        let weights = Frequencies::from_counts(weights.iter().map(|it| it.1).enumerate())?;
        let order = (0..weights.len()).collect();
        Ok(Self { message, names, weights, order, is_relative, ..self })
    }

    /// The same, with the symbols [listed](Self::order) as in `names`, and any others after them.
    #[must_use]
    pub fn with_order(mut self, names: &[String]) -> Self {
        let places: BTreeMap<String, usize> =
            names.iter().map(|name| self.show(name)).zip(0..).collect();
        let place = |symbol: usize| places.get(&self.names[symbol]).copied();
        self.order.sort_by_key(|&symbol| place(symbol).unwrap_or(usize::MAX));
        self
    }

    /// Every symbol, as the weights were listed: by number, unless [`with_order`](Self::with_order) has
    /// said otherwise.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The message's bytes. Fails if there are only weights.
    pub fn bytes(&self) -> Result<&[u8], Error> {
        match &self.bytes[..] {
            [] => Err(Error::invalid(
                "it needs a text or a file; weights do not say the order of the symbols",
            )),
            bytes => Ok(bytes),
        }
    }

    /// The message's symbols, which may be none.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        self.message.iter().map(|&symbol| symbol as usize)
    }

    /// The weight of each symbol.
    pub fn weights(&self) -> &Frequencies<usize> {
        &self.weights
    }

    /// Whether the weights are probabilities, and not counts.
    pub fn is_relative(&self) -> bool {
        self.is_relative
    }

    /// How to show a symbol.
    pub fn name(&self, symbol: usize) -> &str {
        &self.names[symbol]
    }

    /// How to show a weight, or a sum of weights.
    pub fn weight(&self, weight: u64) -> String {
        if self.is_relative { self.probability(weight) } else { weight.to_string() }
    }

    /// A weight as a share of the total, to four places.
    pub fn probability(&self, weight: u64) -> String {
        let text = format!("{:.4}", weight as f64 / self.weights.total() as f64);
        text.trim_end_matches('0').trim_end_matches('.').into()
    }

    /// How to show any text.
    pub fn show(&self, text: &str) -> String {
        text.chars().map(self.visible).collect()
    }

    /// How to show a byte by itself.
    pub fn byte(&self, byte: u8) -> String {
        if byte.is_ascii() { (self.visible)(byte.into()) } else { hexadecimal(byte) }
    }

    /// How to show the message's byte at `at`, with the character that it is a part of.
    pub fn byte_at(&self, at: usize) -> String {
        let (index, span) = self.character_at(at);
        match span.len() {
            1 => self.byte(self.bytes[at]),
            len => format!(
                "{} ({}/{len} of {})",
                self.byte(self.bytes[at]),
                at - span.start + 1,
                self.names[self.message[index] as usize]
            ),
        }
    }

    /// How to show some of the message's bytes: whole characters as such, and the others in hexadecimal.
    pub fn spell(&self, range: Range<usize>) -> String {
        let mut text = String::new();
        let mut at = range.start;
        let end = range.end.min(self.bytes.len());
        while at < end {
            let (index, span) = self.character_at(at);
            if at - range.start >= MAX_SPELLED {
                return text + "…";
            } else if span.start == at && span.end <= end {
                text += &self.names[self.message[index] as usize];
                at = span.end;
            } else {
                text += &hexadecimal(self.bytes[at]);
                at += 1;
            }
        }
        text
    }

    fn character_at(&self, at: usize) -> (usize, Range<usize>) {
        let index = self.starts.partition_point(|&start| start as usize <= at) - 1;
        (index, self.starts[index] as usize..self.starts[index + 1] as usize)
    }
}

fn hexadecimal(byte: u8) -> String {
    format!("‹{byte:02X}›")
}
