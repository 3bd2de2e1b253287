//! A segment as words: a sorted vocabulary, then a codeword for each token.
//!
//! A token is a run of letters, or a run of other bytes. A single space between two words is left
//! out, and the decoder puts it back wherever two words meet.

use alloc::{vec, vec::Vec};

use super::{
    Construction,
    bytes::ByteCoder,
    output::Output,
    wide::{self, WideCode},
};
use crate::fields::Appender;
use codec_core::{Error, bit_io::WordReader, varint};

/// A token up to this long is copied by one move of this fixed size. What lands past its end is
/// overwritten by the next.
const WILD_COPY: usize = 16;

/// Bytes outside ASCII count as letters, so a word of any script stays whole.
fn is_letter(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || !byte.is_ascii()
}

fn tokens(input: &[u8]) -> Vec<&[u8]> {
    let runs: Vec<&[u8]> = input.chunk_by(|&a, &b| is_letter(a) == is_letter(b)).collect();
    let is_implied = |index: usize| runs[index] == b" " && index > 0 && index + 1 < runs.len();
    (0..runs.len()).filter(|&index| !is_implied(index)).map(|index| runs[index]).collect()
}

/// The different tokens in order, and the number among them of each token. Sorting keeps the time
/// at n log n whatever the input.
fn number<'a>(tokens: &[&'a [u8]]) -> (Vec<&'a [u8]>, Vec<u32>) {
    // Seven bytes and the length decide nearly every comparison.
    let key = |token: &[u8]| {
        let bytes = (0..7).map(|at| token.get(at).map_or(0, |&byte| u64::from(byte)));
        bytes.fold(0, |key, byte| key << 8 | byte) << 8 | token.len().min(8) as u64
    };
    let mut sorted: Vec<(u64, usize)> = tokens.iter().map(|token| key(token)).zip(0..).collect();
    sorted.sort_unstable_by_key(|entry| entry.0);
    let mut vocabulary = Vec::new();
    let mut numbers = vec![0; tokens.len()];
    for alike in sorted.chunk_by_mut(|a, b| a.0 == b.0) {
        let is_long = alike[0].0 as u8 == 8;
        if is_long {
            alike.sort_unstable_by_key(|entry| tokens[entry.1]);
        }
        for same in alike.chunk_by(|a, b| !is_long || tokens[a.1] == tokens[b.1]) {
            same.iter().for_each(|entry| numbers[entry.1] = vocabulary.len() as u32);
            vocabulary.push(tokens[same[0].1]);
        }
    }
    (vocabulary, numbers)
}

pub(super) fn encode(
    construction: &dyn Construction,
    bytes: &mut ByteCoder,
    input: &[u8],
    out: &mut Vec<u8>,
) -> Result<(), Error> {
    let (vocabulary, numbers) = number(&tokens(input));
    let mut counts = vec![0; vocabulary.len()];
    numbers.iter().for_each(|&number| counts[number as usize] += 1);
    let lengths = wide::choose_lengths(construction, &counts);
    let code = WideCode::new(&lengths)?;

    // Front coding: each token is stored as the length that it shares with the one before, and the rest.
    let [mut shares, mut rest_lens, mut rests] = [const { Vec::new() }; 3];
    let mut before: &[u8] = &[];
    for token in vocabulary {
        let shared = token.iter().zip(before).take(255).take_while(|(a, b)| a == b).count();
        shares.push(shared as u8);
        varint::write((token.len() - shared) as u64, &mut rest_lens);
        rests.extend_from_slice(&token[shared..]);
        before = token;
    }
    for column in [lengths, shares, rest_lens, rests] {
        varint::write(column.len() as u64, out);
        varint::write_with_length(out, column.len(), |out| {
            bytes.encode(construction, &column, out)
        });
    }

    let mut writer = Appender::new(out);
    numbers.into_iter().for_each(|number| code.write(number as usize, &mut writer));
    writer.finish();
    Ok(())
}

pub(super) fn decode(
    bytes: &mut ByteCoder,
    mut payload: &[u8],
    len: usize,
    mut out: Output<'_>,
) -> Result<(), Error> {
    let mut columns = [const { Vec::new() }; 4];
    for column in &mut columns {
        let column_len = varint::read(&mut payload)?;
        if !(1..=len as u64).contains(&column_len) {
            return Err(bad_vocabulary());
        }
        column.reserve_exact(column_len as usize);
        let coded = varint::read_with_length(&mut payload)?;
        bytes.decode(coded, column_len as usize, Output::Vector(column))?;
    }
    let [lengths, shares, rest_lens, rests] = columns;
    let (text, starts) = spell_vocabulary(&shares, &rest_lens, &rests, len)?;
    if lengths.len() != shares.len() {
        return Err(bad_vocabulary());
    }

    let code = WideCode::new(&lengths)?;
    let mut reader = WordReader::new(payload);
    out.write(len, 0, |room| {
        let room = &mut room[..len];
        let mut at = 0;
        let mut after_word = false;
        while at < len {
            let number = code.read(&mut reader)?;
            let from = &text[starts[number] as usize..];
            let token_len = (starts[number + 1] - starts[number]) as usize;
            let is_word = is_letter(from[0]);
            // The token overwrites the space, unless two words meet.
            room[at] = b' ';
            at += usize::from(core::mem::replace(&mut after_word, is_word) & is_word);
            match (from.first_chunk::<WILD_COPY>(), room[at..].first_chunk_mut()) {
                (Some(wild), Some(place)) if token_len <= WILD_COPY => *place = *wild,
                _ if token_len <= len - at => {
                    room[at..][..token_len].copy_from_slice(&from[..token_len])
                }
                // It runs past the end, which `check_end` refuses.
                _ => {}
            }
            at += token_len;
        }
        wide::check_end(reader, at, len)
    })
}

/// The tokens end to end, at most `most` bytes, and where each begins and the last ends.
fn spell_vocabulary(
    shares: &[u8],
    mut rest_lens: &[u8],
    mut rests: &[u8],
    most: usize,
) -> Result<(Vec<u8>, Vec<u32>), Error> {
    let mut text = Vec::with_capacity(most);
    let mut starts = Vec::with_capacity(shares.len() + 1);
    let mut before = 0..0;
    starts.push(0);
    for shared in shares.iter().map(|&shared| usize::from(shared)) {
        let rest_len = varint::read(&mut rest_lens)?.min(most as u64 + 1) as usize;
        let rest = rests.split_off(..rest_len).ok_or_else(bad_vocabulary)?;
        if rest.is_empty() || shared > before.len() || text.len() + shared + rest.len() > most {
            return Err(bad_vocabulary());
        }
        text.extend_from_within(before.start..before.start + shared);
        text.extend_from_slice(rest);
        before = before.end..text.len();
        starts.push(text.len() as u32);
    }
    Ok((text, starts))
}

fn bad_vocabulary() -> Error {
    Error::corrupt("a malformed vocabulary")
}
