use pyo3::prelude::*;
use types::{DenseDistances, Input, InputError, Metric, Points, SparseDistances};

use crate::arrays::View;
use crate::work::Outcome;

/// The `Space` of `_space.py`: what is clustered, and how it is measured.
#[derive(FromPyObject)]
pub(crate) struct Space {
    values: Values,
    metric: String,
}

#[derive(FromPyObject)]
enum Values {
    Dense(Matrix),
    /// The number of points, then the rows, columns and distances of a sparse matrix.
    Pairs(usize, View<usize>, View<usize>, View<f64>),
}

impl Space {
    /// Checks the values, and lends them to `work`.
    pub(crate) fn with<T>(&self, work: impl FnOnce(Input<'_>, Metric) -> Outcome<T>) -> Outcome<T> {
        match (&self.values, self.metric.as_str()) {
            (Values::Pairs(len, rows, columns, distances), _) => {
                let pairs = rows.iter().zip(&**columns).zip(&**distances);
                let sparse = SparseDistances::new(*len, pairs.map(|((&a, &b), &d)| (a, b, d)))?;
                work(Input::Sparse(&sparse), Metric::default())
            }
            (Values::Dense(matrix), "precomputed") => {
                work(matrix.distances()?.into(), Metric::default())
            }
            (Values::Dense(matrix), metric) => work(matrix.points()?.into(), metric.parse()?),
        }
    }
}

/// A two-dimensional array, in the precision that the caller has it in.
#[derive(FromPyObject)]
pub(crate) enum Matrix {
    F64(View<f64>),
    F32(View<f32>),
}

impl Matrix {
    pub(crate) fn points(&self) -> Result<Points<'_>, InputError> {
        match self {
            Self::F64(view) => Points::new(view, view.columns()),
            Self::F32(view) => Points::new(view, view.columns()),
        }
    }

    fn distances(&self) -> Result<DenseDistances<'_>, InputError> {
        match self {
            Self::F64(view) => DenseDistances::new(view, view.columns()),
            Self::F32(view) => DenseDistances::new(view, view.columns()),
        }
    }
}
