//! Reading the rows of a long text on all threads.
//!
//! The window is cut into pieces at line breaks, and each is read as if a record began there. That
//! holds if the piece before it was used up. One that is not ends in a quoted cell or in a fault,
//! and is left to the plain pass.

use std::io::Read;

use rayon::prelude::*;

use super::body::Body;
use super::record::{self, Extent};
use super::window::Window;
use crate::Result;

pub(super) const PIECE_BYTES: usize = 128 << 10;
const PIECES_PER_THREAD: usize = 12;
const MOST_PIECES: usize = 128;

/// Takes whole pieces into `body` for as long as they can be used up. Returns how many bytes it
/// has looked at in vain.
pub(super) fn read(window: &mut Window<impl Read>, body: &mut Body<'_>) -> Result<usize> {
    let batch_bytes =
        (PIECES_PER_THREAD * rayon::current_num_threads()).min(MOST_PIECES) * PIECE_BYTES;
    let (mut waiting, mut spare) = (Vec::new(), Vec::new());
    loop {
        window.fill(batch_bytes)?;
        let (text, pieces) = (window.bytes(), cut(window.bytes()));
        spare.resize_with(pieces.len(), || body.blank());
        // Growing the table takes page faults, so it is done while the next batch is read.
        let (appended, parts): (_, Vec<_>) = rayon::join(
            || waiting.iter_mut().try_for_each(|(part, line)| body.append(part, *line)),
            || pieces.into_par_iter().zip(spare).map(|(piece, part)| use_up(piece, part)).collect(),
        );
        appended?;
        spare = waiting.drain(..).map(|(part, _)| part).collect();
        let mut unused = text.len();
        for (part, extent) in parts.into_iter().map_while(|part| part) {
            waiting.push((part, window.line()));
            window.advance(extent);
            unused -= extent.bytes;
        }
        if waiting.is_empty() {
            return Ok(unused);
        }
    }
}

/// What follows the last piece may lack the end of its line.
fn cut(mut text: &[u8]) -> Vec<&[u8]> {
    let next = || {
        let end = PIECE_BYTES + memchr::memchr(b'\n', text.get(PIECE_BYTES..)?)?;
        text.split_off(..=end)
    };
    std::iter::from_fn(next).collect()
}

/// The rows of a piece, with lines counted from 0.
fn use_up<'a>(piece: &[u8], mut part: Body<'a>) -> Option<(Body<'a>, Extent)> {
    let (mut used, mut cells) = (Extent::default(), Vec::new());
    while used.bytes < piece.len() {
        let rest = &piece[used.bytes..];
        let extent = record::split(rest, false, part.syntax(), &mut cells).ok()??;
        part.take(rest, &cells, used.lines).ok()?;
        used += extent;
    }
    Some((part, used))
}
