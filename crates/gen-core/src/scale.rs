use types::{Cancelled, Dataset, PointBuf};

use crate::Source;

/// Scales data into the unit cube as the paper's files are scaled, keeping its proportions.
///
/// Each axis is shifted to start at 0, and all are divided by one number: the range of all the
/// coordinates together, before the shift.
pub fn scale_to_unit(data: &Dataset) -> Dataset {
    let dim = data.points().dim();
    let mut values: Vec<f64> = data.points().values().iter().collect();
    let mut extent = Extent::new(dim);
    values.chunks_exact(dim).for_each(|point| extent.extend(point));
    values.chunks_exact_mut(dim).for_each(|point| extent.scale(point));
    PointBuf::new(values, dim)
        .and_then(|points| Dataset::new(points, data.labels().clone()))
        .expect("the shape is the same, and every value is from 0 to 1")
}

/// A source whose points are scaled as by [`scale_to_unit`], in constant memory.
#[derive(Clone, Debug)]
pub struct Scaled<S> {
    source: S,
    extent: Extent,
}

impl<S: Source> Scaled<S> {
    /// Makes one pass over the points, to measure them.
    pub fn new(source: S) -> Result<Self, Cancelled> {
        let mut extent = Extent::new(source.dim());
        source.try_for_each(|point, _| {
            extent.extend(point);
            Ok::<(), Cancelled>(())
        })?;
        Ok(Self { source, extent })
    }
}

impl<S: Source> Source for Scaled<S> {
    fn dim(&self) -> usize {
        self.source.dim()
    }

    fn rows(&self) -> usize {
        self.source.rows()
    }

    fn try_for_each<E: From<Cancelled>>(
        &self,
        mut sink: impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut scaled = vec![0.0; self.dim()];
        self.source.try_for_each(|point, label| {
            scaled.copy_from_slice(point);
            self.extent.scale(&mut scaled);
            sink(&scaled, label)
        })
    }
}

/// The range of some points, halved: that is exact, and keeps any range of finite numbers finite.
#[derive(Clone, Debug)]
struct Extent {
    lows: Vec<f64>,
    lowest: f64,
    highest: f64,
}

impl Extent {
    fn new(dim: usize) -> Self {
        Self { lows: vec![f64::INFINITY; dim], lowest: f64::INFINITY, highest: f64::NEG_INFINITY }
    }

    fn extend(&mut self, point: &[f64]) {
        for (low, half) in self.lows.iter_mut().zip(point.iter().map(|x| x / 2.0)) {
            *low = low.min(half);
            self.lowest = self.lowest.min(half);
            self.highest = self.highest.max(half);
        }
    }

    fn scale(&self, point: &mut [f64]) {
        let range = self.highest - self.lowest;
        for (x, low) in point.iter_mut().zip(&self.lows) {
            *x = if range > 0.0 { (*x / 2.0 - low) / range } else { 0.0 };
        }
    }
}
