//! The stream of `huffman`, `shannon` and `fano`, read as `docs/formats.md` describes it.

use std::collections::BTreeMap;

use crate::container::{take, varint};

/// The symbols of each code length, in rising order.
type Table = BTreeMap<usize, Vec<usize>>;

pub(crate) fn decode(mut input: &[u8]) -> Vec<u8> {
    let mode = take(&mut input, 1)[0];
    let coded = [bytes, characters, words][usize::from(mode)];
    let mut output = Vec::new();
    loop {
        let head = varint(&mut input);
        output.extend(payload(&mut input, head / 2, coded));
        if head % 2 == 1 {
            assert!(input.is_empty());
            return output;
        }
    }
}

/// Reads a payload's length and the payload, which is special or else goes to `coded`.
fn payload(input: &mut &[u8], length: usize, coded: fn(&[u8], usize) -> Vec<u8>) -> Vec<u8> {
    let payload_length = if length == 0 { 0 } else { varint(input) };
    let output = match take(input, payload_length) {
        &[byte] => vec![byte; length],
        original if original.len() == length => original.to_vec(),
        payload => coded(payload, length),
    };
    assert_eq!(output.len(), length);
    output
}

/// Bit fields that fill each byte from its most significant bit.
struct Bits<'a> {
    bytes: &'a [u8],
    position: usize,
}

impl<'a> Bits<'a> {
    fn new(bytes: &'a [u8]) -> Self {
        Self { bytes, position: 0 }
    }

    fn bit(&mut self) -> usize {
        let bit = self.bytes[self.position / 8] >> (7 - self.position % 8) & 1;
        self.position += 1;
        usize::from(bit)
    }

    fn field(&mut self, width: usize) -> usize {
        (0..width).fold(0, |value, _| value << 1 | self.bit())
    }

    /// Counts the zeros before a one.
    fn unary(&mut self) -> usize {
        (0..).find(|_| self.bit() == 1).unwrap()
    }

    fn gamma(&mut self) -> usize {
        let width = self.unary();
        1 << width | self.field(width)
    }

    /// Checks the padding and returns the bytes after it.
    fn rest(mut self) -> &'a [u8] {
        assert_eq!(self.field(self.position.next_multiple_of(8) - self.position), 0);
        &self.bytes[self.position / 8..]
    }

    fn table(&mut self) -> Table {
        let mut symbols = Vec::new();
        let mut end = 0;
        for run in 0..self.gamma() - 1 {
            let start = end + self.gamma() - usize::from(run == 0);
            end = start + self.gamma();
            symbols.extend(start..end);
        }
        let longest = self.field(6) + 1;
        let k = self.field(2);
        let mut table = Table::new();
        for symbol in symbols {
            let d = self.unary() << k | self.field(k);
            table.entry(longest - d).or_default().push(symbol);
        }
        table
    }

    /// Reads a canonical codeword.
    fn symbol(&mut self, table: &Table) -> usize {
        let mut rank = 0;
        let mut read = 0;
        for (&length, symbols) in table {
            rank = rank << (length - read) | self.field(length - read);
            if rank < symbols.len() {
                return symbols[rank];
            }
            rank -= symbols.len();
            read = length;
        }
        panic!("no such codeword");
    }
}

fn bytes(payload: &[u8], length: usize) -> Vec<u8> {
    let mut bits = Bits::new(payload);
    let table = bits.table();
    let mut symbols = Vec::new();
    if length < 1024 {
        symbols.extend((0..length).map(|_| bits.symbol(&table)));
        assert!(bits.rest().is_empty());
    } else {
        let levels = levels(&table);
        let mut input = bits.rest();
        while symbols.len() < length {
            symbols.extend(node(&levels, 0, 0, (length - symbols.len()).min(32 << 10), &mut input));
        }
        assert!(input.is_empty());
    }
    symbols.into_iter().map(|symbol| u8::try_from(symbol).unwrap()).collect()
}

/// The groups at each depth of the pivot tree. Rising lengths put the smallest first.
fn levels(table: &Table) -> Vec<Vec<&[usize]>> {
    let mut levels = vec![Vec::new(); 33];
    for (length, symbols) in table {
        let mut rest = symbols.as_slice();
        while !rest.is_empty() {
            let w = rest.len().ilog2().min(6) as usize;
            levels[length - w].push(&rest[..1 << w]);
            rest = &rest[1 << w..];
        }
    }
    levels
}

/// The `count` symbols that pass through the node at `place` in level `depth`.
fn node(
    levels: &[Vec<&[usize]>],
    depth: usize,
    place: usize,
    count: usize,
    input: &mut &[u8],
) -> Vec<usize> {
    if count == 0 {
        return Vec::new();
    }
    if let Some(group) = levels[depth].get(place) {
        let indexes = fields(input, count, group.len().ilog2() as usize);
        return indexes.into_iter().map(|index| group[index]).collect();
    }
    let sides = fields(input, count, 1);
    let ones: usize = sides.iter().sum();
    let left = 2 * (place - levels[depth].len());
    let mut children = [
        node(levels, depth + 1, left, count - ones, input).into_iter(),
        node(levels, depth + 1, left + 1, ones, input).into_iter(),
    ];
    sides.into_iter().map(|side| children[side].next().unwrap()).collect()
}

/// A node's fields, which fill each byte from its least significant bit.
fn fields(input: &mut &[u8], count: usize, width: usize) -> Vec<usize> {
    let bytes = take(input, (count * width).div_ceil(8));
    let bit = |position: usize| usize::from(bytes[position / 8] >> (position % 8) & 1);
    (0..count).map(|i| (0..width).map(|j| bit(i * width + j) << j).sum()).collect()
}

fn characters(payload: &[u8], length: usize) -> Vec<u8> {
    let mut bits = Bits::new(payload);
    let table = bits.table();
    let mut output = Vec::new();
    while output.len() < length {
        let symbol = u32::try_from(bits.symbol(&table)).unwrap();
        match char::from_u32(symbol) {
            Some(character) => output.extend(character.encode_utf8(&mut [0; 4]).bytes()),
            None => output.push(u8::try_from(symbol - 0xDC00).unwrap()),
        }
    }
    assert!(bits.rest().is_empty());
    output
}

fn words(mut input: &[u8], length: usize) -> Vec<u8> {
    let [code_lengths, shared, rest_lengths, rests] = [(); 4].map(|()| {
        let length = varint(&mut input);
        payload(&mut input, length, bytes)
    });
    let mut rest_lengths = rest_lengths.as_slice();
    let mut rests = rests.as_slice();
    let mut table = Table::new();
    let mut tokens = Vec::new();
    let mut token = Vec::new();
    for (code_length, shared) in code_lengths.into_iter().zip(shared) {
        token.truncate(usize::from(shared));
        token.extend(take(&mut rests, varint(&mut rest_lengths)));
        table.entry(usize::from(code_length)).or_default().push(tokens.len());
        tokens.push(token.clone());
    }

    let in_word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte >= 128;
    let mut bits = Bits::new(input);
    let mut output = Vec::new();
    while output.len() < length {
        let token = &tokens[bits.symbol(&table)];
        if output.last().is_some_and(in_word) && in_word(&token[0]) {
            output.push(b' ');
        }
        output.extend(token);
    }
    assert!(bits.rest().is_empty());
    output
}
