//! A group is one byte for each of the interleaved states.

/// The interleaved states: two AVX-512 registers or four of AVX2, so that one can work while
/// another waits for its gather. Each state adds about three bytes to a segment.
pub(crate) const LANES: usize = 32;

/// Decodes groups while a word is left for every lane, and returns how many. `step` makes one group
/// from the next words, and says how many of them it used.
#[inline(always)]
pub(super) fn each_group(
    words: &[[u8; 2]],
    words_read: &mut usize,
    groups: &mut [[u8; LANES]],
    mut step: impl FnMut(&[[u8; 2]; LANES]) -> ([u8; LANES], usize),
) -> usize {
    let mut rest = &words[*words_read..];
    let mut done = 0;
    while let (Some(window), Some(group)) = (rest.first_chunk(), groups.get_mut(done)) {
        let used;
        (*group, used) = step(window);
        rest = &rest[used..];
        done += 1;
    }
    *words_read = words.len() - rest.len();
    done
}
