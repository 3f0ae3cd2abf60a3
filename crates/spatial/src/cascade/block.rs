//! What the cascade keeps of a block of rows.

use super::bound::Terms;
use super::boxes::{self, Extent, Leading};
use super::frame::Frame;
use crate::int8::{Panel, Rows};
use crate::{Space, vectorized};

pub(super) struct Block {
    pub(super) leading: Box<Leading>,
    pub(super) extent: Extent,
    /// On the principal axes.
    projected: Codes,
    /// On all the original axes.
    pub(super) whole: Codes,
    /// For each depth.
    pub(super) terms: Vec<Terms>,
}

/// The same codes row by row, for queries and single pairs, and as a panel, for targets.
pub(super) struct Codes {
    pub(super) rows: Rows,
    pub(super) panel: Panel,
}

impl Codes {
    fn new(values: &[f32], dim: usize) -> Self {
        let mut rows = Rows::with_capacity(values.len() / dim, dim);
        values.chunks(dim).for_each(|row| rows.push(row));
        Self { panel: Panel::new(rows.axes(), (0..rows.len()).map(|row| rows.row(row))), rows }
    }
}

impl Block {
    /// The last of the `depths` is all original axes, and the others count principal axes.
    pub(super) fn new(space: &Space<'_>, rows: &[u32], frame: &Frame, depths: &[usize]) -> Self {
        let (dim, last) = (space.dim(), depths.len() - 1);
        let axes = depths[last - 1];
        let centred = frame.centre(space, rows);
        let projections = frame.project(&centred, axes);
        let (projected, whole) = (Codes::new(&projections, axes), Codes::new(&centred.values, dim));

        let mut leading = Box::new(Leading::ZERO);
        let mut terms = Vec::from_iter(depths.iter().map(|_| Terms::ZERO));
        vectorized(
            #[inline(always)]
            || {
                for (lane, &norm) in centred.norms.iter().enumerate() {
                    let values = &projections[lane * axes..][..axes];
                    leading.set(lane, values, frame.projection_error(boxes::AXES) * norm.sqrt());
                    for (terms, &depth) in terms.iter_mut().zip(&depths[..last]) {
                        let row = (&values[..depth], projected.rows.row(lane));
                        terms.set(lane, row, norm, Some(frame.projection_error(depth)));
                    }
                    let row = (&centred.values[lane * dim..][..dim], whole.rows.row(lane));
                    terms[last].set(lane, row, norm, None);
                }
            },
        );
        Self { extent: leading.extent(rows.len()), leading, projected, whole, terms }
    }

    /// The codes that belong to one of the depths.
    #[inline]
    pub(super) fn codes(&self, step: usize) -> &Codes {
        if step + 1 == self.terms.len() { &self.whole } else { &self.projected }
    }
}
