//! Tables in text. The first lines decide the dialect and the layout, and one pass reads the rest.

mod arff;
mod body;
mod dialect;
mod encoding;
mod layout;
mod number;
mod pieces;
mod record;
mod sample;
mod swar;
mod window;

use std::io::Read;

pub use dialect::Delimiter;
pub(crate) use encoding::{decode, lenient};
pub use number::Decimal;
pub(crate) use number::{Content, Tally};

use crate::read::Request;
use crate::{Result, Table};

/// What the caller has settled about a text file. The rest is found out.
#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    pub delimiter: Option<Delimiter>,
    pub decimal: Option<Decimal>,
    pub header: Option<bool>,
    pub encoding: Option<String>,
    pub skip_lines: usize,
}

pub(crate) fn read(source: impl Read, request: &Request<'_>) -> Result<Table> {
    let options = request.text_options();
    let mut window = window::Window::new(decode(source, options.encoding.as_deref())?);
    for _ in 0..options.skip_lines {
        if window.take_line()?.is_none() {
            break;
        }
    }
    window.look_ahead()?;
    if arff::starts(window.bytes()) {
        return arff::read(window, request);
    }
    let sample = dialect::best_sample(&window, request)?;
    let decimal = dialect::decimal(&sample, request)?;
    let layout = layout::find(&sample, decimal, request)?;
    body::read(window, &layout, request)
}
