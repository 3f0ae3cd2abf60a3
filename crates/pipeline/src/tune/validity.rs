//! The score by which `tune` ranks. `docs/tune.md` defines it, and says why it is not DBCV.
//!
//! Its constants were chosen on some series of data sets, and measured on another: after any
//! change, run `cargo xtask tune-quality` with a new seed.

use spatial::{Index, Space};
use types::{Labels, Monitor};

use super::dendrogram_order::{DendrogramOrder, Direction};
use crate::Data;

/// Raise it with every change to the values, so that no store answers with the old ones.
pub(super) const REVISION: u32 = 1;

/// The neighbour that sets core distances in the tree. More would blur narrow gaps.
const TREE_NEIGHBOUR: usize = 2;
/// The neighbour whose distance is a point's spacing.
const SPACING_NEIGHBOUR: usize = 10;
/// The share of a cluster that must hold together. The rest may be its fringe.
const BODY: f64 = 0.75;
/// How far the logarithm of an outlier's spacing is above its cluster's mean, in one dimension.
const OUTLIER_MARGIN: f64 = 1.75;
const OUTLIER_WEIGHT: f64 = 2.0;
/// Without a price on entropy, clusters that are chains of clumps would be cut into their clumps.
const ENTROPY_WEIGHT: f64 = 0.25;

/// What all the labellings of one data set are held against. Each then takes linear time.
#[derive(Debug)]
pub(super) struct Validity {
    order: DendrogramOrder,
    /// By position in the order, as are the next.
    core_distances: Vec<f64>,
    log_spacings: Vec<f64>,
    /// The least height above 0. Rows that were rounded to one value are no denser than that.
    resolution: f64,
    outlier_margin: f64,
}

#[derive(Clone, Copy, Default)]
struct Cluster {
    size: usize,
    /// The position of its densest point.
    peak: usize,
    log_spacing_sum: f64,
}

impl Validity {
    pub(super) fn of(data: &Data, monitor: &Monitor) -> Result<Self, spatial::Error> {
        let points = data.points();
        let index = Index::build(Space::new(points, data.metric())?, monitor)?;
        let others = points.len().saturating_sub(1);
        let near = SPACING_NEIGHBOUR.min(others.div_ceil(4));
        let neighbours = index.try_neighbours(2 * near, monitor)?;
        let tree =
            index.try_spanning_tree_from(&neighbours, TREE_NEIGHBOUR.min(near), 1.0, monitor)?;
        let order = DendrogramOrder::of(&tree);
        let mut weights = tree.edges().iter().map(|edge| edge.weight());
        let resolution = weights.find(|&weight| weight > 0.0).unwrap_or(1.0);

        let log_spacings = |k: usize| {
            let spacing = |&row: &usize| neighbours.core_distance(row, k);
            let spacings = order.rows.iter().map(spacing);
            Vec::from_iter(spacings.map(|it| libm::log(it.clamp(resolution, f64::MAX))))
        };
        let (log_spacings, wider) = (log_spacings(near), log_spacings(2 * near));
        // In d dimensions, twice the neighbours lie 2^(1/d) times as far.
        let growth: f64 = wider.iter().zip(&log_spacings).map(|(wide, near)| wide - near).sum();
        let dimension = std::f64::consts::LN_2 * points.len() as f64 / growth;
        Ok(Self {
            core_distances: order.rows.iter().map(|&row| tree.core_distances()[row]).collect(),
            order,
            log_spacings,
            resolution,
            outlier_margin: OUTLIER_MARGIN / dimension.min(points.dim() as f64).sqrt(),
        })
    }

    /// Undefined for fewer than two clusters. `labels` number theirs from 0.
    pub(super) fn score(&self, labels: &Labels) -> Option<f64> {
        let label = |&row: &usize| usize::try_from(labels[row]).ok();
        let assigned = Vec::from_iter(self.order.rows.iter().map(label));
        let clusters = self.clusters(&assigned);
        let mut filled = Vec::from_iter(clusters.iter().filter(|cluster| cluster.size > 0));
        filled.get(1)?;
        filled.sort_by_key(|cluster| cluster.peak);

        let rows = labels.len() as f64;
        let apart = self.total_contrast(&filled, &assigned) / (rows * rows);
        let outliers = self.outlier_balance(&clusters, &assigned) as f64 / rows;
        let simplicity = libm::exp(-ENTROPY_WEIGHT * entropy(&filled));
        Some(apart * simplicity * (1.0 + OUTLIER_WEIGHT * outliers).max(0.0))
    }

    fn clusters(&self, assigned: &[Option<usize>]) -> Vec<Cluster> {
        let count = assigned.iter().flatten().max().map_or(0, |last| last + 1);
        let mut clusters = vec![Cluster::default(); count];
        for (position, label) in assigned.iter().enumerate() {
            let Some(cluster) = label.map(|label| &mut clusters[label]) else { continue };
            let density_order = |at: usize| (self.core_distances[at], self.log_spacings[at]);
            if cluster.size == 0 || density_order(position) < density_order(cluster.peak) {
                cluster.peak = position;
            }
            cluster.size += 1;
            cluster.log_spacing_sum += self.log_spacings[position];
        }
        clusters
    }

    /// The sum over all ordered pairs of rows in two different `clusters`, which are sorted by
    /// peak.
    fn total_contrast(&self, clusters: &[&Cluster], assigned: &[Option<usize>]) -> f64 {
        let (peaks, sizes): (Vec<_>, Vec<_>) =
            clusters.iter().map(|cluster| (cluster.peak, cluster.size as f64)).unzip();
        let clustered: f64 = sizes.iter().sum();
        let of_cluster = |(cluster, sum): (&&Cluster, f64)| {
            let size = cluster.size as f64;
            let towards_others = |holds: f64| clustered - size - holds.sqrt() * sum;
            size * self.holds_at(cluster, assigned).map_or(0.0, towards_others)
        };
        clusters.iter().zip(self.order.weighted_sums(&peaks, &sizes)).map(of_cluster).sum()
    }

    /// The height at which a cluster's body holds together, unless it meets another cluster first.
    fn holds_at(&self, cluster: &Cluster, assigned: &[Option<usize>]) -> Option<f64> {
        let (mut joins, mut meets) = (vec![self.core_distances[cluster.peak]], f64::INFINITY);
        for direction in [Direction::Left, Direction::Right] {
            for (position, height) in self.order.walk(cluster.peak, direction) {
                if assigned[position] == assigned[cluster.peak] {
                    joins.push(height);
                } else if assigned[position].is_some() {
                    meets = meets.min(height);
                    break;
                }
            }
        }
        let body = (BODY * cluster.size as f64).ceil() as usize;
        joins.get(body - 1)?;
        let holds = joins.select_nth_unstable_by(body - 1, f64::total_cmp).1.max(self.resolution);
        (holds < meets).then_some(holds)
    }

    /// The outliers that are noise, less those that are in clusters.
    fn outlier_balance(&self, clusters: &[Cluster], assigned: &[Option<usize>]) -> isize {
        let limit = |it: &Cluster| it.log_spacing_sum / it.size as f64 + self.outlier_margin;
        let limits = Vec::from_iter(clusters.iter().map(limit));
        // For noise: the height at which it first connects to a cluster, and that one's limit.
        let mut nearest = vec![(f64::INFINITY, 0.0); assigned.len()];
        let mut balance = 0;
        for (start, label) in assigned.iter().enumerate() {
            let Some(limit) = label.map(|label| limits[label]) else { continue };
            balance -= isize::from(self.log_spacings[start] > limit);
            for direction in [Direction::Left, Direction::Right] {
                let walk = self.order.walk(start, direction);
                for (position, height) in
                    walk.take_while(|&(position, _)| assigned[position].is_none())
                {
                    if height <= nearest[position].0 {
                        nearest[position] = (height, limit);
                    }
                }
            }
        }
        let noise = (0..assigned.len()).filter(|&position| assigned[position].is_none());
        balance + noise.filter(|&at| self.log_spacings[at] > nearest[at].1).count() as isize
    }
}

fn entropy(clusters: &[&Cluster]) -> f64 {
    let total = clusters.iter().map(|cluster| cluster.size).sum::<usize>() as f64;
    let shares = clusters.iter().map(|cluster| cluster.size as f64 / total);
    shares.map(|share| -share * libm::log(share)).sum()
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
            let centres = [0.0, 4.0, 20.0, 27.0, 32.0];
            let line = Vec::from_iter((0..60).map(|row| centres[row % 5] + random.normal()));
            let mut label = |row: usize| match random.index(40) {
                0 => Some(random.index(5)),
                1..=6 => None,
                _ => Some(row % 5),
            };
            let by_row = Vec::from_iter((0..line.len()).map(&mut label));
            let (heights, validity) = (plain_heights(&line), validity(line, 1));
            let assigned = Vec::from_iter(validity.order.rows.iter().map(|&row| by_row[row]));
            let clusters = validity.clusters(&assigned);
            let peak = |cluster: &Cluster| validity.order.rows[cluster.peak];

            let mut expected = 0.0;
            for (number, cluster) in clusters.iter().enumerate() {
                let from_peak = &heights[peak(cluster)];
                let all = from_peak.iter().zip(&by_row);
                let clustered = all.filter_map(|(&height, &label)| Some((height, label?)));
                let (mut own, others): (Vec<_>, Vec<_>) = clustered.partition(|it| it.1 == number);
                own.sort_by(|a, b| a.0.total_cmp(&b.0));
                let holds = own[(3 * own.len()).div_ceil(4) - 1].0;
                if others.iter().all(|it| holds < it.0) {
                    let contrast = |other| 1.0 - (holds / from_peak[peak(other)]).sqrt();
                    let contrasts = others.iter().map(|it| contrast(&clusters[it.1]));
                    expected += own.len() as f64 * contrasts.sum::<f64>();
                    positive += 1;
                }
            }
            let mut sorted = Vec::from_iter(&clusters);
            sorted.sort_by_key(|cluster| cluster.peak);
            assert!(
                (validity.total_contrast(&sorted, &assigned) - expected).abs() < 1e-9,
                "{seed}"
            );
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
            // Each run holds together at 1 and meets the other at 16, which is a contrast of 3/4.
            let share = 1.0 / 41.0;
            let pairs = |a: f64, b: f64| {
                let (p, q) = (a / (a + b), b / (a + b));
                2.0 * a * b * share * share * 0.75 * (p.powf(p) * q.powf(q)).powf(0.25)
            };
            assert!(is(&[(0, 20), (1, 20), (-1, 1)], pairs(20.0, 20.0) * (1.0 + 2.0 * share)));
            assert!(is(&[(0, 20), (1, 21)], pairs(20.0, 21.0) * (1.0 - 2.0 * share)));
            assert_eq!(validity.score(&labels(&[(0, 40), (-1, 1)])), None);
        }
    }

    #[test]
    fn the_values_change_only_with_the_revision() {
        let recipe = gen_core::Densired::default().seed(1).n(400).dim(3).clunum(4).ratio_noise(0.1);
        let data = Data::labelled("", recipe.generate().unwrap());
        let validity = Validity::of(&data, &Monitor::new()).unwrap();
        let value = |map: fn(i32) -> i32| {
            let labels = data.truth().unwrap().iter().map(|&label| map(label)).collect();
            format!("{:.9}", validity.score(&labels).unwrap())
        };
        let values =
            [value(|label| label), value(|label| label.min(1)), value(|label| label.max(0))];
        assert_eq!(
            (REVISION, &*values.join(" ")),
            (1, "0.293397191 0.072014363 0.209721522"),
            "raise REVISION with the values"
        );
    }

    /// Runs of 12 points, one apart, from each of the `starts`.
    fn clumps(starts: impl IntoIterator<Item = i32>) -> Validity {
        validity(starts.into_iter().flat_map(|start| start..start + 12).map(f64::from).collect(), 1)
    }

    #[test]
    fn two_near_clusters_stay_apart_when_the_others_are_far() {
        let validity = clumps([0, 17, 1000, 2000]);
        let merged = validity.score(&labels(&[(0, 24), (1, 12), (2, 12)]));
        assert!(validity.score(&(0..48).map(|row| row / 12).collect()) > merged);
    }

    #[test]
    fn long_chains_of_clumps_stay_whole() {
        let validity = clumps((0..60).map(|clump| clump * 30 + clump / 20 * 1000));
        let cut = validity.score(&(0..720).map(|row| row / 12).collect());
        assert!(validity.score(&(0..720).map(|row| row / 240).collect()) > cut);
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
