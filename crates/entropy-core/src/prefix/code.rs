use alloc::{format, string::String, vec, vec::Vec};
use core::borrow::Borrow;

use bitstream_io::{BitRead, BitWrite};

use super::{Codeword, table::LengthTable};
use crate::{Frequencies, fields::Stream};
use codec_core::Error;

/// A codeword for each symbol, none the beginning of another. Every constructor checks that.
///
/// Looking a symbol up takes O(log n), and reading one a step for each bit. A
/// [`CodeTable`](super::CodeTable) made from it does both by table.
///
/// ```
/// use entropy_core::bitstream_io::{BigEndian, BitReader, BitWrite, BitWriter};
/// use entropy_core::prefix::PrefixCode;
///
/// let code = PrefixCode::canonical([("yes", 1), ("no", 2), ("maybe", 2)])?;
/// let mut writer = BitWriter::endian(Vec::new(), BigEndian);
/// code.write(&mut writer, &"no")?;
/// writer.byte_align()?;
///
/// let bytes = writer.into_writer();
/// assert_eq!(code.read(&mut BitReader::endian(&bytes[..], BigEndian))?, &"no");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PrefixCode<S> {
    /// In symbol order.
    entries: Vec<(S, Codeword)>,
    /// The inner nodes of the code tree, root first.
    tree: Vec<[Branch; 2]>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Branch {
    Unused,
    Node(usize),
    Entry(usize),
}

impl<S: Ord> PrefixCode<S> {
    /// A code with exactly these codewords. Fails if a symbol comes twice, or one codeword begins
    /// another.
    pub fn from_codewords(entries: impl IntoIterator<Item = (S, Codeword)>) -> Result<Self, Error> {
        let mut entries: Vec<(S, Codeword)> = entries.into_iter().collect();
        entries.sort_by(|a, b| a.0.cmp(&b.0));
        if entries.windows(2).any(|pair| pair[0].0 == pair[1].0) {
            return Err(Error::invalid("a symbol has two codewords"));
        }
        let mut words: Vec<Codeword> = entries.iter().map(|entry| entry.1).collect();
        words.sort_unstable();
        if let Some([a, b]) = words.windows(2).find(|pair| pair[0].is_prefix_of(pair[1])) {
            return Err(Error::invalid(format!("not a prefix code: {b} begins with {a}")));
        }

        let mut tree = vec![[Branch::Unused; 2]];
        for (index, (_, word)) in entries.iter().enumerate() {
            let mut node = 0;
            for bit in word.iter().take(usize::from(word.length()) - 1).map(usize::from) {
                node = if let Branch::Node(next) = tree[node][bit] {
                    next
                } else {
                    tree[node][bit] = Branch::Node(tree.len());
                    tree.push([Branch::Unused; 2]);
                    tree.len() - 1
                };
            }
            tree[node][(word.bits() & 1) as usize] = Branch::Entry(index);
        }
        Ok(Self { entries, tree })
    }

    /// The canonical code with these lengths, as in DEFLATE: codewords count upwards, shortest
    /// first, and in symbol order within a length. A symbol of length 0 gets no codeword. Fails if
    /// a length exceeds 64 or the lengths are too short for a prefix code to have.
    #[doc(alias = "canonical Huffman")]
    pub fn canonical(lengths: impl IntoIterator<Item = (S, u8)>) -> Result<Self, Error> {
        let mut lengths: Vec<(S, u8)> = lengths.into_iter().filter(|entry| entry.1 > 0).collect();
        lengths.sort_unstable_by(|a, b| (a.1, &a.0).cmp(&(b.1, &b.0)));
        // The Kraft sum so far, in units of 2^-64.
        let mut taken: u128 = 0;
        let mut entries = Vec::with_capacity(lengths.len());
        for (symbol, length) in lengths {
            if taken >> Codeword::MAX_LENGTH != 0 {
                return Err(Error::invalid(
                    "over-full code: the Kraft sum of the lengths exceeds 1",
                ));
            }
            let spare = Codeword::MAX_LENGTH.saturating_sub(length);
            entries.push((symbol, Codeword::new((taken >> spare) as u64, length)?));
            taken += 1 << spare;
        }
        Self::from_codewords(entries)
    }

    /// The codeword of `symbol`, if it has one.
    pub fn codeword<Q: Ord + ?Sized>(&self, symbol: &Q) -> Option<Codeword>
    where
        S: Borrow<Q>,
    {
        let found = self.entries.binary_search_by(|entry| entry.0.borrow().cmp(symbol));
        found.ok().map(|index| self.entries[index].1)
    }

    fn require<Q: Ord + ?Sized>(&self, symbol: &Q) -> Result<Codeword, Error>
    where
        S: Borrow<Q>,
    {
        self.codeword(symbol).ok_or_else(|| Error::invalid("a symbol has no codeword in this code"))
    }

    /// Sends the codeword of `symbol`. Fails, with nothing sent, if it has none.
    pub fn write<Q: Ord + ?Sized>(
        &self,
        writer: &mut impl BitWrite,
        symbol: &Q,
    ) -> Result<(), Error>
    where
        S: Borrow<Q>,
    {
        self.require(symbol)?.write(writer)
    }

    /// The codewords of `message` as one string of `0` and `1`.
    pub fn bit_string(&self, message: impl IntoIterator<Item = S>) -> Result<String, Error> {
        let mut text = String::new();
        for symbol in message {
            text.extend(self.require(&symbol)?.iter().map(|bit| if bit { '1' } else { '0' }));
        }
        Ok(text)
    }

    /// The bits that a message with these frequencies takes, without a table.
    pub fn payload_bits(&self, frequencies: &Frequencies<S>) -> Result<u128, Error> {
        let bits = |(symbol, count): (&S, u64)| {
            Ok(u128::from(self.require(symbol)?.length()) * u128::from(count))
        };
        frequencies.iter().map(bits).sum()
    }

    /// The mean bits a symbol under these frequencies; 0 if they are empty.
    pub fn mean_length(&self, frequencies: &Frequencies<S>) -> Result<f64, Error> {
        Ok(self.payload_bits(frequencies)? as f64 / frequencies.total().max(1) as f64)
    }

    /// How far the mean length lies above the entropy, in bits a symbol.
    #[cfg(feature = "std")]
    pub fn redundancy(&self, frequencies: &Frequencies<S>) -> Result<f64, Error> {
        Ok(self.mean_length(frequencies)? - frequencies.entropy())
    }
}

impl<S> PrefixCode<S> {
    /// Reads one codeword and returns its symbol.
    pub fn read(&self, reader: &mut impl BitRead) -> Result<&S, Error> {
        let mut node = 0;
        loop {
            match self.tree[node][usize::from(reader.read_bit()?)] {
                Branch::Node(next) => node = next,
                Branch::Entry(index) => return Ok(&self.entries[index].0),
                Branch::Unused => return Err(Error::corrupt("bits that are no codeword")),
            }
        }
    }

    /// The symbols and their codewords, in symbol order.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&S, Codeword)> {
        self.entries.iter().map(|(symbol, word)| (symbol, *word))
    }

    /// The number of symbols.
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    /// Whether there are no symbols.
    pub fn is_empty(&self) -> bool {
        self.entries.is_empty()
    }

    /// The sum of 2^-length over the codewords: 1 for a complete code, less if some bit strings
    /// are unused.
    pub fn kraft_sum(&self) -> f64 {
        let share = |(_, word): (&S, Codeword)| 1u128 << (Codeword::MAX_LENGTH - word.length());
        self.iter().map(share).sum::<u128>() as f64 / (1u128 << Codeword::MAX_LENGTH) as f64
    }
}

/// The compact stored form, for symbols that are numbers: `u8`, `u16`, `u32` and `char`.
impl<S: Ord + Copy + Into<u32> + TryFrom<u32>> PrefixCode<S> {
    /// Writes the symbols and their lengths. Fails unless the code is
    /// [canonical](Self::canonical), since lengths alone would bring back another.
    pub fn write_table(&self, writer: &mut impl BitWrite) -> Result<(), Error> {
        let lengths = self.iter().map(|(&symbol, word)| (symbol, word.length()));
        let (symbols, lengths) = lengths.unzip();
        let table = LengthTable { symbols, lengths };
        if Self::canonical(table.iter())?.entries != self.entries {
            return Err(Error::invalid(
                "only a canonical code can be stored as a table of lengths",
            ));
        }
        table.write(&mut Stream(writer))
    }

    /// Reads what [`write_table`](Self::write_table) wrote, refusing more than `max_symbols`.
    pub fn read_table(reader: &mut impl BitRead, max_symbols: usize) -> Result<Self, Error> {
        let mut table = LengthTable::default();
        table.read(&mut Stream(reader), max_symbols)?;
        Self::canonical(table.iter()).map_err(Error::corrupt)
    }
}
