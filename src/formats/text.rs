//! Text as editors and spreadsheets save it.

use std::borrow::Cow;

use crate::error::Error;

const MAX_BYTES: usize = 64 << 20;

/// Windows-1252 from 0x80 to 0x9F; the rest of it is Latin-1. A library of encodings would add its
/// tables for every other code page to the page's download.
const WINDOWS_1252: [char; 32] = [
    '€', '�', '‚', 'ƒ', '„', '…', '†', '‡', 'ˆ', '‰', 'Š', '‹', 'Œ', '�', 'Ž', '�', '�', '‘', '’',
    '“', '”', '•', '–', '—', '˜', '™', 'š', '›', 'œ', '�', 'ž', 'Ÿ',
];

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
/// Lines end in `\n`. An oversized, empty or binary file is refused.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    require_fit(bytes.len())?;
    let mut text = match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?.into(),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes)?.into(),
        [0xFF, 0xFE, ..] | [1..=255, 0, _, 0, ..] => utf16(bytes, u16::from_le_bytes)?.into(),
        [0xFE, 0xFF, ..] | [0, 1..=255, 0, ..] => utf16(bytes, u16::from_be_bytes)?.into(),
        _ => single_bytes(bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes)),
    };
    require_fit(text.len())?;
    // This drops a byte-order mark, and the padding and end-of-file mark that some tools leave.
    let bare = text.trim_start_matches('\u{FEFF}').trim_end_matches(['\0', '\x1A']);
    let bare = unfenced(bare).unwrap_or(bare);
    if bare.len() < text.len() || bare.contains('\r') {
        text = bare.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n").into();
    }
    if text.contains('\0') {
        return Err(Error::invalid("file", "it holds binary data; save it as plain text"));
    }
    if text.trim().is_empty() {
        return Err(Error::invalid("file", "it is empty"));
    }
    Ok(text)
}

fn require_fit(bytes: usize) -> Result<(), Error> {
    if bytes > MAX_BYTES {
        let fault = format!("it is over the limit of {} MB for text", MAX_BYTES >> 20);
        return Err(Error::invalid("file", fault));
    }
    Ok(())
}

fn single_bytes(bytes: &[u8]) -> Cow<'_, str> {
    let legacy = |&byte: &u8| match byte {
        0x80..=0x9F => WINDOWS_1252[usize::from(byte - 0x80)],
        _ => char::from(byte),
    };
    str::from_utf8(bytes).map_or_else(
        |_| {
            let chunks = bytes.utf8_chunks();
            chunks
                .flat_map(|run| run.valid().chars().chain(run.invalid().iter().map(legacy)))
                .collect()
        },
        Cow::Borrowed,
    )
}

/// Whether [`decode`] had to guess a code page for `bytes`.
pub(super) fn is_legacy(bytes: &[u8]) -> bool {
    // Text in UTF-16 or UTF-32 has a zero byte in each of its ASCII characters.
    !bytes.iter().take(8).any(|&byte| byte == 0) && str::from_utf8(bytes).is_err()
}

/// Text that was copied along with its Markdown fence. The first line stays, empty, so that line
/// numbers hold.
fn unfenced(text: &str) -> Option<&str> {
    let inner = text.trim().strip_prefix("```")?.strip_suffix("```")?;
    Some(&inner[inner.find(['\r', '\n'])?..])
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    let text: Result<_, _> = char::decode_utf16(units.iter().copied().map(unit)).collect();
    text.ok().filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-16"))
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String, Error> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<_> = units.iter().map(|&bytes| char::from_u32(unit(bytes))).collect();
    text.filter(|_| rest.is_empty()).ok_or_else(|| damaged("UTF-32"))
}

fn damaged(encoding: &str) -> Error {
    Error::invalid("file", format!("it begins as {encoding} but is damaged; save it as UTF-8"))
}

/// A number with a decimal point or a decimal comma, and either minus sign.
pub(crate) fn number(text: &str) -> Option<f64> {
    let text = text.trim();
    text.parse().ok().or_else(|| text.replace(',', ".").replace('−', "-").parse().ok())
}

/// The user's text as a message quotes it: short, and with no control characters.
pub(crate) fn quoted(text: &str) -> String {
    let shown: String =
        text.chars().take(40).map(|c| if c.is_control() { '�' } else { c }).collect();
    format!("`{shown}{}`", if text.chars().nth(40).is_some() { "…" } else { "" })
}
