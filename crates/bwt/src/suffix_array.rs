//! The suffix array of a block: by the library libsais if that feature is on, and else by SA-IS here.
//!
//! The text is taken to end in a sentinel that is less than every symbol and is not stored. So a suffix
//! that is a prefix of another comes before it.
//!
//! # Algorithm
//! A suffix is *S-type* if it is smaller than the next suffix, and *L-type* if it is larger. An *LMS*
//! (leftmost S-type) suffix is an S-type one that follows an L-type one. An *LMS substring* runs from
//! one LMS position to the next, both included. A *bucket* holds the suffixes with one first symbol;
//! in it the L-type ones come first.
//!
//! *Induced sorting* ([`induce`]) rests on this: two suffixes with the same first symbol are in the
//! order of the suffixes that follow them. Given the LMS suffixes in order, one scan to the right puts
//! each L-type suffix in place before the scan reaches it, and one to the left does so for the S-type.
//!
//! 1. Induce from the LMS suffixes in any order. That sorts the LMS substrings.
//! 2. Name each LMS substring by its rank. The names, in text order, are the reduced string.
//! 3. Sort the suffixes of that: at once if the names are distinct, and else by recursion.
//! 4. That is the order of the LMS suffixes. Induce from it.
//!
//! No two LMS positions are adjacent, so the reduced string is at most half as long and the total time
//! is linear. Sorting by comparison is quadratic or worse on repetitive text, whose suffixes share long
//! prefixes. This version keeps its types and names in arrays of their own, for clarity; libsais is the
//! tuned one.
//!
//! G. Nong, S. Zhang and W. H. Chan, "Linear Suffix Array Construction by Almost Pure Induced-Sorting",
//! 2009.

use alloc::{vec, vec::Vec};

/// Fills `sa`, which is as long as `text`, with the start of each suffix, in sorted order.
pub(crate) fn sort(text: &[u8], sa: &mut [i32]) {
    #[cfg(feature = "libsais")]
    if text.len() > 1 {
        let job = libsais::SuffixArrayConstruction::for_text(text).in_borrowed_buffer(&mut *sa);
        // It fails only if it cannot allocate.
        if job.single_threaded().run().is_ok() {
            return;
        }
    }
    sa_is(text, 256, sa);
}

/// A cell of the suffix array that has no suffix yet.
const EMPTY: i32 = -1;

/// SA-IS, for a text of symbols below `alphabet`.
fn sa_is<S: Copy + Ord + Into<i32>>(text: &[S], alphabet: usize, sa: &mut [i32]) {
    // The last suffix is L-type, since the sentinel follows it.
    let mut is_s_type = vec![false; text.len()];
    for at in (1..text.len()).rev() {
        is_s_type[at - 1] = text[at - 1] < text[at] || (text[at - 1] == text[at] && is_s_type[at]);
    }
    let is_lms = |at: usize| at > 0 && is_s_type[at] && !is_s_type[at - 1];
    let lms_suffixes: Vec<i32> =
        (0..text.len()).filter(|&at| is_lms(at)).map(|at| at as i32).collect();

    // Step 1.
    induce(text, alphabet, &is_s_type, &lms_suffixes, sa);
    // The flag marks the substring that ends in the sentinel, and so equals no other.
    let lms_substring = |from: usize| match (from + 1..text.len()).find(|&at| is_lms(at)) {
        Some(to) => (&text[from..=to], false),
        None => (&text[from..], true),
    };
    // Step 2. LMS positions are at least two apart, so `at / 2` gives each a cell, in text order.
    let mut names = vec![EMPTY; text.len() / 2 + 1];
    let mut distinct = 0;
    let mut last = None;
    for at in sa.iter().map(|&at| at as usize).filter(|&at| is_lms(at)) {
        let this = Some(lms_substring(at));
        distinct += usize::from(core::mem::replace(&mut last, this) != this);
        names[at / 2] = distinct as i32 - 1;
    }
    names.retain(|&name| name != EMPTY);

    // Steps 3 and 4.
    let mut sorted = vec![0; lms_suffixes.len()];
    if distinct < names.len() {
        sa_is(&names, distinct, &mut sorted);
    } else {
        names.iter().zip(0..).for_each(|(&name, index)| sorted[name as usize] = index);
    }
    sorted.iter_mut().for_each(|index| *index = lms_suffixes[*index as usize]);
    induce(text, alphabet, &is_s_type, &sorted, sa);
}

/// Induced sorting. Puts `lms_suffixes` at the ends of their buckets, keeping their order. A scan to the
/// right then places every L-type suffix, and one to the left every S-type suffix.
fn induce<S: Copy + Into<i32>>(
    text: &[S],
    alphabet: usize,
    is_s_type: &[bool],
    lms_suffixes: &[i32],
    sa: &mut [i32],
) {
    let bucket = |at: usize| text[at].into() as usize;
    // The bucket of `symbol` is `bucket_bounds[symbol]..bucket_bounds[symbol + 1]`.
    let mut bucket_bounds = vec![0; alphabet + 1];
    (0..text.len()).for_each(|at| bucket_bounds[bucket(at) + 1] += 1);
    (0..alphabet).for_each(|symbol| bucket_bounds[symbol + 1] += bucket_bounds[symbol]);
    let push_back = |bucket_ends: &mut [usize], sa: &mut [i32], at: usize| {
        bucket_ends[bucket(at) + 1] -= 1;
        sa[bucket_ends[bucket(at) + 1]] = at as i32;
    };
    // The suffix that starts one symbol earlier. There is none for suffix 0 or for `EMPTY`.
    let preceding = |suffix: i32| usize::try_from(suffix - 1).ok();

    sa.fill(EMPTY);
    let mut bucket_ends = bucket_bounds.clone();
    lms_suffixes.iter().rev().for_each(|&at| push_back(&mut bucket_ends, sa, at as usize));
    let mut bucket_starts = bucket_bounds.clone();
    for row in 0..=sa.len() {
        // The sentinel's suffix is not stored, and comes first of all.
        let suffix = row.checked_sub(1).map_or(text.len() as i32, |row| sa[row]);
        if let Some(at) = preceding(suffix).filter(|&at| !is_s_type[at]) {
            sa[bucket_starts[bucket(at)]] = at as i32;
            bucket_starts[bucket(at)] += 1;
        }
    }
    for row in (0..sa.len()).rev() {
        if let Some(at) = preceding(sa[row]).filter(|&at| is_s_type[at]) {
            push_back(&mut bucket_bounds, sa, at);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_sorts_agree_with_comparing_whole_suffixes() {
        let mut rng = fastrand::Rng::with_seed(1);
        for round in 0..3000 {
            let text: Vec<u8> =
                (0..round % 300).map(|_| rng.u8(..=[1, 2, 255][round % 3])).collect();
            let text = text.repeat(1 + round % 2);
            let mut expected: Vec<i32> = (0..text.len() as i32).collect();
            expected.sort_by_key(|&at| &text[at as usize..]);
            let mut ours = vec![0; text.len()];
            let mut chosen = vec![0; text.len()];
            sa_is(&text, 256, &mut ours);
            sort(&text, &mut chosen);
            assert!(ours == expected && chosen == expected, "{text:?}");
        }
    }
}
