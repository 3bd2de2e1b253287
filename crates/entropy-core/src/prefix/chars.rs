//! A segment as UTF-8 characters: a table of code points, then their codewords.

use alloc::{vec, vec::Vec};

use super::{
    Construction,
    table::LengthTable,
    wide::{self, WideCode},
};
use crate::fields::Appender;
use codec_core::{Error, bit_io::WordReader, segment};

/// A byte that belongs to no character is numbered from here, among the surrogates, which no
/// character uses.
const STRAY: u32 = 0xdc00;
/// The most bytes in a character.
const LONGEST: usize = 4;

fn for_each_number(input: &[u8], mut visit: impl FnMut(usize)) {
    for chunk in input.utf8_chunks() {
        chunk.valid().chars().for_each(|character| visit(character as usize));
        chunk.invalid().iter().for_each(|&byte| visit(STRAY as usize + usize::from(byte)));
    }
}

/// The bytes of a numbered symbol, and how many of them count.
fn spell(number: u32) -> Result<([u8; LONGEST], u32), Error> {
    let mut bytes = [number as u8, 0, 0, 0];
    let len = match char::from_u32(number) {
        Some(character) => character.encode_utf8(&mut bytes).len(),
        None if (STRAY + 0x80..=STRAY + 0xff).contains(&number) => 1,
        None => return Err(Error::corrupt("a symbol outside the alphabet")),
    };
    Ok((bytes, len as u32))
}

/// Makes a cell for `number`. The cells double, but not past the last character.
#[cold]
fn widen(cells: &mut Vec<u32>, number: usize) {
    let len = (number + 1).next_power_of_two().min(char::MAX as usize + 1);
    cells.reserve_exact(len - cells.len());
    cells.resize(len, 0);
}

pub(super) fn encode(
    construction: &dyn Construction,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    // By number: first each symbol's count, then its place in the table.
    let mut cells = vec![0u32; 256];
    let mut symbols = Vec::new();
    for_each_number(input, |number| {
        if number >= cells.len() {
            widen(&mut cells, number);
        }
        if cells[number] == 0 {
            symbols.push(number as u32);
        }
        cells[number] += 1;
    });
    symbols.sort_unstable();
    let places = symbols.iter().zip(0..);
    let counts: Vec<u64> = places
        .map(|(&number, place)| core::mem::replace(&mut cells[number as usize], place).into())
        .collect();

    let table = LengthTable { symbols, lengths: wide::choose_lengths(construction, &counts) };
    let code = WideCode::new(&table.lengths)?;
    let mut writer = Appender::new(out);
    table.write(&mut writer)?;
    for_each_number(input, |number| code.write(cells[number] as usize, &mut writer));
    writer.finish();
    Ok(())
}

pub(super) fn decode(payload: &[u8], len: usize, out: &mut Vec<u8>) -> Result<(), Error> {
    let mut reader = WordReader::new(payload);
    let mut table = LengthTable::default();
    table.read(&mut reader, len)?;
    table.symbols.shrink_to_fit();
    let code = WideCode::new(&table.lengths)?;
    let mut spellings = Vec::with_capacity(table.symbols.len());
    for number in table.symbols {
        spellings.push(spell(number)?);
    }
    segment::append_with_slack(out, len, LONGEST - 1, |room| {
        let mut at = 0;
        // There is room for the longest character for just as long as `at` is below `len`.
        while let Some(place) = room.get_mut(at..at + LONGEST) {
            let (bytes, count) = spellings[code.read(&mut reader)?];
            place.copy_from_slice(&bytes);
            at += count as usize;
        }
        wide::check_end(reader, at, len)
    })
}
