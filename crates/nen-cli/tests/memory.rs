//! The command's peak memory. This is a program of its own, since the system reports one peak for
//! all of a process's children.

#![cfg(target_os = "linux")]

use std::{
    io::{self, Write},
    process::{Command, Stdio},
    thread,
};

use assert_cmd::cargo::cargo_bin;
use codec_testkit::inputs;
use nix::sys::resource::{UsageWho, getrusage};

#[test]
#[ignore = "takes a minute"]
fn four_gibibytes_pass_through_a_pipe_in_under_100_mb() {
    let nen = |arguments: &[&str], stdin: Stdio| {
        let mut command = Command::new(cargo_bin!("nen"));
        command.args(arguments).stdin(stdin).stdout(Stdio::piped()).spawn().unwrap()
    };
    // Four threads are the most that are used by default.
    let runs = [
        (&["-alzw", "-T4"][..], 128),
        (&["-ahuffman", "-T4"], 4100),
        (&["-aarithmetic:order=2"], 64),
        (&[], 48),
        (&["--format=gz", "-1", "-T4"], 128),
    ];
    for (flags, mebibytes) in runs {
        let mut packer = nen(&[&["compress"], flags].concat(), Stdio::piped());
        let mut unpacker =
            nen(&[&["decompress"], flags].concat(), packer.stdout.take().unwrap().into());
        let mut stdin = packer.stdin.take().unwrap();
        let feeder = thread::spawn(move || {
            let part = [inputs::text(3 << 18, 1), inputs::random(1 << 18, 2)].concat();
            (0..mebibytes).for_each(|_| stdin.write_all(&part).unwrap());
        });
        let restored = io::copy(unpacker.stdout.as_mut().unwrap(), &mut io::sink()).unwrap();
        feeder.join().unwrap();
        assert!(packer.wait().unwrap().success() && unpacker.wait().unwrap().success());
        assert_eq!(restored, mebibytes << 20);
        let peak = 1024 * getrusage(UsageWho::RUSAGE_CHILDREN).unwrap().max_rss();
        assert!(peak < 100_000_000, "{flags:?}: {peak} bytes");
    }
}
