//! The page's files, which are part of the program.

const SCRIPT: &str = "text/javascript; charset=utf-8";
const STYLE: &str = "text/css; charset=utf-8";

/// The media type and the content at `path`.
pub(crate) fn find(path: &str) -> Option<(&'static str, &'static str)> {
    Some(match path {
        "/" => ("text/html; charset=utf-8", include_str!("../assets/index.html")),
        "/page.css" => (STYLE, include_str!("../assets/page.css")),
        "/steps.css" => (STYLE, nen_explain::STYLE),
        "/stepper.js" => (SCRIPT, nen_explain::SCRIPT),
        "/main.js" => (SCRIPT, include_str!("../assets/main.js")),
        "/common.js" => (SCRIPT, include_str!("../assets/common.js")),
        "/compare.js" => (SCRIPT, include_str!("../assets/compare.js")),
        "/figures.js" => (SCRIPT, include_str!("../assets/figures.js")),
        "/results.js" => (SCRIPT, include_str!("../assets/results.js")),
        "/explain.js" => (SCRIPT, include_str!("../assets/explain.js")),
        _ => return None,
    })
}
