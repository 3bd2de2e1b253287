//! The tables and strings of bits for what a [`Walk`] has found.

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};
use core::ops::Range;

use codec_core::trace::{Figure, Subject};

use super::walk::{
    Bits, Block, COUNTS_BITS, Detail, Field, Precode, STORED_LENGTH_BITS, TYPE_BITS, Token, Walk,
};
use crate::{
    GzipHeader,
    alphabet::{
        DISTANCE_SPANS, END_OF_BLOCK, FIRST_LENGTH, FIRST_RUN, LENGTH_SPANS, MAX_CODE_BITS,
        PRECODE_ORDER, RUNS, STORED, Span,
    },
    decode::{
        canonical::Canonical,
        codes::{Codes, Litlen},
    },
};

/// By BTYPE.
const KINDS: [&str; 3] = ["stored", "fixed", "dynamic"];
/// The most bytes that are spelled out in one cell.
const MAX_SPELLED: usize = 40;

pub(super) struct Painter<'a> {
    /// It says how characters are shown.
    pub(super) subject: &'a Subject,
    pub(super) walk: &'a Walk<'a>,
}

impl Painter<'_> {
    pub(super) fn gzip_header(&self, header: &GzipHeader) -> Figure {
        let text = |field: &Option<Vec<u8>>| field.as_deref().map(|bytes| self.spell(bytes));
        let time = header.mtime;
        let fields = [
            ("name", text(&header.name)),
            ("comment", text(&header.comment)),
            ("extra field", header.extra.as_ref().map(|extra| format!("{} bytes", extra.len()))),
            ("modified", (time > 0).then(|| format!("{time} seconds after 1970 began"))),
            (
                "system",
                Some(format!("{}{}", header.os, if header.os == 3 { ", Unix" } else { "" })),
            ),
            ("header's checksum", header.has_crc.then(|| "holds".into())),
        ];
        let rows = fields.into_iter().filter_map(|(name, value)| Some([name.into(), value?]));
        Figure::table(["field", "value"], rows.collect::<Vec<_>>().into_iter())
    }

    pub(super) fn block_header(&self, block: &Block, detail: &Detail) -> Figure {
        let last = if block.is_last { "the last block" } else { "another block follows" };
        let mut fields = vec![
            ("BFINAL", 1, last.to_string()),
            ("BTYPE", TYPE_BITS - 1, KINDS[block.kind as usize].into()),
        ];
        if let Some(length) = detail.stored_length {
            let padding = block.bits.header - TYPE_BITS - STORED_LENGTH_BITS;
            fields.push(("padding", padding, "up to a whole byte".into()));
            fields.push(("LEN", STORED_LENGTH_BITS / 2, format!("{length} bytes")));
            fields.push(("NLEN", STORED_LENGTH_BITS / 2, "its complement".into()));
        }
        if let Some(Precode { header, .. }) = &detail.precode {
            fields.push(("HLIT", 5, format!("{} literal/length codes", header.litlens)));
            fields.push(("HDIST", 5, format!("{} distance codes", header.distances)));
            let meaning = format!("{} code-length codes", header.precodes);
            fields.push(("HCLEN", COUNTS_BITS - 10, meaning));
        }
        let mut at = block.start;
        let rows = fields.into_iter().map(|(name, width, meaning)| {
            at += width;
            [name.into(), self.bits(at - width..at), meaning]
        });
        Figure::table(["field", "bits", "meaning"], rows)
    }

    pub(super) fn code_lengths(&self, precode: &Precode) -> Figure {
        let mut at = 0;
        let group = |(field, count): &(Field, usize)| {
            let length = precode.header.lengths[at];
            at += count;
            let label = if *count > 1 { format!("{length}×{count}") } else { length.to_string() };
            [self.bits(field.codeword.start..field.extra.end), label]
        };
        Figure::Bits { groups: precode.sent.iter().map(group).collect() }
    }

    pub(super) fn codes(&self, codes: &Codes, detail: &Detail, only_used: bool) -> Vec<Figure> {
        let litlen = |symbol: usize| match symbol {
            ..END_OF_BLOCK => (self.subject.byte(symbol as u8), 0),
            END_OF_BLOCK => ("end of block".into(), 0),
            _ => spanned("length", LENGTH_SPANS[symbol - FIRST_LENGTH]),
        };
        let distance = |symbol: usize| spanned("distance", DISTANCE_SPANS[symbol]);
        let litlens = codewords(&codes.litlen);
        let distances = codewords(&codes.distance);
        let tables = [
            code_table(&litlens, &detail.litlen_uses, only_used, litlen),
            code_table(&distances, &detail.distance_uses, only_used, distance),
        ];
        tables.into_iter().flatten().collect()
    }

    pub(super) fn token(&self, token: &Token) -> Figure {
        let symbols: Vec<String> = fields(token).map(|field| field.symbol.to_string()).collect();
        Figure::row([
            ("at byte", token.at.to_string()),
            ("token", name(token)),
            ("text", self.text(token)),
            ("symbols", symbols.join(", ")),
            ("bits", self.token_bits(token)),
        ])
    }

    pub(super) fn decoded_token(&self, token: &Token) -> Figure {
        let source = token.distance.as_ref().map(|(distance, _)| (token.at - distance).to_string());
        Figure::row([
            ("bits", self.token_bits(token)),
            ("read as", name(token)),
            ("from byte", source.unwrap_or_default()),
            ("to byte", token.at.to_string()),
            ("output", self.text(token)),
        ])
    }

    pub(super) fn all_blocks(&self) -> Figure {
        let row = |names: [String; 2], bytes: usize, bits: &Bits| {
            let Bits { header, literals, lengths, distances, if_stored, if_fixed } = *bits;
            let total = bits.total();
            let figures =
                [bytes as u64, header, literals, lengths, distances, total, if_stored, if_fixed];
            names.into_iter().chain(figures.map(|figure| figure.to_string())).collect::<Vec<_>>()
        };
        let walk = self.walk;
        let of_block = |block: &Block| {
            let kind = KINDS[block.kind as usize];
            let kind = if block.is_whole { kind.into() } else { format!("{kind}, in part") };
            row([block.number.to_string(), kind], block.bytes, &block.bits)
        };
        let heading = [
            "block",
            "type",
            "bytes",
            "header",
            "literals",
            "lengths",
            "distances",
            "all bits",
            "if stored",
            "if fixed",
        ];
        let mut rows: Vec<_> = walk.listed.iter().map(of_block).collect();
        let others = walk.block_count as usize - rows.len();
        if others > 0 {
            let mut cells = vec![String::new(); heading.len()];
            cells[0] = format!("and {others} more");
            rows.push(cells);
        }
        rows.push(row(["all".into(), String::new()], walk.original.len(), &walk.sum));
        Figure::Table { heading: heading.map(String::from).into(), rows }
    }

    fn text(&self, token: &Token) -> String {
        let len = match token.litlen.0 {
            Litlen::Literal(_) => 1,
            Litlen::Length(length) => length,
            Litlen::EndOfBlock => 0,
        };
        self.spell(&self.walk.original[token.at..][..len])
    }

    fn token_bits(&self, token: &Token) -> String {
        let ranges = fields(token).flat_map(|field| [field.codeword.clone(), field.extra.clone()]);
        let groups: Vec<_> = ranges.filter(|it| !it.is_empty()).map(|it| self.bits(it)).collect();
        groups.join(" ")
    }

    fn bits(&self, range: Range<u64>) -> String {
        range.map(|at| digit(self.walk.stream[(at / 8) as usize].into(), at as usize % 8)).collect()
    }

    /// Whole characters as such, and other bytes in hexadecimal.
    fn spell(&self, bytes: &[u8]) -> String {
        let mut text = String::new();
        for chunk in bytes[..bytes.len().min(MAX_SPELLED)].utf8_chunks() {
            text += &self.subject.show(chunk.valid());
            text.extend(chunk.invalid().iter().map(|&byte| self.subject.byte(byte)));
        }
        if bytes.len() > MAX_SPELLED { text + "…" } else { text }
    }
}

/// In the order in which their lengths are sent.
pub(super) fn precode(precode: &Precode) -> Figure {
    let codewords = codewords(&precode.code);
    let row = |&symbol: &usize| {
        let (meaning, extra_bits) = match symbol {
            ..FIRST_RUN => (format!("length {symbol}"), 0),
            FIRST_RUN => spanned("the last length ×", RUNS[0]),
            _ => spanned("length 0 ×", RUNS[symbol - FIRST_RUN]),
        };
        let uses = precode.sent.iter().filter(|(field, _)| field.symbol == symbol).count();
        code_row(symbol, meaning, uses as u32, &codewords[symbol], extra_bits)
    };
    Figure::table(CODE_HEADING, PRECODE_ORDER[..precode.header.precodes].iter().map(row))
}

pub(super) fn account(block: &Block) -> Figure {
    let bits = &block.bits;
    let is_stored = block.kind == STORED;
    let parts = [
        (if is_stored { "header" } else { "header and end of block" }, bits.header),
        (if is_stored { "bytes" } else { "literals" }, bits.literals),
        ("lengths", bits.lengths),
        ("distances", bits.distances),
        ("all", bits.total()),
        ("if stored", bits.if_stored),
        (if is_stored { "if fixed, with no matches" } else { "if fixed" }, bits.if_fixed),
    ];
    let share = |part: u64| format!("{:.1}%", 100.0 * part as f64 / bits.total() as f64);
    let rows = parts.into_iter().map(|(name, part)| [name.into(), part.to_string(), share(part)]);
    Figure::table(["part", "bits", "share"], rows)
}

const CODE_HEADING: [&str; 6] =
    ["symbol", "stands for", "uses", "code length", "codeword", "extra bits"];

fn code_row(symbol: usize, meaning: String, uses: u32, word: &str, extra_bits: u8) -> [String; 6] {
    let extra_bits = if extra_bits > 0 { extra_bits.to_string() } else { String::new() };
    [symbol.to_string(), meaning, uses.to_string(), word.len().to_string(), word.into(), extra_bits]
}

/// None for a code with nothing to show. `meaning` also gives a symbol's extra bits.
fn code_table(
    codewords: &[String],
    uses: &[u32],
    only_used: bool,
    meaning: impl Fn(usize) -> (String, u8),
) -> Option<Figure> {
    let is_shown = |&it: &usize| if only_used { uses[it] > 0 } else { !codewords[it].is_empty() };
    let row = |symbol: usize| {
        let (meaning, extra_bits) = meaning(symbol);
        code_row(symbol, meaning, uses[symbol], &codewords[symbol], extra_bits)
    };
    let rows: Vec<_> = (0..uses.len()).filter(is_shown).map(row).collect();
    (!rows.is_empty()).then(|| Figure::table(CODE_HEADING, rows.into_iter()))
}

/// By symbol, and empty for one that has none.
fn codewords<const N: usize>(code: &Canonical<N>) -> Vec<String> {
    let mut codewords = vec![String::new(); N];
    for len in 1..=MAX_CODE_BITS {
        for (symbol, codeword) in code.of_length(len) {
            codewords[symbol] = (0..len).map(|place| digit(codeword, place)).collect();
        }
    }
    codewords
}

fn digit(bits: usize, place: usize) -> char {
    if bits >> place & 1 == 1 { '1' } else { '0' }
}

fn spanned(noun: &str, span: Span) -> (String, u8) {
    let meaning = match span.extra_bits {
        0 => format!("{noun} {}", span.base),
        _ => format!("{noun} {} to {}", span.base, span.last()),
    };
    (meaning, span.extra_bits)
}

fn fields(token: &Token) -> impl Iterator<Item = &Field> {
    [&token.litlen.1].into_iter().chain(token.distance.as_ref().map(|(_, field)| field))
}

fn name(token: &Token) -> String {
    match (token.litlen.0, &token.distance) {
        (Litlen::Length(length), Some((distance, _))) => {
            format!("length {length}, distance {distance}")
        }
        (Litlen::EndOfBlock, _) => "end of block".into(),
        _ => "literal".into(),
    }
}
