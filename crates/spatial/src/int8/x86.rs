//! The kernels for AVX2, and for AVX-512 with VNNI.
//!
//! Each sum starts at minus what the offset of the panel's codes will add to it.

use std::arch::x86_64::*;

use fearless_simd::{i8x32, i32x8, i32x16, kernel, prelude::*, u8x32, u8x64};

use super::{Column, GROUP, MAX_CODE, Products, Row, segments};

/// Four codes, to be broadcast.
#[inline(always)]
fn word(codes: [i8; 4]) -> i32 {
    i32::from_ne_bytes(codes.map(|code| code as u8))
}

kernel!(
    pub(super) fn products_avx2(
        avx2: Avx2,
        rows: &[Row<'_>],
        columns: &[Column],
        out: &mut [Products],
    ) {
        let ((fours, rest), (out, out_rest)) = (rows.as_chunks(), out.as_chunks_mut());
        for (rows, out) in fours.iter().zip(out) {
            tile_avx2::<4, 2>(avx2, rows, columns, out);
        }
        for (rows, out) in rest.as_chunks().0.iter().zip(out_rest.as_chunks_mut().0) {
            tile_avx2::<1, 8>(avx2, rows, columns, out);
        }
    }
);

kernel!(
    /// Multiplies `R` rows by `V` vectors of lanes at a time.
    #[inline]
    fn tile_avx2<const R: usize, const V: usize>(
        avx2: Avx2,
        rows: &[Row<'_>; R],
        columns: &[Column],
        out: &mut [Products; R],
    ) {
        for segment in segments(columns.len()) {
            let columns = &columns[segment.clone()];
            let (mut codes, mut starts) = ([&[][..]; R], [_mm256_setzero_si256(); R]);
            for row in 0..R {
                codes[row] = &rows[row].codes.as_chunks().0[segment.start..][..columns.len()];
                let [a, b] = rows[row].half_sums[segment.end * 4 / GROUP - 1];
                let halves = _mm256_set1_epi32(i32::from(a as u16) | i32::from(b) << 16);
                starts[row] = _mm256_mullo_epi16(halves, _mm256_set1_epi16((-MAX_CODE).into()));
            }
            for part in 0..8 / V {
                let mut sums = [[_mm256_setzero_si256(); V]; R];
                for row in 0..R {
                    sums[row] = [starts[row]; V];
                }
                for at in 0..columns.len() {
                    let lanes = &columns[at].as_chunks().0[part * V..][..V];
                    for row in 0..R {
                        let codes = _mm256_set1_epi32(word(codes[row][at]));
                        for (sum, lanes) in sums[row].iter_mut().zip(lanes) {
                            let lanes = u8x32::load_array_ref(avx2, lanes).into();
                            *sum = _mm256_add_epi16(*sum, _mm256_maddubs_epi16(lanes, codes));
                        }
                    }
                }
                for row in 0..R {
                    let out = &mut out[row].as_chunks_mut().0[part * V..][..V];
                    for vector in 0..V {
                        let wide = _mm256_madd_epi16(sums[row][vector], _mm256_set1_epi16(1));
                        let mut wide: i32x8<_> = wide.simd_into(avx2);
                        if segment.start > 0 {
                            wide += i32x8::load_array_ref(avx2, &out[vector]);
                        }
                        wide.store_array(&mut out[vector]);
                    }
                }
            }
        }
    }
);

kernel!(
    pub(super) fn products_avx512(
        avx512: Avx512,
        rows: &[Row<'_>],
        columns: &[Column],
        out: &mut [Products],
    ) {
        let ((fours, rest), (out, out_rest)) = (rows.as_chunks(), out.as_chunks_mut());
        for (rows, out) in fours.iter().zip(out) {
            tile_avx512::<4>(avx512, rows, columns, out);
        }
        for (rows, out) in rest.as_chunks().0.iter().zip(out_rest.as_chunks_mut().0) {
            tile_avx512::<1>(avx512, rows, columns, out);
        }
    }
);

kernel!(
    /// Multiplies `R` rows by all lanes.
    #[inline]
    fn tile_avx512<const R: usize>(
        avx512: Avx512,
        rows: &[Row<'_>; R],
        columns: &[Column],
        out: &mut [Products; R],
    ) {
        let (mut codes, mut sums) = ([&[][..]; R], [[_mm512_setzero_si512(); 4]; R]);
        for row in 0..R {
            codes[row] = &rows[row].codes.as_chunks().0[..columns.len()];
            let halves = segments(columns.len())
                .flat_map(|segment| rows[row].half_sums[segment.end * 4 / GROUP - 1]);
            let total: i32 = halves.map(i32::from).sum();
            sums[row] = [_mm512_set1_epi32(total.wrapping_mul((-MAX_CODE).into())); 4];
        }
        for (at, column) in columns.iter().enumerate() {
            for row in 0..R {
                let codes = _mm512_set1_epi32(word(codes[row][at]));
                for (sum, lanes) in sums[row].iter_mut().zip(column.as_chunks().0) {
                    let lanes = u8x64::load_array_ref(avx512, lanes).into();
                    *sum = _mm512_dpbusd_epi32(*sum, lanes, codes);
                }
            }
        }
        for (sums, out) in sums.into_iter().zip(out) {
            for (sum, out) in sums.into_iter().zip(out.as_chunks_mut().0) {
                let sum: i32x16<_> = sum.simd_into(avx512);
                sum.store_array(out);
            }
        }
    }
);

kernel!(
    #[inline]
    pub(super) fn dot(avx2: Avx2, a: &[i8], b: &[i8]) -> i32 {
        let mut sums = _mm256_setzero_si256();
        for (a, b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
            let a = i8x32::load_array_ref(avx2, a).into();
            let b = i8x32::load_array_ref(avx2, b).into();
            let pairs = _mm256_maddubs_epi16(_mm256_abs_epi8(a), _mm256_sign_epi8(b, a));
            sums = _mm256_add_epi32(sums, _mm256_madd_epi16(pairs, _mm256_set1_epi16(1)));
        }
        let sums: i32x8<_> = sums.simd_into(avx2);
        sums.to_array().into_iter().sum()
    }
);
