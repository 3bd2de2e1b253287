//! The state that encoder and decoder keep in step, and how one byte is coded.
//!
//! A known byte takes the fast path of `routes.rs`. A new byte, a swap or a rescaling leaves it for
//! [`Model::finish_update`]. Only a decoder reads the decode table, so only with `DECODING` is it
//! kept up.

use codec_core::bit_io::WordReader;

use crate::{
    Error, Rule,
    decode_table::DecodeTable,
    fgk,
    rescale::{self, RESCALE_AT},
    routes::{Path, Routes},
    tree::{Node, ROOT, Tree},
    vitter,
};

#[derive(Clone, Debug)]
pub(crate) struct Model {
    pub(crate) tree: Tree,
    routes: Routes,
    decode_table: DecodeTable,
}

impl Model {
    pub(crate) fn new(rule: Rule) -> Self {
        Self { tree: Tree::new(rule), routes: Routes::new(), decode_table: DecodeTable::new() }
    }

    /// Starts a new stream. The root's route never changes, and the others are made as the tree grows.
    pub(crate) fn reset<const DECODING: bool>(&mut self, rule: Rule) {
        self.tree.reset(rule);
        if DECODING {
            self.decode_table.refresh(&self.tree, ROOT, Path::default());
        }
    }

    /// The bits for `byte`. Updates the tree, and tells `swapped` of each swap.
    #[inline(always)]
    pub(crate) fn encode(&mut self, byte: u8, swapped: impl FnMut(usize, usize)) -> Path {
        let Some(leaf) = self.tree.leaf(byte) else {
            let Path { bits, length } = self.routes.path(self.tree.nyt);
            self.update_new::<false>(byte, swapped);
            return Path { bits: bits << 8 | u64::from(byte), length: length + 8 };
        };
        let path = self.routes.path(leaf);
        self.update_known::<false>(leaf, swapped);
        path
    }

    /// Takes one byte from `reader`. Updates the tree.
    #[inline(always)]
    pub(crate) fn decode(
        &mut self,
        reader: &mut WordReader<'_, true>,
        swapped: impl FnMut(usize, usize),
    ) -> Result<u8, Error> {
        let number = self.decode_table.descend(&self.tree, reader);
        if let Node::Leaf(byte) = self.tree.node(number) {
            self.update_known::<true>(number, swapped);
            return Ok(byte);
        }
        let byte = reader.read(8) as u8;
        if self.tree.leaf(byte).is_some() {
            return Err(Error::corrupt("a known symbol sent as a new one"));
        }
        self.update_new::<true>(byte, swapped);
        Ok(byte)
    }

    #[inline(always)]
    fn update_known<const DECODING: bool>(
        &mut self,
        leaf: usize,
        swapped: impl FnMut(usize, usize),
    ) {
        match self.routes.increment_path(&mut self.tree, leaf) {
            Ok(()) if self.tree.weight(ROOT) < RESCALE_AT => {}
            outcome => self.finish_update::<DECODING>(outcome.err(), swapped),
        }
    }

    #[cold]
    fn update_new<const DECODING: bool>(&mut self, byte: u8, swapped: impl FnMut(usize, usize)) {
        let leaf = self.tree.split_nyt(byte);
        self.finish_update::<DECODING>(Some(leaf), swapped);
    }

    /// Runs the full update procedure from `pending`, the first node that is not incremented yet.
    /// Then rescales if that is due, and refreshes the routes and the decode table.
    #[inline(never)]
    pub(crate) fn finish_update<const DECODING: bool>(
        &mut self,
        pending: Option<usize>,
        swapped: impl FnMut(usize, usize),
    ) {
        let tree = &mut self.tree;
        match (pending, tree.rule) {
            (Some(number), Rule::Fgk) => fgk::update(tree, number, swapped),
            (Some(number), Rule::Vitter) => vitter::update(tree, number, swapped),
            (None, _) => {}
        }
        if tree.weight(ROOT) >= RESCALE_AT {
            rescale::halve(tree);
        }
        for &number in &tree.reshaped {
            self.routes.refresh(tree, number.into());
        }
        if DECODING {
            for number in tree.reshaped.iter().map(|&number| usize::from(number)) {
                self.decode_table.refresh(tree, number, self.routes.path(number));
            }
        }
        tree.reshaped.clear();
    }
}
