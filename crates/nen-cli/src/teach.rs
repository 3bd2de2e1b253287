//! `nen explain` and `nen serve`.

use std::{
    io::{Read, Write},
    path::Path,
};

use nen_explain::{MAX_INPUT, Request};
use nen_web::Server;

use crate::{args::Explain, failure::Failure, input::Input, output::Output, stdout, text};

/// Extensions that promise a format. Programs go by them, and would fail to open anything else.
const FORMATS: [&str; 34] = [
    "avif", "bmp", "csv", "doc", "docx", "dot", "emf", "eps", "gif", "gz", "heic", "htm", "html",
    "ico", "jpeg", "jpg", "json", "jxl", "md", "nen", "odt", "pdf", "png", "pptx", "ps", "rtf",
    "svg", "svgz", "tex", "tif", "tiff", "webp", "xlsx", "zip",
];

pub(crate) fn explain(options: &Explain) -> Result<(), Failure> {
    check_name(options.svg.as_deref(), &["svg"])?;
    check_name(options.html.as_deref(), &["html", "htm"])?;
    let mut input = Input::open(options.file.as_deref().unwrap_or(Path::new("-")))?;
    let mut bytes = options.text.clone().unwrap_or_default().into_encoded_bytes();
    if options.file.is_some() {
        input
            .by_ref()
            .take(MAX_INPUT as u64 + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| input.blame(&error))?;
        if bytes.is_empty() {
            return Err(Failure::of(&input.name, "is empty, so there is nothing to explain"));
        }
    }
    let spec = options.algorithm.as_deref().unwrap_or_default();
    let mut request = Request::new(spec)
        .with_text(&bytes)
        .with_decoding(options.decode)
        .with_steps(options.steps.into());
    if let Some(list) = &options.weights {
        request = request.with_weights(list);
    }
    if let Some(list) = &options.code {
        request = request.with_code(list);
    }
    if options.file.is_some() && bytes.len() > MAX_INPUT && !request.is_of_gzip_file() {
        return Err(Failure::of(&input.name, "is over 8 MiB; explain a part of it"));
    }
    let explanation = request.explain().map_err(Failure::usage)?;
    for notice in explanation.notices() {
        text::note(&format!("nen: notice: {notice}"));
    }

    let (path, content) = match (&options.html, &options.svg) {
        (Some(path), _) => (path, explanation.to_html()),
        (_, Some(path)) => (path, explanation.to_svg()),
        _ => {
            return stdout::print(if options.json {
                explanation.to_json()
            } else {
                explanation.to_text()
            });
        }
    };
    let mut output = Output::create(
        Some(path.as_path()).filter(|&path| path != Path::new("-")),
        &input,
        options.force,
    )?;
    let written = output
        .write_all(content.as_bytes())
        .and_then(|()| output.commit(input.metadata.as_ref(), false));
    written.map_err(|error| input.blame(&error))
}

/// Fails if the name of an output promises another format. The first of `own` is also the flag.
fn check_name(path: Option<&Path>, own: &[&str]) -> Result<(), Failure> {
    let Some(path) = path else { return Ok(()) };
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    if own.contains(&&extension[..]) || !FORMATS.contains(&&extension[..]) {
        return Ok(());
    }
    let other_way = match &extension[..] {
        "svg" | "html" | "json" => format!("or use --{extension}"),
        _ => "and convert that".to_owned(),
    };
    Err(Failure::usage(format!(
        "{}: --{} writes {}, not {}; name it {}, {other_way}",
        path.display(),
        own[0],
        own[0].to_uppercase(),
        extension.to_uppercase(),
        path.with_extension(own[0]).display()
    )))
}

pub(crate) fn serve(port: Option<u16>) -> Result<(), Failure> {
    const USUAL: u16 = 7878;
    let place = format!("port {}", port.unwrap_or(USUAL));
    let blame = |error| Failure::io(&place, &error);
    let server = match port {
        Some(port) => Server::bind(port),
        None => Server::bind(USUAL).or_else(|_| Server::bind(0)),
    };
    let server = server.map_err(blame)?;
    stdout::print(format!(
        "Open http://{}/ in a browser. Ctrl-C stops the server.\n",
        server.address().map_err(blame)?
    ))?;
    server.run().map_err(blame)
}
