/// An increment waits on store forwarding from the last one to the same counter, so a run of one byte
/// would be serial. This many tables, taken in turn, break that chain.
const LANES: usize = 8;
/// The counters of a table, and a cache line. Without that, one byte's counters would lie 4 KiB apart
/// in every fourth table, and a processor takes such addresses for the same at first.
const LANE_LEN: usize = 256 + 16;

/// How often each byte value occurs in `bytes`.
pub fn histogram(bytes: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    for part in bytes.chunks(u32::MAX as usize) {
        let mut lanes = [[0u32; LANE_LEN]; LANES];
        let (groups, rest) = part.as_chunks::<16>();
        let word = |group: &[u8; 16], index: usize| u32::from_le_bytes(group.as_chunks().0[index]);
        // Each word is loaded a step early, so that it does not queue behind the increments. The
        // last group is counted first, so that none is left waiting.
        let last = groups.last().unwrap_or(&[0; 16]);
        let mut waiting: [u32; 4] = core::array::from_fn(|index| word(last, index));
        for group in groups {
            for (index, waiting) in waiting.iter_mut().enumerate() {
                let bytes = core::mem::replace(waiting, word(group, index));
                for place in 0..4 {
                    let byte = (bytes >> (8 * place)) as u8;
                    lanes[(4 * index + place) % LANES][usize::from(byte)] += 1;
                }
            }
        }
        for &byte in rest {
            lanes[0][usize::from(byte)] += 1;
        }
        for (value, count) in counts.iter_mut().enumerate() {
            *count += u64::from(lanes.iter().map(|lane| lane[value]).sum::<u32>());
        }
    }
    counts
}
