//! The narrowing interval, on exact fractions.

use alloc::{
    format,
    string::{String, ToString},
    vec,
    vec::Vec,
};

use codec_core::{
    Settings,
    trace::{Figure, Part, Subject, Trace},
};
use num_bigint::BigInt;

use crate::{
    Encoder, Error, Frequencies,
    exact::{Alphabet, Fraction, Interval},
    model::Static,
};

/// A longer message would take too long on fractions, so its bits come from the integer coder.
const MAX_EXACT: usize = 200;

/// Enough decimal places to tell the ends of an interval of this `width` apart, and all of them if they
/// are few.
fn decimal(number: &Fraction, width: &Fraction) -> String {
    let places = 8 + (width.denom().bits() - width.numer().bits()) as usize * 3 / 10;
    let scaled = number * BigInt::from(10).pow(places as u32);
    let digits = format!("{:01$}", scaled.to_integer(), places + 1);
    let text = format!("{}.{}", &digits[..1], &digits[1..]);
    if scaled.is_integer() {
        text.trim_end_matches('0').trim_end_matches('.').into()
    } else {
        text + "…"
    }
}

/// `number` as a decimal, and as a fraction too unless that is long.
fn fraction_and_decimal(number: &Fraction, width: &Fraction) -> String {
    let fraction = number.to_string();
    let decimal = decimal(number, width);
    if fraction == decimal || fraction.len() > 60 {
        decimal
    } else {
        format!("{fraction} = {decimal}")
    }
}

fn ends(interval: &Interval) -> [String; 2] {
    [interval.low(), interval.high()].map(|end| fraction_and_decimal(end, &interval.width()))
}

/// The subject with its symbols renumbered in the order listed, which is that of their sub-intervals.
struct Listed<'a> {
    names: Vec<&'a str>,
    weights: Frequencies<usize>,
    message: Vec<usize>,
}

impl<'a> Listed<'a> {
    fn new(subject: &'a Subject) -> Result<Self, Error> {
        let order = subject.order();
        let mut ranks = vec![0; order.len()];
        for (rank, &symbol) in order.iter().enumerate() {
            ranks[symbol] = rank;
        }
        let counts = order.iter().map(|symbol| subject.weights().count(symbol));
        Ok(Self {
            names: order.iter().map(|&symbol| subject.name(symbol)).collect(),
            weights: Frequencies::from_counts(counts.enumerate())?,
            message: subject.symbols().map(|symbol| ranks[symbol]).collect(),
        })
    }

    fn figure(&self, interval: &Interval, chosen: Option<usize>) -> Figure {
        let part = |(&symbol, weight): (&usize, u64)| {
            let share = weight as f64 / self.weights.total() as f64;
            Part::new(self.names[symbol], share, chosen == Some(symbol))
        };
        Figure::Interval { ends: ends(interval), parts: self.weights.iter().map(part).collect() }
    }
}

pub(crate) fn explain(
    subject: &Subject,
    settings: &mut Settings,
    trace: &mut Trace,
) -> Result<(), Error> {
    settings.choice("model", &["static"], "static")?;
    let listed = Listed::new(subject)?;
    let alphabet = Alphabet::new(&listed.weights);
    let row = |(symbol, _): (&usize, u64)| {
        let part = alphabet.part(symbol).cloned().unwrap_or_else(Interval::whole);
        let [low, high] = ends(&part);
        [
            listed.names[*symbol].to_string(),
            fraction_and_decimal(&part.width(), &part.width()),
            low,
            high,
        ]
    };
    let table =
        Figure::table(["symbol", "probability", "from", "up to"], listed.weights.iter().map(row));
    trace.milestone(
        "Share [0, 1) out among the symbols, in their order.",
        vec![table, listed.figure(&Interval::whole(), None)],
    );
    let len = listed.message.len();
    if len == 0 {
        return Ok(());
    }

    let interval = alphabet.observed_encode(
        listed.message.iter().copied().take(MAX_EXACT),
        |before, &symbol, after| {
            trace.step(|| {
                let [low, high] = ends(after);
                (
                    format!("Keep the part of {}: [{low}, {high}).", listed.names[symbol]),
                    vec![listed.figure(before, Some(symbol))],
                )
            });
        },
    )?;
    (MAX_EXACT..len).for_each(|_| trace.skip());
    if len <= MAX_EXACT {
        choose_number(&listed, &alphabet, &interval, trace);
    } else {
        send_integers(&listed, trace)?;
    }

    if trace.begin_decoding() {
        let mut current = Interval::whole();
        alphabet.observed_decode(&interval.number(), len.min(MAX_EXACT), |&symbol, part| {
            let narrowed = current.narrow(part);
            trace.step(|| {
                let number = decimal(&interval.number(), &narrowed.width());
                let name = listed.names[symbol];
                (
                    format!("{number} lies in the part of {name}."),
                    vec![listed.figure(&current, Some(symbol))],
                )
            });
            current = narrowed;
        })?;
        (MAX_EXACT..len).for_each(|_| trace.skip());
    }
    Ok(())
}

fn choose_number(
    listed: &Listed,
    alphabet: &Alphabet<usize>,
    interval: &Interval,
    trace: &mut Trace,
) {
    let bits = interval.bit_string();
    let width = interval.width();
    bits.bytes().for_each(|digit| trace.send((digit - b'0').into(), 1));
    let [low, high] = ends(interval);
    let beyond = alphabet.decode(interval.high(), listed.message.len()).map(|message| {
        format!(
            ", which lies outside and decodes to {}",
            message.into_iter().map(|symbol| listed.names[symbol]).collect::<String>()
        )
    });
    let rows = [
        ["low end".into(), low],
        ["high end".into(), high + &beyond.unwrap_or_default()],
        ["midpoint".into(), fraction_and_decimal(&interval.midpoint(), &width)],
        ["chosen".into(), fraction_and_decimal(&interval.number(), &width)],
        ["in binary".into(), format!("0.{bits}")],
    ];
    let caption =
        "Send the fewest binary digits that stay inside the interval, whatever follows them.";
    trace.milestone(caption, vec![Figure::table(["number", "value"], rows.into_iter())]);
}

fn send_integers(listed: &Listed, trace: &mut Trace) -> Result<(), Error> {
    let counts: Vec<u64> = listed.weights.iter().map(|(_, count)| count).collect();
    let model = Static::from_counts(&counts)?;
    let mut encoder = Encoder::new();
    listed.message.iter().copied().try_for_each(|symbol| encoder.encode(&model, symbol))?;
    encoder.finish().into_iter().for_each(|byte| trace.send(byte.into(), 8));
    trace.milestone(
        "The fractions grow too long to go on with. The bits are those of the integer coder.",
        Vec::new(),
    );
    Ok(())
}
