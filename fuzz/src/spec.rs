//! What people type: a spec, and the text, weights and code that `nen explain` takes, a line each.

use nen::{Registry, Spec};
use nen_explain::Request;

pub(crate) fn run(data: &[u8]) {
    let text = String::from_utf8_lossy(&data[..data.len().min(400)]);
    let mut lines = text.splitn(4, '\n');
    let [spec, message, weights, code] = [(); 4].map(|()| lines.next().unwrap_or_default());
    match spec.parse::<Spec>() {
        Ok(parsed) => {
            let spelled = parsed.to_string();
            assert!(spelled.bytes().all(|byte| byte.is_ascii_graphic()), "no header takes it");
            assert_eq!(spelled.parse::<Spec>().map(|again| again.to_string()), Ok(spelled));
            parsed.codec().expect("a checked spec can be built");
        }
        Err(error) => assert!(!error.to_string().contains(['\x1b', '\r']), "{error:?}"),
    }

    let mut request = Request::new(spec).with_text(message.as_bytes()).with_steps(8);
    if !weights.is_empty() {
        request = request.with_weights(weights);
    }
    if !code.is_empty() {
        request = request.with_code(code);
    }
    if let Ok(explanation) = request.with_decoding(true).explain() {
        assert!(!explanation.to_text().contains('\x1b'), "the text can steer a terminal");
        assert!(!explanation.to_svg().contains("<script"), "the text has become markup");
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
        "LZW: first_free=258, bits=9\nbanana",
        "lzw:dialect=gif,root=4,strict=yes+trained:id=00ff",
    ];
    let seeds = spelled.map(|spec| format!("{spec}\nabracadabra")).chain(others.map(String::from));
    seeds.map(String::into_bytes).collect()
}
