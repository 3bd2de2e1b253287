//! Modes and terminals.

use std::{
    fs::{self, File, Permissions},
    io::Read,
    os::unix::fs::PermissionsExt,
    time::{Duration, SystemTime},
};

use nix::pty;

use crate::Folder;

#[test]
fn mode_and_time_pass_through_both_ways() {
    let folder = Folder::new();
    let then = SystemTime::UNIX_EPOCH + Duration::from_secs(1 << 30);
    File::open(folder.path("a.txt")).unwrap().set_modified(then).unwrap();
    fs::set_permissions(folder.path("a.txt"), Permissions::from_mode(0o750)).unwrap();
    folder.ok("compress a.txt");
    folder.ok("decompress -o back a.txt.nen");
    let back = fs::metadata(folder.path("back")).unwrap();
    assert_eq!((back.permissions().mode() & 0o777, back.modified().unwrap()), (0o750, then));
}

#[test]
fn a_terminal_gets_a_progress_bar_and_no_compressed_bytes() {
    let folder = Folder::new();
    let shown = |line: &str| {
        let terminal = pty::openpty(None, None).unwrap();
        let mut command = folder.command(line);
        command.env("TERM", "xterm").stdout(terminal.slave.try_clone().unwrap());
        let mut child = command.stderr(terminal.slave).spawn().unwrap();
        drop(command);
        let mut screen = Vec::new();
        // Linux ends a terminal's output with an error.
        let _ = File::from(terminal.master).read_to_end(&mut screen);
        (child.wait().unwrap().code(), String::from_utf8(screen).unwrap())
    };
    let (code, screen) = shown("compress -c a.txt");
    assert!(code == Some(1) && screen.contains("is a terminal"), "{screen}");
    let (code, screen) = shown("compress a.txt");
    assert!(code == Some(0) && screen.contains("\x1b[2K"), "{screen}");
}
