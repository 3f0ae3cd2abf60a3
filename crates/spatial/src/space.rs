use types::{Input, Metric, Points, Values};

use crate::Error;
use crate::distance::{Coordinates, Distance, Norm, Reduction};

/// Some input together with the way to measure it. Cloning is cheap.
#[derive(Clone, Debug)]
pub struct Space<'a> {
    input: Input<'a>,
    metric: Metric,
    coordinates: Coordinates,
    pub(crate) norm: Norm,
    pub(crate) reduction: Reduction,
    obeys_triangle_inequality: bool,
}

impl<'a> Space<'a> {
    /// Checks that `metric` can measure `input`. Precomputed distances ignore the metric.
    pub fn new(input: impl Into<Input<'a>>, metric: Metric) -> Result<Self, Error> {
        let input = input.into();
        let Distance { coordinates, norm, reduction, obeys_triangle_inequality } =
            match input.points() {
                Some(points) => Distance::new(metric, points)?,
                None => Distance::precomputed(),
            };
        Ok(Self { input, metric, coordinates, norm, reduction, obeys_triangle_inequality })
    }

    /// The same space, with every distance left in its reduced form. That tells apart two pairs
    /// whose distances round to one number.
    #[must_use]
    pub fn reduced(self) -> Self {
        Self { reduction: Reduction::Identity, obeys_triangle_inequality: false, ..self }
    }

    /// The reduced form of a radius: for the Euclidean metric, its square.
    pub fn reduce(&self, radius: f64) -> f64 {
        self.reduction.reduce(radius)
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

    /// Whether the triangle inequality is known to hold, up to rounding.
    #[doc(hidden)]
    pub fn obeys_triangle_inequality(&self) -> bool {
        self.obeys_triangle_inequality
    }

    /// The distance between two rows. Panics if either does not exist.
    pub fn distance(&self, a: usize, b: usize) -> f64 {
        let reduced = match (self.input, &self.coordinates) {
            (Input::Dense(matrix), _) => matrix.get(a, b),
            (Input::Sparse(list), _) => list.get(a, b),
            (Input::Points(points), Coordinates::AsGiven) => {
                self.between(points.row(a).iter(), points.row(b).iter())
            }
            (Input::Points(points), Coordinates::Divided(divisors)) => {
                let divided = |row: usize| points.row(row).iter().map(move |x| x / divisors[row]);
                self.between(divided(a), divided(b))
            }
            (Input::Points(_), Coordinates::Mapped { values, dim }) => {
                let mapped = |row: usize| values[row * dim..][..*dim].iter().copied();
                self.between(mapped(a), mapped(b))
            }
        };
        self.reduction.distance(reduced)
    }

    fn between<I: Iterator<Item = f64> + Clone>(&self, a: I, b: I) -> f64 {
        self.norm.reduce(a.zip(b).map(|(a, b)| a - b))
    }

    /// The number of coordinates that [`Self::for_each_row`] yields: 0 for precomputed distances.
    pub(crate) fn dim(&self) -> usize {
        match self.coordinates {
            Coordinates::Mapped { dim, .. } => dim,
            _ => self.input.points().map_or(0, Points::dim),
        }
    }

    /// Rows from all over.
    pub(crate) fn sample(&self, count: usize) -> impl Iterator<Item = u32> + use<> {
        spread(count, self.len())
    }

    /// The median on each axis, of a sample of the rows. There must be some.
    pub(crate) fn median(&self) -> Vec<f64> {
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
    pub(crate) fn prefetch(&self, rows: impl Iterator<Item = u32>) {
        let Some(points) = self.input.points() else { return };
        let dim = points.dim();
        let ends = rows.map(|row| row as usize * dim).map(|start| (start, start + dim - 1));
        std::hint::black_box(match points.values() {
            Values::F32(values) => ends.map(|(a, b)| f64::from(values[a] + values[b])).sum::<f64>(),
            Values::F64(values) => ends.map(|(a, b)| values[a] + values[b]).sum(),
        });
    }

    /// Calls `visit` with the place of each of `rows` among them, and with its coordinates.
    #[inline(always)]
    pub(crate) fn for_each_row(
        &self,
        rows: impl Iterator<Item = u32>,
        mut visit: impl FnMut(usize, &[f64]),
    ) {
        let Some(points) = self.input.points() else { return };
        let rows = rows.map(|row| row as usize).enumerate();
        let dim = self.dim();
        if let (Coordinates::AsGiven, Values::F64(values)) = (&self.coordinates, points.values()) {
            return rows.for_each(|(place, row)| visit(place, &values[row * dim..][..dim]));
        }
        let mut buffer = vec![0.0; dim];
        for (place, row) in rows {
            self.copy_row(row, &mut buffer);
            visit(place, &buffer);
        }
    }

    /// Writes the coordinates of one row.
    #[inline(always)]
    pub(crate) fn copy_row(&self, row: usize, out: &mut [f64]) {
        let Some(points) = self.input.points() else { return };
        if let Coordinates::Mapped { values, dim } = &self.coordinates {
            return out.copy_from_slice(&values[row * dim..][..*dim]);
        }
        match points.row(row) {
            Values::F32(values) => out.iter_mut().zip(values).for_each(|(out, &x)| *out = x.into()),
            Values::F64(values) => out.copy_from_slice(values),
        }
        if let Coordinates::Divided(divisors) = &self.coordinates {
            let divisor = divisors[row];
            out.iter_mut().for_each(|x| *x /= divisor);
        }
    }
}

/// `count` numbers below `len`, in steps of the golden ratio, which no period in a list can match.
pub(crate) fn spread(count: usize, len: usize) -> impl Iterator<Item = u32> {
    (0..count as u32)
        .map(move |nth| ((u64::from(nth.wrapping_mul(0x9e37_79b9)) * len as u64) >> 32) as u32)
}
