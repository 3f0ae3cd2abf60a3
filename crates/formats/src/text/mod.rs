//! Tables in text: a [`Sample`] of the first lines to judge by, and one pass that reads the rest.

pub(crate) mod arff;
mod body;
mod delimiter;
mod irregular;
mod layout;
mod pieces;
mod record;
mod sample;
mod swar;
mod window;

use std::io::Read;

pub(crate) use body::Plan;
pub use delimiter::Delimiter;
pub(crate) use irregular::{Irregular, Occurrences};
pub(crate) use layout::{HashLine, HashLines, Heading, Layout};
pub(crate) use record::Syntax;
pub(crate) use sample::{Record, Sample};
pub(crate) use window::Window;

use crate::table::Table;
use crate::{Result, encoding};

/// Decodes the text, passes over its first lines, and reads enough to judge the rest by.
pub(crate) fn open(
    source: impl Read,
    encoding: Option<&str>,
    skip_lines: usize,
) -> Result<Window<impl Read>> {
    let mut window = Window::new(encoding::decode(source, encoding)?);
    for _ in 0..skip_lines {
        if window.take_line()?.is_none() {
            break;
        }
    }
    window.look_ahead()?;
    Ok(window)
}

/// The table, and the lines that were not plain rows.
pub(crate) fn read(mut window: Window<impl Read>, plan: &Plan<'_>) -> Result<(Table, Irregular)> {
    window.advance(plan.layout.preamble);
    let mut body = body::Body::new(plan);
    // A short text needs no threads, and where pieces fail they are not tried again at once.
    let (mut cells, mut plain_bytes) = (Vec::new(), pieces::PIECE_BYTES);
    while let Some(extent) = window.record(plan.layout.syntax, &mut cells)? {
        body.take(window.bytes(), &cells, window.line())?;
        window.advance(extent);
        plain_bytes = match plain_bytes.checked_sub(extent.bytes) {
            Some(left) => left,
            None => body.check_memory().and_then(|()| pieces::read(&mut window, &mut body))?,
        };
    }
    Ok(body.finish())
}
