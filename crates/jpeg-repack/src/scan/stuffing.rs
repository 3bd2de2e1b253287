//! Byte stuffing (ITU-T T.81, F.1.2.3): a zero follows each `FF` of entropy-coded data, so that it is not
//! taken for a marker. Removing the zeros first lets the bit reader load whole words without testing them.

use alloc::vec::Vec;

/// Puts the data up to the next marker in `unstuffed`, without the zero that follows each `FF`. Returns
/// the bytes that it takes in `data`.
pub(super) fn unstuff(data: &[u8], unstuffed: &mut Vec<u8>) -> usize {
    unstuffed.clear();
    let mut rest = data;
    loop {
        let len = rest.iter().position(|&byte| byte == 0xff).unwrap_or(rest.len());
        unstuffed.extend_from_slice(&rest[..len]);
        let Some(after) = rest[len..].strip_prefix(&[0xff, 0]) else {
            return data.len() - rest.len() + len;
        };
        unstuffed.push(0xff);
        rest = after;
    }
}

/// The bytes that `unstuffed` takes in the file, with a zero after each `FF`.
pub(super) fn stuffed_len(unstuffed: &[u8]) -> usize {
    unstuffed.len() + unstuffed.iter().filter(|&&byte| byte == 0xff).count()
}
