//! Leaves stand evenly, and each node midway between its children. A tree of many leaves lies on its
//! side, where a label needs only the height of a line.

use codec_core::trace::Node;

use super::drawing::{Drawing, text_width};

const MOST_UPRIGHT: usize = 14;
const HEIGHT: f64 = 24.0;

struct Layout {
    is_upright: bool,
    /// The room for a leaf, and the distance between levels.
    spacing: [f64; 2],
    leaves: usize,
    edges: Drawing,
    nodes: Drawing,
}

fn all(node: &Node) -> Vec<&Node> {
    [node].into_iter().chain(node.children.iter().flat_map(all)).collect()
}

fn caption(node: &Node) -> String {
    if node.label.is_empty() {
        node.weight.clone()
    } else {
        format!("{} {}", node.label, node.weight)
    }
}

fn box_width(node: &Node) -> f64 {
    (text_width(&caption(node)) + 14.0).max(HEIGHT + 2.0)
}

pub(super) fn draw(roots: &[Node]) -> Drawing {
    let nodes: Vec<&Node> = roots.iter().flat_map(all).collect();
    let is_upright = nodes.iter().filter(|node| node.children.is_empty()).count() <= MOST_UPRIGHT;
    let widest = nodes.iter().map(|node| box_width(node)).fold(0.0, f64::max);
    let numbers = if nodes.iter().any(|node| node.number.is_some()) { 12.0 } else { 0.0 };
    let spacing = if is_upright {
        [widest + 8.0, 54.0 + numbers]
    } else {
        [HEIGHT + 4.0 + numbers, widest + 18.0]
    };
    let mut layout = Layout {
        is_upright,
        spacing,
        leaves: 0,
        edges: Drawing::default(),
        nodes: Drawing::default(),
    };
    roots.iter().for_each(|root| _ = layout.place(root, 0));
    Drawing { body: layout.edges.body + &layout.nodes.body, ..layout.nodes }
}

impl Layout {
    /// The centre of a node that is `along` the leaves, at `depth`.
    fn centre(&self, along: f64, depth: usize) -> [f64; 2] {
        let [along, down] = [(along + 0.5) * self.spacing[0], depth as f64 * self.spacing[1]];
        if self.is_upright {
            [along, down + HEIGHT / 2.0 + 2.0]
        } else {
            [down + self.spacing[1] / 2.0 - 8.0, along]
        }
    }

    /// Draws `node` and all below it, and returns how far along the leaves it stands.
    fn place(&mut self, node: &Node, depth: usize) -> f64 {
        let children: Vec<f64> =
            node.children.iter().map(|child| self.place(child, depth + 1)).collect();
        let along = if children.is_empty() {
            self.leaves as f64
        } else {
            children.iter().sum::<f64>() / children.len() as f64
        };
        self.leaves += usize::from(children.is_empty());
        let [x, y] = self.centre(along, depth);
        for (child, (bit, side)) in children.into_iter().zip([("0", -1.0), ("1", 1.0)]) {
            let [to_x, to_y] = self.centre(child, depth + 1);
            if self.is_upright {
                self.edges.line([x, y], [to_x, to_y]);
                self.edges.text(
                    (x + to_x) / 2.0 + 9.0 * side,
                    (y + to_y) / 2.0 - 5.0,
                    "small middle",
                    bit,
                );
            } else {
                self.edges.line([x, y], [x, to_y]);
                self.edges.line([x, to_y], [to_x, to_y]);
                self.edges.text(
                    x + self.spacing[1] / 2.0 - 4.0,
                    to_y + 7.0 * side,
                    "small middle",
                    bit,
                );
            }
        }

        let width = box_width(node);
        let is_leaf = node.children.is_empty();
        let class = format!(
            "{}{}",
            if is_leaf { "leaf" } else { "inner" },
            if node.is_marked { " marked" } else { "" }
        );
        let drawing = &mut self.nodes;
        drawing.rectangle(
            [x - width / 2.0, y - HEIGHT / 2.0],
            [width, HEIGHT],
            if is_leaf { 4.0 } else { 12.0 },
            &class,
        );
        if is_leaf {
            drawing.text(x - width / 2.0 + 7.0, y, "symbol", &node.label);
            drawing.text(x + width / 2.0 - 7.0, y, "faint end", &node.weight);
        } else {
            drawing.text(x, y, "middle", &node.weight);
        }
        if let Some(number) = node.number {
            drawing.text(x, y + HEIGHT / 2.0 + 7.0, "small number middle", &format!("#{number}"));
        }
        drawing.width = drawing.width.max(x + width / 2.0 + 4.0);
        drawing.height = drawing.height.max(y + HEIGHT + 4.0);
        along
    }
}
