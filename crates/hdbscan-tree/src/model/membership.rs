//! Soft clustering, after "How Soft Clustering for HDBSCAN Works" in the `hdbscan` manual.

use rayon::prelude::*;
use spatial::{Index, Space};
use types::{Monitor, Points};

use super::{Model, Predictor};
use crate::condensed::FallOut;
use crate::scores::density_ratio;
use crate::{Clustering, Error, order, sum};

/// The least outlier score that is divided by.
const LEAST_OUTLIER_SCORE: f64 = 1e-8;

/// For each point, a share for each cluster and a last one for noise. They add up to 1.
#[derive(Clone, Debug, PartialEq)]
pub struct Membership {
    shares: Vec<f64>,
    columns: usize,
}

impl Membership {
    /// The number of shares in a row: one more than there are clusters.
    pub fn columns(&self) -> usize {
        self.columns
    }

    /// The shares of each point in turn.
    pub fn rows(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        self.shares.chunks_exact(self.columns)
    }

    /// All the shares, row after row.
    pub fn into_vec(self) -> Vec<f64> {
        self.shares
    }
}

impl Model {
    /// How much each point, fitted or new, belongs to each cluster.
    ///
    /// A cluster's share grows with the nearness of its exemplars, and with how long the point's
    /// branch of the tree stays with it. For a member of a cluster, that cluster has the largest
    /// share of any, and the share of noise is one minus the member's probability.
    #[doc(alias = "membership_vector")]
    pub fn membership(&self, points: Points<'_>, monitor: &Monitor) -> Result<Membership, Error> {
        let (rows, clusters) = (points.len(), self.clustering.cluster_count());
        let columns = clusters + 1;
        spatial::check_memory(rows, columns, size_of::<f64>())
            .or(Err(Error::MembershipTooLarge { rows, clusters }))?;
        let predictor = self.predictor(monitor)?;
        let fall_outs = predictor.fall_outs(points, monitor)?;
        let mut shares = vec![f64::INFINITY; rows * columns];

        let stage = monitor.stage("measuring to exemplars", clusters);
        for (cluster, exemplars) in self.clustering.exemplars().into_iter().enumerate() {
            let exemplars =
                self.points().select(order::limit_duplicates(self.points(), exemplars, 1));
            let index = Index::build(Space::new(&exemplars, self.metric)?, &monitor.silent())?;
            let nearest = index.neighbours_of(points, 1, &monitor.silent())?;
            for (query, row) in shares.chunks_exact_mut(columns).enumerate() {
                row[cluster] = nearest.distances(query).first().copied().unwrap_or(f64::INFINITY);
            }
            stage.advance(1)?;
        }

        let soft_clusterer = SoftClusterer { clustering: &self.clustering, predictor };
        let stage = monitor.stage("sharing points out", rows);
        shares.par_chunks_exact_mut(columns).zip(fall_outs).try_for_each_init(
            Vec::new,
            |merge_weights, (row, fall_out)| {
                soft_clusterer.fill_row(fall_out, row, merge_weights);
                stage.advance(1)
            },
        )?;
        Ok(Membership { shares, columns })
    }
}

struct SoftClusterer<'a> {
    clustering: &'a Clustering,
    predictor: &'a Predictor,
}

impl SoftClusterer<'_> {
    /// Turns `row` from the distances to each cluster's nearest exemplar into shares.
    fn fill_row(&self, fall_out: FallOut, row: &mut [f64], merge_weights: &mut Vec<f64>) {
        let Some((noise, shares)) = row.split_last_mut() else { return };
        let selected = self.clustering.selected().iter();
        merge_weights.clear();
        merge_weights.extend(selected.map(|&to| {
            self.predictor.ancestry.merge_weight(fall_out.node, to).unwrap_or(fall_out.weight)
        }));
        let closest = merge_weights.iter().copied().fold(f64::INFINITY, f64::min);
        let own = self.clustering.cluster_at(fall_out);

        // No cluster counts as nearer than the point's own.
        let nearest =
            own.map_or_else(|| shares.iter().copied().fold(f64::INFINITY, f64::min), |c| shares[c]);
        let min_weight = self.predictor.subtree_min_weights[fall_out.node].min(fall_out.weight);
        let affinity = |merge_weight| {
            (1.0 - density_ratio(merge_weight, min_weight)).max(LEAST_OUTLIER_SCORE).recip()
        };
        for (share, &merge_weight) in shares.iter_mut().zip(&*merge_weights) {
            let nearness = if *share <= nearest { 1.0 } else { nearest / *share };
            *share = nearness * libm::exp(affinity(merge_weight) - affinity(closest));
        }

        let in_some = match own {
            Some(_) => self.clustering.probability_at(fall_out),
            None => self.noise_strength(merge_weights, closest),
        };
        let total = sum::unordered(shares.iter().copied());
        let in_some = if total > 0.0 { in_some } else { 0.0 };
        shares.iter_mut().filter(|share| **share > 0.0).for_each(|s| *s = *s / total * in_some);
        *noise = 1.0 - in_some;

        // The own cluster leads on paper, but rounding can level it with another.
        if let Some(own) =
            own.filter(|&own| shares.iter().filter(|&&s| s >= shares[own]).count() > 1)
        {
            shares[own] = shares[own].next_up();
        }
    }

    /// How nearly a noise point reached the density of the clusters that it stayed with longest.
    fn noise_strength(&self, merge_weights: &[f64], closest: f64) -> f64 {
        let nodes = self.clustering.tree().nodes();
        let last =
            merge_weights.iter().zip(self.clustering.selected()).filter(|(at, _)| **at == closest);
        // A cluster of nothing but duplicates has no finite density to come near to.
        let min_weight = last
            .map(|(_, &node)| nodes[node].min_weight)
            .filter(|min_weight| min_weight.is_finite());
        min_weight.map(|min_weight| density_ratio(closest, min_weight)).fold(0.0, f64::max)
    }
}
