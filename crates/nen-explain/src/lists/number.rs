//! One number, under either convention: `1,234.5` or `1.234,5`.

use num_rational::Ratio;
use num_traits::{CheckedDiv, CheckedMul};
use unicode_normalization::UnicodeNormalization;

use super::tokens::{is_integer, is_space};

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Number {
    /// As written: 50 for `50%`.
    pub(super) value: f64,
    /// The same, if it is not negative and its digits are few enough.
    pub(super) exact: Option<Ratio<u64>>,
    pub(super) is_percentage: bool,
}

/// The value with a decimal point if `text` has one that way, or else with a decimal comma.
pub(super) fn any_reading(text: &str) -> Option<f64> {
    parse(text, '.').or_else(|| parse(text, ',')).map(|number| number.value)
}

/// A decimal, a fraction or a percentage. Of `.` and `,`, the one that is not the `decimal_mark` may part
/// thousands.
pub(super) fn parse(text: &str, decimal_mark: char) -> Option<Number> {
    let text = in_ascii(text.trim());
    let is_percentage = text.ends_with('%');
    let body = text.trim_end_matches('%');
    let number = match body.split_once(['/', '⁄']) {
        None => decimal(body.trim(), decimal_mark)?,
        Some((numerator, denominator)) => {
            let numerator = decimal(numerator.trim(), decimal_mark)?;
            let denominator = decimal(denominator.trim(), decimal_mark)?;
            let exact = numerator.exact.zip(denominator.exact).and_then(|(a, b)| a.checked_div(&b));
            Number { value: numerator.value / denominator.value, exact, ..numerator }
        }
    };
    Some(Number { is_percentage, ..number })
}

/// Spells out full-width digits, and a lone `½`. Within a number NFKC would make `1½` eleven halves.
fn in_ascii(text: &str) -> String {
    let is_lone_fraction = text.chars().count() == 1 && text.nfkc().any(|it| it == '⁄');
    let is_full_width = text.chars().all(|it| it.is_ascii() || ('％'..='９').contains(&it));
    if is_lone_fraction || is_full_width { text.nfkc().collect() } else { text.replace('−', "-") }
}

fn decimal(text: &str, decimal_mark: char) -> Option<Number> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let unsigned = text.strip_prefix(['+', '-']).unwrap_or(text);
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = mantissa.split_once(decimal_mark).unwrap_or((mantissa, ""));
    let digits = ungrouped(whole)? + fraction;
    // `.5` and `5.` are numbers, but the commas of `,5` and `5,` are separators.
    if !is_integer(&digits) || mantissa.starts_with(',') || mantissa.ends_with(',') {
        return None;
    }
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    let exact = || {
        let digits = Ratio::from(digits.parse::<u64>().ok().filter(|_| sign.is_empty())?);
        let power = Ratio::from(10u64.checked_pow(exponent.unsigned_abs().try_into().ok()?)?);
        if exponent < 0 { digits.checked_div(&power) } else { digits.checked_mul(&power) }
    };
    let value = format!("{sign}{digits}e{exponent}").parse().ok()?;
    Some(Number { value, exact: exact(), is_percentage: false })
}

/// The digits of a whole part whose thousands separators, if any, are all alike and in their places.
fn ungrouped(whole: &str) -> Option<String> {
    let Some(separator) = whole.chars().find(|it| !it.is_ascii_digit()) else {
        return Some(whole.to_owned());
    };
    let mut groups = whole.split(separator);
    let first = groups.next()?;
    let is_sound = (is_space(separator) || ".,'’_".contains(separator))
        && (1..=3).contains(&first.len())
        && !first.starts_with('0')
        && groups.all(|group| group.len() == 3);
    is_sound.then(|| whole.replace(separator, ""))
}
