//! Entries that each name their symbol: `A=1,B=3`, `A: 0,5; B: 0,5`, `A 1 B 3`.
//!
//! The list is not split at separators, since a comma may be a decimal mark and any separator may be a
//! symbol. It is scanned: a symbol is the shortest text that a sign, a value and a separator follow.

use nen::Error;

use super::{
    entry::{Entry, Kind, List},
    tokens::{
        begins_with_group, excerpt, is_blank, is_integer, is_separator, is_space, numeral_len,
        quoted,
    },
};

/// Longer ones come before their prefixes.
const SIGNS: [&str; 11] = ["=>", "->", "=", ":", "＝", "：", "→", "↦", "- ", "– ", "— "];
/// No symbol has more characters. It keeps the scan linear.
const MAX_SYMBOL: usize = 1024;

/// What ties a value to its symbol.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Binding {
    Sign,
    Blank,
}

#[derive(Clone, Copy)]
struct Scanner {
    kind: Kind,
    binding: Binding,
    /// Whether a comma between digits belongs to the number.
    has_inner_commas: bool,
}

/// An entry, and the separators before it.
struct Scanned<'a> {
    gap: &'a str,
    entry: Entry,
}

pub(super) fn read(text: &str, kind: Kind, binding: Binding) -> Option<List> {
    let scan = |has_inner_commas| Scanner { kind, binding, has_inner_commas }.scan(text).ok();
    // If commas part `A=1,5 B=2`, its second symbol is `5 B`. Few mean that, but `2 heads` is a name.
    let is_cut_number = |it: &Scanned| after_count(it).is_some_and(|it| it.chars().count() == 1);
    let parted = scan(false).filter(|entries| !entries.iter().any(is_cut_number));
    let entries = parted.or_else(|| scan(true))?;

    let mut notices = Vec::new();
    if let Some(it) = entries.iter().find(|it| after_count(it).is_some()) {
        notices.push(format!(
            "'{}' is read as a symbol. If the comma before it is a decimal comma, put ';' between the entries.",
            excerpt(&it.entry.symbol)
        ));
    }
    let is_doubtful = |it: &&Scanned| {
        it.entry.value.split_once(',').is_some_and(|(whole, part)| whole != "0" && is_integer(part))
    };
    if entries.iter().any(|it| it.gap == ",")
        && let Some(it) = entries.iter().find(is_doubtful)
    {
        notices.push(format!(
            "'{}' is read as one number, though commas also part the entries.",
            excerpt(&it.entry.value)
        ));
    }
    Some(List { entries: entries.into_iter().map(|it| it.entry).collect(), notices })
}

/// The rest of a symbol that follows a bare comma and begins with a number and a space.
fn after_count<'a>(scanned: &'a Scanned) -> Option<&'a str> {
    let symbol = &scanned.entry.symbol;
    let rest = symbol[numeral_len(symbol)?..].strip_prefix(is_blank)?;
    (scanned.gap == ",").then(|| rest.trim_start())
}

/// What is wrong with the first entry that cannot be read.
pub(super) fn first_fault(text: &str, kind: Kind) -> Error {
    let fault = |binding| Scanner { kind, binding, has_inner_commas: true }.scan(text).err();
    let has_signs = text.contains(['=', ':']);
    let rest = fault(if has_signs { Binding::Sign } else { Binding::Blank }).unwrap_or(text);
    let rest = rest.trim_start_matches(is_separator);
    let item = rest.split([',', ';', '\n']).next().unwrap_or_default().trim_end();
    match item.split_once(['=', ':', '\t']).map(|(symbol, value)| (symbol.trim(), value.trim())) {
        Some(("", _)) => Error::invalid(format!(
            "'{}' has no symbol: write space or comma for those, or put the symbol in quotes",
            excerpt(item)
        )),
        Some((symbol, value)) if !kind.is_value(value) => kind.bad_value(symbol, value),
        _ if item.is_empty() => Error::invalid("a list has 1 to 4,096 items"),
        _ => Error::invalid(format!(
            "'{}' is not a symbol and its {}: write the list as in {}, or paste two rows or two columns",
            excerpt(item),
            kind.noun(),
            kind.example()
        )),
    }
}

impl Scanner {
    /// All the entries, or else the text from the first that cannot be read.
    fn scan(self, text: &str) -> Result<Vec<Scanned<'_>>, &str> {
        let mut entries = Vec::new();
        let mut rest = text;
        while entries.is_empty() || !rest.chars().all(is_separator) {
            let (scanned, after) = self.entry(rest, entries.is_empty()).ok_or(rest)?;
            entries.push(scanned);
            rest = after;
        }
        match &entries[..] {
            // `A 1 : 2` has a colon among its symbols, and `1:3:4` is a proportion.
            [only] if !text.contains('=') && only.entry.symbol.contains([' ', '\t', ':']) => {
                Err(text)
            }
            _ => Ok(entries),
        }
    }

    fn entry(self, text: &str, is_first: bool) -> Option<(Scanned<'_>, &str)> {
        let start = text.trim_start_matches(is_separator);
        let gap = &text[..text.len() - start.len()];
        let scanned = |symbol: String, (value, rest)| {
            Some((Scanned { gap, entry: Entry { symbol, value } }, rest))
        };
        if let Some((symbol, rest)) = quoted(start, |rest| self.bound_value(rest).is_some()) {
            return scanned(symbol, self.bound_value(rest)?);
        }
        if self.binding == Binding::Sign
            && let Some(value) = self.bound_value(start)
        {
            return scanned(separator_as_symbol(gap, is_first)?.into(), value);
        }
        let places = start.char_indices().take(MAX_SYMBOL);
        let (symbol, value) = places
            .skip(1)
            .take_while(|it| is_blank(it.1) || !is_separator(it.1))
            .filter(|it| !start[..it.0].ends_with(is_blank))
            .find_map(|(at, _)| Some((&start[..at], self.bound_value(&start[at..])?)))?;
        let symbol = without_prose(symbol, is_first);
        let is_set_off = is_first || !gap.chars().all(is_blank);
        self.is_one_symbol(symbol, is_set_off).then_some(())?;
        scanned(symbol.to_owned(), value)
    }

    /// Whether `symbol` has not swallowed a faulty entry. Only after punctuation may it be several words.
    fn is_one_symbol(self, symbol: &str, is_set_off: bool) -> bool {
        let has_words = symbol.contains(is_blank);
        if self.binding == Binding::Blank {
            let is_odd = has_words || self.kind.is_value(symbol);
            let has_sign = symbol.len() > 1 && symbol.contains(['=', ':', '\t']);
            let hides_value = has_words && symbol.split(is_blank).any(|it| self.kind.is_value(it));
            return (is_set_off || !is_odd) && !has_sign && !hides_value;
        }
        // `P(X=1)`, `<=` and `12:30` are symbols; `A=1/B` and `A=x B` are not.
        let hides_entry = symbol.split_once(['=', ':']).is_some_and(|(before, after)| {
            let after = after.trim_start();
            let is_closed = symbol.ends_with([')', ']']);
            let runs_on = numeral_len(after).map_or(has_words, |len| len < after.len());
            !before.is_empty() && !is_closed && runs_on
        });
        (is_set_off || !has_words) && !hides_entry
    }

    /// What follows the sign or the blanks that `text` begins with.
    fn after_binding(self, text: &str) -> Option<&str> {
        let start = text.trim_start_matches(is_blank);
        let is_spaced = start.len() < text.len();
        let rest = match self.binding {
            Binding::Blank => is_spaced.then_some(start),
            // A dash is a sign only between spaces.
            Binding::Sign => SIGNS
                .iter()
                .filter(|sign| is_spaced || !sign.ends_with(' '))
                .find_map(|sign| start.strip_prefix(sign)),
        };
        rest.map(|it| it.trim_start_matches(is_blank))
    }

    /// Whether `text` goes on as it would after a symbol.
    fn follows_symbol(self, text: &str) -> bool {
        self.after_binding(text).and_then(numeral_len).is_some()
    }

    /// The value that `text` binds to the symbol before it, and what follows.
    fn bound_value(self, text: &str) -> Option<(String, &str)> {
        let start = self.after_binding(text)?;
        let ends = |rest: &str| rest.chars().next().is_none_or(is_separator);
        let parenthesised = start.strip_prefix('(').and_then(|inner| {
            let (value, rest) = inner.split_at(self.value_len(inner)?);
            Some((value.to_owned(), rest.strip_prefix(')').filter(|it| ends(it))?))
        });
        if let Some(enclosed) = parenthesised.or_else(|| quoted(start, ends)) {
            return self.kind.is_value(&enclosed.0).then_some(enclosed);
        }
        let (value, rest) = start.split_at(self.value_len(start)?);
        // In `12:30 = 5` the symbol goes on.
        let is_in_symbol = self.binding == Binding::Sign && self.follows_symbol(rest);
        (ends(rest) && !is_in_symbol).then(|| (value.to_owned(), rest))
    }

    /// A numeral, with the digits after each comma or space that are not the next symbol.
    fn value_len(self, text: &str) -> Option<usize> {
        let mut len = numeral_len(text)?;
        while self.kind == Kind::Weight && text[..len].ends_with(char::is_numeric) {
            let rest = &text[len..];
            let decimals = rest.strip_prefix(',').filter(|_| self.has_inner_commas);
            let group = rest.strip_prefix(is_space).filter(|it| begins_with_group(it));
            let Some(digits) = decimals.or(group) else { break };
            let Some(after) = numeral_len(digits).map(|len| &digits[len..]) else { break };
            if self.follows_symbol(after) || after.starts_with(char::is_alphabetic) {
                break;
            }
            len = text.len() - after.len();
        }
        Some(len)
    }
}

/// The symbol of an entry that has only separators before its sign: the last of them, if another is
/// there to end the entry before.
fn separator_as_symbol(gap: &str, is_first: bool) -> Option<char> {
    let mut rest = gap.chars();
    if !is_first {
        rest.next();
    }
    let own = rest.as_str().rsplit('\n').next()?;
    own.trim_end().chars().last().or(own.ends_with(' ').then_some(' '))
}

/// Leaves out the words of `Weights: A=1, B=3 and C=4`.
fn without_prose(symbol: &str, is_first: bool) -> &str {
    let after_label = |(label, rest): (&str, _)| {
        (label.len() > 2 && label.chars().all(char::is_alphabetic)).then_some(rest)
    };
    let rest = match is_first {
        true => symbol.split_once(": ").and_then(after_label),
        false => symbol.strip_prefix("and "),
    };
    rest.map(str::trim).filter(|it| !it.is_empty()).unwrap_or(symbol)
}
