//! Whatever goes wrong, the input is untouched and no partial file has the output's name.

use std::{
    ffi::OsStr,
    fs::{self, File, Permissions},
    io::{Read, Write},
    os::unix::{
        ffi::OsStrExt,
        fs::{PermissionsExt, chown, symlink},
        process::{CommandExt, ExitStatusExt},
    },
    process::{Child, ChildStdin, Command, Stdio},
};

use codec_testkit::inputs;
use nix::{
    sys::signal::{self, Signal},
    unistd::{Pid, Uid},
};

use crate::{Folder, Outcome};

impl Folder {
    /// A shell that has the command as `nen`.
    pub(crate) fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        let nen = self.command("");
        let script = format!("nen() {{ exec \"$0\" \"$@\"; }}; {script}");
        shell.current_dir(&self.root).args(["-c", &script]).arg(nen.get_program());
        shell
    }

    pub(crate) fn mode(&self, name: &str) -> u32 {
        fs::metadata(self.path(name)).unwrap().permissions().mode() & 0o777
    }

    fn set_mode(&self, name: &str, mode: u32) {
        fs::set_permissions(self.path(name), Permissions::from_mode(mode)).unwrap();
    }

    /// Starts `script`, and returns when its `nen` is at work on standard input.
    fn at_work(&self, script: &str) -> (Child, ChildStdin) {
        let mut child = self.shell(script).stdin(Stdio::piped()).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        // More than a pipe holds.
        stdin.write_all(&vec![1; 3 << 20]).unwrap();
        (child, stdin)
    }

    /// The command as a user whom modes bind, with a copy of the program that this user can reach.
    fn unprivileged(&self, line: &str, programs: &Folder) -> Command {
        if !Uid::effective().is_root() {
            return self.command(line);
        }
        const NOBODY: u32 = 65534;
        if !programs.path("nen").exists() {
            // A file that this process has open for writing might be busy when it is run.
            let mut copy = Command::new("cp");
            assert!(
                copy.arg(self.command("").get_program())
                    .arg(programs.path("nen"))
                    .status()
                    .unwrap()
                    .success()
            );
        }
        programs.set_mode("", 0o755);
        chown(&self.root, Some(NOBODY), None).unwrap();
        let mut command = Command::new(programs.path("nen"));
        command.current_dir(&self.root).args(line.split(' ')).uid(NOBODY).gid(NOBODY);
        command
    }
}

fn send(child: &Child, signal: Signal) {
    signal::kill(Pid::from_raw(child.id() as i32), signal).unwrap();
}

#[test]
fn a_disk_that_fills_leaves_the_input_and_the_old_output() {
    let folder = Folder::new();
    folder.ok("compress -o b.nen a.txt");
    folder.write("old", b"precious");
    folder.ok("compress --format gz -o b.gz a.txt");
    for line in
        ["compress a.txt", "decompress b.nen", "compress --format gz a.txt", "decompress b.gz"]
    {
        let limited = folder.shell(&format!("ulimit -f 8; nen {line} --rm -f -o old"));
        folder.command_fails(limited, 1, "nen: old: File too large");
        assert_eq!(folder.read("old"), b"precious");
    }
    if cfg!(target_os = "linux") {
        folder.fails("compress -o /dev/full a.txt", 1, "/dev/full: No space left");
        let full = folder.shell("nen decompress -c b.nen >/dev/full");
        folder.command_fails(full, 1, "standard output: No space left");
    }
}

#[test]
fn a_closed_pipe_ends_the_command_quietly_and_not_with_success() {
    let folder = Folder::new();
    folder.write("big", &inputs::random(2 << 20, 1));
    folder.ok("compress --fast big");
    for line in ["compress --fast -c big", "decompress -c big.nen", "compress --format gz -c big"] {
        let mut command = folder.command(line);
        let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0; 10]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), &output.stderr[..]), (Some(1), &b""[..]), "{line}");
    }
}

#[test]
fn a_signal_leaves_nothing_and_ends_the_command_as_that_signal() {
    let folder = Folder::new();
    for signal in [Signal::SIGINT, Signal::SIGTERM, Signal::SIGHUP] {
        // Whoever runs the tests may ignore a signal, as a shell does for a job in the background.
        let raise = format!("kill -{} $$", signal as i32);
        if folder.shell(&raise).status().unwrap().success() {
            assert_ne!(signal, Signal::SIGTERM);
            continue;
        }
        let (mut child, _stdin) = folder.at_work("nen compress --fast -o out");
        assert!(folder.names().len() == 2 && !folder.path("out").exists());
        send(&child, signal);
        assert_eq!(child.wait().unwrap().signal(), Some(signal as i32));
        assert_eq!(folder.names(), ["a.txt"]);
    }
}

#[test]
fn a_hang_up_that_is_to_be_ignored_is() {
    let folder = Folder::new();
    let (mut child, mut stdin) = folder.at_work("trap '' HUP; nen compress --fast -q -o out");
    send(&child, Signal::SIGHUP);
    stdin.write_all(&vec![2; 3 << 20]).unwrap();
    drop(stdin);
    assert!(child.wait().unwrap().success());
    assert_eq!(folder.ok("test out").text(), "out: OK, 6,291,456 bytes\n");
}

#[test]
fn a_kill_leaves_the_old_output_and_a_private_temporary_that_is_in_nobodys_way() {
    let folder = Folder::new();
    folder.write("out", b"precious");
    let (mut child, _stdin) = folder.at_work("umask 0; nen compress --fast -f -o out");
    send(&child, Signal::SIGKILL);
    child.wait().unwrap();
    let temporary = &folder.names()[0];
    assert!(temporary.starts_with(".nen-") && folder.mode(temporary) == 0o600);
    assert_eq!(folder.read("out"), b"precious");
    folder.ok("compress -f -o out a.txt");
}

#[test]
fn a_private_file_on_standard_input_stays_private_and_a_pipe_follows_the_umask() {
    let folder = Folder::new();
    folder.set_mode("a.txt", 0o600);
    let script = "umask 022; (nen compress -o private <a.txt); cat a.txt | nen compress -o piped";
    assert_eq!(Outcome::of(folder.shell(script), b"").code, Some(0));
    assert_eq!((folder.mode("private"), folder.mode("piped")), (0o600, 0o644));
    assert_eq!(folder.names(), ["a.txt", "piped", "private"]);
}

#[test]
fn what_is_replaced_or_learnt_from_stays_private_and_a_log_is_appended_to() {
    let folder = Folder::new();
    for name in ["private", "log"] {
        folder.write(name, b"earlier");
        folder.set_mode(name, 0o600);
    }
    let script = "umask 0; (nen train -o model private a.txt); echo | (nen compress -f -o private); \
                  nen compress -f -o /dev/stdout a.txt >>log";
    assert_eq!(Outcome::of(folder.shell(script), b"").code, Some(0));
    assert_eq!((folder.mode("model"), folder.mode("private")), (0o600, 0o600));
    assert!(folder.read("log").starts_with(b"earlier\x8eNEN"));
}

#[test]
fn an_unreadable_input_and_a_read_only_folder_are_named() {
    let folder = Folder::new();
    let programs = Folder::new();
    folder.write("secret", b"secret");
    folder.set_mode("secret", 0o000);
    folder.set_mode("a.txt", 0o644);
    let run = |line| folder.unprivileged(line, &programs);
    folder.command_fails(run("compress --rm secret"), 1, "nen: secret: Permission denied");

    fs::create_dir(folder.path("locked")).unwrap();
    fs::copy(folder.path("a.txt"), folder.path("locked/b")).unwrap();
    folder.set_mode("locked", 0o555);
    folder.command_fails(run("compress --rm locked/b"), 1, "nen: locked/b.nen: Permission denied");
    let outcome = Outcome::of(run("compress --rm -o b.nen locked/b"), b"");
    assert_eq!(
        (outcome.code, &*outcome.stderr),
        (Some(1), "nen: locked/b: not removed: Permission denied\n")
    );
    folder.set_mode("locked", 0o755);
    assert!(
        folder.read("locked/b") == folder.text
            && folder.ok("decompress -c b.nen").stdout == folder.text
    );
}

#[test]
fn the_output_is_never_an_input_under_any_name() {
    let folder = Folder::new();
    symlink("a.txt", folder.path("soft")).unwrap();
    fs::hard_link(folder.path("a.txt"), folder.path("a.txt.nen")).unwrap();
    for names in ["-o soft a.txt", "-o a.txt soft", "a.txt", "-o a.txt <a.txt", "-c a.txt >>a.txt"]
    {
        let command = folder.shell(&format!("nen compress -f {names}"));
        folder.command_fails(command, 1, "is the input file too");
    }
    folder.write("b", b"b");
    folder.write("b.nen", b"another input");
    folder.command_fails(folder.shell("nen compress -c a.txt b >>b"), 1, "is the input file too");
    let outcome = folder.pipe("compress -qf b b.nen", b"");
    assert_eq!(
        (outcome.code, &*outcome.stderr),
        (Some(1), "nen: b.nen: is one of the input files too\n")
    );
    assert_eq!(folder.ok("decompress -c b.nen.nen").stdout, b"another input");
}

#[test]
fn any_name_goes_there_and_back() {
    let folder = Folder::new();
    let mut names = vec!["two words".as_bytes(), "Truyện Kiều.txt".as_bytes(), b"-dash", b"a\nb"];
    // Some systems take only UTF-8.
    names.extend(cfg!(target_os = "linux").then_some(&b"caf\xe9"[..]));
    for name in names {
        let path = folder.root.path().join(OsStr::from_bytes(name));
        File::create(&path).unwrap().write_all(name).unwrap();
        for (line, suffix) in [("compress --rm --", ""), ("decompress --rm --", ".nen")] {
            let mut command = folder.command(line);
            command.arg(OsStr::from_bytes(&[name, suffix.as_bytes()].concat()));
            let Outcome { code, stderr, .. } = Outcome::of(command, b"");
            assert_eq!((code, stderr.lines().count()), (Some(0), 1), "{stderr}");
            assert_eq!(path.exists(), !suffix.is_empty());
        }
        assert_eq!(fs::read(path).unwrap(), name);
    }
}
