//! The text in a file, whichever way it was saved.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use unicode_normalization::char::compose;

use crate::visible::visible;

/// The byte-order mark as a character.
const BOM: char = '\u{feff}';

/// What a file says, without its encoding.
///
/// ```
/// let message = nen_explain::Message::read(b"\xff\xfeh\0i\0");
/// assert_eq!(message.as_bytes(), b"hi");
/// ```
#[derive(Clone, Debug)]
pub struct Message<'a> {
    bytes: Cow<'a, [u8]>,
    notice: Option<String>,
}

impl<'a> Message<'a> {
    /// Reads UTF-8, UTF-16 or UTF-32 by its byte-order mark. Without one it reads UTF-8, or with a
    /// [notice](Self::notice) what looks like UTF-16 or Windows-1252. Anything else stays as it is.
    pub fn read(file: &'a [u8]) -> Self {
        if let Some(text) = marked(file) {
            return Self { bytes: text.into_bytes().into(), notice: None };
        }
        if let Some((text, name)) = unmarked_utf16(file).or_else(|| windows_1252(file)) {
            let notice = format!("The text is read as {name}. If that is wrong, save it as UTF-8.");
            return Self { bytes: text.into_bytes().into(), notice: Some(notice) };
        }
        let bytes = file.strip_prefix(BOM.encode_utf8(&mut [0; 3]).as_bytes()).unwrap_or(file);
        let notice = str::from_utf8(bytes).err().map(|error| {
            format!(
                "The input is not UTF-8 (see byte {}), so each byte that is no character is a symbol. If it is text, save it as UTF-8.",
                file.len() - bytes.len() + error.valid_up_to()
            )
        });
        Self { bytes: bytes.into(), notice }
    }

    /// The text in UTF-8, or the bytes of a file that is no text.
    pub fn as_bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// What had to be assumed about the encoding.
    pub fn notice(&self) -> Option<&str> {
        self.notice.as_deref()
    }

    /// That, and each way in which the text has more symbols than meet the eye.
    pub(crate) fn notices(&self) -> Vec<String> {
        let text = str::from_utf8(&self.bytes).unwrap_or_default();
        let mut neighbours = text.chars().zip(text.chars().skip(1));
        let accents = neighbours.find_map(|(base, mark)| {
            let whole = compose(base, mark)?;
            Some(format!(
                "The text has decomposed accents (NFD): {whole} is two symbols, {} and {}. Normalise it to NFC to have one.",
                visible(base),
                visible(mark)
            ))
        });
        let line_ends = text
            .contains("\r\n")
            .then(|| "The text has Windows line ends (CR LF), which are two symbols each.".into());
        [self.notice.clone(), accents, line_ends].into_iter().flatten().collect()
    }
}

/// UTF-16 or UTF-32 after its mark. That of UTF-32LE begins with that of UTF-16LE, so it goes first.
fn marked(file: &[u8]) -> Option<String> {
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let (units, []) = file.as_chunks::<4>() else { return None };
        let mut characters = units.iter().map(|&bytes| char::from_u32(unit(bytes)));
        characters.next().filter(|&first| first == Some(BOM))?;
        characters.collect::<Option<String>>()
    };
    let utf16 = || {
        let (encoding, mark_len) = Encoding::for_bom(file).filter(|it| it.1 == 2)?;
        decode(encoding, &file[mark_len..])
    };
    utf32(u32::from_le_bytes).or_else(|| utf32(u32::from_be_bytes)).or_else(utf16)
}

/// In an alphabetic script most high bytes are controls, and spaces and digits give zeros. No text in an
/// 8-bit encoding has those at every other place.
fn unmarked_utf16(file: &[u8]) -> Option<(String, &'static str)> {
    [(UTF_16LE, 1), (UTF_16BE, 0)].into_iter().find_map(|(encoding, first_high)| {
        let high_bytes = || file.iter().skip(first_high).step_by(2);
        let is_likely = file.len() >= 4
            && high_bytes().any(|&byte| byte == 0)
            && 4 * high_bytes().filter(|&&byte| byte < b'\t').count() > file.len();
        let text = is_likely.then(|| decode(encoding, file))??;
        is_plain(&text).then(|| (text, encoding.name()))
    })
}

/// What Notepad calls ANSI in the West: mostly ASCII, and no part of it UTF-8.
fn windows_1252(file: &[u8]) -> Option<(String, &'static str)> {
    let high_bytes = file.iter().filter(|byte| !byte.is_ascii()).count();
    let is_likely = high_bytes > 0
        && 3 * high_bytes <= file.len()
        && file.utf8_chunks().all(|chunk| chunk.valid().is_ascii());
    let text = is_likely.then(|| decode(WINDOWS_1252, file))??;
    is_plain(&text).then_some((text, "Windows-1252"))
}

fn decode(encoding: &'static Encoding, bytes: &[u8]) -> Option<String> {
    encoding.decode_without_bom_handling_and_without_replacement(bytes).map(Cow::into_owned)
}

fn is_plain(text: &str) -> bool {
    text.chars().all(|it| !it.is_control() || matches!(it, '\t' | '\n' | '\r'))
}
