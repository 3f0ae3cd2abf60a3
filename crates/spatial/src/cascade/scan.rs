//! Takes the products of two blocks, and applies the [bound](super::bound) to them.

use fearless_simd::{f32x8, prelude::*};

use super::Cascade;
use super::block::Block;
use super::bound::{Lanes, Test};
use crate::int8::{self, Products, Row};
use crate::mask::Mask;
use crate::prefetch::prefetch;

/// The queries whose products are taken at once. With a panel, they fit in the first-level cache.
pub(super) const BATCH: usize = 16;

/// A block of queries against a block of targets.
pub(super) struct Scan<'a> {
    pub(super) cascade: &'a Cascade,
    pub(super) queries: &'a Block,
    pub(super) targets: &'a Block,
    pub(super) radii: &'a [Lanes; 2],
}

impl Scan<'_> {
    #[inline(always)]
    fn test(&self, step: usize) -> Test<'_> {
        let Self { queries, targets, radii, .. } = self;
        Test { queries: &queries.terms[step], targets: &targets.terms[step], radii }
    }

    /// Narrows what each `active` query has `found`, by its products with all targets at one depth.
    /// Returns the queries that have something left, and a distance that none of their pairs is
    /// under.
    #[inline(always)]
    pub(super) fn by_panel<S: Simd>(
        &self,
        simd: S,
        step: usize,
        mut active: Mask,
        products: &mut [Products],
        found: &mut [Mask; Mask::LANES],
    ) -> (Mask, f32) {
        let (level, axes, test) = (simd.level(), self.cascade.depths[step], self.test(step));
        let (codes, panel) = (&self.queries.codes(step).rows, &self.targets.codes(step).panel);
        panel.prefetch(level, axes);
        prefetch(level, std::slice::from_ref(test.targets));

        let (mut surviving, mut least) = (0, f32x8::splat(simd, f32::INFINITY));
        let mut rows = [Row::default(); BATCH];
        while !active.is_empty() {
            let mut batch = Mask::EMPTY;
            for (row, query) in rows.iter_mut().zip(active.iter()) {
                *row = codes.row(query);
                batch |= Mask::of(query);
            }
            int8::products(level, &rows[..batch.len()], panel, axes, products);
            for (query, products) in batch.iter().zip(&*products) {
                found[query] = found[query] & test.lanes(simd, query, products, &mut least);
                surviving |= u64::from(!found[query].is_empty()) << query;
            }
            active -= batch;
        }
        (Mask(surviving), test.least_distance(least))
    }

    /// Narrows what each `active` query has `found`, a pair at a time and on all axes.
    #[inline(always)]
    pub(super) fn by_pair(&self, active: Mask, found: &mut [Mask; Mask::LANES]) {
        let (level, test) = (self.cascade.level, self.test(self.cascade.depths.len() - 1));
        let (queries, targets) = (&self.queries.whole.rows, &self.targets.whole.rows);
        for target in active.iter().fold(Mask::EMPTY, |all, query| all | found[query]).iter() {
            prefetch(level, targets.row(target).codes);
        }
        for query in active.iter() {
            let row = queries.row(query);
            for target in found[query].iter() {
                let product = int8::dot(level, row, targets.row(target));
                found[query].0 &= !(u64::from(test.rules_out(query, target, product)) << target);
            }
        }
    }
}
