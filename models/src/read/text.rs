//! From bytes as people save them to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, GBK, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// Decodes a file and drops its byte-order mark and final Ctrl-Z.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    let text = detect(bytes).decode_with_bom_removal(bytes).0;
    let trimmed = text.trim_end();
    if !trimmed.ends_with('\u{1a}') {
        return text;
    }
    trimmed.trim_end_matches('\u{1a}').to_owned().into()
}

/// The legacy encoding that the readers assume for these bytes, if they are not Unicode.
///
/// Nothing in such a file says which it is, so names read from it deserve a second look.
pub fn guessed_encoding(bytes: &[u8]) -> Option<&'static str> {
    Some(detect(bytes)).filter(|&found| found == GBK || found == WINDOWS_1252).map(Encoding::name)
}

fn detect(bytes: &[u8]) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes) {
        return marked;
    }
    // Digits and line ends give UTF-16 many zero bytes, all on one side of each pair.
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |side| head.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    if head.contains(&0) && 16 * zeros(0).max(zeros(1)) > head.len() {
        return if zeros(0) > zeros(1) { UTF_16BE } else { UTF_16LE };
    }
    if Encoding::utf8_valid_up_to(bytes) == bytes.len() {
        UTF_8
    } else if looks_like_gbk(bytes) {
        GBK
    } else {
        WINDOWS_1252
    }
}

/// Chinese text is pairs of high bytes; an accented Latin letter mostly stands next to ASCII.
fn looks_like_gbk(bytes: &[u8]) -> bool {
    let (mut high_pairs, mut mixed_pairs) = (0, 0);
    let mut rest = bytes.iter();
    while let Some(&lead) = rest.find(|byte| !byte.is_ascii()) {
        match rest.next() {
            Some(0xa1..=0xfe) if lead != 0xa0 => high_pairs += 1,
            Some(0x40..=0x7e | 0x80..=0xfe) => mixed_pairs += 1,
            _ => return false,
        }
    }
    high_pairs > mixed_pairs
}

/// Replaces full-width forms and unusual spaces with ASCII, one for one, so columns stay put.
pub(super) fn plain_punctuation(text: &str) -> Cow<'_, str> {
    if text.is_ascii() { text.into() } else { text.chars().map(plain).collect() }
}

pub(super) fn plain(c: char) -> char {
    match c {
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(c) - 0xfee0) as u8),
        '\u{3001}' => ',',
        '\u{200b}' | '\u{feff}' => ' ',
        _ if !c.is_ascii() && c.is_whitespace() => ' ',
        _ => c,
    }
}
