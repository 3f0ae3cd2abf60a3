//! Tiles of the distance matrix, for the scores that need every pair and so have no use for a tree.

use std::ops::Range;

use rayon::prelude::*;

use crate::Space;
use crate::aligned::Aligned;
use crate::distance::Reduction;
use crate::kernel::Kernels;
use crate::panel::Panel;

const WIDTH: usize = Panel::CAPACITY;

/// The coordinates that stay in the first-level cache while all the queries pass them.
const CACHED_VALUES: usize = 2048;

/// Some rows, laid out for measuring every pair of them, one tile at a time.
pub struct Pairwise<'a> {
    space: Space<'a>,
    rows: Vec<u32>,
    panels: Aligned<f64>,
    kernels: Kernels,
}

impl<'a> Pairwise<'a> {
    /// Lays out `rows`, in the order given. Panics if one does not exist.
    pub fn new(space: &Space<'a>, rows: &[u32]) -> Self {
        let panel_len = WIDTH * space.dim();
        let mut panels = Aligned::zeroed(rows.len().div_ceil(WIDTH) * panel_len);
        if panel_len > 0 {
            (panels.par_chunks_mut(panel_len).zip(rows.par_chunks(WIDTH)).with_min_len(16))
                .for_each(|(panel, rows)| Panel::fill(panel, WIDTH, space, rows));
        }
        Self {
            space: space.clone(),
            rows: rows.to_vec(),
            panels,
            kernels: Kernels::new(space.norm),
        }
    }

    /// Writes the distances from each of `queries` to all of `targets` into `out`, query after
    /// query. Both are places among the rows laid out. This runs on the calling thread.
    ///
    /// Panics unless the places exist and `out` has one entry for each pair.
    pub fn distances(&self, queries: Range<usize>, targets: Range<usize>, out: &mut [f64]) {
        self.distances_from(&self.rows[queries], targets, out);
    }

    /// As [`Self::distances`], for `queries` that are any rows of the space.
    #[doc(hidden)]
    pub fn distances_from(&self, queries: &[u32], targets: Range<usize>, out: &mut [f64]) {
        assert_eq!(out.len(), queries.len() * targets.len());
        if out.is_empty() {
            return;
        }
        let dim = self.space.dim();
        if dim == 0 {
            let pairs =
                queries.iter().flat_map(|a| self.rows[targets.clone()].iter().map(move |b| (a, b)));
            return (out.iter_mut().zip(pairs))
                .for_each(|(out, (&a, &b))| *out = self.space.distance(a as usize, b as usize));
        }
        assert!(targets.end <= self.rows.len());

        let mut points = Vec::with_capacity(queries.len() * dim);
        self.space
            .for_each_row(queries.iter().copied(), |_, point| points.extend_from_slice(point));
        for piece in pieces(targets.clone(), (CACHED_VALUES / (WIDTH * dim)).max(1)) {
            let first = piece.start / WIDTH * WIDTH;
            let panels = &self.panels[first * dim..];
            for (point, out) in points.chunks_exact(dim).zip(out.chunks_exact_mut(targets.len())) {
                let out = &mut out[piece.start - targets.start..piece.end - targets.start];
                if piece.len() >= WIDTH {
                    self.kernels.measure_run(point, panels, out.as_chunks_mut().0);
                } else {
                    let reduced = self.kernels.measure(point, Panel::new(panels, WIDTH, dim));
                    out.copy_from_slice(&reduced[piece.start - first..piece.end - first]);
                }
            }
        }
        match self.space.reduction {
            Reduction::SquareRoot => self.kernels.square_roots(out),
            Reduction::Identity => {}
            reduction => out.iter_mut().for_each(|reduced| *reduced = reduction.distance(*reduced)),
        }
    }
}

/// Cuts `places` into runs of up to `max_panels` whole panels, and a part of one at either end.
fn pieces(mut places: Range<usize>, max_panels: usize) -> impl Iterator<Item = Range<usize>> {
    std::iter::from_fn(move || {
        let start = places.start;
        places.start = match (start % WIDTH, places.len() / WIDTH) {
            (0, whole @ 1..) => start + whole.min(max_panels) * WIDTH,
            _ => (start + 1).next_multiple_of(WIDTH).min(places.end),
        };
        (start < places.end).then_some(start..places.start)
    })
}
