//! Texts however they were saved, and the figures that are given for them.

use nen_explain::{Explanation, Message, Request};
use serde_json::Value;

fn explainers() -> Vec<&'static str> {
    let registry = nen::Registry::standard();
    registry.algorithms().iter().filter(|it| it.has_explainer()).map(|it| it.name()).collect()
}

fn explained(algorithm: &str, file: &[u8]) -> Explanation {
    Request::new(algorithm).with_text(file).explain().unwrap()
}

fn json(request: Request) -> Value {
    serde_json::from_str(&request.explain().unwrap().to_json()).unwrap()
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

#[test]
fn a_text_with_a_byte_order_mark_is_the_same_text() {
    let text = "Trăm năm 漢 😀";
    let marked = format!("\u{feff}{text}");
    let utf32 = |unit: fn(u32) -> [u8; 4]| marked.chars().map(u32::from).flat_map(unit).collect();
    for file in [
        marked.clone().into_bytes(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        utf32(u32::to_le_bytes),
        utf32(u32::to_be_bytes),
    ] {
        for algorithm in explainers() {
            let plain = explained(algorithm, text.as_bytes());
            assert_eq!(explained(algorithm, &file).to_json(), plain.to_json(), "{file:x?}");
        }
    }
    let error = Request::new("huffman").with_text(b"\xff\xfe").explain().unwrap_err();
    assert!(error.to_string().contains("the text is empty"));
}

#[test]
fn an_encoding_that_is_guessed_is_named() {
    for (file, text, name) in [
        (utf16("Hellooo!", u16::to_le_bytes), "Hellooo!", "UTF-16LE"),
        (utf16("привет, мир", u16::to_be_bytes), "привет, мир", "UTF-16BE"),
        (b"caf\xe9 \x93cr\xe8me\x94 \x805".to_vec(), "café “crème” €5", "Windows-1252"),
    ] {
        let message = Message::read(&file);
        assert_eq!(message.as_bytes(), text.as_bytes());
        assert!(message.notice().unwrap().contains(name));
    }
}

#[test]
fn what_is_no_text_keeps_its_bytes() {
    for file in [
        &b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR"[..],
        b"\xff\xfe\0\xd8a\0",
        b"\xff\xfea\0b",
        b"\xef\xf0\xe8\xe2\xe5\xf2",
        b"a cut character: \xc3\xa9\xc3",
    ] {
        let message = Message::read(file);
        assert_eq!(message.as_bytes(), file);
        assert!(message.notice().unwrap().contains("not UTF-8"));
    }
    for file in [&b"\0\0\0\0"[..], b"\x01\0\x02\0\x03\0", b"a\0", b"one\0two\0"] {
        let message = Message::read(file);
        assert_eq!((message.as_bytes(), message.notice()), (file, None));
    }
}

#[test]
fn symbols_that_do_not_meet_the_eye_get_a_notice_in_every_form() {
    let decomposed = explained("huffman", "cafe\u{301}".as_bytes());
    assert_eq!(decomposed.payload_bits(), Some(12), "five symbols, as in the file");
    assert!(decomposed.notices()[0].contains("é is two symbols, e and ◌\u{301}"));
    for form in [decomposed.to_json(), decomposed.to_html(), decomposed.to_svg()] {
        assert!(form.contains("decomposed accents"));
    }
    assert!(explained("huffman", b"a\r\nb").notices()[0].contains("CR LF"));
    assert!(explained("huffman", "café\nहिन्दी".as_bytes()).notices().is_empty());

    let request = Request::new("huffman").with_weights("é=1,e=1").with_text("e\u{301}".as_bytes());
    assert!(request.explain().unwrap_err().to_string().contains("decomposed accents"));
}

#[test]
fn efficiency_is_by_the_entropy_of_what_is_coded() {
    // A has one bit, and B two.
    let request = Request::new("huffman").with_weights("A=2,B=1,C=1").with_text(b"AAAB");
    let figures = json(request.clone());
    assert_eq!((&figures["entropy"], &figures["entropy_of"]), (&1.5.into(), &"weights".into()));
    let own = 2.0 - 0.75 * 3f64.log2();
    assert!((figures["text_entropy"].as_f64().unwrap() - own).abs() < 1e-12);
    assert!((figures["efficiency"].as_f64().unwrap() - own / 1.25).abs() < 1e-12);
    let text = request.explain().unwrap().to_text();
    for line in ["1.500 bits a symbol, of the weights", "0.811 bits a symbol, of the text", "64.9%"]
    {
        assert!(text.contains(line), "{text}");
    }
}

#[test]
fn no_algorithm_is_more_than_wholly_efficient() {
    let texts = ["A".into(), "AAAB".into(), "ABC".repeat(3000), "A".repeat(500) + &"B".repeat(500)];
    for algorithm in explainers() {
        for text in &texts {
            let request = Request::new(algorithm).with_text(text.as_bytes()).with_steps(1);
            for request in [request.clone().with_weights("A=1,B=1,C=1,D=1"), request] {
                let share = json(request)["efficiency"].as_f64();
                assert!(share.is_none_or(|share| share <= 1.0), "{algorithm}: {share:?}");
            }
        }
    }
    let repeats = explained("lzw", texts[2].as_bytes()).to_text();
    assert!(repeats.contains("efficiency   none: the order-0 entropy is no bound"));
}
