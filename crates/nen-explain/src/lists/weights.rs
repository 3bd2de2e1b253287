//! The values of a list as counts or probabilities.

use entropy_core::Frequencies;
use nen::Error;
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul};

use super::{
    entry::{Entry, Kind},
    layout,
    number::{self, Number},
    tokens::excerpt,
};

/// A sum this close to its aim differs by floating-point error, or by a spreadsheet's last digits.
const TOLERANCE: f64 = 1e-8;
/// The total to which [`Frequencies::from_probabilities`] rounds. Exact shares are brought close to it
/// too, so that an integer coder scales both kinds alike.
const TOTAL: u64 = 256_000_000_000_000;

pub(crate) struct Weights {
    pub(crate) frequencies: Frequencies<String>,
    /// Whether they are probabilities rather than counts.
    pub(crate) is_relative: bool,
    /// The symbols as they were typed.
    pub(crate) order: Vec<String>,
}

/// The weights that `text` gives to the symbols of `message`.
pub(crate) fn weights(
    text: &str,
    message: &[u8],
    notices: &mut Vec<String>,
) -> Result<Weights, Error> {
    let list = layout::read(text, Kind::Weight, message)?;
    notices.extend(list.notices);
    let mut numbers = numbers(&list.entries, notices)?;
    let has_percentages = numbers.iter().any(|it| it.is_percentage);
    if has_percentages {
        to_percentages(&mut numbers, &list.entries)?;
    }

    let order: Vec<String> = list.entries.into_iter().map(|entry| entry.symbol).collect();
    let symbols = order.iter().cloned();
    let count = |it: &Number| it.exact.filter(Ratio::is_integer).map(|it| it.to_integer());
    let counts: Option<Vec<u64>> = numbers.iter().map(count).collect();
    if let Some(counts) = counts.filter(|_| !has_percentages) {
        let frequencies = Frequencies::from_counts(symbols.zip(counts))?;
        return Ok(Weights { frequencies, is_relative: false, order });
    }
    notices.extend(sum_notice(numbers.iter().map(|it| it.value).sum(), has_percentages));
    let frequencies = match numerators(&numbers) {
        Some(counts) => Frequencies::from_counts(symbols.zip(counts))?,
        None => Frequencies::from_probabilities(symbols.zip(numbers.iter().map(|it| it.value)))?,
    };
    Ok(Weights { frequencies, is_relative: true, order })
}

/// Each value as a positive number. One such as `1,250` reads in two ways, and follows the others.
fn numbers(entries: &[Entry], notices: &mut Vec<String>) -> Result<Vec<Number>, Error> {
    let has_point = entries.iter().any(|it| matches!(readings(it), [Some(_), None]));
    let has_comma = entries.iter().any(|it| matches!(readings(it), [None, Some(_)]));
    if has_point == has_comma
        && let Some(open) = entries.iter().find(|it| is_open(it))
    {
        notices.push(assume_point(entries, open)?);
    }
    let number = |entry: &Entry| {
        let [with_point, with_comma] = readings(entry);
        // No percentage is in the thousands.
        let is_comma = match entry.value.ends_with('%') {
            true => entry.value.contains(','),
            false => has_comma && !has_point,
        };
        let number = if is_comma { with_comma.or(with_point) } else { with_point.or(with_comma) };
        number
            .filter(|it| it.value.is_finite() && it.value > 0.0)
            .ok_or_else(|| Kind::Weight.bad_value(&entry.symbol, &entry.value))
    };
    entries.iter().map(number).collect()
}

/// The value with a decimal point, and with a decimal comma.
fn readings(entry: &Entry) -> [Option<Number>; 2] {
    ['.', ','].map(|mark| number::parse(&entry.value, mark))
}

/// Whether the value depends on the decimal mark.
fn is_open(entry: &Entry) -> bool {
    matches!(readings(entry), [Some(a), Some(b)] if a != b && !a.is_percentage)
}

/// The notice that the decimal mark is taken to be the point, when no number shows it. That makes
/// thousands of `1,250`, which is safe only if the proportions do not depend on it, or beside a `2,000`.
fn assume_point(entries: &[Entry], open: &Entry) -> Result<String, Error> {
    let has = |text: &str| entries.iter().any(|it| it.value.contains(text));
    let written = excerpt(&open.value);
    let thousands = written.replace(['.', ','], "");
    let decimal = written.replace(',', ".");
    if !has(",") {
        Ok(format!(
            "'{written}' is read with a decimal point. If the point parts thousands, write {thousands}."
        ))
    } else if !has(".") && (has(",000") || entries.iter().all(is_open)) {
        Ok(format!(
            "'{written}' is read as {thousands}. If it has a decimal comma, write {decimal}."
        ))
    } else {
        Err(Error::invalid(format!(
            "the weight of {}, '{written}', is ambiguous, since it may have a thousands separator or a decimal comma or point: write {thousands} or {decimal}, and the others alike",
            excerpt(&open.symbol)
        )))
    }
}

/// Makes percentages of the plain numbers among them, in the way that gives a sum of 100.
fn to_percentages(numbers: &mut [Number], entries: &[Entry]) -> Result<(), Error> {
    let Some(plain) = numbers.iter().position(|it| !it.is_percentage) else { return Ok(()) };
    let gives_whole = |&factor: &u8| {
        let share = |it: &Number| it.value * if it.is_percentage { 1.0 } else { factor.into() };
        // Half a percent allows for a third written as 33.3%.
        (numbers.iter().map(share).sum::<f64>() - 100.0).abs() < 0.5
    };
    let factor = [100, 1].into_iter().find(gives_whole).ok_or_else(|| {
        Error::invalid(format!(
            "the weight of {}, '{}', is ambiguous among percentages: give all the weights a % sign, or none",
            excerpt(&entries[plain].symbol),
            excerpt(&entries[plain].value)
        ))
    })?;
    for number in numbers.iter_mut().filter(|it| !it.is_percentage) {
        number.value *= f64::from(factor);
        number.exact = number.exact.and_then(|it| it.checked_mul(&u64::from(factor).into()));
    }
    Ok(())
}

/// Plain numbers that sum to 100 are percentages, and need no notice.
fn sum_notice(sum: f64, has_percentages: bool) -> Option<String> {
    let is_near = |aim: f64| (sum / aim - 1.0).abs() < TOLERANCE;
    if is_near(100.0) || (!has_percentages && is_near(1.0)) {
        return None;
    }
    let sum: f64 = format!("{sum:.8e}").parse().unwrap_or(sum);
    let fault = if has_percentages { format!("{sum}%, not 100%") } else { format!("{sum}, not 1") };
    Some(format!("The probabilities sum to {fault}, so each is divided by that sum."))
}

/// The shares over a common denominator, so that a third stays a third.
fn numerators(numbers: &[Number]) -> Option<Vec<u64>> {
    let exact: Vec<Ratio<u64>> = numbers.iter().map(|it| it.exact).collect::<Option<_>>()?;
    let sum = exact.iter().try_fold(Ratio::from(0), |sum, it| sum.checked_add(it))?;
    let shares: Vec<Ratio<u64>> =
        exact.iter().map(|it| it.checked_div(&sum)).collect::<Option<_>>()?;
    let mut denominator = 1u64;
    for share in &shares {
        let missing_factor = *share.checked_mul(&denominator.into())?.denom();
        denominator = denominator.checked_mul(missing_factor).filter(|&it| it <= TOTAL)?;
    }
    let total = TOTAL - TOTAL % denominator;
    Some(shares.iter().map(|it| it.numer() * (total / it.denom())).collect())
}
