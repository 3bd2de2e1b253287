//! A segment as UTF-8 characters: a table of code points, then their codewords.

use alloc::{vec, vec::Vec};

use super::{
    Construction,
    output::Output,
    table::LengthTable,
    wide::{self, WideCode},
};
use crate::fields::Appender;
use codec_core::{Error, bit_io::WordReader};

/// A byte that belongs to no character is numbered from here, among the surrogates, which no
/// character uses.
const STRAY: u32 = 0xdc00;
/// The most bytes in a character.
const LONGEST: usize = 4;
/// The encoder gives characters cells up to this many for each byte of input, and finds higher ones
/// by binary search. More would spare searches, and cost a short input more to allocate and clear.
const CELLS_PER_BYTE: usize = 16;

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
    let max_cells = (CELLS_PER_BYTE * input.len()).next_power_of_two();
    let mut without_cell = Vec::new();
    for_each_number(input, |number| {
        if number >= cells.len() {
            if number >= max_cells {
                return without_cell.push(number as u32);
            }
            widen(&mut cells, number);
        }
        if cells[number] == 0 {
            symbols.push(number as u32);
        }
        cells[number] += 1;
    });
    symbols.sort_unstable();
    let places = symbols.iter().zip(0..);
    let mut counts: Vec<u64> = places
        .map(|(&number, place)| core::mem::replace(&mut cells[number as usize], place).into())
        .collect();
    without_cell.sort_unstable();
    for same in without_cell.chunk_by(u32::eq) {
        symbols.push(same[0]);
        counts.push(same.len() as u64);
    }

    let table = LengthTable { symbols, lengths: wide::choose_lengths(construction, &counts) };
    let code = WideCode::new(&table.lengths)?;
    let mut writer = Appender::new(out);
    table.write(&mut writer)?;
    for_each_number(input, |number| {
        let place = match cells.get(number) {
            Some(&place) => place as usize,
            None => table.symbols.partition_point(|&symbol| (symbol as usize) < number),
        };
        code.write(place, &mut writer);
    });
    writer.finish();
    Ok(())
}

pub(super) fn decode(payload: &[u8], len: usize, mut out: Output<'_>) -> Result<(), Error> {
    let mut reader = WordReader::new(payload);
    let mut table = LengthTable::default();
    table.read(&mut reader, len)?;
    table.symbols.shrink_to_fit();
    let code = WideCode::new(&table.lengths)?;
    let mut spellings = Vec::with_capacity(table.symbols.len());
    for number in table.symbols {
        spellings.push(spell(number)?);
    }
    out.write(len, 0, |room| {
        let room = &mut room[..len];
        let mut at = 0;
        while let Some(place) = room.get_mut(at..at + LONGEST) {
            let (bytes, count) = spellings[code.read(&mut reader)?];
            place.copy_from_slice(&bytes);
            at += count as usize;
        }
        while at < len {
            let (bytes, count) = spellings[code.read(&mut reader)?];
            room[at..].copy_from_slice(&bytes[..len - at]);
            at += count as usize;
        }
        wide::check_end(reader, at, len)
    })
}
