use std::ops::Range;

use rayon::prelude::*;

use crate::Space;
use crate::aligned::Aligned;
use crate::kernel::Kernels;
use crate::panel::Panel;
use crate::ruler::Ruler;

const WIDTH: usize = Panel::CAPACITY;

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
        assert_eq!(out.len(), queries.len() * targets.len());
        if out.is_empty() {
            return;
        }
        let (queries, dim) = (&self.rows[queries], self.space.dim());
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
        for first in (targets.start / WIDTH * WIDTH..targets.end).step_by(WIDTH) {
            let panel = Panel::new(&self.panels[first * dim..], WIDTH, dim);
            let (start, end) = (first.max(targets.start), (first + WIDTH).min(targets.end));
            for (point, out) in points.chunks_exact(dim).zip(out.chunks_exact_mut(targets.len())) {
                let reduced = self.kernels.measure(point, panel);
                out[start - targets.start..end - targets.start]
                    .copy_from_slice(&reduced[start - first..end - first]);
            }
        }
        match self.space.ruler {
            Ruler::SquareRoot => self.kernels.square_roots(out),
            ruler => out.iter_mut().for_each(|reduced| *reduced = ruler.distance(*reduced)),
        }
    }
}
