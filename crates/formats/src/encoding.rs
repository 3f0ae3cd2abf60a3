//! From a file's bytes to UTF-8.

use std::borrow::Cow;
use std::io::{Cursor, Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::error::quoted;
use crate::{Error, ErrorKind, Result};

/// Transcodes what has a byte-order mark, a named encoding or the look of UTF-16. Anything else
/// passes through, since digits and separators are the same bytes in every code page.
pub(crate) fn decode(mut source: impl Read, label: Option<&str>) -> Result<impl Read> {
    let mut start = Vec::new();
    source.by_ref().take(4).read_to_end(&mut start).map_err(Error::reading)?;
    let encoding = match (label, &start[..]) {
        (_, [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff]) => {
            return Err(ErrorKind::Unsupported.because("this is UTF-32 text; save it as UTF-8"));
        }
        (Some(label), _) => Some(named(label)?),
        (None, [1..=0x7f, 0, _, 0]) => Some(UTF_16LE),
        (None, [0, 1..=0x7f, 0, _]) => Some(UTF_16BE),
        (None, _) => None,
    };
    Ok(DecodeReaderBytesBuilder::new()
        .encoding(encoding)
        .bom_override(true)
        .utf8_passthru(true)
        .strip_bom(true)
        .build(Cursor::new(start).chain(source)))
}

fn named(label: &str) -> Result<&'static Encoding> {
    let spellings = [label.to_owned(), label.replace('_', "-"), label.replace(['-', '_'], "")];
    let known = |label: &String| Encoding::for_label_no_replacement(label.as_bytes());
    spellings.iter().find_map(known).ok_or_else(|| {
        ErrorKind::Unsupported.because(format!(
            "{} is not a known encoding; give --encoding a name such as utf-8, utf-16le, \
             windows-1251, macintosh or shift_jis",
            quoted(label)
        ))
    })
}

/// Takes bytes that are not UTF-8 for Windows-1252, in which case the text is owned.
#[inline]
pub(crate) fn lenient(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0,
    }
}
