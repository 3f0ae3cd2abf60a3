//! The lower bound that every step of the cascade takes, from whole-number products.
//!
//! Let Q project orthogonally on some axes, and let X = (Q x, |x - Q x|): the coordinates of x on
//! them, and the norm of the rest. The two rests differ by at least the difference of their norms,
//! so |x - y| ≥ |X - Y|. With all axes, X is x itself.
//!
//! What is stored is X̂ = (s c, t), with whole-number codes c, and an error e ≥ |X - X̂|. By the
//! triangle inequality, |x - y| ≥ |X̂ - Ŷ| - e - e'. So a pair is beyond a radius r if
//!
//! |X̂|² + |Ŷ|² - 2 (s s' c·c' + t t') > (r + e + e')².
//!
//! The product c·c' is exact. Single precision moves the left side by under 8 u (|X̂|² + |Ŷ|²), for
//! which the stored norms are shrunk, and the right side by under 8 u of itself, for which r and e
//! are widened. A NaN or an infinity on the right makes the test fail, which keeps the pair.

use fearless_simd::{f32x8, i32x8, prelude::*};

use super::frame::ROUNDOFF;
use super::matrix::{dot, sum};
use crate::int8::{Products, Row};
use crate::mask::Mask;

/// A number for each lane of a block.
pub(super) type Lanes = [f32; Mask::LANES];

/// Added to each error. Its square is more than all the underflow in a test can come to.
pub(super) const UNDERFLOW: f64 = 1e-15;

/// What the test needs of each row of a block, besides its codes, for one number of axes.
#[repr(align(64))]
pub(super) struct Terms {
    scales: Lanes,
    norms: Lanes,
    rests: Lanes,
    errors: Lanes,
    max_error: f32,
}

impl Terms {
    pub(super) const ZERO: Self = Self {
        scales: [0.0; Mask::LANES],
        norms: [0.0; Mask::LANES],
        rests: [0.0; Mask::LANES],
        errors: [0.0; Mask::LANES],
        max_error: 0.0,
    };

    /// Describes a row by `values`, of which `row` has the codes. `norm` is the squared norm of the
    /// whole row. If the values are a projection, they are within `projection_error` times its
    /// norm of the exact ones.
    #[inline(always)]
    pub(super) fn set(
        &mut self,
        lane: usize,
        (values, row): (&[f32], Row<'_>),
        norm: f64,
        projection_error: Option<f64>,
    ) {
        if norm.is_infinite() {
            (self.errors[lane], self.max_error) = (f32::INFINITY, f32::INFINITY);
            return;
        }
        let (codes, scale) = (&row.codes[..values.len()], f64::from(row.scale));
        let residual = sum(values, codes, |x, code| {
            let residual = f64::from(x) - scale * f64::from(code);
            residual * residual
        });
        let (mut error, mut rest, mut rest_error) = (residual.sqrt(), 0.0, 0.0);
        if let Some(relative) = projection_error {
            error += relative * norm.sqrt();
            // The squares of the true rest a and of this one b differ by at most the slack, and
            // |a - b| = |a² - b²| / (a + b) ≤ √|a² - b²|.
            let slack = relative * (2.0 + relative) * norm;
            rest = (norm - dot(values, values)).max(0.0).sqrt();
            rest_error = (slack / rest).min(slack.sqrt());
        }
        // The row was rounded when it was centred, and the rest is rounded below.
        let rounding = 4.0 * ROUNDOFF * norm.sqrt() + UNDERFLOW;
        let error = (error * error + rest_error * rest_error).sqrt() + rounding;
        let squares: i64 = codes.iter().map(|&code| i64::from(code) * i64::from(code)).sum();

        self.scales[lane] = row.scale;
        self.norms[lane] =
            ((scale * scale * squares as f64 + rest * rest) * (1.0 - 32.0 * ROUNDOFF)) as f32;
        self.rests[lane] = rest as f32;
        self.errors[lane] = (error * (1.0 + 32.0 * ROUNDOFF)) as f32;
        self.max_error = self.max_error.max(self.errors[lane]);
    }
}

/// The test between a block of queries and a block of targets.
#[derive(Clone, Copy)]
pub(super) struct Test<'a> {
    pub(super) queries: &'a Terms,
    pub(super) targets: &'a Terms,
    /// Of the queries and of the targets. A pair is kept if it may be within either one.
    pub(super) radii: &'a [Lanes; 2],
}

impl Test<'_> {
    /// The targets that are not ruled out for `query`. Lowers `least` to each left side.
    #[inline(always)]
    pub(super) fn lanes<S: Simd>(
        self,
        simd: S,
        query: usize,
        products: &Products,
        least: &mut f32x8<S>,
    ) -> Mask {
        let Self { queries: x, targets: y, radii } = self;
        let (scale, rest) = (2.0 * x.scales[query], 2.0 * x.rests[query]);
        let mut beyond = 0;
        for (part, products) in products.as_chunks().0.iter().enumerate() {
            let products: f32x8<S> = i32x8::load_array_ref(simd, products).to_float();
            let cross = products * load(simd, &y.scales, part) * scale;
            let cross = cross + load(simd, &y.rests, part) * rest;
            let squared = load(simd, &y.norms, part) + x.norms[query] - cross;
            *least = least.min(squared);
            let radius = load(simd, &radii[1], part).max(radii[0][query]);
            let limit = radius + x.errors[query] + load(simd, &y.errors, part);
            beyond |= squared.simd_gt(limit * limit).to_bitmask() << (8 * part);
        }
        Mask(!beyond)
    }

    /// A distance that no pair is under, from the least left side of them all.
    #[inline(always)]
    pub(super) fn least_distance<S: Simd>(self, least: f32x8<S>) -> f32 {
        let least = least.to_array().into_iter().fold(f32::INFINITY, f32::min);
        // The margin covers rounding the root and the differences.
        least.max(0.0).sqrt() * (1.0 - 1e-6) - self.queries.max_error - self.targets.max_error
    }

    /// Whether one pair is ruled out.
    #[inline(always)]
    pub(super) fn rules_out(self, query: usize, target: usize, product: i32) -> bool {
        let Self { queries: x, targets: y, radii } = self;
        let cross = product as f32 * y.scales[target] * x.scales[query];
        let cross = 2.0 * (cross + y.rests[target] * x.rests[query]);
        let limit = radii[1][target].max(radii[0][query]) + x.errors[query] + y.errors[target];
        y.norms[target] + x.norms[query] - cross > limit * limit
    }
}

#[inline(always)]
pub(super) fn load<S: Simd>(simd: S, lanes: &Lanes, part: usize) -> f32x8<S> {
    f32x8::load_array_ref(simd, &lanes.as_chunks().0[part])
}
