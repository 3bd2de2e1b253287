//! For a browser. All the steps are in the page, and the script only chooses which to show.

use codec_core::trace::Figure;

use crate::{
    Explanation,
    scenes::{self, Scene},
    svg,
    visible::escaped,
};

/// The style sheet for [`Explanation::to_html_fragment`], light and dark.
pub const STYLE: &str =
    concat!(include_str!("../assets/figures.css"), include_str!("../assets/steps.css"));
/// A JavaScript module that exports `Stepper`, which steps through fragments.
pub const SCRIPT: &str = include_str!("../assets/stepper.js");

impl Explanation {
    /// One page, with nothing outside it, that steps forward and back.
    pub fn to_html(&self) -> String {
        page(self)
    }

    /// The steps as an element for a page that has [`STYLE`] and [`SCRIPT`].
    pub fn to_html_fragment(&self) -> String {
        fragment(self)
    }
}

fn page(explanation: &Explanation) -> String {
    let title = escaped(&explanation.title());
    let fragment = fragment(explanation);
    format!(
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{STYLE}</style>\n\
         <main>\n<h1>{title}</h1>\n<div id=\"controls\"></div>\n{fragment}</main>\n\
         <script type=\"module\">\n{SCRIPT}\nnew Stepper(document.getElementById(\"controls\"), document.body).load(0);\n</script>\n</html>\n"
    )
}

fn fragment(explanation: &Explanation) -> String {
    let scenes: String = scenes::of(&explanation.steps).iter().map(scene).collect();
    let line = |(name, value): &(&str, String)| {
        format!("<div><dt>{name}</dt><dd>{}</dd></div>", escaped(value))
    };
    let summary: String = explanation.summary().iter().map(line).collect();
    let notice =
        |text: &String| format!("<p class=\"notice\" role=\"note\">{}</p>\n", escaped(text));
    let notices: String = explanation.notices().iter().map(notice).collect();
    format!(
        "<article class=\"steps\" data-count=\"{}\">\n{notices}{scenes}<dl>{summary}</dl>\n</article>\n",
        explanation.steps.len()
    )
}

fn scene(scene: &Scene) -> String {
    let figures: String = scene
        .figures
        .iter()
        .map(|it| format!("<div class=\"scroll\" tabindex=\"0\">{}</div>", figure(it, scene)))
        .collect();
    let note =
        scene.note.as_ref().map(|note| format!("<p class=\"note\">{note}</p>")).unwrap_or_default();
    format!(
        "<section data-first=\"{}\"><p class=\"caption\">{}</p>{figures}{note}</section>\n",
        scene.first,
        escaped(&scene.caption)
    )
}

fn figure(figure: &Figure, scene: &Scene) -> String {
    let cells = |tag: &str, cells: &[String]| {
        cells.iter().map(|cell| format!("<{tag}>{}</{tag}>", escaped(cell))).collect::<String>()
    };
    match figure {
        Figure::Table { heading, rows } => {
            let step = |index: usize| {
                if scene.len > 1 {
                    format!(" data-step=\"{}\"", scene.first + index)
                } else {
                    String::new()
                }
            };
            let body: String = rows
                .iter()
                .enumerate()
                .map(|(index, row)| format!("<tr{}>{}</tr>", step(index), cells("td", row)))
                .collect();
            format!(
                "<table><thead><tr>{}</tr></thead><tbody>{body}</tbody></table>",
                cells("th", heading)
            )
        }
        Figure::Bits { groups } => {
            let group = |[bits, label]: &[String; 2]| {
                format!("<span><b>{}</b>{}</span>", escaped(bits), escaped(label))
            };
            format!("<p class=\"bits\">{}</p>", groups.iter().map(group).collect::<String>())
        }
        Figure::Tree { .. } => svg::figure(figure).finish("A tree", ""),
        _ => svg::figure(figure).finish("An interval", ""),
    }
}
