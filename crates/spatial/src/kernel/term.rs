//! One axis's step of [`Norm::reduce`](crate::distance::Norm::reduce), for eight pairs at once.

use fearless_simd::{f64x8, prelude::*};

pub(super) trait Term: Copy {
    fn add<S: Simd>(self, sum: f64x8<S>, difference: f64x8<S>) -> f64x8<S>;
}

#[derive(Clone, Copy)]
pub(super) struct Squares;

impl Term for Squares {
    #[inline(always)]
    fn add<S: Simd>(self, sum: f64x8<S>, difference: f64x8<S>) -> f64x8<S> {
        sum + difference * difference
    }
}

/// The norms of absolute differences. They share one copy of each kernel, to save compile time.
#[derive(Clone, Copy)]
pub(super) struct Absolute {
    /// Whether the greatest difference counts, or else their sum.
    pub(super) is_max: bool,
}

impl Term for Absolute {
    #[inline(always)]
    fn add<S: Simd>(self, sum: f64x8<S>, difference: f64x8<S>) -> f64x8<S> {
        if self.is_max { sum.max(difference.abs()) } else { sum + difference.abs() }
    }
}
