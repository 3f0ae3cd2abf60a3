//! Rows rounded to one byte an axis, and their whole-number products.
//!
//! A row is its `scale` times its `codes`, up to rounding. Both the codes and their products are
//! the same on every CPU.
//!
//! Two limits on the codes let AVX2 add products up in 16 bits, which is twice as fast as in 32.
//! No code exceeds [`MAX_CODE`], so one step cannot saturate. And the codes that share a 16-bit sum
//! have a norm of at most 181, so by the Cauchy-Schwarz inequality that sum ends within
//! 181² < 2¹⁵, however often it wraps on the way.

mod portable;
#[cfg(target_arch = "x86_64")]
mod x86;

use std::ops::Range;

use fearless_simd::{Level, dispatch};

use crate::aligned::Aligned;
use crate::vectorized;

/// The rows of one [`Panel`].
pub(crate) const LANES: usize = 64;

/// A product covers a multiple of this many leading axes.
pub(crate) const GROUP: usize = 16;

/// Up to this dimension, a product fits in 32 bits.
pub(crate) const MAX_DIM: usize = 1 << 20;

/// Panels hold their codes plus this, since x86 multiplies unsigned bytes by signed ones. Two such
/// products come to at most 2 × 180 × 90 < 2¹⁵.
const MAX_CODE: i8 = 90;

/// The axes between two widenings to 32 bits. The first two of every four axes are one *half* of
/// the segment and share a 16-bit sum, as do the other two.
const SEGMENT: usize = 128;

/// The norm of a half before rounding, which adds at most √64 / 2.
const MAX_HALF_NORM: f32 = 176.0;

/// Rows are padded with zeros to a multiple of this many axes.
const PADDING: usize = 32;

/// The products of one row with the lanes of a panel.
pub(crate) type Products = [i32; LANES];

/// Quantised rows, one after another.
pub(crate) struct Rows {
    axes: usize,
    codes: Vec<i8>,
    half_sums: Vec<[i16; 2]>,
    scales: Vec<f32>,
}

/// One of some [`Rows`].
#[derive(Clone, Copy, Default)]
pub(crate) struct Row<'a> {
    /// Padded with zeros.
    pub(crate) codes: &'a [i8],
    /// For each group, the sum of each half's codes from the start of its segment to its own end.
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    half_sums: &'a [[i16; 2]],
    pub(crate) scale: f32,
}

impl Rows {
    /// No rows yet, and room for `len`. `dim` is at most [`MAX_DIM`].
    pub(crate) fn with_capacity(len: usize, dim: usize) -> Self {
        let axes = dim.next_multiple_of(PADDING);
        Self {
            axes,
            codes: Vec::with_capacity(len * axes),
            half_sums: Vec::with_capacity(len * axes / GROUP),
            scales: Vec::with_capacity(len),
        }
    }

    /// Quantises one more row. One that is too near zero to scale, or not finite, becomes zero.
    pub(crate) fn push(&mut self, values: &[f32]) {
        let start = self.codes.len();
        self.codes.resize(start + self.axes, 0);
        let codes = &mut self.codes[start..];
        self.scales.push(vectorized(
            #[inline(always)]
            || quantise(values, codes),
        ));
        for segment in codes.chunks(SEGMENT) {
            let mut sums = [0; 2];
            for group in segment.as_chunks::<GROUP>().0 {
                (0..GROUP).for_each(|axis| sums[axis / 2 % 2] += i16::from(group[axis]));
                self.half_sums.push(sums);
            }
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.scales.len()
    }

    /// The dimension, padding included.
    pub(crate) fn axes(&self) -> usize {
        self.axes
    }

    #[inline]
    pub(crate) fn row(&self, row: usize) -> Row<'_> {
        let groups = self.axes / GROUP;
        Row {
            codes: &self.codes[row * self.axes..][..self.axes],
            half_sums: &self.half_sums[row * groups..][..groups],
            scale: self.scales[row],
        }
    }
}

/// Returns the least scale that keeps the codes within both limits.
#[inline(always)]
fn quantise(values: &[f32], codes: &mut [i8]) -> f32 {
    let largest = f32::from_bits(values.iter().fold(0, |most, x| most.max(x.abs().to_bits())));
    if !(1e-30..1e30).contains(&largest) {
        return 0.0;
    }
    let mut factor = f32::from(MAX_CODE) / largest;
    for segment in values.chunks(SEGMENT) {
        let mut squares = [0.0; 8];
        let mut add = |values: &[f32]| {
            squares.iter_mut().zip(values).for_each(|(sum, x)| *sum += (x * factor) * (x * factor));
        };
        let (whole, rest) = segment.as_chunks::<8>();
        whole.iter().for_each(|values| add(values));
        add(rest);
        let half = |at: usize| squares[at] + squares[at + 1] + squares[at + 4] + squares[at + 5];
        factor *= (MAX_HALF_NORM / half(0).max(half(2)).sqrt()).min(1.0);
    }
    // Adding this leaves the nearest whole number in the lowest bits. A cast would not vectorise.
    const ROUND: f32 = (3 << 22) as f32;
    codes.iter_mut().zip(values).for_each(|(code, x)| *code = (x * factor + ROUND).to_bits() as i8);
    1.0 / factor
}

/// Four axes of every lane of a panel.
type Column = [u8; 4 * LANES];

/// Up to [`LANES`] rows, laid out to be multiplied all at once.
pub(crate) struct Panel(Aligned<u8>);

impl Panel {
    /// `axes` is that of the [`Rows`]. Lanes without a row hold zeros.
    pub(crate) fn new<'a>(axes: usize, rows: impl IntoIterator<Item = Row<'a>>) -> Self {
        let mut bytes = Aligned::zeroed(axes * LANES);
        bytes.fill(MAX_CODE as u8);
        let columns: &mut [Column] = bytes.as_chunks_mut().0;
        for (lane, row) in rows.into_iter().enumerate() {
            for (column, codes) in columns.iter_mut().zip(row.codes.as_chunks::<4>().0) {
                column.as_chunks_mut().0[lane] =
                    codes.map(|code| code.wrapping_add(MAX_CODE) as u8);
            }
        }
        Self(bytes)
    }

    /// Asks for the leading `axes`, which [`products`] reads in an order that the CPU cannot guess.
    #[inline(always)]
    pub(crate) fn prefetch(&self, level: Level, axes: usize) {
        crate::prefetch::prefetch(level, &self.0[..axes * LANES]);
    }
}

/// Writes the products of each of `rows` with the lanes of `panel`, over the leading `axes`. Those
/// are a multiple of [`GROUP`].
pub(crate) fn products(
    level: Level,
    rows: &[Row<'_>],
    panel: &Panel,
    axes: usize,
    out: &mut [Products],
) {
    assert!(axes > 0 && axes.is_multiple_of(GROUP));
    let (columns, out) = (&panel.0.as_chunks().0[..axes / 4], &mut out[..rows.len()]);
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = level.as_avx512() {
        return x86::products_avx512(avx512, rows, columns, out);
    } else if let Some(avx2) = level.as_avx2() {
        return x86::products_avx2(avx2, rows, columns, out);
    }
    dispatch!(level, simd => portable::products(simd, rows, columns, out));
}

/// The product of the codes of two rows.
#[inline]
pub(crate) fn dot(level: Level, a: Row<'_>, b: Row<'_>) -> i32 {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = level.as_avx2() {
        return x86::dot(avx2, a.codes, b.codes);
    }
    dispatch!(level, simd => portable::dot(simd, a.codes, b.codes))
}

/// The columns of each segment.
#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
#[inline(always)]
fn segments(columns: usize) -> impl Iterator<Item = Range<usize>> {
    (0..columns).step_by(SEGMENT / 4).map(move |start| start..columns.min(start + SEGMENT / 4))
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_pcg::Pcg64;

    use super::*;

    /// Random rows at many scales, and rows that reach each limit with either sign.
    fn examples(dim: usize) -> Vec<Vec<f32>> {
        let mut rng = Pcg64::seed_from_u64(dim as u64);
        let mut rows = Vec::new();
        for scale in [1.0, -1.0, 1e-25, -1e25, 0.0] {
            for width in [1, 2, 4, 8, 64, dim] {
                rows.push((0..dim).map(|axis| if axis < width { scale } else { 0.0 }).collect());
                rows.push((0..dim).map(|_| scale * rng.random_range(-1.0..1.0)).collect());
            }
        }
        rows
    }

    #[test]
    fn every_instruction_set_gives_the_products_of_plain_code() {
        for dim in [1, 31, 128, 300] {
            let mut rows = Rows::with_capacity(0, dim);
            examples(dim).iter().for_each(|values| rows.push(values));
            let all = Vec::from_iter((0..rows.len()).map(|row| rows.row(row)));
            let panel = Panel::new(rows.axes(), all.iter().copied());
            let plain = |a: Row<'_>, b: Row<'_>, axes| -> i32 {
                (0..axes).map(|axis| i32::from(a.codes[axis]) * i32::from(b.codes[axis])).sum()
            };
            for level in crate::kernel::levels() {
                for axes in (GROUP..=rows.axes()).step_by(GROUP) {
                    let queries = &all[axes / GROUP % 4..];
                    let mut out = [[7; LANES]; LANES];
                    products(level, queries, &panel, axes, &mut out);
                    for (&a, found) in queries.iter().zip(out) {
                        let expected = |lane| all.get(lane).map_or(0, |&b| plain(a, b, axes));
                        assert_eq!(found, std::array::from_fn(expected), "{level:?}, {axes}");
                    }
                }
                for (&a, &b) in all.iter().flat_map(|a| all.iter().map(move |b| (a, b))) {
                    assert_eq!(dot(level, a, b), plain(a, b, rows.axes()));
                }
            }
        }
    }

    #[test]
    fn each_code_is_the_nearest_to_its_value() {
        for values in examples(300) {
            let mut rows = Rows::with_capacity(1, 300);
            rows.push(&values);
            let Row { codes, scale, .. } = rows.row(0);
            for (&code, x) in codes.iter().zip(values) {
                assert!((f32::from(code) * scale - x).abs() <= 0.501 * scale);
            }
        }
    }
}
