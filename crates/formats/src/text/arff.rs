//! Weka's ARFF: declarations of the columns, then rows much like CSV.

use std::io::Read;

use super::layout::{Heading, Layout};
use super::record::{Extent, Syntax};
use super::sample::Sample;
use super::window::Window;
use super::{Decimal, Delimiter, body};
use crate::error::quoted;
use crate::read::Request;
use crate::{Error, ErrorKind, Result, Table, limits};

/// Whether the first line that is not a comment is a declaration.
pub(super) fn starts(text: &[u8]) -> bool {
    let mut lines = text.split(|byte| matches!(byte, b'\n' | b'\r')).map(<[u8]>::trim_ascii);
    let first = lines.find(|line| !matches!(line, [] | [b'%' | b'#', ..])).unwrap_or_default();
    let word = first.split(u8::is_ascii_whitespace).next().unwrap_or_default();
    word.eq_ignore_ascii_case(b"@relation") || word.eq_ignore_ascii_case(b"@attribute")
}

pub(super) fn read(mut window: Window<impl Read>, request: &Request<'_>) -> Result<Table> {
    let columns = declarations(&mut window)?;
    window.look_ahead()?;
    // Commas are the rule, but some of the public benchmarks part their cells with spaces.
    let [commas, spaces] =
        [Delimiter::Comma, Delimiter::Space].map(|delimiter| Syntax { delimiter, is_arff: true });
    let width = |syntax| Sample::new(&window, syntax).width;
    let syntax = if width(commas) == 1 && width(spaces) == columns.len() { spaces } else { commas };
    let layout = Layout { syntax, decimal: Decimal::Point, preamble: Extent::default(), columns };
    body::read(window, &layout, request)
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
    let (name, rest) = match declaration.chars().next()? {
        quote @ ('\'' | '"') => declaration[1..].split_once(quote)?,
        _ => declaration.split_at(declaration.find([' ', '\t', '{'])?),
    };
    let kind = rest.trim_start().to_ascii_lowercase();
    let is_any = |kinds: [&str; 3]| kinds.iter().any(|name| kind.starts_with(name));
    let is_numeric = is_any(["numeric", "real", "integer"]);
    (is_numeric || is_any(["{", "string", "date"])).then(|| Heading {
        name: Some(name.to_owned()),
        is_numeric,
        is_category: !is_numeric,
    })
}

fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim();
    text.split_once(char::is_whitespace)
        .map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}
