//! Downloads from a loopback server that follows a script.

use std::{
    fs,
    io::{BufRead, BufReader, Cursor, Write},
    net::TcpListener,
    sync::mpsc::{self, Receiver},
    thread,
    time::Duration,
};

use indicatif::ProgressBar;
use sha2::{Digest, Sha256};
use tempfile::TempDir;

use crate::{
    Store, Unreachable,
    download::{self, Patience},
};

const BODY: &[u8] = b"the quick brown fox";

enum Reply {
    Body(Vec<u8>),
    Status(u16),
    /// Announces the whole body, sends a part and hangs up.
    Cut,
    Silence,
}

/// The server's URL, and the paths that it is asked for.
fn serve(script: Vec<Reply>) -> (String, Receiver<String>) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}/", listener.local_addr().unwrap());
    let (sender, paths) = mpsc::channel();
    thread::spawn(move || {
        let mut waiting = Vec::new();
        for (reply, stream) in script.into_iter().zip(listener.incoming()) {
            let mut stream = stream.unwrap();
            let lines = BufReader::new(&stream).lines().map_while(Result::ok);
            let request: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
            let _ = sender.send(request[0].split(' ').nth(1).unwrap().to_owned());
            let (status, len, body) = match &reply {
                Reply::Body(body) => (200, body.len(), &body[..]),
                Reply::Status(status) => (*status, 0, &[][..]),
                Reply::Cut => (200, BODY.len(), &BODY[..5]),
                Reply::Silence => {
                    waiting.push(stream);
                    continue;
                }
            };
            let head = format!(
                "HTTP/1.1 {status} X\r\nContent-Length: {len}\r\nConnection: close\r\n\r\n"
            );
            let _ = stream.write_all(&[head.as_bytes(), body].concat());
        }
    });
    (url, paths)
}

fn facts(name: &str, bytes: &[u8]) -> String {
    let sum: String = Sha256::digest(bytes).iter().map(|byte| format!("{byte:02x}")).collect();
    format!("name = '{name}', bytes = {}, sha256 = '{sum}'", bytes.len())
}

fn store_of(base: &str, file: &str) -> (TempDir, Store) {
    let folder = TempDir::new().unwrap();
    let manifest =
        format!("[[set]]\nname = 's'\nabout = ''\nbase = '{base}'\nfile = [{{ {file} }}]");
    xtask::files::write(&folder.path().join("datasets/manifest.toml"), manifest.as_bytes())
        .unwrap();
    let mut store = Store::open(folder.path(), false).unwrap();
    store.mirror = None;
    (folder, store)
}

fn fill_within(store: &Store, attempts: u32) -> anyhow::Result<usize> {
    let patience = Patience {
        attempts,
        pause: Duration::ZERO,
        answer: Duration::from_secs(2),
        ..Patience::default()
    };
    let download = |url: &str, len| download::get(url, len, patience, &ProgressBar::hidden());
    store.fill_with(&store.select(|_| true), &download)
}

fn fill(store: &Store) -> anyhow::Result<usize> {
    fill_within(store, Patience::default().attempts)
}

#[test]
fn passing_faults_are_retried_and_the_result_is_cached() {
    for fault in [Reply::Status(503), Reply::Cut, Reply::Silence] {
        let (url, paths) = serve(vec![fault, Reply::Body(BODY.into())]);
        let (folder, store) = store_of(&url, &facts("fox", BODY));
        assert_eq!((fill(&store).unwrap(), fill(&store).unwrap()), (1, 0));
        assert_eq!(fs::read(folder.path().join("datasets/s/fox")).unwrap(), BODY);
        assert_eq!(paths.iter().collect::<Vec<_>>(), ["/fox", "/fox"]);
    }
}

#[test]
fn a_bad_or_partial_download_is_named_and_not_kept() {
    let cases = [
        (vec![Reply::Body(b"the quick brown cat".into())], "SHA-256", false),
        (vec![Reply::Body(BODY.repeat(9))], "longer", false),
        (vec![Reply::Cut, Reply::Cut, Reply::Cut], "cannot get", true),
        (vec![Reply::Status(404), Reply::Body(BODY.into())], "404", true),
    ];
    for (script, cause, unreachable) in cases {
        let (folder, store) = store_of(&serve(script).0, &facts("fox", BODY));
        let error = fill(&store).unwrap_err();
        let message = format!("{error:#}");
        assert!(message.contains("/fox") && message.contains(cause), "{message}");
        assert_eq!(error.is::<Unreachable>(), unreachable, "{message}");
        assert!(!folder.path().join("datasets/s").exists());
    }
}

#[test]
fn a_mirror_replaces_the_url_and_mends_a_damaged_cache() {
    let (url, paths) = serve(vec![Reply::Body(BODY.into())]);
    let (folder, mut store) = store_of("unused", &facts("fox", BODY));
    store.mirror = Some(url + "mirror/");
    assert_eq!(fill(&store).unwrap(), 1);
    assert_eq!(paths.recv().unwrap(), "/mirror/s/fox");

    let cached = folder.path().join("datasets/s/fox");
    let mirror = TempDir::new().unwrap();
    xtask::files::write(&mirror.path().join("s/fox"), BODY).unwrap();
    fs::write(&cached, "the quick brown cat").unwrap();
    store.offline = true;
    assert!(format!("{:#}", fill(&store).unwrap_err()).contains("--offline"));
    store.mirror = Some(mirror.path().display().to_string());
    assert_eq!(fill(&store).unwrap(), 1);
    assert_eq!(fs::read(cached).unwrap(), BODY);
}

#[test]
fn https_does_not_settle_for_a_plain_answer() {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}/", listener.local_addr().unwrap());
    let (_folder, store) = store_of(&url, &facts("fox", BODY));
    let server = thread::spawn(move || {
        let mut stream = listener.accept().unwrap().0;
        let first = BufReader::new(&stream).fill_buf().unwrap()[0];
        stream.write_all(&[b"HTTP/1.0 200 OK\r\n\r\n", BODY].concat()).unwrap();
        first
    });
    assert!(fill_within(&store, 1).unwrap_err().is::<Unreachable>());
    assert_eq!(server.join().unwrap(), 22, "the first byte of a TLS handshake");
}

#[test]
fn archives_are_unpacked() {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(BODY).unwrap();
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    zip.start_file("fox", zip::write::SimpleFileOptions::default()).unwrap();
    zip.write_all(BODY).unwrap();
    for (format, packed) in
        [("gzip", gzip.finish().unwrap()), ("zip", zip.finish().unwrap().into_inner())]
    {
        let outer = facts("fox.packed", &packed);
        let inner = facts("fox", BODY);
        let file = format!("{outer}, unpacked = {{ format = '{format}', {inner} }}");
        let (folder, store) = store_of(&serve(vec![Reply::Body(packed)]).0, &file);
        fill(&store).unwrap();
        assert_eq!(fs::read(folder.path().join("datasets/s/fox")).unwrap(), BODY);
        assert_eq!(fs::read_dir(folder.path().join("datasets/s")).unwrap().count(), 1);
    }
}

#[test]
fn the_projects_manifest_is_all_https_and_credited() {
    let store = Store::open(&xtask::files::project_root(), true).unwrap();
    let files = store.select(|_| true);
    assert!(files.len() > 50);
    for (set, file) in files {
        assert!(set.url(file).starts_with("https://") && !set.origin(file).is_empty());
    }
}
