//! The public face of a given code: its constructors, and the calls on slices and on streams.

use alloc::{format, vec, vec::Vec};

use super::{
    assign,
    decoder::{Decoder, bits_left},
    encoder::{Encoder, SliceWriter},
    ending::{Ending, corrupt_at},
    field::{Field, in_stream_order},
    padding::Padding,
    symbol::TableSymbol,
};
use crate::prefix::{Codeword, PrefixCode};
use codec_core::{
    Error, ErrorKind,
    bit_io::{WordReader, WordWriter},
    kernels::with_vectors,
};

/// A prefix code with codewords of up to 32 bits, compiled into look-up tables for one bit order:
/// [`MSB_FIRST`](crate::prefix::MSB_FIRST) or [`LSB_FIRST`](crate::prefix::LSB_FIRST). It writes
/// nothing but codewords and padding, so it serves formats that define their own code.
///
/// ```
/// use entropy_core::prefix::{CodeTable, MSB_FIRST};
///
/// let table = CodeTable::<u16, MSB_FIRST>::from_lengths([(7, 1), (300, 2), (9000, 2)])?;
/// let mut bytes = [0; 16];
/// let len = table.encode(&[300, 7, 7, 9000], &mut bytes)?;
/// assert_eq!(bytes[..len], [0b10_0_0_11_00]);
///
/// let mut symbols = [0; 4];
/// table.decode_exact(&bytes[..len], &mut symbols)?;
/// assert_eq!(symbols, [300, 7, 7, 9000]);
/// # Ok::<(), entropy_core::Error>(())
/// ```
///
/// | A message ends | Set | Decode with |
/// | --- | --- | --- |
/// | after a known number of symbols | | [`decode_exact`](Self::decode_exact) |
/// | with its bytes, as in HPACK | a [padding](Self::with_padding) that spells no codeword | [`decode`](Self::decode) |
/// | at an end symbol | [`with_end_symbol`](Self::with_end_symbol) | [`decode`](Self::decode), or [`read_symbols`](Self::read_symbols) if data follows |
/// | as your own bit stream says | | [`read`](Self::read) and [`read_symbols`](Self::read_symbols) |
///
/// The code may be incomplete or empty. Beside copies of the symbols, the tables take at most 650 KiB
/// and 200 bytes a codeword, however long the codewords are. Calls on slices allocate nothing, and
/// may overwrite `out` beyond the length that they return.
#[derive(Clone, Debug)]
#[doc(alias("codebook", "HPACK", "Huffman table"))]
pub struct CodeTable<S, const MSB: bool> {
    encoder: Encoder<S, MSB>,
    decoder: Decoder<S, MSB>,
    ending: Ending,
    /// Whether some padding begins with a codeword.
    is_padding_ambiguous: bool,
    shortest: u8,
}

impl<S: TableSymbol, const MSB: bool> CodeTable<S, MSB> {
    /// The canonical code with these lengths, as in DEFLATE: codewords count upwards, shortest
    /// first, and in symbol order within a length. A symbol of length 0 gets no codeword. Fails if
    /// a symbol has two, or the lengths are oversubscribed or above 32.
    #[doc(alias = "canonical Huffman")]
    pub fn from_lengths(lengths: impl IntoIterator<Item = (S, u8)>) -> Result<Self, Error> {
        Self::compile(assign::from_lengths(lengths)?, Ending::default())
    }

    /// The code with exactly these codewords. Fails if a symbol comes twice, or a codeword begins
    /// another or has over 32 bits.
    pub fn from_codewords(entries: impl IntoIterator<Item = (S, Codeword)>) -> Result<Self, Error> {
        Self::compile(assign::from_codewords(entries)?, Ending::default())
    }

    /// The code of a JPEG DHT segment: `counts` are the numbers of codewords of 1 bit, 2 bits and so
    /// on (BITS), and `values` the symbols in the order of their codewords (HUFFVAL). Fails if the
    /// two disagree, and otherwise as [`from_lengths`](Self::from_lengths) does.
    ///
    /// ```
    /// # use entropy_core::prefix::{CodeTable, MSB_FIRST};
    /// let table = CodeTable::<u8, MSB_FIRST>::from_counts(&[0u8, 2, 1], [9, 4, 0])?;
    /// assert_eq!(table.codeword(&4), Some("01".parse()?));
    /// # Ok::<(), entropy_core::Error>(())
    /// ```
    #[doc(alias("DHT", "JPEG"))]
    pub fn from_counts(
        counts: &[impl Copy + Into<usize>],
        values: impl IntoIterator<Item = S>,
    ) -> Result<Self, Error> {
        let counts = counts.iter().map(|&count| count.into());
        Self::compile(assign::from_counts(counts, values)?, Ending::default())
    }

    /// The tables for `code`. Fails if a codeword has over 32 bits.
    pub fn from_code(code: &PrefixCode<S>) -> Result<Self, Error> {
        Self::from_codewords(code.iter().map(|(symbol, codeword)| (symbol.clone(), codeword)))
    }

    /// `code` is checked, and in codeword order.
    fn compile(code: Vec<(S, Codeword)>, ending: Ending) -> Result<Self, Error> {
        let shortest = code.iter().map(|entry| entry.1.length()).min().unwrap_or(u8::MAX);
        let encoder = Encoder::new(&code)?;
        let decoder = Decoder::new(code)?;
        let table = Self { encoder, decoder, ending, is_padding_ambiguous: false, shortest };
        Ok(table.with_padding(ending.padding))
    }

    /// Chooses what fills a message's last byte; zeros unless told.
    #[must_use]
    pub fn with_padding(mut self, padding: Padding) -> Self {
        self.ending.padding = padding;
        self.is_padding_ambiguous =
            self.decoder.codewords().iter().any(|word| {
                word.length() < 8 && padding.accepts(word.bits(), word.length().into())
            });
        self
    }

    /// Takes `symbol` out of the alphabet, and ends each message with its codeword, before the
    /// padding. Fails if it has no codeword.
    ///
    /// ```
    /// # use entropy_core::prefix::{CodeTable, MSB_FIRST};
    /// let table = CodeTable::<char, MSB_FIRST>::from_lengths([('a', 1), ('b', 2), ('.', 2)])?;
    /// let table = table.with_end_symbol(&'.')?;
    /// assert_eq!(table.encode_to_vec(&['b', 'a'])?, [0b11_0_10_000]);
    /// assert_eq!(table.decode_to_vec(&[0b11_0_10_000], 100)?, ['b', 'a']);
    /// # Ok::<(), entropy_core::Error>(())
    /// ```
    #[doc(alias("EOS", "EOB", "terminator"))]
    pub fn with_end_symbol(mut self, symbol: &S) -> Result<Self, Error> {
        let end = self.codeword(symbol);
        self.ending.end =
            Some(end.ok_or_else(|| Error::invalid("the end symbol has no codeword"))?);
        self.filter_map(|other| (other != *symbol).then_some(other))
    }

    /// The same codewords, padding and end symbol, for other symbols. Where `rename` gives `None`
    /// the codeword becomes an error to decode. So a code of 257 symbols can work on bytes. Fails if
    /// two symbols get one name.
    ///
    /// ```
    /// # use entropy_core::prefix::{CodeTable, MSB_FIRST};
    /// let wide = CodeTable::<u16, MSB_FIRST>::from_lengths((0..=256).map(|symbol| (symbol, 9)))?;
    /// let bytes = wide.with_end_symbol(&256)?.filter_map(|symbol| u8::try_from(symbol).ok())?;
    /// assert_eq!(bytes.decode_to_vec(&bytes.encode_to_vec(b"nen")?, 3)?, b"nen");
    /// # Ok::<(), entropy_core::Error>(())
    /// ```
    pub fn filter_map<T: TableSymbol>(
        self,
        mut rename: impl FnMut(S) -> Option<T>,
    ) -> Result<CodeTable<T, MSB>, Error> {
        let entries = self.decoder.into_code();
        let renamed = entries.filter_map(|(symbol, codeword)| Some((rename(symbol)?, codeword)));
        CodeTable::compile(assign::from_codewords(renamed)?, self.ending)
    }

    /// The codeword of `symbol`, if it has one.
    pub fn codeword(&self, symbol: &S) -> Option<Codeword> {
        let Field { value, width } = self.encoder.field(symbol)?;
        Codeword::new(in_stream_order::<MSB>(value, width).into(), width as u8).ok()
    }

    /// The bytes that [`encode`](Self::encode) takes for `symbols`. Fails if one has no codeword.
    pub fn encoded_len(&self, symbols: &[S]) -> Result<usize, Error> {
        let mut bits = self.ending.end.map_or(0, |end| u64::from(end.length()));
        self.encoder.encode(symbols, |_, width| bits += u64::from(width)).map_err(no_codeword)?;
        usize::try_from(bits.div_ceil(8)).map_err(|_| Error::out_of_memory())
    }

    /// Writes a message: `symbols`, the end symbol if there is one, and the padding. Returns its
    /// bytes. Fails if a symbol has no codeword, or `out` is too short.
    pub fn encode(&self, symbols: &[S], out: &mut [u8]) -> Result<usize, Error> {
        let unused = with_vectors(
            #[inline(always)]
            || {
                let mut writer = SliceWriter::<MSB>::new(out);
                let written = self.encoder.encode(
                    symbols,
                    #[inline(always)]
                    |value, width| writer.write(value, width),
                );
                if let Some(end) = self.ending.end.map(Field::of::<MSB>) {
                    writer.write(end.value.into(), end.width);
                }
                writer.write(self.ending.padding.bits(writer.spare()), writer.spare());
                written.ok().and(writer.unused())
            },
        );
        match unused {
            Some(unused) => Ok(out.len() - unused),
            None => Err(self.not_encoded(symbols, out.len())),
        }
    }

    /// The message that [`encode`](Self::encode) writes, in a new vector.
    pub fn encode_to_vec(&self, symbols: &[S]) -> Result<Vec<u8>, Error> {
        let mut out = vec![0; self.encoded_len(symbols)?];
        self.encode(symbols, &mut out)?;
        Ok(out)
    }

    /// The most symbols that a message of `bytes` bytes can hold.
    pub fn max_decoded_len(&self, bytes: usize) -> usize {
        let most = (bytes as u64).saturating_mul(8) / u64::from(self.shortest);
        usize::try_from(most).unwrap_or(usize::MAX)
    }

    /// Decodes the one message that is all of `input`, and returns the number of its symbols.
    ///
    /// Fails, naming the bit, at bits that are no codeword, a cut, wrong or overlong padding, or a
    /// symbol that `out` has no room for. Without an end symbol, it also refuses a code in which
    /// padding could be taken for a symbol: such messages need [`decode_exact`](Self::decode_exact).
    pub fn decode(&self, input: &[u8], out: &mut [S]) -> Result<usize, Error> {
        if self.ending.end.is_none() && self.is_padding_ambiguous {
            return Err(Error::invalid(
                "this padding can spell a codeword: decoding needs a count or an end symbol",
            ));
        }
        let mut reader = WordReader::new(input);
        let count = self.decoder.decode(&mut reader, out);
        let is_ended = match self.ending.end {
            Some(_) => self.ending.take_end(&mut reader),
            // A full output may have left a short codeword in the last byte.
            None if count == out.len() && self.decoder.read(&mut { reader }).is_some() => false,
            None => bits_left(&reader) < 8,
        };
        if !is_ended {
            return Err(self.ending.no_end(&self.decoder, reader, count));
        }
        self.ending.take_padding(&mut reader)?;
        match bits_left(&reader) {
            0 => Ok(count),
            _ => Err(corrupt_at(reader.position(), "bytes after the end symbol")),
        }
    }

    /// The symbols that [`decode`](Self::decode) finds, in a new vector; fails rather than return
    /// more than `limit`.
    pub fn decode_to_vec(&self, input: &[u8], limit: usize) -> Result<Vec<S>, Error> {
        let mut out = Vec::new();
        if let Some(filler) = self.decoder.symbols().first() {
            let room = self.max_decoded_len(input.len()).min(limit);
            out.try_reserve_exact(room).map_err(|_| Error::out_of_memory())?;
            out.resize(room, filler.clone());
        }
        let count = self.decode(input, &mut out)?;
        out.truncate(count);
        Ok(out)
    }

    /// Decodes a message of exactly `out.len()` symbols from the start of `input`, and returns the
    /// bytes that it took. Fails, naming the bit, as [`decode`](Self::decode) does.
    pub fn decode_exact(&self, input: &[u8], out: &mut [S]) -> Result<usize, Error> {
        let mut reader = WordReader::new(input);
        let count = self.decoder.decode(&mut reader, out);
        if count < out.len() {
            return Err(self.ending.no_symbol(&self.decoder, reader));
        }
        if self.ending.end.is_some() && !self.ending.take_end(&mut reader) {
            return Err(self.ending.no_end(&self.decoder, reader, count));
        }
        self.ending.take_padding(&mut reader)?;
        Ok((reader.position() / 8) as usize)
    }

    /// Appends one codeword to a stream that may also hold raw bits and other codes. Fails, with
    /// nothing written, if `symbol` has none.
    ///
    /// ```
    /// use entropy_core::prefix::{CodeTable, LSB_FIRST};
    /// use entropy_core::words::{WordReader, WordWriter};
    ///
    /// let table = CodeTable::<&str, LSB_FIRST>::from_lengths([("skip", 1), ("copy", 2)])?;
    /// let mut bytes = Vec::new();
    /// let mut writer = WordWriter::default();
    /// table.write(&"copy", &mut writer, &mut bytes)?;
    /// writer.write(300, 9, &mut bytes);
    /// writer.align(&mut bytes);
    ///
    /// let mut reader = WordReader::new(&bytes);
    /// assert_eq!(table.read(&mut reader)?, &"copy");
    /// assert_eq!(reader.read(9), 300);
    /// # Ok::<(), entropy_core::Error>(())
    /// ```
    #[inline(always)]
    pub fn write(
        &self,
        symbol: &S,
        writer: &mut WordWriter<MSB>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let Some(field) = self.encoder.field(symbol) else {
            return Err(Error::invalid("the symbol has no codeword"));
        };
        writer.write(field.value.into(), field.width, out);
        Ok(())
    }

    /// Appends the codewords of `symbols`, and the end symbol if there is one, but no padding. At a
    /// symbol without a codeword it fails, and those before it are written.
    pub fn write_symbols(
        &self,
        symbols: &[S],
        writer: &mut WordWriter<MSB>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        let write = |value, width| writer.write(value, width, out);
        self.encoder.encode(symbols, write).map_err(no_codeword)?;
        if let Some(end) = self.ending.end.map(Field::of::<MSB>) {
            writer.write(end.value.into(), end.width, out);
        }
        Ok(())
    }

    /// Takes one codeword and returns its symbol. Fails, with nothing taken, at a cut, at bits that
    /// are no codeword, or at the end symbol.
    #[inline(always)]
    pub fn read(&self, reader: &mut WordReader<'_, MSB>) -> Result<&S, Error> {
        match self.decoder.read(reader) {
            Some(symbol) => Ok(symbol),
            None => Err(self.ending.no_symbol(&self.decoder, *reader)),
        }
    }

    /// Takes what [`write_symbols`](Self::write_symbols) wrote, and returns the number of symbols:
    /// those before the end symbol, which must fit `out`, or without one exactly `out.len()`. After
    /// an error the reader is at the bit that it names, and `out` has the symbols before that.
    pub fn read_symbols(
        &self,
        reader: &mut WordReader<'_, MSB>,
        out: &mut [S],
    ) -> Result<usize, Error> {
        let count = self.decoder.decode(reader, out);
        match self.ending.end {
            Some(_) if !self.ending.take_end(reader) => {
                Err(self.ending.no_end(&self.decoder, *reader, count))
            }
            None if count < out.len() => Err(self.ending.no_symbol(&self.decoder, *reader)),
            _ => Ok(count),
        }
    }

    /// Why `symbols` could not be encoded into `room` bytes.
    #[cold]
    fn not_encoded(&self, symbols: &[S], room: usize) -> Error {
        let needed = match self.encoded_len(symbols) {
            Ok(needed) => needed,
            Err(error) => return error,
        };
        let mut bits = 0;
        let fitting = symbols.iter().take_while(|symbol| {
            bits += self.encoder.field(symbol).map_or(0, |field| u64::from(field.width));
            bits.div_ceil(8) <= room as u64
        });
        let index = fitting.count();
        let message = format!("index {index}: the output has {room} bytes, and needs {needed}");
        Error::new(ErrorKind::LimitExceeded, message)
    }
}

#[cold]
fn no_codeword(index: usize) -> Error {
    Error::invalid(format!("index {index}: the symbol has no codeword"))
}
