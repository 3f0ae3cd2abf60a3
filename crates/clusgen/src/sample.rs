use gen_core::internal::watched;
use types::{Cancelled, Labels};

use crate::cluster::lay_out;
use crate::draw::Drawer;
use crate::{Clusgen, Cluster, Source};

/// Milligan's clusters and their points: cluster by cluster, members before outliers.
/// [`Clusgen::sample`] makes one; read it through [`Source`], or [`write`](Self::write) it.
#[derive(Clone, Debug)]
pub struct Sample {
    pub(crate) params: Clusgen,
    clusters: Vec<Cluster>,
    /// The length of the first axis.
    extent: f64,
    /// Each column's mean and standard deviation if they are to be standardised, else nothing.
    moments: Vec<(f64, f64)>,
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
    fn measure(&self) -> Result<Vec<(f64, f64)>, Cancelled> {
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
        Ok(columns.into_iter().map(|(mean, squares)| (mean, f64::sqrt(squares / count))).collect())
    }

    /// Passes on every point as it is before standardising.
    fn draw<E>(
        &self,
        mut emit: impl FnMut(&mut Drawer, &mut [f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut members, mut outliers) =
            (Drawer::members(&self.params), Drawer::outliers(&self.params));
        let mut point = vec![0.0; self.dim()];
        for (label, cluster) in (0..).zip(&self.clusters) {
            for (drawer, count, label) in [
                (&mut members, cluster.size(), label),
                (&mut outliers, cluster.outliers(), Labels::NOISE),
            ] {
                for _ in 0..count {
                    drawer.draw(cluster, self.extent, &mut point);
                    emit(drawer, &mut point, label)?;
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
        let mut sink = watched(&self.params.monitor, self.rows(), sink);
        self.draw(|drawer, point, label| {
            for (x, &(mean, deviation)) in point.iter_mut().zip(&self.moments) {
                *x = if deviation > 0.0 { (*x - mean) / deviation } else { 0.0 };
            }
            drawer.finish(point);
            sink(point, label)
        })
    }
}
