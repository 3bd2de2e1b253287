//! Which signals the parent wants ignored, as `nohup` does with a hang-up.
//!
//! `sigaction` is the one way to ask that every Unix has, and its safe wrappers all set an action too.

#![allow(unsafe_code)]

use std::{ffi::c_int, mem, ptr};

pub(crate) fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut current: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rust_ignores_a_closed_pipe_and_nobody_can_ignore_a_kill() {
        assert!(is_ignored(libc::SIGPIPE));
        assert!(!is_ignored(libc::SIGKILL));
    }
}
