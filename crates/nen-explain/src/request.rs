use codec_core::trace::{Subject, Trace};
use entropy_core::prefix::{self, PrefixCode};
use nen::{Error, Registry};

use crate::{Explanation, Message, gzip, lists, visible::visible};

/// The longest text that is explained.
pub const MAX_INPUT: usize = 8 << 20;

/// What to explain. Give it a text, weights, or both.
#[derive(Clone, Debug)]
pub struct Request<'a> {
    spec: &'a str,
    text: &'a [u8],
    weights: Option<&'a str>,
    code: Option<&'a str>,
    decodes: bool,
    most_steps: usize,
}

impl<'a> Request<'a> {
    /// A request for the first 100 steps of the algorithm in `spec`.
    pub fn new(spec: &'a str) -> Self {
        Self { spec, text: &[], weights: None, code: None, decodes: false, most_steps: 100 }
    }

    /// The message, as [`Message::read`] takes it: text by characters, and anything else by bytes.
    /// `deflate` [takes a gzip file as it is](Self::is_of_gzip_file).
    #[must_use]
    pub fn with_text(self, text: &'a [u8]) -> Self {
        Self { text, ..self }
    }

    /// Counts or probabilities, as in `A=15,B=7`, in place of the text's own. The list may also be
    /// bare numbers, or two rows or columns from a spreadsheet.
    #[must_use]
    pub fn with_weights(self, list: &'a str) -> Self {
        Self { weights: Some(list), ..self }
    }

    /// A prefix code, as in `A=0,R=10,Y=11`, in place of the algorithm's.
    #[must_use]
    pub fn with_code(self, list: &'a str) -> Self {
        Self { code: Some(list), ..self }
    }

    /// Whether the decoder's steps follow the encoder's.
    #[must_use]
    pub fn with_decoding(self, decodes: bool) -> Self {
        Self { decodes, ..self }
    }

    /// How many steps to show of each.
    #[must_use]
    pub fn with_steps(self, most_steps: usize) -> Self {
        Self { most_steps, ..self }
    }

    /// Whether the algorithm is `deflate` and the text a gzip file. That is explained as it is, also if
    /// it is damaged, and of one that is over [`MAX_INPUT`], the start.
    ///
    /// ```
    /// let file = nen::codec("deflate:wrapper=gzip")?.encode_to_vec(b"banana")?;
    /// let request = nen_explain::Request::new("deflate").with_text(&file);
    /// assert!(request.is_of_gzip_file());
    /// assert!(request.explain()?.to_text().starts_with("deflate: banana"));
    /// # Ok::<(), nen::Error>(())
    /// ```
    pub fn is_of_gzip_file(&self) -> bool {
        self.code.is_none() && gzip::is_wanted(self.name_and_settings().0, self.text)
    }

    fn name_and_settings(&self) -> (&'a str, &'a str) {
        let (name, settings) = self.spec.split_once(':').unwrap_or((self.spec, ""));
        (name, settings.trim())
    }

    /// Runs an algorithm of the standard registry.
    pub fn explain(&self) -> Result<Explanation, Error> {
        self.explain_with(&Registry::standard())
    }

    /// Runs an algorithm of `registry`.
    pub fn explain_with(&self, registry: &Registry) -> Result<Explanation, Error> {
        let (name, settings) = self.name_and_settings();
        let mut trace = Trace::new(self.most_steps, self.decodes);
        if self.is_of_gzip_file() {
            if self.weights.is_some() {
                return Err(Error::invalid("a gzip file has its own codes, and takes no weights"));
            }
            let algorithm = registry.find(name)?;
            return gzip::explain(&algorithm, settings, self.text, trace)
                .map_err(|error| error.at(algorithm.name()));
        }
        if self.text.len() > MAX_INPUT {
            return Err(Error::invalid("the text is over 8 MiB; explain a part of it"));
        }
        let message = Message::read(self.text);
        let mut notices = message.notices();
        let subject = self.subject(&message, &mut notices)?;
        if let Some(list) = self.code {
            let given = lists::code(list, message.as_bytes(), &mut notices)?;
            let entry = |(&symbol, _): (&usize, u64)| match given.codeword(subject.name(symbol)) {
                Some(word) => Ok((symbol, word)),
                None => {
                    let fault = format!("'{}' has no codeword", subject.name(symbol));
                    Err(with_causes(fault, &notices))
                }
            };
            let entries: Vec<_> = subject.weights().iter().map(entry).collect::<Result<_, _>>()?;
            prefix::explain::apply(&PrefixCode::from_codewords(entries)?, &subject, &mut trace)?;
            return Ok(Explanation::new("the given code", &subject, &trace, notices));
        }
        if self.spec.contains('+') {
            return Err(Error::invalid("a pipeline is explained one stage at a time"));
        }
        let algorithm = registry.find(name)?;
        if !algorithm.has_explainer() {
            let others: Vec<&str> = registry
                .algorithms()
                .iter()
                .filter(|it| it.has_explainer())
                .map(|it| it.name())
                .collect();
            return Err(Error::invalid(format!(
                "{} cannot show its steps; these can: {}",
                algorithm.name(),
                others.join(", ")
            )));
        }
        algorithm
            .explain(settings, &subject, &mut trace)
            .map_err(|error| error.at(algorithm.name()))?;
        Ok(Explanation::new(algorithm.name(), &subject, &trace, notices))
    }

    fn subject(&self, message: &Message, notices: &mut Vec<String>) -> Result<Subject, Error> {
        let text = message.as_bytes();
        let subject = Subject::message(text, visible);
        match self.weights.map(|list| lists::weights(list, text, notices)).transpose()? {
            Some(weights) => subject
                .with_weights(&weights.frequencies, weights.is_relative)
                .map(|subject| subject.with_order(&weights.order))
                .map_err(|error| with_causes(error.to_string(), notices)),
            None if text.is_empty() => {
                Err(Error::invalid("there is nothing to explain: the text is empty"))
            }
            None => Ok(subject),
        }
    }
}

/// A symbol that a list lacks is often one that a notice is about.
fn with_causes(fault: String, notices: &[String]) -> Error {
    match notices {
        [] => Error::invalid(fault),
        _ => Error::invalid(format!("{fault}. {}", notices.join(" "))),
    }
}
