//! The kernels on vectors of 128 bits, for NEON and any other instruction set.

use fearless_simd::{i8x16, i32x4, prelude::*, u8x16};

use super::{Column, MAX_CODE, Products, Row};

#[inline(always)]
pub(super) fn products<S: Simd>(
    simd: S,
    rows: &[Row<'_>],
    columns: &[Column],
    out: &mut [Products],
) {
    for (row, out) in rows.iter().zip(out) {
        let mut sums = [i32x4::splat(simd, 0); 16];
        for (column, codes) in columns.iter().zip(row.codes.as_chunks::<4>().0) {
            let codes = i32x4::splat(simd, i32::from_ne_bytes(codes.map(|code| code as u8)));
            for (sum, lanes) in sums.iter_mut().zip(column.as_chunks().0) {
                let lanes = u8x16::load_array_ref(simd, lanes) - MAX_CODE as u8;
                *sum += dot_fours(simd, lanes.bitcast(), codes.bitcast());
            }
        }
        for (sum, out) in sums.into_iter().zip(out.as_chunks_mut().0) {
            sum.store_array(out);
        }
    }
}

#[inline(always)]
pub(super) fn dot<S: Simd>(simd: S, a: &[i8], b: &[i8]) -> i32 {
    let mut sums = i32x4::splat(simd, 0);
    for (a, b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        sums += dot_fours(simd, i8x16::load_array_ref(simd, a), i8x16::load_array_ref(simd, b));
    }
    sums.to_array().into_iter().sum()
}

#[inline(always)]
fn dot_fours<S: Simd>(simd: S, a: i8x16<S>, b: i8x16<S>) -> i32x4<S> {
    simd.pairwise_widening_add_i16x8(simd.pairwise_dot_product_i8x16(a, b))
}
