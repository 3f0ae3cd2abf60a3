//! Weka's ARFF: declarations of the columns, then rows much like CSV.

use std::io::Read;

use super::Delimiter;
use super::layout::{HashLines, Heading, Layout};
use super::record::{self, Extent, Syntax};
use super::sample::Sample;
use super::window::Window;
use crate::error::quoted;
use crate::number::Decimal;
use crate::table::Declared;
use crate::{Error, ErrorKind, Result, limits};

const COMMAS: Syntax = Syntax { delimiter: Delimiter::Comma, has_backslashes: true, is_arff: true };

/// Whether the first line that is not a comment is a declaration.
pub(crate) fn starts(text: &[u8]) -> bool {
    let mut lines = text.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii);
    let first = lines.find(|line| !matches!(line, [] | [b'%' | b'#', ..])).unwrap_or_default();
    let word = first.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    word.eq_ignore_ascii_case(b"@relation") || word.eq_ignore_ascii_case(b"@attribute")
}

/// Reads the declarations, and leaves the window at the rows.
pub(crate) fn layout(window: &mut Window<impl Read>) -> Result<Layout> {
    let columns = declarations(window)?;
    window.look_ahead()?;
    // Commas are the rule, but some of the public benchmarks part their cells with spaces.
    let spaces = Syntax { delimiter: Delimiter::Space, ..COMMAS };
    let width = |syntax| Sample::new(window, syntax).width;
    let syntax = if width(COMMAS) == 1 && width(spaces) == columns.len() { spaces } else { COMMAS };
    let (decimal, preamble) = (Decimal::Point, Extent::default());
    Ok(Layout { syntax, decimal, preamble, hash_lines: HashLines::of(&columns), columns })
}

fn declarations(window: &mut Window<impl Read>) -> Result<Vec<Heading>> {
    let mut columns = Vec::new();
    loop {
        let line = window.line();
        let text = window.take_line()?.ok_or_else(|| Error::damaged("ARFF", "no @data line"))?;
        let fault = |what| {
            ErrorKind::Invalid.because(format!("line {line}: {} {what}", quoted(text.trim())))
        };
        let (keyword, rest) = first_word(&text);
        match keyword.to_ascii_lowercase().as_str() {
            "@data" if columns.is_empty() => return Err(fault("comes before any @attribute")),
            "@data" => return Ok(columns),
            "@attribute" => {
                limits::check_shape(0, columns.len() + 1)?;
                columns.push(attribute(rest).ok_or_else(|| {
                    fault("needs a name and a type: numeric, real, integer, string, date or {a,b}")
                })?);
            }
            "" | "@relation" | "@inputs" | "@outputs" => {}
            _ if keyword.starts_with(['%', '#']) => {}
            _ => return Err(fault("is not a declaration; put rows after a line with @data")),
        }
    }
}

fn attribute(declaration: &str) -> Option<Heading> {
    const TYPES: [(&str, Option<Declared>); 6] = [
        ("numeric", None),
        ("real", None),
        ("integer", None),
        ("{", Some(Declared::Category)),
        ("string", Some(Declared::Text)),
        ("date", Some(Declared::Time)),
    ];
    let (name, rest) = match declaration.chars().next()? {
        '\'' | '"' => {
            let (close, _) = record::closing_quote(declaration.as_bytes(), 0, COMMAS)?;
            (record::unescaped(&declaration[1..close], COMMAS), &declaration[close + 1..])
        }
        _ => {
            let (name, rest) = declaration.split_at(declaration.find([' ', '\t', '{'])?);
            (name.to_owned(), rest)
        }
    };
    let kind = rest.trim_start().to_ascii_lowercase();
    let (_, declared) = TYPES.into_iter().find(|(name, _)| kind.starts_with(name))?;
    let is_numeric = declared.is_none();
    Some(Heading { name: Some(name), is_numeric, has_long_integers: false, declared })
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}
