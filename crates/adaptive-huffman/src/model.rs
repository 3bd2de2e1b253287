//! What both ends know, and how one byte is sent and received.

use codec_core::bit_io::WordReader;

use crate::{
    Error, Rule, fgk,
    rescale::{self, RESCALE_AT},
    routes::{Path, Routes},
    shortcuts::Shortcuts,
    tree::{Node, ROOT, Tree},
    vitter,
};

#[derive(Debug)]
pub(crate) struct Model {
    pub(crate) tree: Tree,
    routes: Routes,
    shortcuts: Shortcuts,
}

impl Model {
    pub(crate) fn new(rule: Rule) -> Self {
        Self { tree: Tree::new(rule), routes: Routes::new(), shortcuts: Shortcuts::new() }
    }

    /// The bits for `byte`. Updates the tree, and tells `swapped` of each exchange.
    #[inline(always)]
    pub(crate) fn encode(&mut self, byte: u8, swapped: impl FnMut(usize, usize)) -> Path {
        let Some(leaf) = self.tree.leaf(byte) else {
            let Path { bits, length } = self.routes.path(self.tree.nyt);
            self.add::<false>(byte, swapped);
            return Path { bits: bits << 8 | u64::from(byte), length: length + 8 };
        };
        let path = self.routes.path(leaf);
        self.count::<false>(leaf, swapped);
        path
    }

    /// Takes one byte from `reader`. Updates the tree.
    #[inline(always)]
    pub(crate) fn decode(
        &mut self,
        reader: &mut WordReader<'_, true>,
        swapped: impl FnMut(usize, usize),
    ) -> Result<u8, Error> {
        let place = self.shortcuts.descend(&self.tree, reader);
        if let Node::Leaf(byte) = self.tree.node(place) {
            self.count::<true>(place, swapped);
            return Ok(byte);
        }
        let byte = reader.read(8) as u8;
        if self.tree.leaf(byte).is_some() {
            return Err(Error::corrupt("a known symbol sent as a new one"));
        }
        self.add::<true>(byte, swapped);
        Ok(byte)
    }

    #[inline(always)]
    fn count<const DECODING: bool>(&mut self, leaf: usize, swapped: impl FnMut(usize, usize)) {
        match self.routes.count_in_place(&mut self.tree, leaf) {
            Ok(()) if self.tree.weight(ROOT) < RESCALE_AT => {}
            counted => self.settle::<DECODING>(counted.err(), swapped),
        }
    }

    #[cold]
    fn add<const DECODING: bool>(&mut self, byte: u8, swapped: impl FnMut(usize, usize)) {
        let leaf = self.tree.split_nyt(byte);
        self.settle::<DECODING>(Some(leaf), swapped);
    }

    /// Finishes an update by the rule, from the first node that is not counted yet, rescales if
    /// that is due, and mends the tables.
    #[inline(never)]
    pub(crate) fn settle<const DECODING: bool>(
        &mut self,
        uncounted: Option<usize>,
        swapped: impl FnMut(usize, usize),
    ) {
        let tree = &mut self.tree;
        match (uncounted, tree.rule) {
            (Some(place), Rule::Fgk) => fgk::update(tree, place, swapped),
            (Some(place), Rule::Vitter) => vitter::update(tree, place, swapped),
            (None, _) => {}
        }
        if tree.weight(ROOT) >= RESCALE_AT {
            rescale::halve(tree);
        }
        for &place in &tree.reshaped {
            self.routes.mend(tree, place.into());
        }
        if DECODING {
            for place in tree.reshaped.iter().map(|&place| usize::from(place)) {
                self.shortcuts.mend(tree, place, self.routes.path(place));
            }
        }
        tree.reshaped.clear();
    }
}
