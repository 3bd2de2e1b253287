//! How `xtask` hands a task to its program. Scripts stand in for the programs.

#![cfg(unix)]

use std::{fs, os::unix::fs::PermissionsExt};

use assert_cmd::cargo::cargo_bin_cmd;

#[test]
fn a_task_gets_its_arguments_and_folder_and_gives_its_exit_code() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("here"), "").unwrap();
    for name in ["datasets", "bench", "peers"] {
        let path = folder.path().join(format!("xtask-{name}"));
        let script = format!("#!/bin/sh\ntest -f here && printf '%s;' {name} \"$@\"\nexit 7\n");
        fs::write(&path, script).unwrap();
        fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    }
    let xtask = |arguments: &[&str]| {
        cargo_bin_cmd!("xtask")
            .current_dir(&folder)
            .env("NEN_PROGRAMS", ".")
            .args(arguments)
            .assert()
    };
    xtask(&["--offline", "datasets", "text"]).code(7).stdout("datasets;--offline;datasets;text;");
    xtask(&["bench", "--only", "rle", "a b"]).code(7).stdout("bench;bench;--only;rle;a b;");
    xtask(&["bench", "--scaling"]).code(7).stdout("peers;bench;--scaling;");
    // A wrong command line runs nothing, and so builds nothing.
    xtask(&["bench", "--check", "--only", "rle"]).code(2).stdout("");
}
