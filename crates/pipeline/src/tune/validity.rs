//! The score by which `tune` ranks. `docs/tune.md` defines it, and says why it is not DBCV.
//!
//! Its constants were chosen on one series of data sets, and measured on another: after any change,
//! run `cargo xtask tune-quality` with a new seed.

use spatial::{Index, Space};
use types::{Labels, Monitor};

use super::terrain::{Direction, Terrain};
use crate::Data;

/// The neighbour that sets core distances in the tree. More would blur narrow gaps.
const TREE_NEIGHBOUR: usize = 2;
/// The neighbour whose distance is a point's spacing.
const SPACING_NEIGHBOUR: usize = 10;
/// The share of a cluster that must hold together. The rest may be its fringe.
const BODY: f64 = 0.75;
/// How far the logarithm of an outlier's spacing is above its cluster's mean, in one dimension.
const OUTLIER_MARGIN: f64 = 1.75;
const OUTLIER_WEIGHT: f64 = 2.0;

/// What all the labellings of one data set are held against. Each then takes linear time.
#[derive(Debug)]
pub(super) struct Validity {
    terrain: Terrain,
    /// By place in the terrain, as are the next.
    core_distances: Vec<f64>,
    log_spacings: Vec<f64>,
    /// The least height above 0. Rows that were rounded to one value are no denser than that.
    resolution: f64,
    outlier_margin: f64,
}

#[derive(Clone, Copy, Default)]
struct Cluster {
    size: usize,
    /// The place of its densest point.
    peak: usize,
    log_spacing_sum: f64,
}

impl Validity {
    pub(super) fn of(data: &Data, monitor: &Monitor) -> Result<Self, spatial::Error> {
        let points = data.points();
        let index = Index::new(Space::new(points, data.metric())?);
        let others = points.len().saturating_sub(1);
        let near = SPACING_NEIGHBOUR.min(others.div_ceil(4));
        let neighbours = index.neighbours(2 * near, monitor)?;
        let tree = index.spanning_tree_from(&neighbours, TREE_NEIGHBOUR.min(near), 1.0, monitor)?;
        let terrain = Terrain::of(&tree);
        let mut weights = tree.edges().iter().map(|edge| edge.weight());
        let resolution = weights.find(|&weight| weight > 0.0).unwrap_or(1.0);

        let log_spacings = |k: usize| {
            let spacing = |&row: &usize| neighbours.core_distance(row, k);
            let spacings = terrain.rows.iter().map(spacing);
            Vec::from_iter(spacings.map(|it| libm::log(it.clamp(resolution, f64::MAX))))
        };
        let (log_spacings, wider) = (log_spacings(near), log_spacings(2 * near));
        // In d dimensions, twice the neighbours lie 2^(1/d) times as far.
        let growth: f64 = wider.iter().zip(&log_spacings).map(|(wide, near)| wide - near).sum();
        let dimension = std::f64::consts::LN_2 * points.len() as f64 / growth;
        Ok(Self {
            core_distances: terrain.rows.iter().map(|&row| tree.core_distances()[row]).collect(),
            terrain,
            log_spacings,
            resolution,
            outlier_margin: OUTLIER_MARGIN / dimension.min(points.dim() as f64).sqrt(),
        })
    }

    /// Undefined for fewer than two clusters. `labels` number theirs from 0.
    pub(super) fn score(&self, labels: &Labels) -> Option<f64> {
        let owner = |&row: &usize| usize::try_from(labels[row]).ok();
        let owners = Vec::from_iter(self.terrain.rows.iter().map(owner));
        let clusters = self.clusters(&owners);
        let filled = clusters.iter().filter(|cluster| cluster.size > 0);
        filled.clone().nth(1)?;

        let rows = labels.len() as f64;
        let clustered = filled.clone().map(|cluster| cluster.size).sum::<usize>() as f64;
        // The share of all ordered pairs of rows that lead from one cluster to any other.
        let pairs = |size: usize| size as f64 / rows * (clustered - size as f64) / rows;
        let apart: f64 = filled.map(|it| pairs(it.size) * self.contrast(it, &owners)).sum();
        let outliers = self.outlier_balance(&clusters, &owners) as f64 / rows;
        Some(apart * (1.0 + OUTLIER_WEIGHT * outliers).max(0.0))
    }

    fn clusters(&self, owners: &[Option<usize>]) -> Vec<Cluster> {
        let count = owners.iter().flatten().max().map_or(0, |last| last + 1);
        let mut clusters = vec![Cluster::default(); count];
        for (place, owner) in owners.iter().enumerate() {
            let Some(cluster) = owner.map(|owner| &mut clusters[owner]) else { continue };
            let density_order = |at: usize| (self.core_distances[at], self.log_spacings[at]);
            if cluster.size == 0 || density_order(place) < density_order(cluster.peak) {
                cluster.peak = place;
            }
            cluster.size += 1;
            cluster.log_spacing_sum += self.log_spacings[place];
        }
        clusters
    }

    /// From 0, if the cluster meets another before its body holds together, towards 1.
    fn contrast(&self, cluster: &Cluster, owners: &[Option<usize>]) -> f64 {
        let (mut joins, mut meets) = (vec![self.core_distances[cluster.peak]], f64::INFINITY);
        for direction in [Direction::Left, Direction::Right] {
            for (place, height) in self.terrain.walk(cluster.peak, direction) {
                if owners[place] == owners[cluster.peak] {
                    joins.push(height);
                } else if owners[place].is_some() {
                    meets = meets.min(height);
                    break;
                }
            }
        }
        let body = (BODY * cluster.size as f64).ceil() as usize;
        if joins.len() < body {
            return 0.0;
        }
        let holds = joins.select_nth_unstable_by(body - 1, f64::total_cmp).1.max(self.resolution);
        if holds < meets { 1.0 - (holds / meets).sqrt().sqrt() } else { 0.0 }
    }

    /// The outliers that are noise, less those that are in clusters.
    fn outlier_balance(&self, clusters: &[Cluster], owners: &[Option<usize>]) -> isize {
        let limit = |it: &Cluster| it.log_spacing_sum / it.size as f64 + self.outlier_margin;
        let limits = Vec::from_iter(clusters.iter().map(limit));
        // For noise: the height at which it first connects to a cluster, and that one's limit.
        let mut nearest = vec![(f64::INFINITY, 0.0); owners.len()];
        let mut balance = 0;
        for (start, owner) in owners.iter().enumerate() {
            let Some(limit) = owner.map(|owner| limits[owner]) else { continue };
            balance -= isize::from(self.log_spacings[start] > limit);
            for direction in [Direction::Left, Direction::Right] {
                let walk = self.terrain.walk(start, direction);
                for (place, height) in walk.take_while(|&(place, _)| owners[place].is_none()) {
                    if height <= nearest[place].0 {
                        nearest[place] = (height, limit);
                    }
                }
            }
        }
        let noise = (0..owners.len()).filter(|&place| owners[place].is_none());
        balance + noise.filter(|&at| self.log_spacings[at] > nearest[at].1).count() as isize
    }
}

#[cfg(test)]
mod tests {
    use gen_core::Random;
    use types::PointBuf;

    use super::*;

    fn validity(values: Vec<f64>, dim: usize) -> Validity {
        let data = Data::new("", PointBuf::new(values, dim).unwrap());
        Validity::of(&data, &Monitor::new()).unwrap()
    }

    fn labels(runs: &[(i32, usize)]) -> Labels {
        runs.iter().flat_map(|&(label, count)| std::iter::repeat_n(label, count)).collect()
    }

    /// The height at which each two points of a line connect, by Floyd and Warshall's method.
    fn plain_heights(line: &[f64]) -> Vec<Vec<f64>> {
        let distances = |a: f64| Vec::from_iter(line.iter().map(|b| (a - b).abs()));
        let core = |&a: &f64| *distances(a).select_nth_unstable_by(2, f64::total_cmp).1;
        let cores = Vec::from_iter(line.iter().map(core));
        let all = || 0..line.len();
        let reach = |a: usize, b: usize| (line[a] - line[b]).abs().max(cores[a]).max(cores[b]);
        let mut heights = Vec::from_iter(all().map(|a| Vec::from_iter(all().map(|b| reach(a, b)))));
        for (via, a) in all().flat_map(|via| all().map(move |a| (via, a))) {
            all().for_each(|b| {
                heights[a][b] = heights[a][b].min(heights[a][via].max(heights[via][b]));
            });
        }
        heights
    }

    #[test]
    fn contrast_is_as_defined_for_any_labels() {
        let mut positive = 0;
        for seed in 0..30 {
            let mut random = Random::new(seed);
            let line =
                Vec::from_iter((0..36).map(|row| f64::from(row % 3) * 4.0 + random.normal()));
            let mut owner = |row: usize| match random.index(20) {
                0 => Some(random.index(3)),
                1..=3 => None,
                _ => Some(row % 3),
            };
            let by_row = Vec::from_iter((0..line.len()).map(&mut owner));
            let (heights, validity) = (plain_heights(&line), validity(line, 1));
            let owners = Vec::from_iter(validity.terrain.rows.iter().map(|&row| by_row[row]));
            for (number, cluster) in validity.clusters(&owners).iter().enumerate() {
                let from_peak = heights[validity.terrain.rows[cluster.peak]].iter().zip(&by_row);
                let clustered = from_peak.filter_map(|(&height, &owner)| Some((height, owner?)));
                let (mut own, others): (Vec<_>, Vec<_>) = clustered.partition(|it| it.1 == number);
                own.sort_by(|a, b| a.0.total_cmp(&b.0));
                let holds = own[(3 * own.len()).div_ceil(4) - 1].0;
                let meets = others.iter().map(|it| it.0).fold(f64::INFINITY, f64::min);
                let expected = (1.0 - (holds / meets).powf(0.25)).max(0.0);
                assert!((validity.contrast(cluster, &owners) - expected).abs() < 1e-12, "{seed}");
                positive += usize::from(expected > 0.0);
            }
        }
        assert!(positive > 20, "{positive}");
    }

    #[test]
    fn two_runs_and_an_outlier_score_as_worked_out_by_hand_in_any_unit() {
        for unit in [1e-100, 1.0, 1e100] {
            let line = (0..20).chain(35..55).chain([1000]).map(|x| f64::from(x) * unit);
            let validity = validity(line.collect(), 1);
            let is =
                |runs, value: f64| (validity.score(&labels(runs)).unwrap() - value).abs() < 1e-9;
            // Each run holds together at 1 and meets the other at 16, which is a contrast of 1/2.
            let share = 1.0 / 41.0;
            let pairs = |a: f64, b: f64| a * b * share * share;
            assert!(is(&[(0, 20), (1, 20), (-1, 1)], pairs(20.0, 20.0) * (1.0 + 2.0 * share)));
            assert!(is(&[(0, 20), (1, 21)], pairs(20.0, 21.0) * (1.0 - 2.0 * share)));
            assert_eq!(validity.score(&labels(&[(0, 40), (-1, 1)])), None);
        }
    }

    #[test]
    fn values_that_were_rounded_alike_make_no_cluster() {
        let line = [0.0, 1.0, 2.0, 30.0, 31.0, 32.0].map(|value| [value; 12]).concat();
        let validity = validity(line, 1);
        let by_value = validity.score(&(0..72).map(|row| row / 12).collect());
        assert_eq!(by_value, Some(0.0));
        assert!(validity.score(&labels(&[(0, 36), (1, 36)])).unwrap() > 0.2);
    }
}
