//! The `key=value` part of a spec.

use alloc::{
    format,
    string::{String, ToString},
    vec::Vec,
};
use core::ops::RangeInclusive;

use crate::{Error, Footprint, support::unknown_name};

/// The settings of one stage of a spec. Reading one records the value in effect.
#[derive(Debug)]
pub struct Settings {
    given: Vec<(String, String)>,
    in_effect: Vec<String>,
    footprint: Footprint,
}

impl Settings {
    pub(crate) fn parse(text: &str, keys: &[&str], footprint: Footprint) -> Result<Self, Error> {
        let mut given: Vec<(String, String)> = Vec::new();
        for pair in text.split(',').filter(|_| !text.is_empty()) {
            let (key, value) = pair.split_once('=').unwrap_or((pair, ""));
            let key = key.trim().to_lowercase().replace('_', "-");
            let value = value.trim().to_lowercase();
            if !keys.contains(&key.as_str()) {
                return Err(unknown_name("option", &key, keys));
            } else if value.is_empty() {
                return Err(Error::invalid(format!("'{key}' needs a value: {key}=...")));
            } else if given.iter().any(|earlier| earlier.0 == key) {
                return Err(Error::invalid(format!("'{key}' is given twice")));
            }
            given.push((key, value));
        }
        Ok(Self { given, in_effect: Vec::new(), footprint })
    }

    /// The settings in effect, spelled out, and the footprint. Fails if one was never read.
    pub(crate) fn finish(self) -> Result<(String, Footprint), Error> {
        match self.given.first() {
            Some((key, _)) => {
                Err(Error::invalid(format!("'{key}' does not go with these settings")))
            }
            None => Ok((self.in_effect.join(","), self.footprint)),
        }
    }

    /// Replaces the algorithm's footprint, where that depends on the settings.
    pub fn set_footprint(&mut self, block_size: usize, memory: usize) {
        self.footprint = Footprint { block_size, memory };
    }

    /// Whether the spec gives `key` and it has not been read yet.
    pub fn has(&self, key: &str) -> bool {
        self.given.iter().any(|pair| pair.0 == key)
    }

    /// Reads a setting that is one of `choices`.
    pub fn choice(
        &mut self,
        key: &str,
        choices: &[&'static str],
        default: &'static str,
    ) -> Result<&'static str, Error> {
        let text = self.take(key).unwrap_or_else(|| default.to_string());
        let choice = choices.iter().find(|&&choice| choice == text);
        let choice = choice.ok_or_else(|| unknown_name(key, &text, choices))?;
        self.in_effect.push(format!("{key}={choice}"));
        Ok(choice)
    }

    /// Reads a setting that is `on` or `off`.
    pub fn switch(&mut self, key: &str, default: bool) -> Result<bool, Error> {
        for pair in self.given.iter_mut().filter(|pair| pair.0 == key) {
            match pair.1.as_str() {
                "1" | "true" | "yes" => pair.1 = "on".to_string(),
                "0" | "false" | "no" => pair.1 = "off".to_string(),
                _ => {}
            }
        }
        Ok(self.choice(key, &["on", "off"], if default { "on" } else { "off" })? == "on")
    }

    /// Reads a setting that is a whole number in `range`.
    pub fn number(
        &mut self,
        key: &str,
        range: RangeInclusive<u32>,
        default: u32,
    ) -> Result<u32, Error> {
        let text = self.take(key).unwrap_or_else(|| default.to_string());
        let number =
            text.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| {
                let text = text.escape_debug();
                let low = range.start();
                let high = range.end();
                Error::invalid(format!("{key} must be from {low} to {high}, not '{text}'"))
            })?;
        self.in_effect.push(format!("{key}={number}"));
        Ok(number)
    }

    fn take(&mut self, key: &str) -> Option<String> {
        let index = self.given.iter().position(|pair| pair.0 == key)?;
        Some(self.given.remove(index).1)
    }
}
