//! Steps as they are shown: those that each add a row to one table stand together.

use codec_core::trace::{Figure, Step};

pub(crate) struct Scene {
    /// The number of its first step, from 0, and how many it has.
    pub(crate) first: usize,
    pub(crate) len: usize,
    pub(crate) caption: String,
    pub(crate) figures: Vec<Figure>,
    /// Says how many steps are left out after it, if any are.
    pub(crate) note: Option<String>,
}

pub(crate) fn of(steps: &[Step]) -> Vec<Scene> {
    let is_row = |step: &Step| matches!(step.figures[..], [Figure::Row { .. }]);
    let mut scenes = Vec::new();
    let mut first = 0;
    for group in steps.chunk_by(|a, b| is_row(a) && is_row(b) && a.caption == b.caption) {
        let mut figures: Vec<Figure> = Vec::new();
        for figure in group.iter().flat_map(|step| step.figures.clone()) {
            match (figure, figures.last_mut().filter(|_| group.len() > 1)) {
                (Figure::Row { cells, .. }, Some(Figure::Table { rows, .. })) => rows.push(cells),
                (Figure::Row { heading, cells }, _) => {
                    figures.push(Figure::Table { heading, rows: vec![cells] })
                }
                (other, _) => figures.push(other),
            }
        }
        let caption =
            format!("{}{}", if group[0].is_decoding { "Decoding: " } else { "" }, group[0].caption);
        let note = match group[group.len() - 1].left_out {
            0 => None,
            1 => Some("1 more step is left out.".to_owned()),
            count => Some(format!("{count} more steps are left out.")),
        };
        scenes.push(Scene { first, len: group.len(), caption, figures, note });
        first += group.len();
    }
    scenes
}
