//! Soft clustering, after "How Soft Clustering for HDBSCAN Works" in the `hdbscan` manual.

use rayon::prelude::*;
use spatial::{Index, Space};
use types::{Monitor, Points};

use super::{Model, Placer};
use crate::condensed::Place;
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
    pub fn membership(&self, points: Points<'_>, monitor: &Monitor) -> Result<Membership, Error> {
        let (rows, clusters) = (points.len(), self.clustering.cluster_count());
        let columns = clusters + 1;
        let mut shares = Vec::new();
        let too_large = |_| Error::MembershipTooLarge { rows, clusters };
        shares.try_reserve_exact(rows.saturating_mul(columns)).map_err(too_large)?;
        let placer = self.placer()?;
        let places = placer.place(points, monitor)?;
        shares.resize(rows * columns, f64::INFINITY);

        let stage = monitor.stage("measuring to exemplars", clusters);
        for (cluster, exemplars) in self.clustering.exemplars().into_iter().enumerate() {
            let exemplars = self.points().select(order::thinned(self.points(), exemplars, 1));
            let index = Index::new(Space::new(&exemplars, self.metric)?);
            let nearest = index.neighbours_of(points, 1, &monitor.silent())?;
            for (query, row) in shares.chunks_exact_mut(columns).enumerate() {
                row[cluster] = nearest.distances(query).first().copied().unwrap_or(f64::INFINITY);
            }
            stage.advance(1)?;
        }

        let sharer = Sharer { clustering: &self.clustering, placer };
        let stage = monitor.stage("sharing points out", rows);
        shares.par_chunks_exact_mut(columns).zip(places).try_for_each_init(
            Vec::new,
            |partings, (row, place)| {
                sharer.share_out(place, row, partings);
                stage.advance(1)
            },
        )?;
        Ok(Membership { shares, columns })
    }
}

struct Sharer<'a> {
    clustering: &'a Clustering,
    placer: &'a Placer,
}

impl Sharer<'_> {
    /// Turns `row` from the distances to each cluster's nearest exemplar into shares.
    fn share_out(&self, place: Place, row: &mut [f64], partings: &mut Vec<f64>) {
        let Some((noise, shares)) = row.split_last_mut() else { return };
        let selected = self.clustering.selected().iter();
        partings.clear();
        partings.extend(
            selected.map(|&to| self.placer.ancestry.parting(place.home, to).unwrap_or(place.exit)),
        );
        let closest = partings.iter().copied().fold(f64::INFINITY, f64::min);
        let own = self.clustering.cluster_at(place);

        // No cluster counts as nearer than the point's own.
        let nearest =
            own.map_or_else(|| shares.iter().copied().fold(f64::INFINITY, f64::min), |c| shares[c]);
        let finest = self.placer.finest_below[place.home].min(place.exit);
        let affinity =
            |parting| (1.0 - density_ratio(parting, finest)).max(LEAST_OUTLIER_SCORE).recip();
        for (share, &parting) in shares.iter_mut().zip(&*partings) {
            let nearness = if *share <= nearest { 1.0 } else { nearest / *share };
            *share = nearness * libm::exp(affinity(parting) - affinity(closest));
        }

        let in_some = match own {
            Some(_) => self.clustering.probability_at(place),
            None => self.noise_strength(partings, closest),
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
    fn noise_strength(&self, partings: &[f64], closest: f64) -> f64 {
        let nodes = self.clustering.tree().nodes();
        let last =
            partings.iter().zip(self.clustering.selected()).filter(|(at, _)| **at == closest);
        // A cluster of nothing but duplicates has no finite density to come near to.
        let finest = last.map(|(_, &node)| nodes[node].finest).filter(|finest| finest.is_finite());
        finest.map(|finest| density_ratio(closest, finest)).fold(0.0, f64::max)
    }
}
