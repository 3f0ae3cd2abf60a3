//! The great-circle distance, which grows with the chord between two points of the unit sphere.

use std::f64::consts::FRAC_PI_2;

use rayon::prelude::*;
use types::Points;

use super::{Coordinates, Distance, Norm, Reduction};
use crate::Error;

/// The Earth's mean radius in metres, as the International Union of Geodesy and Geophysics has it.
const EARTH_RADIUS: f64 = 6_371_008.8;

pub(super) const REDUCTION: Reduction =
    Reduction::Other { distance: metres, reduce: squared_chord };

pub(super) fn distance(points: Points<'_>) -> Result<Distance, Error> {
    if points.dim() != 2 {
        return Err(Error::NotGeographic { dim: points.dim() });
    }
    for (row, place) in points.rows().enumerate() {
        match (place.get(0), place.get(1)) {
            (value, _) if value.abs() > 90.0 => return Err(Error::Latitude { row, value }),
            (_, value) if value.abs() > 360.0 => return Err(Error::Longitude { row, value }),
            _ => {}
        }
    }
    let on_sphere = |row: usize| {
        let [(sin_latitude, cos_latitude), (sin_longitude, cos_longitude)] =
            [0, 1].map(|axis| libm::sincos(points.row(row).get(axis).to_radians()));
        [cos_latitude * cos_longitude, cos_latitude * sin_longitude, sin_latitude]
    };
    let places: Vec<[f64; 3]> = (0..points.len()).into_par_iter().map(on_sphere).collect();
    Ok(Distance {
        coordinates: Coordinates::Mapped { values: places.into_flattened().into(), dim: 3 },
        norm: Norm::Squares,
        reduction: REDUCTION,
        obeys_triangle_inequality: true,
    })
}

fn metres(squared_chord: f64) -> f64 {
    2.0 * EARTH_RADIUS * libm::asin((squared_chord.sqrt() / 2.0).min(1.0))
}

fn squared_chord(metres: f64) -> f64 {
    match metres / (2.0 * EARTH_RADIUS) {
        FRAC_PI_2.. => f64::MAX,
        half_angle => {
            let chord = 2.0 * libm::sin(half_angle);
            chord * chord
        }
    }
}
