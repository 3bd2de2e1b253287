//! The one temporary file, which goes when its output fails or a signal ends the program.

use std::sync::{Mutex, MutexGuard, Once, PoisonError};

use tempfile::TempPath;

/// Dropping the path removes the file. A signal waits while this is held.
pub(crate) fn lock() -> MutexGuard<'static, Option<TempPath>> {
    static UNFINISHED: Mutex<Option<TempPath>> = Mutex::new(None);
    UNFINISHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// If this fails, an interruption leaves the temporary file, and still no partial output.
pub(crate) fn remove_on_signals() {
    static ONCE: Once = Once::new();
    ONCE.call_once(|| drop(watch()));
}

#[cfg(unix)]
fn watch() -> std::io::Result<()> {
    use signal_hook::{consts::*, iterator::Signals, low_level::emulate_default_handler};

    use crate::ignored_signals::is_ignored;

    let wanted = [SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ];
    let heeded = wanted.into_iter().filter(|&signal| !is_ignored(signal));
    let (ready, is_ready) = std::sync::mpsc::channel();
    // Signals that are caught with no thread to act on them would be lost, so the thread comes first.
    std::thread::Builder::new().spawn(move || {
        let Ok(mut signals) = Signals::new(heeded) else { return };
        let _ = ready.send(());
        // Past the limit on a file's size, the write fails and is reported like any other.
        for signal in signals.forever().filter(|&signal| signal != SIGXFSZ) {
            let mut unfinished = lock();
            unfinished.take();
            // Dying of the signal tells a shell to stop its script too.
            let _ = emulate_default_handler(signal);
        }
    })?;
    is_ready.recv().map_err(std::io::Error::other)
}

#[cfg(not(unix))]
fn watch() -> Result<(), ctrlc::Error> {
    ctrlc::set_handler(|| {
        let mut unfinished = lock();
        unfinished.take();
        std::process::exit(130);
    })
}
