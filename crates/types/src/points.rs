use crate::values::sealed::ValueBuf;
use crate::{InputError, MAX_ROWS, Scalar, Values};

/// A borrowed table of finite coordinates, one point after another.
///
/// The values stay in the precision that they came in: no widened copy is made.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Points<'a> {
    values: Values<'a>,
    dim: usize,
}

impl<'a> Points<'a> {
    /// Views `values` as rows of `dim` coordinates. There may be no rows, but there must be a
    /// column, and every value must be finite.
    pub fn new<T: Scalar>(values: &'a [T], dim: usize) -> Result<Self, InputError> {
        let values = Values::from(values);
        if dim == 0 {
            return Err(InputError::NoColumns);
        }
        if !values.len().is_multiple_of(dim) {
            return Err(InputError::PartialRow { values: values.len(), dim });
        }
        if values.len() / dim > MAX_ROWS {
            return Err(InputError::TooManyRows { rows: values.len() / dim });
        }
        match values.first_non_finite() {
            Some(at) => Err(InputError::NotFinite {
                row: at / dim,
                column: at % dim,
                value: values.get(at),
            }),
            None => Ok(Self { values, dim }),
        }
    }

    /// The number of points.
    #[inline]
    pub fn len(self) -> usize {
        self.values.len() / self.dim
    }

    /// Whether there are no points.
    pub fn is_empty(self) -> bool {
        self.values.is_empty()
    }

    /// The number of coordinates of each point, at least 1.
    #[inline]
    pub fn dim(self) -> usize {
        self.dim
    }

    /// All coordinates, row after row.
    #[inline]
    pub fn values(self) -> Values<'a> {
        self.values
    }

    /// The coordinates of one point. Panics if there is no such row.
    #[inline]
    pub fn row(self, row: usize) -> Values<'a> {
        self.values.slice(row * self.dim..(row + 1) * self.dim)
    }

    /// Every point, in order.
    pub fn rows(self) -> impl ExactSizeIterator<Item = Values<'a>> + Clone + use<'a> {
        (0..self.len()).map(move |row| self.row(row))
    }

    /// Copies the given rows, in the order given. Panics if one does not exist.
    pub fn select(self, rows: impl IntoIterator<Item = usize>) -> PointBuf {
        fn gather<T: Scalar>(all: &[T], dim: usize, rows: impl Iterator<Item = usize>) -> ValueBuf {
            let mut values = Vec::with_capacity(rows.size_hint().0 * dim);
            rows.for_each(|row| values.extend_from_slice(&all[row * dim..][..dim]));
            T::own(values)
        }
        let values = match self.values {
            Values::F32(all) => gather(all, self.dim, rows.into_iter()),
            Values::F64(all) => gather(all, self.dim, rows.into_iter()),
        };
        PointBuf { values, dim: self.dim }
    }

    /// Copies all the points.
    pub fn to_buf(self) -> PointBuf {
        self.select(0..self.len())
    }
}

/// The owned counterpart of [`Points`].
#[derive(Clone, Debug, PartialEq)]
pub struct PointBuf {
    values: ValueBuf,
    dim: usize,
}

impl PointBuf {
    /// Takes `values` as rows of `dim` coordinates, under the rules of [`Points::new`].
    pub fn new<T: Scalar>(values: Vec<T>, dim: usize) -> Result<Self, InputError> {
        Points::new(&values, dim)?;
        Ok(Self { values: T::own(values), dim })
    }

    /// Borrows the points, without checking them again.
    #[inline]
    pub fn view(&self) -> Points<'_> {
        let values = match &self.values {
            ValueBuf::F32(values) => Values::F32(values),
            ValueBuf::F64(values) => Values::F64(values),
        };
        Points { values, dim: self.dim }
    }
}

impl<'a> From<&'a PointBuf> for Points<'a> {
    fn from(points: &'a PointBuf) -> Self {
        points.view()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bad_value_is_located_wherever_it_is() {
        for at in [0, 1023, 1024, 2999] {
            let mut values = vec![1.0_f32; 3000];
            values[at] = f32::INFINITY;
            let expected =
                InputError::NotFinite { row: at / 3, column: at % 3, value: f64::INFINITY };
            assert_eq!(Points::new(&values, 3), Err(expected));
        }
        assert!(matches!(Points::new(&[f64::NAN], 1), Err(InputError::NotFinite { .. })));
    }

    #[test]
    fn shapes_are_checked() {
        assert_eq!(Points::new::<f64>(&[], 0), Err(InputError::NoColumns));
        assert_eq!(Points::new(&[1.0; 5], 2), Err(InputError::PartialRow { values: 5, dim: 2 }));
        assert!(Points::new::<f64>(&[], 4).unwrap().is_empty());
    }

    #[test]
    fn selection_keeps_the_precision_and_the_order_given() {
        let points = Points::new(&[0.0_f32, 1.0, 2.0, 3.0, 4.0, 5.0], 2).unwrap();
        assert_eq!(points.select([2, 0]).view().values(), Values::F32(&[4.0, 5.0, 0.0, 1.0]));
    }
}
