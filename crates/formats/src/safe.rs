//! Users' text, made harmless where it would otherwise be obeyed.

use std::borrow::Cow;

use crate::error::quoted;
use crate::number::Decimal;
use crate::{ErrorKind, Result};

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
///
/// ```
/// assert_eq!(formats::spreadsheet_safe("=1+1"), "'=1+1");
/// assert_eq!(formats::spreadsheet_safe("-1.5"), "-1.5");
/// ```
pub fn spreadsheet_safe(text: &str) -> Cow<'_, str> {
    let is_number = || Decimal::ALL.iter().any(|mark| mark.parse(text).is_some());
    let is_formula = text.starts_with(['\t', '\r'])
        || text.len() > 1 && text.trim_start().starts_with(['=', '+', '-', '@']);
    if is_formula && !is_number() { format!("'{text}").into() } else { text.into() }
}

/// Accepts a name only if, joined to a folder, it names an entry of that very folder.
///
/// This is for names that must be used as they are. Others go through [`safe_file_name`].
pub fn check_file_name(name: &str) -> Result<&str> {
    let leads_away = |letter| matches!(letter, '/' | '\\') || cfg!(windows) && letter == ':';
    if matches!(name, "" | "." | "..")
        || name.contains(leads_away)
        || name.contains(char::is_control)
    {
        return Err(ErrorKind::Destination.because(format!(
            "{} cannot name a file or folder; give a plain name, without slashes",
            quoted(name)
        )));
    }
    Ok(name)
}

/// Turns any text into a short, visible file name that stays in its folder.
///
/// A plain name is kept. Any other ends in a hash of the text, so that different names stay apart.
///
/// ```
/// assert_eq!(formats::safe_file_name("high_data-2.1"), "high_data-2.1");
/// assert!(formats::safe_file_name("../up").starts_with("___up-"));
/// ```
pub fn safe_file_name(text: &str) -> String {
    const LONGEST: usize = 120;
    let keep = |(at, letter): (usize, char)| match letter {
        '-' if at > 0 => letter,
        '.' if at > 0 && at + 1 < text.len() && !text.contains("..") => letter,
        _ if letter.is_alphanumeric() => letter,
        _ => '_',
    };
    let name: String = text.char_indices().take_while(|&(at, _)| at < LONGEST).map(keep).collect();
    if name == text && !name.is_empty() {
        return name;
    }
    let fnv1a = text.bytes().fold(0xcbf2_9ce4_8422_2325_u64, |hash, byte| {
        (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3)
    });
    format!("{}-{fnv1a:016x}", if name.is_empty() { "_" } else { &name })
}
