use std::cell::LazyCell;

use crate::{InputError, MAX_ROWS, Scalar, Values};

/// How far, relative to its size, a distance may differ from its mirror image. Matrices made by
/// matrix multiplication, often in single precision, are symmetric only up to rounding.
const SYMMETRY_TOLERANCE: f64 = 1e-6;

/// The error that rounding leaves in one minus a similarity: 16 steps of single precision. It holds
/// for `f64` too, since such a matrix is often widened, or read from text.
const ROUNDING: f64 = 16.0 * f32::EPSILON as f64;

/// A borrowed square matrix of precomputed distances.
///
/// Entries are not negative, and infinity means "not connected". The diagonal counts as zero, and
/// where the two triangles differ by rounding, the upper one holds. An entry that rounding left
/// below zero, by less than 2 × 10⁻⁶, counts as zero.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct DenseDistances<'a> {
    values: Values<'a>,
    len: usize,
}

impl<'a> DenseDistances<'a> {
    /// Views `values` as a matrix with `columns` entries in each row.
    pub fn new<T: Scalar>(values: &'a [T], columns: usize) -> Result<Self, InputError> {
        if columns.checked_mul(columns) != Some(values.len()) {
            return Err(InputError::NotSquare { values: values.len(), columns });
        }
        let slack = LazyCell::new(|| symmetry_slack(values.iter().map(|&value| value.into())));
        for a in 0..columns {
            for b in a..columns {
                let there = checked_distance(a, b, values[a * columns + b].into())?;
                let back = checked_distance(b, a, values[b * columns + a].into())?;
                if !agree(there, back, || *slack) {
                    return Err(InputError::Asymmetric { a, b, there, back });
                }
            }
        }
        Ok(Self { values: values.into(), len: columns })
    }

    /// The number of points.
    pub fn len(self) -> usize {
        self.len
    }

    /// Whether there are no points.
    pub fn is_empty(self) -> bool {
        self.len == 0
    }

    /// The distance between two points. Panics if either does not exist.
    #[inline]
    pub fn get(self, a: usize, b: usize) -> f64 {
        assert!(a < self.len && b < self.len);
        if a == b { 0.0 } else { at_least_zero(self.values.get(a.min(b) * self.len + a.max(b))) }
    }
}

/// Precomputed distances between some pairs of points. An absent pair is infinitely far apart.
#[derive(Clone, Debug, PartialEq)]
pub struct SparseDistances {
    /// Where each point's entries start in `others` and `distances`, and where the last ones end.
    starts: Vec<usize>,
    others: Vec<u32>,
    distances: Vec<f64>,
}

impl SparseDistances {
    /// Collects `(point, point, distance)` entries among `len` points. A pair may be given in
    /// either direction, or in both if the two agree. Rounding below zero counts as zero, as in
    /// [`DenseDistances`].
    pub fn new(
        len: usize,
        pairs: impl IntoIterator<Item = (usize, usize, f64)>,
    ) -> Result<Self, InputError> {
        if len > MAX_ROWS {
            return Err(InputError::TooManyRows { rows: len });
        }
        let mut entries = Vec::new();
        for (a, b, distance) in pairs {
            if a.max(b) >= len {
                return Err(InputError::UnknownRow { row: a.max(b), rows: len });
            }
            let distance = checked_distance(a, b, distance)?;
            if a != b {
                entries.extend([(a as u32, b as u32, distance), (b as u32, a as u32, distance)]);
            }
        }
        entries.sort_unstable_by(|x, y| (x.0, x.1).cmp(&(y.0, y.1)).then(x.2.total_cmp(&y.2)));

        let slack = LazyCell::new(|| symmetry_slack(entries.iter().map(|entry| entry.2)));
        let mut sparse = Self { starts: vec![0; len + 1], others: vec![], distances: vec![] };
        for repeats in entries.chunk_by(|x, y| (x.0, x.1) == (y.0, y.1)) {
            let (a, b, least) = repeats[0];
            let greatest = repeats[repeats.len() - 1].2;
            if !agree(least, greatest, || *slack) {
                let (a, b) = (a as usize, b as usize);
                return Err(InputError::Asymmetric { a, b, there: least, back: greatest });
            }
            if least.is_finite() {
                sparse.starts[a as usize + 1] += 1;
                sparse.others.push(b);
                sparse.distances.push(least);
            }
        }
        (0..len).for_each(|row| sparse.starts[row + 1] += sparse.starts[row]);
        Ok(sparse)
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The other points at a finite distance from `row`, in rising order, with those distances.
    pub fn row(&self, row: usize) -> impl ExactSizeIterator<Item = (usize, f64)> + use<'_> {
        let entries = self.starts[row]..self.starts[row + 1];
        entries.map(|entry| (self.others[entry] as usize, self.distances[entry]))
    }

    /// The distance between two points. Panics if `a` does not exist.
    pub fn get(&self, a: usize, b: usize) -> f64 {
        let start = self.starts[a];
        let others = &self.others[start..self.starts[a + 1]];
        match others.binary_search_by_key(&b, |&other| other as usize) {
            Ok(offset) => self.distances[start + offset],
            Err(_) if a == b => 0.0,
            Err(_) => f64::INFINITY,
        }
    }
}

/// The distance between rows `a` and `b`, with rounding below zero taken as zero.
#[inline]
pub fn checked_distance(a: usize, b: usize, value: f64) -> Result<f64, InputError> {
    if value >= -ROUNDING {
        Ok(at_least_zero(value))
    } else {
        Err(InputError::NotADistance { a, b, value })
    }
}

/// This also turns -0 into 0, so that equal distances have equal bits.
#[inline]
fn at_least_zero(value: f64) -> f64 {
    if value > 0.0 { value } else { 0.0 }
}

/// Whether the two directions of a pair differ by rounding at most.
#[inline]
fn agree(there: f64, back: f64, slack: impl FnOnce() -> f64) -> bool {
    let difference = (there - back).abs();
    there == back || difference <= SYMMETRY_TOLERANCE * there.min(back) || difference <= slack()
}

/// Near zero, rounding is large next to the distance itself. So the two directions may also differ
/// by [`ROUNDING`], unless all the distances are so small that this would hide a real difference.
fn symmetry_slack(distances: impl Iterator<Item = f64>) -> f64 {
    let largest = distances.filter(|distance| distance.is_finite()).fold(0.0, f64::max);
    ROUNDING.min(largest / 1000.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_matrix_must_be_square_symmetric_and_not_negative() {
        let error = |values: &[f64], columns| DenseDistances::new(values, columns).unwrap_err();
        assert_eq!(error(&[0.0; 6], 3), InputError::NotSquare { values: 6, columns: 3 });
        assert_eq!(
            error(&[0.0, 1.0, 2.0, 0.0], 2),
            InputError::Asymmetric { a: 0, b: 1, there: 1.0, back: 2.0 }
        );
        assert_eq!(
            error(&[0.0, -1.0, -1.0, 0.0], 2),
            InputError::NotADistance { a: 0, b: 1, value: -1.0 }
        );
        assert!(matches!(error(&[f64::NAN], 1), InputError::NotADistance { .. }));
    }

    #[test]
    fn rounding_between_the_triangles_is_settled_one_way() {
        let values = [1e-9, 1.0, 1.0_f64.next_up(), 0.0];
        let matrix = DenseDistances::new(&values, 2).unwrap();
        assert_eq!([matrix.get(0, 0), matrix.get(0, 1), matrix.get(1, 0)], [0.0, 1.0, 1.0]);
    }

    #[test]
    fn rounding_below_zero_is_zero() {
        let double = [-2e-16, -4e-16, 0.5, 2e-16, 0.0, 0.5, 0.5, 0.5, -2e-16];
        let single = [-1.2e-7_f32, -2.4e-7, 0.5, 6e-8, 0.0, 0.5, 0.5, 0.5, -1.2e-7];
        let widened = single.map(f64::from);
        for matrix in [
            DenseDistances::new(&double, 3).unwrap(),
            DenseDistances::new(&single, 3).unwrap(),
            DenseDistances::new(&widened, 3).unwrap(),
        ] {
            assert_eq!([matrix.get(0, 1).to_bits(), matrix.get(1, 0).to_bits()], [0, 0]);
            assert_eq!([matrix.get(0, 0), matrix.get(2, 1)], [0.0, 0.5]);
        }
        for values in [double, widened] {
            let sparse = SparseDistances::new(3, (0..9).map(|at| (at / 3, at % 3, values[at])));
            assert_eq!(sparse.unwrap().row(0).collect::<Vec<_>>(), [(1, 0.0), (2, 0.5)]);
        }
    }

    #[test]
    fn more_than_rounding_is_refused() {
        let negative = InputError::NotADistance { a: 0, b: 1, value: -1e-5 };
        assert_eq!(DenseDistances::new(&[0.0, -1e-5, -1e-5, 0.0], 2), Err(negative.clone()));
        assert_eq!(SparseDistances::new(2, [(0, 1, -1e-5)]), Err(negative));
        let tiny = DenseDistances::new(&[0.0, 1e-9, 2e-9, 0.0], 2);
        assert!(matches!(tiny, Err(InputError::Asymmetric { .. })));
    }

    #[test]
    fn a_sparse_pair_holds_in_both_directions() {
        let sparse = SparseDistances::new(4, [(2, 0, 1.5), (0, 1, 3.0), (1, 0, 3.0)]).unwrap();
        assert_eq!(sparse.row(0).collect::<Vec<_>>(), [(1, 3.0), (2, 1.5)]);
        assert_eq!(sparse.get(2, 0), 1.5);
        assert_eq!([sparse.get(3, 3), sparse.get(1, 2)], [0.0, f64::INFINITY]);
    }

    #[test]
    fn sparse_entries_are_checked() {
        let error = |pairs: &[_]| SparseDistances::new(2, pairs.iter().copied()).unwrap_err();
        assert_eq!(error(&[(0, 2, 1.0)]), InputError::UnknownRow { row: 2, rows: 2 });
        assert!(matches!(error(&[(0, 1, 1.0), (1, 0, 2.0)]), InputError::Asymmetric { .. }));
    }
}
