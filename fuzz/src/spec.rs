//! What people type: a spec, and the text, weights and code that `nen explain` takes, a line each.
//!
//! A form feed in a list stands for a line end, so that a table fits on its line.

use nen::{Registry, Spec};
use nen_explain::{Message, Request};

pub(crate) fn run(data: &[u8]) {
    let mut lines = data[..data.len().min(400)].splitn(4, |&byte| byte == b'\n');
    let [spec, message, weights, code] = [(); 4].map(|()| lines.next().unwrap_or_default());
    let spec = &String::from_utf8_lossy(spec)[..];
    let [weights, code] =
        [weights, code].map(|it| String::from_utf8_lossy(it).replace('\x0c', "\n"));
    match spec.parse::<Spec>() {
        Ok(parsed) => {
            let spelled = parsed.to_string();
            assert!(spelled.bytes().all(|byte| byte.is_ascii_graphic()), "no header takes it");
            assert_eq!(spelled.parse::<Spec>().map(|again| again.to_string()), Ok(spelled));
            parsed.codec().expect("a checked spec can be built");
        }
        Err(error) => assert!(!error.to_string().contains(['\x1b', '\r']), "{error:?}"),
    }

    let mut request = Request::new(spec).with_text(message).with_steps(8);
    if !weights.is_empty() {
        request = request.with_weights(&weights);
    }
    if !code.is_empty() {
        request = request.with_code(&code);
    }
    if let Ok(explanation) = request.with_decoding(true).explain() {
        assert!(!explanation.to_text().contains('\x1b'), "the text can steer a terminal");
        assert!(!explanation.to_svg().contains("<script"), "the text has become markup");
        assert!(!explanation.notices().concat().contains(char::is_control), "so can a notice");
        assert!(efficiency(&explanation.to_json()).is_none_or(|it| (0.0..=1.0).contains(&it)));
    }

    // The lists are read under a valid spec too, which few inputs have.
    let lists = [
        Request::new("shannon").with_weights(&weights),
        Request::new("").with_code(&code).with_text(b"A"),
    ];
    for error in lists.into_iter().filter_map(|it| it.with_steps(1).explain().err()) {
        assert!(!error.to_string().contains(char::is_control), "{error:?}");
    }
    check_encodings(message);
}

fn efficiency(json: &str) -> Option<f64> {
    json.lines()
        .find_map(|line| line.strip_prefix("  \"efficiency\": "))?
        .strip_suffix(',')?
        .parse()
        .ok()
}

/// Whatever a file is read as, that text saved as UTF-16 reads the same.
fn check_encodings(file: &[u8]) {
    let message = Message::read(file);
    // A zero after the mark would make it that of UTF-32.
    if let Some(text) = str::from_utf8(message.as_bytes()).ok().filter(|it| !it.starts_with('\0')) {
        let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
        let saved: Vec<u8> = units.flat_map(u16::to_le_bytes).collect();
        assert_eq!(Message::read(&saved).as_bytes(), text.as_bytes());
    }
}

pub(crate) fn seeds() -> Vec<Vec<u8>> {
    let registry = Registry::standard();
    let names = registry.algorithms().iter().map(|it| it.name().to_owned());
    let spelled =
        registry.lineup().into_iter().chain(names).filter_map(|it| registry.spec(&it).ok());
    let others = [
        "huffman\n<script>\x1b",
        "fano\n\nA=15,B=7,C=6,D=6,E=5",
        "arithmetic\nABBA\nA=0.7,B=0.3",
        "\nARRAY\n\nA=0,R=10,Y=11",
        "fano\n\nA = 0,125; B = 37,5 %; C = 1/2",
        "fano\n\n12,5%;37,5%;50%",
        "huffman\n\nweights 1\u{a0}200 2\u{a0}500 ½ 1e3",
        "huffman\n\nA=1,500 B=1,234,567.5 and C=1'000.",
        "huffman\n\u{feff}a, e\u{301}\r\nCounter({'a': 4, \",\": 3, '\\u00e9': 2, space: 1})",
        "huffman\n\n[('A', 1), ('B', 3)]",
        "shannon\n\nTitle\x0cSymbol\tCount\r\x0cA\t1\x0c \t3\x0cTotal\t4",
        "shannon\n\n| x | 0 | 1 |\x0c|---|---|---|\x0c| p | 0.1 | 0.9 |",
        "shannon\n\nsep=;\x0c\"A\";\"0,25\"\x0c\"B\";\"0,75\"",
        "\nARRAY\n\nA R Y\x0c0 10 11",
        "LZW: first_free=258, bits=9\nbanana",
        "lzw:dialect=gif,root=4,strict=yes+trained:id=00ff",
    ];
    let seeds = spelled.map(|spec| format!("{spec}\nabracadabra")).chain(others.map(String::from));
    let encoded: [&[u8]; 4] = [
        b"lzw\n\xff\xfeh\0\xe9\0=\xd8\0\xde",
        b"rle\n\0\0\xfe\xff\0\0\0h",
        b"fgk\n\0h\0i\0!",
        b"huffman\ncaf\xe9 \x80",
    ];
    seeds.map(String::into_bytes).chain(encoded.map(<[u8]>::to_vec)).collect()
}
