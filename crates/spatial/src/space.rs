use std::sync::Arc;

use rayon::prelude::*;
use types::{Input, Metric, Points, Values};

use crate::Error;
use crate::norm::Norm;
use crate::ruler::Ruler;

/// Some input together with the way to measure it. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Space<'a> {
    input: Input<'a>,
    metric: Metric,
    embedding: Embedding,
    pub(crate) norm: Norm,
    pub(crate) ruler: Ruler,
}

/// Turns a row into the coordinates on which the metric is a norm.
#[derive(Clone, Debug)]
enum Embedding {
    Plain,
    /// Each row is divided by its length, kept here.
    Unit(Arc<[f64]>),
    /// Each place becomes a point on the unit sphere, kept here.
    Sphere(Arc<[[f64; 3]]>),
}

impl<'a> Space<'a> {
    /// Checks that `metric` can measure `input`. Precomputed distances ignore the metric.
    pub fn new(input: impl Into<Input<'a>>, metric: Metric) -> Result<Self, Error> {
        let input = input.into();
        let Some(points) = input.points() else {
            let embedding = Embedding::Plain;
            return Ok(Self { input, metric, embedding, norm: Norm::Sum, ruler: Ruler::Same });
        };
        let (norm, ruler) = match metric {
            Metric::Manhattan | Metric::Minkowski(1.0) => (Norm::Sum, Ruler::Same),
            Metric::Euclidean | Metric::Minkowski(2.0) => (Norm::Squares, Ruler::SquareRoot),
            Metric::Minkowski(p @ 1.0..f64::INFINITY) => (Norm::Powers(p), Ruler::Root(p)),
            Metric::Minkowski(p) => return Err(Error::Exponent { p }),
            Metric::Chebyshev => (Norm::Max, Ruler::Same),
            Metric::Cosine => (Norm::Squares, Ruler::Half),
            Metric::Haversine => (Norm::Squares, Ruler::Arc),
            _ => return Err(Error::UnknownMetric { metric }),
        };
        let embedding = match metric {
            Metric::Cosine => Embedding::Unit(lengths(points)?),
            Metric::Haversine => Embedding::Sphere(places(points)?),
            _ => Embedding::Plain,
        };
        Ok(Self { input, metric, embedding, norm, ruler })
    }

    /// The same space, with every distance left in its reduced form. That tells apart two pairs
    /// whose distances round to one number.
    #[must_use]
    pub fn reduced(self) -> Self {
        Self { ruler: Ruler::Same, ..self }
    }

    /// The reduced form of a radius: for the Euclidean metric, its square.
    pub fn reduce(&self, radius: f64) -> f64 {
        self.ruler.reduce(radius)
    }

    /// The number of points.
    pub fn len(&self) -> usize {
        self.input.len()
    }

    /// Whether there are no points.
    pub fn is_empty(&self) -> bool {
        self.input.is_empty()
    }

    /// What is measured.
    pub fn input(&self) -> Input<'a> {
        self.input
    }

    /// How it is measured.
    pub fn metric(&self) -> Metric {
        self.metric
    }

    /// The distance between two rows. Panics if either does not exist.
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        let reduced = match (self.input, &self.embedding) {
            (Input::Dense(matrix), _) => matrix.get(a, b),
            (Input::Sparse(list), _) => list.get(a, b),
            (Input::Points(points), Embedding::Plain) => {
                self.between(points.row(a).iter(), points.row(b).iter())
            }
            (Input::Points(points), Embedding::Unit(lengths)) => {
                let unit = |row: usize| points.row(row).iter().map(move |x| x / lengths[row]);
                self.between(unit(a), unit(b))
            }
            (Input::Points(_), Embedding::Sphere(places)) => {
                self.between(places[a].into_iter(), places[b].into_iter())
            }
        };
        self.ruler.distance(reduced)
    }

    fn between(&self, a: impl Iterator<Item = f64>, b: impl Iterator<Item = f64>) -> f64 {
        self.norm.reduce(a.zip(b).map(|(a, b)| a - b))
    }

    /// The number of coordinates that [`Self::for_each_row`] yields: 0 for precomputed distances.
    pub(crate) fn dim(&self) -> usize {
        match self.embedding {
            Embedding::Sphere(_) => 3,
            _ => self.input.points().map_or(0, Points::dim),
        }
    }

    /// Rows from all over, in steps of the golden ratio, which no period in their order can match.
    pub(crate) fn sample(&self, count: usize) -> impl Iterator<Item = u32> + use<> {
        let len = self.len() as u64;
        (0..count as u32)
            .map(move |nth| ((u64::from(nth.wrapping_mul(0x9e37_79b9)) * len) >> 32) as u32)
    }

    /// The median on each axis, of a sample of the rows. There must be some.
    pub(crate) fn middle(&self) -> Vec<f64> {
        let mut columns = vec![Vec::new(); self.dim()];
        self.for_each_row(self.sample(101), |_, point| {
            columns.iter_mut().zip(point).for_each(|(column, &x)| column.push(x));
        });
        let median = |mut column: Vec<f64>| {
            let middle = column.len() / 2;
            *column.select_nth_unstable_by(middle, f64::total_cmp).1
        };
        columns.into_iter().map(median).collect()
    }

    /// Touches some scattered `rows` that are about to be read, so that their cache misses overlap.
    #[inline]
    pub(crate) fn read_ahead(&self, rows: impl Iterator<Item = u32>) {
        let Some(points) = self.input.points() else { return };
        let dim = points.dim();
        let ends = rows.map(|row| row as usize * dim).map(|start| (start, start + dim - 1));
        std::hint::black_box(match points.values() {
            Values::F32(values) => ends.map(|(a, b)| f64::from(values[a] + values[b])).sum::<f64>(),
            Values::F64(values) => ends.map(|(a, b)| values[a] + values[b]).sum(),
        });
    }

    /// Shows `visit` the coordinates of each of `rows`, after its place among them.
    #[inline(always)]
    pub(crate) fn for_each_row(
        &self,
        rows: impl Iterator<Item = u32>,
        mut visit: impl FnMut(usize, &[f64]),
    ) {
        let Some(points) = self.input.points() else { return };
        let rows = rows.map(|row| row as usize).enumerate();
        let dim = self.dim();
        if let (Embedding::Plain, Values::F64(values)) = (&self.embedding, points.values()) {
            return rows.for_each(|(place, row)| visit(place, &values[row * dim..][..dim]));
        }
        let mut buffer = vec![0.0; dim];
        for (place, row) in rows {
            match &self.embedding {
                Embedding::Plain => points.row(row).widen_into(&mut buffer),
                Embedding::Unit(lengths) => {
                    let length = lengths[row];
                    points.row(row).widen_into(&mut buffer);
                    buffer.iter_mut().for_each(|x| *x /= length);
                }
                Embedding::Sphere(places) => buffer.copy_from_slice(&places[row]),
            }
            visit(place, &buffer);
        }
    }
}

fn lengths(points: Points<'_>) -> Result<Arc<[f64]>, Error> {
    let length = |row: usize| {
        let row = points.row(row).iter();
        let squares = Norm::Squares.reduce(row.clone());
        if (1e-200..1e200).contains(&squares) {
            return squares.sqrt();
        }
        // The squares may have overflowed or vanished, so measure a rescaled row.
        let largest = Norm::Max.reduce(row.clone()).max(f64::MIN_POSITIVE);
        (Norm::Squares.reduce(row.map(|x| x / largest)).sqrt() * largest).min(f64::MAX)
    };
    let lengths: Vec<f64> = (0..points.len()).into_par_iter().map(length).collect();
    match lengths.iter().position(|&length| length == 0.0) {
        Some(row) => Err(Error::ZeroRow { row }),
        None => Ok(lengths.into()),
    }
}

fn places(points: Points<'_>) -> Result<Arc<[[f64; 3]]>, Error> {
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
        let [(north, ring), (east, front)] =
            [0, 1].map(|axis| libm::sincos(points.row(row).get(axis).to_radians()));
        [ring * front, ring * east, north]
    };
    Ok((0..points.len()).into_par_iter().map(on_sphere).collect::<Vec<_>>().into())
}
