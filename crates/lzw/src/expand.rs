//! The decoder's inner loop: codes of one width to their strings.
//!
//! [`step`] decodes any one code. [`burst`] decodes ordinary ones, and leaves the rest to it: the
//! first, control codes, errors, and those near an end of the input or the output. So it calls
//! nothing, and its state stays in registers.
//!
//! # Invariant
//! In a burst, the entry of the next free code is *open*: it is the previous string and one more
//! byte, which is not yet known. Its length and first byte are thus right already, and the KwKwK
//! case, in which the coming code names that entry, needs no test.
//!
//! # Optimisations
//! - A short string, the common case, is copied twice: to the output, and to the entry that it opens.
//! - The clear code and EOI have entries of length 0, so the test for a short string finds them too.
//! - A burst ends at a known code, so it never asks whether to widen or whether the table is full.

use crate::{
    string_table::{self, Entry, SLACK},
    unpacker::Unpacker,
};

/// From this length on, a KwKwK string is copied from the string before it. That leaves the burst,
/// which costs more than following a few prefixes.
const LEAST_COPY: usize = 96;

/// Why [`expand`] returned.
pub(crate) enum Exit {
    NeedsInput,
    /// The next string does not fit, with its [`SLACK`].
    NeedsRoom,
    /// The next code names no string.
    Undefined,
    /// It has read this code, which is the clear code or EOI.
    Control(usize),
    /// The next code is wider.
    Widen,
}

/// Where the decoder stands in its table.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Cursor {
    pub(crate) next_code: usize,
    /// The previous code (Welch's OLDcode), which the first byte of the coming string will extend.
    pub(crate) previous: Option<usize>,
}

/// What codes of one width are decoded with.
pub(crate) struct Run<'a, 'input> {
    /// The table, up to where it is full or the codes widen.
    pub(crate) entries: &'a mut [Entry],
    pub(crate) cursor: &'a mut Cursor,
    pub(crate) codes: &'a mut Unpacker<'input>,
    pub(crate) width: u32,
    pub(crate) widen_at: usize,
    /// Strings go here from `filled` on. What is before that must be the latest output.
    pub(crate) out: &'a mut [u8],
    pub(crate) filled: &'a mut usize,
}

pub(crate) fn expand<const MSB: bool>(run: &mut Run<'_, '_>) -> Exit {
    loop {
        if let Some(exit) = step::<MSB>(run) {
            return exit;
        }
        if run.cursor.next_code < run.entries.len() {
            burst::<MSB, true>(run);
        } else if run.cursor.next_code != run.widen_at {
            burst::<MSB, false>(run);
        }
        if run.cursor.next_code == run.widen_at {
            return Exit::Widen;
        }
    }
}

#[inline(always)]
fn step<const MSB: bool>(run: &mut Run<'_, '_>) -> Option<Exit> {
    let Cursor { next_code, previous } = *run.cursor;
    let at = *run.filled;
    let Some(code) = run.codes.peek::<MSB>(run.width) else { return Some(Exit::NeedsInput) };
    // KwKwK: `next_code` itself is the previous string and that string's first byte.
    let (known, kwkwk_byte) = match previous {
        _ if code < next_code => (&run.entries[code], 0),
        Some(previous) if code == next_code => (&run.entries[previous], 1),
        _ => return Some(Exit::Undefined),
    };
    let len = known.len() + kwkwk_byte;
    let first_byte = known.first_byte();
    if len == 0 {
        run.codes.skip(run.width);
        run.cursor.previous = None;
        return Some(Exit::Control(code));
    } else if at + len + SLACK > run.out.len() {
        return Some(Exit::NeedsRoom);
    }
    if let Some(prefix) = previous.filter(|_| next_code < run.entries.len()) {
        let gap = string_table::open(run.entries, next_code, prefix);
        run.entries[next_code].close(gap, first_byte);
        run.cursor.next_code += 1;
    }
    if code == next_code && (LEAST_COPY..=at).contains(&len) {
        run.out.copy_within(at - (len - 1)..at, at);
        run.out[at + len - 1] = first_byte;
    } else {
        string_table::write(run.entries, code, &mut run.out[at..]);
    }
    run.codes.skip(run.width);
    run.cursor.previous = Some(code);
    *run.filled = at + len;
    None
}

/// Each code defines a string if `GROW` is set. If not, the table must be full.
#[inline(never)]
fn burst<const MSB: bool, const GROW: bool>(run: &mut Run<'_, '_>) {
    let Cursor { mut next_code, previous: Some(mut previous) } = *run.cursor else { return };
    let entries = &mut *run.entries;
    let width = run.width;
    let mut codes = *run.codes;
    let mut room = &mut run.out[*run.filled..];
    let mut gap = if GROW { string_table::open(entries, next_code, previous) } else { 0 };
    while let Some(code) = codes.peek_inside::<MSB>(width) {
        if code >= entries.len() {
            break;
        } else if GROW {
            if code > next_code {
                break;
            }
            let first_byte = entries[code].first_byte();
            entries[next_code].close(gap, first_byte);
        }
        let len = entries[code].len();
        let is_short = Entry::is_short(len);
        if is_short {
            let Some(word) = room.first_chunk_mut() else { break };
            entries[code].write_short(word);
        } else if len == 0 || len + SLACK > room.len() || (len >= LEAST_COPY && code == next_code) {
            break;
        } else {
            string_table::write(entries, code, room);
        }
        room = &mut room[len..];
        codes.skip(width);
        previous = code;
        if GROW {
            next_code += 1;
            if next_code >= entries.len() {
                break;
            }
            gap = match is_short {
                true => string_table::open_short(entries, next_code, code, len),
                false => string_table::open(entries, next_code, code),
            };
        }
    }
    let left = room.len();
    *run.filled = run.out.len() - left;
    *run.cursor = Cursor { next_code, previous: Some(previous) };
    run.codes.position = codes.position;
}
