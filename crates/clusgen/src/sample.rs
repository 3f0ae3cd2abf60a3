use gen_core::internal::with_progress;
use types::{Cancelled, Labels};

use crate::cluster::lay_out;
use crate::sampler::Sampler;
use crate::{Clusgen, Cluster, Source};

/// Milligan's clusters and their points: cluster by cluster, members before outliers.
/// [`Clusgen::sample`] makes one; read it through [`Source`], or [`write`](Self::write) it.
#[derive(Clone, Debug)]
pub struct Sample {
    pub(crate) params: Clusgen,
    clusters: Vec<Cluster>,
    /// The length of the first axis.
    extent: f64,
    /// Each column's moments if the columns are to be standardised, else nothing.
    moments: Vec<Moments>,
}

/// A column's mean and standard deviation.
#[derive(Clone, Copy, Debug)]
struct Moments {
    mean: f64,
    deviation: f64,
}

impl Sample {
    pub(crate) fn new(params: Clusgen) -> Result<Self, Cancelled> {
        let (clusters, extent) = lay_out(&params);
        let mut sample = Self { params, clusters, extent, moments: Vec::new() };
        if sample.params.standardize {
            sample.moments = sample.measure()?;
        }
        Ok(sample)
    }

    /// The clusters, each at the position of its label. They also tell each outlier's parent.
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// Welford's method over a first pass, which spares keeping the points.
    fn measure(&self) -> Result<Vec<Moments>, Cancelled> {
        let (mut count, mut columns) = (0.0, vec![(0.0, 0.0); self.dim()]);
        self.draw(|_, point, _| {
            count += 1.0;
            for ((mean, squares), &mut x) in columns.iter_mut().zip(point) {
                let deviation = x - *mean;
                *mean += deviation / count;
                *squares += deviation * (x - *mean);
            }
            self.params.monitor.check()
        })?;
        let moments = |(mean, squares)| Moments { mean, deviation: f64::sqrt(squares / count) };
        Ok(columns.into_iter().map(moments).collect())
    }

    /// Passes on every point as it is before standardising.
    fn draw<E>(
        &self,
        mut emit: impl FnMut(&mut Sampler, &mut [f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut members, mut outliers) =
            (Sampler::members(&self.params), Sampler::outliers(&self.params));
        let mut point = vec![0.0; self.dim()];
        for (label, cluster) in (0..).zip(&self.clusters) {
            for (sampler, count, label) in [
                (&mut members, cluster.size(), label),
                (&mut outliers, cluster.outliers(), Labels::NOISE),
            ] {
                for _ in 0..count {
                    sampler.draw(cluster, self.extent, &mut point);
                    emit(sampler, &mut point, label)?;
                }
            }
        }
        Ok(())
    }
}

impl Source for Sample {
    fn dim(&self) -> usize {
        self.params.space() + self.params.noise_dim
    }

    fn rows(&self) -> usize {
        self.clusters.iter().map(|cluster| cluster.size() + cluster.outliers()).sum()
    }

    fn try_for_each<E: From<Cancelled>>(
        &self,
        sink: impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut sink = with_progress(&self.params.monitor, self.rows(), sink);
        self.draw(|sampler, point, label| {
            for (x, &Moments { mean, deviation }) in point.iter_mut().zip(&self.moments) {
                *x = if deviation > 0.0 { (*x - mean) / deviation } else { 0.0 };
            }
            sampler.finish(point);
            sink(point, label)
        })
    }
}
