//! The decoder's table from the next few bits to the place that they lead to. It holds places, not
//! symbols, so it stays right when leaves change places, and is mended only where the shape changes.

use codec_core::bit_io::WordReader;

use crate::{
    routes::Path,
    tree::{Node, ROOT, Tree},
};

const BITS: u32 = 10;

/// For each value of the next [`BITS`] bits, a place and its depth.
#[derive(Debug)]
pub(crate) struct Shortcuts([(u16, u16); 1 << BITS]);

impl Shortcuts {
    pub(crate) fn new() -> Self {
        Self([(ROOT as u16, 0); 1 << BITS])
    }

    /// Catches up with the shape under `place`, to which `path` leads.
    pub(crate) fn mend(&mut self, tree: &Tree, place: usize, Path { bits, length }: Path) {
        match tree.node(place) {
            Node::Inner(left) if length < BITS => {
                for turn in 0..2 {
                    let path = Path { bits: bits << 1 | u64::from(turn), length: length + 1 };
                    self.mend(tree, usize::from(left + turn), path);
                }
            }
            _ if length > BITS => {}
            _ => {
                let span = 1 << (BITS - length);
                self.0[bits as usize * span..][..span].fill((place as u16, length as u16));
            }
        }
    }

    /// Takes one path from `reader`, and returns the place of its leaf.
    #[inline(always)]
    pub(crate) fn descend(&self, tree: &Tree, reader: &mut WordReader<'_, true>) -> usize {
        let (place, depth) = self.0[reader.peek(BITS) as usize];
        reader.skip(u32::from(depth));
        let mut place = usize::from(place);
        while let Node::Inner(left) = tree.node(place) {
            place = usize::from(left) + reader.read(1) as usize;
        }
        place
    }
}
