//! The cosine distance, which is half the squared Euclidean distance between unit vectors.

use rayon::prelude::*;
use types::{Points, Values};

use super::{Coordinates, Distance, Norm, Reduction};
use crate::Error;

pub(super) fn distance(points: Points<'_>) -> Result<Distance, Error> {
    let rows = (0..points.len()).into_par_iter();
    let lengths: Vec<f64> = rows.map(|row| length(points.row(row))).collect();
    if let Some(row) = lengths.iter().position(|&length| length == 0.0) {
        return Err(Error::ZeroRow { row });
    }
    Ok(Distance {
        coordinates: Coordinates::Divided(lengths.into()),
        norm: Norm::Squares,
        reduction: Reduction::Half,
        obeys_triangle_inequality: false,
    })
}

fn length(row: Values<'_>) -> f64 {
    let squares = Norm::Squares.reduce(row.iter());
    if (1e-200..1e200).contains(&squares) {
        return squares.sqrt();
    }
    // The squares may have overflowed or vanished, so measure a rescaled row.
    let largest = Norm::Max.reduce(row.iter()).max(f64::MIN_POSITIVE);
    (Norm::Squares.reduce(row.iter().map(|x| x / largest)).sqrt() * largest).min(f64::MAX)
}
