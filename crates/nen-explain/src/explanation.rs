use codec_core::trace::{Step, Subject, Trace};
use entropy_core::Frequencies;
use serde::Serialize;

/// Figures that differ by less than this differ by floating-point error.
const TOLERANCE: f64 = 1e-9;

/// What an entropy is that of.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
enum Source {
    /// The given weights, if there is no text or they are not its own.
    Weights,
    Text,
}

/// The steps of one run, and its figures.
#[derive(Clone, Debug, Serialize)]
pub struct Explanation {
    pub(crate) algorithm: String,
    /// The start of the text.
    pub(crate) input: String,
    /// Unknown for probabilities without a text, like the other sizes.
    payload_bits: Option<u128>,
    original_bits: Option<u128>,
    ratio: Option<f64>,
    /// The payload's first bits.
    bits: String,
    /// Of order 0. In bits a symbol, as the text's entropy and the mean length are. Unknown for a gzip
    /// file that is not read to its end.
    entropy: Option<f64>,
    entropy_of: Source,
    text_entropy: Option<f64>,
    mean_length: Option<f64>,
    /// The entropy of what was coded, over the mean length. A coder that uses context is not bound by
    /// that entropy, and has no efficiency where it goes below.
    efficiency: Option<f64>,
    notices: Vec<String>,
    pub(crate) steps: Vec<Step>,
}

impl Explanation {
    pub(crate) fn new(
        algorithm: &str,
        subject: &Subject,
        trace: &Trace,
        notices: Vec<String>,
    ) -> Self {
        let bytes = subject.bytes().ok().map(<[u8]>::len);
        let bits = trace.payload_bits();
        let total = subject.weights().total();
        let is_coded = bytes.is_some() || bits > 0;
        let symbols = if bytes.is_some() { subject.symbols().len() as f64 } else { total as f64 };
        let mean_length = is_coded.then(|| bits as f64 / symbols);
        let entropy = subject.weights().entropy();
        let text_entropy = bytes.map(|_| Frequencies::of(subject.symbols()).entropy());
        let is_of_text = text_entropy.is_some_and(|own| (own - entropy).abs() < TOLERANCE);
        let efficiency = mean_length
            .filter(|&mean| mean > 0.0)
            .map(|mean| text_entropy.unwrap_or(entropy) / mean)
            .filter(|&share| share < 1.0 + TOLERANCE)
            .map(|share| share.min(1.0));
        let original_bits = bytes
            .map(|len| len as u128)
            .or((!subject.is_relative()).then_some(total.into()))
            .map(|len| 8 * len);
        let payload_bits = original_bits.filter(|_| is_coded).and(Some(bits));
        Self {
            algorithm: algorithm.to_owned(),
            input: bytes.map(|len| subject.spell(0..len)).unwrap_or_default(),
            payload_bits,
            original_bits,
            ratio: original_bits
                .zip(payload_bits.filter(|&bits| bits > 0))
                .map(|(original, bits)| original as f64 / bits as f64),
            bits: trace.bits().to_owned(),
            entropy: Some(entropy),
            entropy_of: if is_of_text { Source::Text } else { Source::Weights },
            text_entropy,
            mean_length,
            efficiency,
            notices,
            steps: trace.steps().to_vec(),
        }
    }

    /// The steps of a coded file whose original is not there to be measured, as `notice` says.
    pub(crate) fn without_original(algorithm: &str, trace: &Trace, notice: String) -> Self {
        Self {
            algorithm: algorithm.to_owned(),
            input: String::new(),
            payload_bits: Some(trace.payload_bits()),
            original_bits: None,
            ratio: None,
            bits: trace.bits().to_owned(),
            entropy: None,
            entropy_of: Source::Text,
            text_entropy: None,
            mean_length: None,
            efficiency: None,
            notices: vec![notice],
            steps: trace.steps().to_vec(),
        }
    }

    /// The bits of the coded symbols alone, with no table; for `deflate`, those of its blocks. There are
    /// none to count for probabilities without a text.
    pub fn payload_bits(&self) -> Option<u128> {
        self.payload_bits
    }

    /// What the reader should know about the input, such as probabilities that do not sum to 1. Every
    /// form but [`to_text`](Self::to_text) includes them.
    pub fn notices(&self) -> &[String] {
        &self.notices
    }

    /// An object with `payload_bits`, the other figures, `notices` and `steps`.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("these are plain fields") + "\n"
    }

    pub(crate) fn title(&self) -> String {
        match &self.input[..] {
            "" => self.algorithm.clone(),
            input => format!("{}: {input}", self.algorithm),
        }
    }

    /// The name and the value of each figure that is known.
    pub(crate) fn summary(&self) -> Vec<(&'static str, String)> {
        let per_symbol = |bits: f64| format!("{bits:.3} bits a symbol");
        let more = if Some(self.bits.len() as u128) < self.payload_bits { "…" } else { "" };
        let of_weights = (self.entropy_of == Source::Weights).then_some(self.entropy).flatten();
        let lines = [
            ("bits", (!self.bits.is_empty()).then(|| format!("{}{more}", self.bits))),
            ("entropy", of_weights.map(|bits| per_symbol(bits) + ", of the weights")),
            ("entropy", self.text_entropy.map(|bits| per_symbol(bits) + ", of the text (order 0)")),
            ("mean length", self.mean_length.map(per_symbol)),
            ("efficiency", self.efficiency_line()),
            (
                "payload",
                self.payload_bits.map(|bits| match self.original_bits {
                    Some(original) => format!("{bits} bits, from {original}"),
                    None => format!("{bits} bits"),
                }),
            ),
            ("ratio", self.ratio.map(|ratio| format!("{ratio:.3}"))),
        ];
        lines.into_iter().filter_map(|(name, value)| Some((name, value?))).collect()
    }

    fn efficiency_line(&self) -> Option<String> {
        let Some(share) = self.efficiency else {
            let is_below = self.mean_length? < self.text_entropy?;
            return is_below.then(|| "none: the order-0 entropy is no bound for this coder".into());
        };
        let has_two = self.entropy_of == Source::Weights && self.text_entropy.is_some();
        let which = if has_two { ", by the entropy of the text" } else { "" };
        Some(format!("{:.1}%{which}", 100.0 * share))
    }
}
