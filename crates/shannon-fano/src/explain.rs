//! Both methods, told step by step.

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};
use core::ops::Range;

use codec_core::{
    Settings,
    trace::{Figure, Node, Subject, Trace},
};
use entropy_core::prefix::explain::{self, MAX_DRAWN, MAX_LEAVES};

use crate::{Error, fano, shannon};

pub(crate) fn shannon(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let (symbols, weights) = explain::rank(subject, settings, trace)?;
    let total = subject.weights().total();
    let mut cumulative = 0;
    for ((&symbol, &weight), word) in
        symbols.iter().zip(&weights).zip(shannon::codewords(&weights)?)
    {
        trace.step(|| {
            let places = (word.length() + 2).clamp(8, 64);
            let expansion = shannon::binary_digits(cumulative.into(), total.into(), places);
            let row = Figure::row([
                ("symbol", subject.name(symbol).to_string()),
                ("probability", subject.probability(weight)),
                ("cumulative", subject.probability(cumulative)),
                ("in binary", format!("0.{expansion:0width$b}", width = usize::from(places))),
                ("length", word.length().to_string()),
                ("codeword", word.to_string()),
            ]);
            ("The length is -log2 of the probability, rounded up. Take that many binary digits of the sum before it.".into(), vec![row])
        });
        cumulative += weight;
    }
    explain::apply(&shannon::code(subject.weights()), subject, trace)
}

/// The list, and where it has been split so far.
struct Splits<'a> {
    subject: &'a Subject,
    symbols: &'a [usize],
    weights: &'a [u64],
    made: Vec<(Range<usize>, usize)>,
}

impl Splits<'_> {
    fn names(&self, part: Range<usize>) -> String {
        let name = |index: usize| self.subject.name(self.symbols[index]);
        match part.len() {
            ..=3 => part.map(name).collect::<Vec<_>>().join(" "),
            _ => format!("{} … {}", name(part.start), name(part.end - 1)),
        }
    }

    fn sum(&self, part: Range<usize>) -> String {
        self.subject.weight(self.weights[part].iter().sum())
    }

    fn draw(&self, part: Range<usize>, marked: Option<&Range<usize>>) -> Node {
        match self.made.iter().find(|(split, _)| *split == part) {
            Some(&(_, at)) => {
                let children = [part.start..at, at..part.end].map(|half| self.draw(half, marked));
                Node::inner(self.sum(part.clone()), children).marked(marked == Some(&part))
            }
            None => Node::leaf(self.names(part.clone()), self.sum(part)),
        }
    }
}

pub(crate) fn fano(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    let (symbols, weights) = explain::rank(subject, settings, trace)?;
    let mut splits = Splits { subject, symbols: &symbols, weights: &weights, made: Vec::new() };
    fano::observed_paths(&weights, |part, at| {
        splits.made.push((part.clone(), at));
        trace.step(|| {
            let [first, second] = [part.start..at, at..part.end]
                .map(|half| format!("{} ({})", splits.names(half.clone()), splits.sum(half)));
            let roots = (symbols.len() <= MAX_DRAWN)
                .then(|| vec![splits.draw(0..symbols.len(), Some(&part))]);
            let caption =
                format!("Cut where the sums are closest: {first} gets 0, and {second} gets 1.");
            (caption, roots.map(|roots| Figure::Tree { roots }).into_iter().collect())
        });
    });
    if symbols.len() <= MAX_LEAVES {
        trace.milestone(
            "The tree. A symbol's codeword is the path to it.",
            vec![Figure::Tree { roots: vec![splits.draw(0..symbols.len(), None)] }],
        );
    }
    explain::apply(&fano::code(subject.weights()), subject, trace)
}
