//! The exact SIMD kernels.
//!
//! A vector holds one coordinate of eight points, so each lane does what [`Norm::reduce`] does for
//! one pair, in the same order. That is why every instruction set gives the same bits.

mod pairs;
mod scalar;
mod term;

use fearless_simd::{Level, dispatch, f64x8, prelude::*};

pub(crate) use self::pairs::measure_pairs;
use self::term::{Absolute, Squares, Term};
use crate::boxes::Interval;
use crate::distance::Norm;
use crate::mask::Mask;
use crate::panel::{Panel, VECTOR};
use crate::search::{Hits, Radii};

/// The values of one axis of a panel that is `V` vectors wide.
type Column<const V: usize> = [[f64; VECTOR]; V];

/// Runs `work` compiled for the widest vectors of this CPU, so that plain loops over arrays use
/// them. That reaches only what is inlined into it: mark the closure `#[inline(always)]`.
#[inline]
pub fn vectorized<R>(work: impl FnOnce() -> R) -> R {
    dispatch!(Level::new(), _simd => work())
}

/// The kernels for one norm on the best instruction set of this CPU.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Kernels {
    pub(crate) level: Level,
    norm: Norm,
}

impl Kernels {
    pub(crate) fn new(norm: Norm) -> Self {
        Self { level: Level::new(), norm }
    }

    /// The lanes of `panel` that have some of the box within their radius.
    pub(crate) fn test_box(&self, panel: Panel<'_>, radii: &[f64], bounds: &[Interval]) -> Mask {
        self.run(panel, BoxTest { radii, bounds })
    }

    /// Finds the lanes of `targets` within the radius of each query.
    pub(crate) fn scan(&self, targets: Panel<'_>, scan: Scan<'_>) {
        self.run(targets, scan);
    }

    /// The reduced distances from `point` to the lanes of a panel of full width.
    pub(crate) fn measure(&self, point: &[f64], panel: Panel<'_>) -> [f64; Panel::CAPACITY] {
        dispatch!(self.level, simd => match self.norm {
            Norm::Squares => measure(simd, Squares, point, panel),
            Norm::Sum | Norm::Max => measure(simd, self.absolute(), point, panel),
            norm => scalar::measure(norm, point, panel),
        })
    }

    /// The reduced distances from `point` to the lanes of consecutive panels of full width.
    pub(crate) fn measure_run(
        &self,
        point: &[f64],
        panels: &[f64],
        out: &mut [[f64; Panel::CAPACITY]],
    ) {
        dispatch!(self.level, simd => match (self.norm, point) {
            (Norm::Squares, &[x, y]) => measure_run(simd, Squares, &[x, y], panels, out),
            (Norm::Squares, _) => measure_run(simd, Squares, point, panels, out),
            (Norm::Sum | Norm::Max, _) => measure_run(simd, self.absolute(), point, panels, out),
            (norm, _) => scalar::measure_run(norm, point, panels, out),
        });
    }

    /// Takes the square root of each value.
    pub(crate) fn square_roots(&self, values: &mut [f64]) {
        dispatch!(self.level, _simd => for value in values {
            *value = value.sqrt();
        });
    }

    /// Runs the copy of `kernel` that is compiled for this CPU, norm and shape of panel.
    #[inline(always)]
    fn run<K: Kernel>(&self, panel: Panel<'_>, kernel: K) -> K::Output {
        dispatch!(self.level, simd => match (self.norm, panel.dim) {
            // With the dimension a constant, the whole panel stays in registers.
            (Norm::Squares, 2) => by_width(simd, Squares, Panel { dim: 2, ..panel }, kernel),
            (Norm::Squares, 3) => by_width(simd, Squares, Panel { dim: 3, ..panel }, kernel),
            (Norm::Squares, _) => by_width(simd, Squares, panel, kernel),
            (Norm::Sum | Norm::Max, _) => by_width(simd, self.absolute(), panel, kernel),
            (norm, _) => kernel.run_scalar(norm, panel),
        })
    }

    #[inline(always)]
    fn absolute(&self) -> Absolute {
        Absolute { is_max: matches!(self.norm, Norm::Max) }
    }
}

trait Kernel {
    type Output;

    fn run<S: Simd, const V: usize>(
        self,
        simd: S,
        term: impl Term,
        columns: &[Column<V>],
    ) -> Self::Output;

    fn run_scalar(self, norm: Norm, panel: Panel<'_>) -> Self::Output;
}

#[inline(always)]
fn by_width<S: Simd, K: Kernel>(
    simd: S,
    term: impl Term,
    panel: Panel<'_>,
    kernel: K,
) -> K::Output {
    match panel.stride / VECTOR {
        1 => kernel.run(simd, term, columns::<1>(panel)),
        2 => kernel.run(simd, term, columns::<2>(panel)),
        3 => kernel.run(simd, term, columns::<3>(panel)),
        _ => kernel.run(simd, term, columns::<4>(panel)),
    }
}

#[inline(always)]
fn columns<const V: usize>(panel: Panel<'_>) -> &[Column<V>] {
    &panel.values.as_chunks::<VECTOR>().0.as_chunks::<V>().0[..panel.dim]
}

#[inline(always)]
fn add_axis<S: Simd, const V: usize>(
    term: impl Term,
    sums: &mut [f64x8<S>; V],
    column: &Column<V>,
    x: f64,
) {
    for (sum, values) in sums.iter_mut().zip(column) {
        *sum = term.add(*sum, f64x8::load_array_ref(sum.simd, values) - x);
    }
}

#[inline(always)]
fn measure<S: Simd>(
    simd: S,
    term: impl Term,
    point: &[f64],
    panel: Panel<'_>,
) -> [f64; Panel::CAPACITY] {
    let mut sums = [f64x8::splat(simd, 0.0); Panel::CAPACITY / VECTOR];
    for (column, &x) in columns(panel).iter().zip(point) {
        add_axis(term, &mut sums, column, x);
    }
    let mut reduced = [0.0; Panel::CAPACITY];
    for (sum, out) in sums.into_iter().zip(reduced.as_chunks_mut().0) {
        sum.store_array(out);
    }
    reduced
}

#[inline(always)]
fn measure_run<S: Simd>(
    simd: S,
    term: impl Term,
    point: &[f64],
    panels: &[f64],
    out: &mut [[f64; Panel::CAPACITY]],
) {
    for (values, out) in panels.chunks_exact(Panel::CAPACITY * point.len()).zip(out) {
        *out = measure(simd, term, point, Panel::new(values, Panel::CAPACITY, point.len()));
    }
}

struct BoxTest<'a> {
    radii: &'a [f64],
    bounds: &'a [Interval],
}

impl Kernel for BoxTest<'_> {
    type Output = Mask;

    #[inline(always)]
    fn run<S: Simd, const V: usize>(self, simd: S, term: impl Term, columns: &[Column<V>]) -> Mask {
        let mut sums = [f64x8::splat(simd, 0.0); V];
        for (column, &[low, high]) in columns.iter().zip(&self.bounds[..columns.len()]) {
            for (sum, values) in sums.iter_mut().zip(column) {
                let x = f64x8::load_array_ref(simd, values);
                *sum = term.add(*sum, x - x.max(low).min(high));
            }
        }
        let radii = &self.radii.as_chunks::<VECTOR>().0[..V];
        let mut lanes = 0;
        for vector in 0..V {
            let within = sums[vector].simd_le(f64x8::load_array_ref(simd, &radii[vector]));
            lanes |= within.to_bitmask() << (vector * VECTOR);
        }
        Mask(lanes)
    }

    #[inline(always)]
    fn run_scalar(self, norm: Norm, panel: Panel<'_>) -> Mask {
        scalar::test_box(norm, panel, self)
    }
}

/// The `active` lanes of `queries` against the `occupied` lanes of some targets.
pub(crate) struct Scan<'a> {
    pub(crate) queries: Panel<'a>,
    pub(crate) active: Mask,
    pub(crate) occupied: Mask,
    pub(crate) radii: &'a Radii,
    pub(crate) hits: &'a mut Hits,
}

impl Kernel for Scan<'_> {
    type Output = ();

    #[inline(always)]
    fn run<S: Simd, const V: usize>(self, simd: S, term: impl Term, columns: &[Column<V>]) {
        let mut successful = 0;
        for query in self.active.iter() {
            let mut sums = [f64x8::splat(simd, 0.0); V];
            for (axis, column) in columns.iter().enumerate() {
                add_axis(term, &mut sums, column, self.queries.get(query, axis));
            }
            let reduced = self.hits.reduced[query].as_chunks_mut::<VECTOR>().0;
            let mut lanes = 0;
            for vector in 0..V {
                sums[vector].store_array(&mut reduced[vector]);
                lanes |= sums[vector].simd_le(self.radii[query]).to_bitmask() << (vector * VECTOR);
            }
            let found = Mask(lanes) & self.occupied;
            self.hits.targets[query] = found;
            successful |= u64::from(!found.is_empty()) << query;
        }
        self.hits.queries = Mask(successful);
    }

    #[inline(always)]
    fn run_scalar(self, norm: Norm, targets: Panel<'_>) {
        scalar::scan(norm, targets, self);
    }
}

/// Every instruction set that this CPU has.
#[cfg(test)]
pub(crate) fn levels() -> Vec<Level> {
    let best = Level::new();
    let mut levels = vec![best, Level::baseline()];
    #[cfg(target_arch = "x86_64")]
    levels.extend(
        best.as_avx2().map(Level::Avx2).into_iter().chain(best.as_sse4_2().map(Level::Sse4_2)),
    );
    levels
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::*;

    #[test]
    fn every_instruction_set_gives_the_bits_of_the_definition() {
        let mut rng = Pcg64::seed_from_u64(1);
        let norms = Norm::examples();
        for (level, norm) in levels().into_iter().flat_map(|level| norms.map(|norm| (level, norm)))
        {
            for (dim, stride) in [(1, 8), (2, 16), (2, 32), (3, 24), (7, 8), (40, 32)] {
                let values: Vec<f64> = (0..dim * stride).map(|_| rng.random()).collect();
                check(Kernels { level, norm }, Panel::new(&values, stride, dim));
            }
        }
    }

    fn check(kernels: Kernels, panel: Panel<'_>) {
        let lanes = Mask::below(panel.stride);
        let point = |lane| panel.point(lane);
        let reduced = |a, b| kernels.norm.reduce(point(a).zip(point(b)).map(|(a, b)| a - b));
        let radii = [reduced(0, 1); Mask::LANES];

        let mut hits = Hits::new();
        kernels.scan(
            panel,
            Scan { queries: panel, active: lanes, occupied: lanes, radii: &radii, hits: &mut hits },
        );
        for query in lanes.iter() {
            let near = lanes.filter(|target| reduced(query, target) <= radii[0]);
            assert_eq!(hits.targets[query], near);
            assert!(near.iter().all(|to| hits.reduced(query, to) == reduced(query, to)));

            let point_box: Vec<Interval> = point(query).map(|x| [x, x]).collect();
            assert_eq!(kernels.test_box(panel, &radii, &point_box), near);

            if panel.stride == Panel::CAPACITY {
                let point: Vec<f64> = point(query).collect();
                let measured = kernels.measure(&point, panel);
                assert_eq!(measured, std::array::from_fn(|to| reduced(query, to)));

                let mut twice = [[0.0; Panel::CAPACITY]; 2];
                kernels.measure_run(&point, &panel.values.repeat(2), &mut twice);
                assert_eq!(twice, [measured; 2]);
            }
        }
    }
}
