//! The sections of `performance.md`. Each comes from one run, and names the machine of that run.

use xtask::cli::Section;
use xtask_bench::report::{Scope, machine, markdown::plain};

/// In the page's order.
pub(super) const ALL: [Section; 4] =
    [Section::Codecs, Section::Jobs, Section::Deflate, Section::Tools];

fn heading(section: Section) -> &'static str {
    match section {
        Section::Codecs => "# Performance",
        Section::Jobs => "## On the peers' own jobs",
        Section::Deflate => "## DEFLATE",
        Section::Tools => "## Against whole tools",
    }
}

/// `body` between its heading and its machine.
pub(super) fn framed(section: Section, scope: Scope, body: &str) -> String {
    let machine = plain(&machine());
    let body = body.trim_end();
    format!("{}\n\n{}{body}\n\nMachine: {machine}.\n", heading(section), scope.caveat())
}

/// `page` with `text` as its `section`, whether or not it had one.
pub(super) fn replaced(page: &str, section: Section, text: &str) -> String {
    let mut parts = ALL.map(|_| String::new());
    let mut current = 0;
    for line in page.lines() {
        current = ALL.iter().position(|&it| heading(it) == line).unwrap_or(current);
        parts[current] += line;
        parts[current] += "\n";
    }
    let kept = ALL.iter().zip(&parts).map(|(&it, old)| if it == section { text } else { old });
    let kept: Vec<&str> = kept.map(str::trim_end).filter(|part| !part.is_empty()).collect();
    kept.join("\n\n") + "\n"
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_section_is_put_in_its_place_and_the_others_stay() {
        let page = "# Performance\n\n1\n\n## Method\n\n2\n\n## Against whole tools\n\n3\n";
        let with = |body: &str| page.replace("## Ag", &format!("## DEFLATE\n\n{body}\n\n## Ag"));
        assert_eq!(replaced(page, Section::Deflate, "## DEFLATE\n\nold\n"), with("old"));
        assert_eq!(replaced(&with("old"), Section::Deflate, "## DEFLATE\n\nnew\n"), with("new"));
        let top = replaced(page, Section::Codecs, "# Performance\n\n4\n");
        assert_eq!(top, "# Performance\n\n4\n\n## Against whole tools\n\n3\n");
    }
}
