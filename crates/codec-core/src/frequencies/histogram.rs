/// How often each byte value occurs in `bytes`.
pub fn histogram(bytes: &[u8]) -> [u64; 256] {
    let mut counts = [0; 256];
    for part in bytes.chunks(u32::MAX as usize) {
        // An increment waits on store forwarding from the last one to the same counter, so a run of
        // one byte would be serial. Eight tables, taken in turn, break that chain.
        let mut lanes = [[0u32; 256]; 8];
        let (groups, rest) = part.as_chunks::<8>();
        // Each byte is loaded a step early, so that it does not queue behind the increments. The
        // last group is counted first, so that none is left waiting.
        let mut waiting = groups.last().copied().unwrap_or_default();
        for group in groups {
            for index in 0..8 {
                let byte = core::mem::replace(&mut waiting[index], group[index]);
                lanes[index][usize::from(byte)] += 1;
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
