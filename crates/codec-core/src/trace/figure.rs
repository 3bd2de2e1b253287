use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};

/// The most rows that a table keeps.
const MAX_ROWS: usize = 300;

/// Something to draw.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(
    feature = "serde",
    derive(serde::Serialize),
    serde(tag = "kind", rename_all = "lowercase")
)]
#[non_exhaustive]
pub enum Figure {
    /// A whole table.
    Table {
        /// The names of the columns.
        heading: Vec<String>,
        /// A cell for each column.
        rows: Vec<Vec<String>>,
    },
    /// One more row of a table that grows from step to step.
    Row {
        /// The names of the columns.
        heading: Vec<String>,
        /// A cell for each column.
        cells: Vec<String>,
    },
    /// Binary trees side by side. A left branch is 0.
    Tree {
        /// Their roots.
        roots: Vec<Node>,
    },
    /// An interval, cut into parts.
    Interval {
        /// Its two ends, as text.
        ends: [String; 2],
        /// From the low end up.
        parts: Vec<Part>,
    },
    /// Strings of `0` and `1`.
    Bits {
        /// Each string, with what it stands for.
        groups: Vec<[String; 2]>,
    },
}

impl Figure {
    /// A table of the first 300 of `rows`, with a last row that counts any others.
    pub fn table<const N: usize>(
        heading: [&str; N],
        rows: impl ExactSizeIterator<Item = [String; N]>,
    ) -> Self {
        let others = rows.len().saturating_sub(MAX_ROWS);
        let mut rows: Vec<Vec<String>> = rows.take(MAX_ROWS).map(Vec::from).collect();
        let count =
            |column: usize| if column == 0 { format!("and {others} more") } else { String::new() };
        rows.extend((others > 0).then(|| (0..N).map(count).collect()));
        Self::Table { heading: heading.map(ToString::to_string).into(), rows }
    }

    /// A row of a growing table, from the name and the content of each cell.
    pub fn row<const N: usize>(cells: [(&str, String); N]) -> Self {
        let (heading, cells) =
            cells.into_iter().map(|(name, cell)| (name.to_string(), cell)).unzip();
        Self::Row { heading, cells }
    }
}

/// A node of a [`Figure::Tree`].
#[derive(Clone, Debug, Default, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Node {
    /// A leaf's symbol.
    pub label: String,
    /// Its count or probability.
    pub weight: String,
    /// Its number, where nodes have one.
    pub number: Option<usize>,
    /// Whether this step concerns it.
    pub is_marked: bool,
    /// None or two.
    pub children: Vec<Node>,
}

impl Node {
    /// A leaf.
    pub fn leaf(label: impl Into<String>, weight: String) -> Self {
        Self { label: label.into(), weight, ..Self::default() }
    }

    /// An inner node.
    pub fn inner(weight: String, children: [Self; 2]) -> Self {
        Self { weight, children: children.into(), ..Self::default() }
    }

    /// The same node, marked or not.
    #[must_use]
    pub fn marked(self, is_marked: bool) -> Self {
        Self { is_marked, ..self }
    }
}

/// A part of a [`Figure::Interval`].
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Part {
    /// Its symbol.
    pub label: String,
    /// Its share of the width.
    pub share: f64,
    /// Whether it is the one that is kept.
    pub is_chosen: bool,
}

impl Part {
    /// A part with these fields.
    pub fn new(label: impl Into<String>, share: f64, is_chosen: bool) -> Self {
        Self { label: label.into(), share, is_chosen }
    }
}
