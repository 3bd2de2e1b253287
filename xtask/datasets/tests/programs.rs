//! `xtask-datasets` with `xtask-download`, against a loopback server.

#![cfg(feature = "download")]

use std::{
    fs,
    io::{BufRead, BufReader, Write},
    net::TcpListener,
    path::Path,
    process::Command,
    thread,
};

/// Of "abc", from FIPS 180.
const SHA256: &str = "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

#[test]
fn the_downloader_hands_over_the_body_or_the_cause() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let manifest = format!(
        "[[set]]\nname = 's'\nabout = ''\nbase = 'http://{}/'\n\
         file = [{{ name = 'abc', bytes = 3, sha256 = '{SHA256}' }}]",
        listener.local_addr().unwrap()
    );
    thread::spawn(move || {
        for (status, stream) in [404, 200].into_iter().zip(listener.incoming()) {
            let mut stream = stream.unwrap();
            BufReader::new(&stream).lines().map_while(Result::ok).find(String::is_empty);
            let reply =
                format!("HTTP/1.1 {status} X\r\nContent-Length: 3\r\nConnection: close\r\n\r\nabc");
            stream.write_all(reply.as_bytes()).unwrap();
        }
    });
    let project = tempfile::tempdir().unwrap();
    xtask::files::write(&project.path().join("datasets/manifest.toml"), manifest.as_bytes())
        .unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask-datasets"));
    command.arg("datasets").env("CARGO_MANIFEST_DIR", project.path().join("xtask"));
    command.env("NEN_PROGRAMS", Path::new(env!("CARGO_BIN_EXE_xtask-download")).parent().unwrap());
    command.env_remove("NEN_DATASETS_MIRROR");

    let refused = command.output().unwrap();
    let said = String::from_utf8_lossy(&refused.stderr);
    assert!(!refused.status.success() && said.contains("/abc") && said.contains("404"), "{said}");
    assert!(command.output().unwrap().status.success());
    assert_eq!(fs::read(project.path().join("datasets/s/abc")).unwrap(), b"abc");
}
