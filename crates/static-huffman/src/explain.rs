//! The construction, told merge by merge.

use alloc::{format, string::String, vec, vec::Vec};

use codec_core::{
    Settings,
    trace::{Figure, Node, Subject, Trace},
};
use entropy_core::prefix::explain::{self, MAX_DRAWN, MAX_LEAVES};

use crate::{Codeword, Error, PrefixCode, tree};

/// The trees so far. Nodes are numbered leaves first, then internal nodes as they are made.
struct Forest<'a> {
    subject: &'a Subject,
    symbols: &'a [usize],
    weights: Vec<u64>,
    /// The heavier child, which gets 0, and the lighter.
    children: Vec<[usize; 2]>,
}

impl Forest<'_> {
    fn children(&self, node: usize) -> Option<[usize; 2]> {
        node.checked_sub(self.symbols.len()).map(|internal| self.children[internal])
    }

    fn draw(&self, node: usize) -> Node {
        let weight = self.subject.weight(self.weights[node]);
        match self.children(node) {
            Some(children) => Node::inner(weight, children.map(|child| self.draw(child))),
            None => Node::leaf(self.subject.name(self.symbols[node]), weight),
        }
    }

    fn describe(&self, node: usize) -> String {
        let name = self.symbols.get(node).map_or("a tree", |&symbol| self.subject.name(symbol));
        format!("{name} ({})", self.subject.weight(self.weights[node]))
    }

    /// The trees that are left, heaviest first, with the newest marked.
    fn figure(&self) -> Figure {
        let is_root = |node: &usize| !self.children.as_flattened().contains(node);
        let mut roots: Vec<usize> = (0..self.weights.len()).filter(is_root).collect();
        roots.sort_by_key(|&root| {
            (core::cmp::Reverse(self.weights[root]), root < self.symbols.len())
        });
        Figure::Tree {
            roots: roots
                .into_iter()
                .map(|root| self.draw(root).marked(root + 1 == self.weights.len()))
                .collect(),
        }
    }

    /// The path to each leaf.
    fn code(&self) -> Result<PrefixCode<usize>, Error> {
        let mut paths = vec![(0u64, 0u8); self.weights.len()];
        for node in (self.symbols.len()..self.weights.len()).rev() {
            for (child, bit) in self.children[node - self.symbols.len()].into_iter().zip(0..) {
                paths[child] = (paths[node].0 << 1 | bit, paths[node].1 + 1);
            }
        }
        let entry = |(&symbol, (bits, length)): (&usize, (u64, u8))| {
            Ok((symbol, Codeword::new(bits, length.max(1))?))
        };
        PrefixCode::from_codewords(
            self.symbols.iter().zip(paths).map(entry).collect::<Result<Vec<_>, Error>>()?,
        )
    }
}

pub(crate) fn explain(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let (symbols, weights) = explain::rank(subject, settings, trace)?;
    let mut forest =
        Forest { subject, symbols: &symbols, weights: weights.clone(), children: Vec::new() };
    let mut last_merge = String::new();
    tree::observed_lengths(&weights, |[lighter, heavier], sum| {
        forest.children.push([heavier, lighter]);
        forest.weights.push(sum);
        let caption = || {
            let [heavier, lighter] = [heavier, lighter].map(|node| forest.describe(node));
            format!(
                "Join the two lightest, {heavier} and {lighter}, into a tree of {}.",
                subject.weight(sum)
            )
        };
        if forest.children.len() + 1 == symbols.len() {
            last_merge = caption() + " ";
        } else {
            trace.step(|| {
                (
                    caption(),
                    (symbols.len() <= MAX_DRAWN).then(|| forest.figure()).into_iter().collect(),
                )
            });
        }
    });
    let code = forest.code()?;
    let roots = (symbols.len() <= MAX_LEAVES).then(|| vec![forest.draw(forest.weights.len() - 1)]);
    let figures = roots.map(|roots| Figure::Tree { roots }).into_iter().collect();
    trace.milestone(last_merge + "A symbol's codeword is the path to it.", figures);
    explain::apply(&code, subject, trace)
}
