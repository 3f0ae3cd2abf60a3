//! Views of other crates' matrices as [`Points`].

use crate::{InputError, Points, Scalar};

/// Each row is a point.
#[cfg(feature = "ndarray")]
impl<'a, T: Scalar> TryFrom<ndarray::ArrayView2<'a, T>> for Points<'a> {
    type Error = InputError;

    fn try_from(array: ndarray::ArrayView2<'a, T>) -> Result<Self, InputError> {
        Self::new(array.to_slice().ok_or(InputError::NotRowMajor)?, array.ncols())
    }
}

/// Each *column* is a point, since that is what nalgebra stores side by side.
#[cfg(feature = "nalgebra")]
impl<'a, T: Scalar + nalgebra::Scalar> TryFrom<&'a nalgebra::DMatrix<T>> for Points<'a> {
    type Error = InputError;

    fn try_from(matrix: &'a nalgebra::DMatrix<T>) -> Result<Self, InputError> {
        Self::new(matrix.as_slice(), matrix.nrows())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Values;

    #[test]
    #[cfg(feature = "ndarray")]
    fn an_array_converts_unless_it_is_transposed() {
        let array = ndarray::array![[1.0, 2.0], [3.0, 4.0], [5.0, 6.0]];
        assert_eq!(Points::try_from(array.view()).unwrap().row(1), Values::F64(&[3.0, 4.0]));
        assert_eq!(Points::try_from(array.t()), Err(InputError::NotRowMajor));
    }

    #[test]
    #[cfg(feature = "nalgebra")]
    fn a_matrix_has_a_point_in_each_column() {
        let matrix = nalgebra::DMatrix::from_row_slice(2, 3, &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
        assert_eq!(Points::try_from(&matrix).unwrap().row(1), Values::F64(&[2.0, 5.0]));
    }
}
