//! Each byte's bits, and what the tree does about it.

use alloc::{
    boxed::Box,
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use codec_core::{
    bit_io::{WordReader, WordWriter},
    trace::{Figure, Node as Drawn, Subject, Trace},
};

use crate::{
    Codeword, Error, Rule,
    model::Model,
    routes::Path,
    tree::{Node, ROOT, Tree},
};

pub(crate) fn explain(rule: Rule, subject: &Subject, trace: &mut Trace) -> Result<(), Error> {
    let bytes = subject.bytes()?;
    // Numbered so that NYT ends up as 1, as on a blackboard.
    let lowest = ROOT - 2 * entropy_core::Frequencies::of_bytes(bytes).len();
    let narrator = Narrator { subject, lowest };
    let mut model = Box::new(Model::new(rule));
    let mut writer = WordWriter::<true>::default();
    let mut coded = Vec::new();
    let mut paths = Vec::new();
    for (at, &byte) in bytes.iter().enumerate() {
        let is_new = model.tree.leaf(byte).is_none();
        let mut swaps = Vec::new();
        let Path { bits, length } = model.encode(byte, |a, b| swaps.push([a, b]));
        writer.write(bits, length, &mut coded);
        trace.send(bits, length);
        let word = Codeword::new(bits, length as u8)?;
        trace.step(|| {
            paths.push(word);
            narrator.tell("Send", (at, byte), word, is_new, &swaps, &model.tree)
        });
    }

    if trace.begin_decoding() {
        writer.align(&mut coded);
        let mut reader = WordReader::new(&coded);
        *model = Model::new(rule);
        let mut paths = paths.into_iter();
        for at in 0..bytes.len() {
            let nyt = model.tree.nyt;
            let mut swaps = Vec::new();
            let byte = model.decode(&mut reader, |a, b| swaps.push([a, b]))?;
            let Some(word) = paths.next() else {
                trace.skip();
                continue;
            };
            trace.step(|| {
                narrator.tell("Read", (at, byte), word, model.tree.nyt != nyt, &swaps, &model.tree)
            });
        }
    }
    Ok(())
}

struct Narrator<'a> {
    subject: &'a Subject,
    lowest: usize,
}

impl Narrator<'_> {
    fn label(&self, number: usize) -> usize {
        number + 1 - self.lowest
    }

    fn tell(
        &self,
        verb: &str,
        (at, byte): (usize, u8),
        word: Codeword,
        is_new: bool,
        swaps: &[[usize; 2]],
        tree: &Tree,
    ) -> (String, Vec<Figure>) {
        let name = self.subject.byte_at(at);
        let bits = word.to_string();
        let (path, literal) = bits.split_at(bits.len() - if is_new { 8 } else { 0 });
        let mut caption = match (is_new, path) {
            (true, "") => format!("{name} is new. {verb} its 8 bits; NYT splits."),
            (true, _) => {
                format!("{name} is new. {verb} the path to NYT and its 8 bits; NYT splits.")
            }
            (false, _) => format!("{verb} the path to {name}."),
        };
        for &[a, b] in swaps.iter().filter(|[a, b]| a != b) {
            caption += &format!(" Swap nodes {} and {}.", self.label(a), self.label(b));
        }
        let symbol = self.subject.byte(byte);
        let groups = [[path, if is_new { "NYT" } else { &symbol }], [literal, &symbol]];
        let groups = groups
            .into_iter()
            .filter(|group| !group[0].is_empty())
            .map(|group| group.map(ToString::to_string));
        (
            caption,
            vec![
                Figure::Bits { groups: groups.collect() },
                Figure::Tree { roots: vec![self.draw(tree, ROOT, byte)] },
            ],
        )
    }

    fn draw(&self, tree: &Tree, number: usize, byte: u8) -> Drawn {
        let weight = tree.weight(number).to_string();
        let mut drawn = match tree.node(number) {
            Node::Nyt => Drawn::leaf("NYT", weight),
            Node::Leaf(own) => Drawn::leaf(self.subject.byte(own), weight).marked(own == byte),
            Node::Internal(left) => Drawn::inner(
                weight,
                [0, 1].map(|turn| self.draw(tree, usize::from(left) + turn, byte)),
            ),
        };
        drawn.number = Some(self.label(number));
        drawn
    }
}
