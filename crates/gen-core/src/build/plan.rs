//! Settles each cluster's and connection's own parameters, drawing those that are random.

use crate::{
    Connections, CoreCount, Densired, Distribution, Distributions, PerGroup, Random, Start,
};

pub(super) struct Plan<'a> {
    pub(super) clusters: Vec<ClusterPlan<'a>>,
    pub(super) connections: Vec<ConnectionPlan>,
}

pub(super) struct ClusterPlan<'a> {
    pub(super) number: usize,
    pub(super) weight: f64,
    pub(super) cores: usize,
    pub(super) start: Option<&'a [f64]>,
    pub(super) radius: f64,
    pub(super) step: f64,
    pub(super) branch: f64,
    pub(super) star: f64,
    pub(super) momentum: f64,
    pub(super) distribution: Distribution,
}

pub(super) struct ConnectionPlan {
    pub(super) label: i32,
    pub(super) from: usize,
    pub(super) to: usize,
    pub(super) radius: f64,
    pub(super) step: f64,
    pub(super) momentum: f64,
}

impl<'a> Plan<'a> {
    pub(super) fn draw(params: &'a Densired, random: &mut Random) -> Self {
        Self { clusters: clusters(params, random), connections: connections(params, random) }
    }
}

fn clusters<'a>(params: &'a Densired, random: &mut Random) -> Vec<ClusterPlan<'a>> {
    let count = params.clunum;
    let weights = weights(params, random);
    let factors = params.dens_factors.resolve(count, || density_factor(random));
    let branches = params.branch.resolve(count, || random.unit() / 2.0);
    let stars = params.star.resolve(count, || random.unit() / 2.0);
    let momenta = params.momentum.resolve(count, || random.unit());
    let plan = |number: usize| ClusterPlan {
        number,
        weight: weights[number],
        cores: match &params.core_num {
            CoreCount::Each(counts) => counts[number],
            CoreCount::Total(total) => {
                let share = weights[number] * *total as f64 / params.cluster_share();
                (share.round_ties_even() as usize).max(1)
            }
        },
        start: match params.pos.get(number) {
            Some(Start::At(position)) => Some(position),
            Some(Start::Random) | None => None,
        },
        radius: params.radius * factors[number],
        step: params.step * factors[number],
        branch: branches[number],
        star: stars[number],
        momentum: momenta[number],
        distribution: match &params.distribution {
            None => params.edition.distribution(),
            Some(Distributions::All(all)) => *all,
            Some(Distributions::Each(each)) => each[number],
        },
    };
    (0..count).map(plan).collect()
}

fn connections(params: &Densired, random: &mut Random) -> Vec<ConnectionPlan> {
    let pairs = match &params.connections {
        Connections::Pairs(pairs) => pairs.clone(),
        Connections::Random(count) => (0..*count).map(|_| pair(params.clunum, random)).collect(),
    };
    let factors = params.con_dens_factors.resolve(pairs.len(), || density_factor(random));
    let momenta = params.con_momentum.resolve(pairs.len(), || random.unit());
    let plan = |(number, (from, to))| ConnectionPlan {
        label: -2 - number as i32,
        from,
        to,
        radius: params.con_radius * factors[number],
        step: params.con_step * factors[number],
        momentum: momenta[number],
    };
    pairs.into_iter().enumerate().map(plan).collect()
}

fn pair(clusters: usize, random: &mut Random) -> (usize, usize) {
    let from = random.index(clusters);
    loop {
        let to = random.index(clusters);
        if to != from {
            return (from, to);
        }
    }
}

fn density_factor(random: &mut Random) -> f64 {
    ((0.5 + 1.5 * random.unit()) * 100.0).round_ties_even() / 100.0
}

/// The clusters' shares of all points. They are differences of running sums, as in the Python
/// package, because their last bits decide how counts that end in a half are rounded.
fn weights(params: &Densired, random: &mut Random) -> Vec<f64> {
    let (count, total) = (params.clunum, params.cluster_share());
    if params.clu_ratios == PerGroup::Random {
        return random_weights(count, total, params.min_ratio, random);
    }
    let mut sums = params.clu_ratios.resolve(count, || random.unit());
    (1..count).for_each(|at| sums[at] += sums[at - 1]);
    let scale = sums[count - 1] / total;
    gaps(sums.iter().map(|sum| sum / scale))
}

/// A uniform split of `total` into `count` parts of at least `least`.
fn random_weights(count: usize, total: f64, least: f64, random: &mut Random) -> Vec<f64> {
    /// Redrawing is given up if it is expected to take more numbers than this.
    const MAX_DRAWS: f64 = 1e8;
    let mut split = |whole: f64| {
        let mut cuts: Vec<f64> = (1..count).map(|_| random.unit() * whole).collect();
        cuts.sort_by(f64::total_cmp);
        gaps(cuts.into_iter().chain([whole]))
    };
    let slack = (total - least * count as f64).max(0.0);
    let chance = libm::pow(slack / total, (count - 1) as f64);
    if count == 1 {
        return vec![total];
    } else if chance * MAX_DRAWS < count as f64 {
        // The same law in one draw, where the Python package would redraw for hours or for ever.
        return split(slack).into_iter().map(|part| least + part).collect();
    }
    loop {
        let parts = split(total);
        if parts.iter().all(|&part| part >= least) {
            return parts;
        }
    }
}

fn gaps(sums: impl Iterator<Item = f64>) -> Vec<f64> {
    sums.scan(0.0, |last, sum| Some(sum - std::mem::replace(last, sum))).collect()
}
