//! HDBSCAN as it is defined: quadratic, recursive, and with no care for speed.

use std::collections::BTreeMap;

use hdbscan_tree::Limits;
use spatial::Space;
use types::Labels;

type Link = (usize, usize, f64);

/// Prim's spanning tree under mutual reachability, infinite edges included.
pub(crate) fn spanning_tree(space: &Space<'_>, k: usize, alpha: f64) -> Vec<Link> {
    let n = space.len();
    let matrix: Vec<Vec<f64>> =
        (0..n).map(|a| (0..n).map(|b| space.distance(a, b)).collect()).collect();
    let core = |row: &Vec<f64>| {
        let mut sorted = row.clone();
        sorted.sort_by(f64::total_cmp);
        sorted.get(k).copied().unwrap_or(f64::INFINITY)
    };
    let cores: Vec<f64> = matrix.iter().map(core).collect();
    let weight = |a: usize, b: usize| (matrix[a][b] / alpha).max(cores[a]).max(cores[b]);

    let mut outside: Vec<Link> = (1..n).map(|b| (0, b, weight(0, b))).collect();
    let mut tree = Vec::new();
    while let Some(at) = (0..outside.len()).min_by(|&a, &b| outside[a].2.total_cmp(&outside[b].2)) {
        let link = outside.swap_remove(at);
        for other in outside.iter_mut().filter(|other| weight(link.1, other.1) < other.2) {
            *other = (link.1, other.1, weight(link.1, other.1));
        }
        tree.push(link);
    }
    tree
}

/// The groups of `rows` that the links hold together.
pub(crate) fn components(rows: &[usize], links: &[Link]) -> Vec<Vec<usize>> {
    let mut group: Vec<usize> = (0..=rows.iter().copied().max().unwrap_or(0)).collect();
    // Prim's links each lead from a row already met to a new one.
    links.iter().for_each(|&(a, b, _)| group[b] = group[a]);
    let mut groups = BTreeMap::<usize, Vec<usize>>::new();
    rows.iter().for_each(|&row| groups.entry(group[row]).or_default().push(row));
    groups.into_values().collect()
}

#[derive(Debug)]
pub(crate) struct Cluster {
    pub(crate) members: Vec<usize>,
    pub(crate) birth: f64,
    pub(crate) death: f64,
    pub(crate) stability: f64,
    pub(crate) fallen: Vec<(usize, f64)>,
    pub(crate) children: Vec<Cluster>,
}

impl Cluster {
    pub(crate) fn grow(members: Vec<usize>, links: &[Link], birth: f64, size: usize) -> Self {
        let mut this =
            Self { members, birth, death: birth, stability: 0.0, fallen: vec![], children: vec![] };
        let (mut alive, mut links) = (this.members.clone(), links.to_vec());
        while !alive.is_empty() {
            links.retain(|link| alive.binary_search(&link.1).is_ok() && link.2 <= this.death);
            links.retain(|link| alive.binary_search(&link.0).is_ok());
            let weight = links.iter().map(|link| link.2).fold(0.0, f64::max);
            links.retain(|link| link.2 < weight);
            this.death = weight;
            let (mut large, small): (Vec<_>, Vec<_>) =
                components(&alive, &links).into_iter().partition(|piece| piece.len() >= size);
            this.fallen.extend(small.concat().into_iter().map(|row| (row, weight)));
            let before = alive.len();
            alive = if large.len() == 1 { large.remove(0) } else { Vec::new() };
            this.stability += (before - alive.len()) as f64 * (1.0 / weight - 1.0 / birth);
            this.children
                .extend(large.into_iter().map(|rows| Self::grow(rows, &links, weight, size)));
        }
        this
    }

    /// Itself and its descendants.
    pub(crate) fn all(&self) -> Vec<&Self> {
        std::iter::once(self).chain(self.children.iter().flat_map(Self::all)).collect()
    }

    /// The largest finite λ among its own exits and split.
    fn lambda_max(&self) -> f64 {
        let weights = self.fallen.iter().map(|fall| fall.1).chain([self.death]);
        weights.map(f64::recip).filter(|lambda| lambda.is_finite()).fold(0.0, f64::max)
    }

    fn holds(&self, other: &Self) -> bool {
        self.members.len() >= other.members.len() && self.members.contains(&other.members[0])
    }

    pub(crate) fn exits(&self) -> Vec<f64> {
        let falls = self.all().into_iter().flat_map(|cluster| cluster.fallen.clone());
        falls.collect::<BTreeMap<_, _>>().into_values().collect()
    }

    pub(crate) fn outlier_scores(&self) -> Vec<f64> {
        let mut scores = vec![0.0; self.members.len()];
        for cluster in self.all() {
            let most = cluster.all().into_iter().map(Self::lambda_max).fold(0.0, f64::max);
            for &(row, exit) in cluster.fallen.iter().filter(|fall| fall.1 > 0.0) {
                scores[row] = if exit.is_infinite() { 1.0 } else { 1.0 - (1.0 / exit) / most };
            }
        }
        scores
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub(crate) epsilon: f64,
    pub(crate) max_size: Option<usize>,
    pub(crate) single: bool,
}

impl Options {
    /// Every combination, with epsilons on and between the tree's own weights.
    pub(crate) fn all(root: &Cluster, size: usize) -> Vec<Self> {
        let births = root.all().into_iter().map(|cluster| cluster.birth);
        let births: Vec<f64> = births.filter(|birth| birth.is_finite()).collect();
        let birth = births.get(births.len() / 2).copied().unwrap_or(1.0);
        let mut all = Vec::new();
        for epsilon in [0.0, birth, birth * 1.3, 1e9] {
            for max_size in [None, Some(size.max(root.members.len() / 4))] {
                all.extend([false, true].map(|single| Self { epsilon, max_size, single }));
            }
        }
        all
    }

    pub(crate) fn limits(self) -> Limits {
        let limits = Limits::new().epsilon(self.epsilon).max_cluster_size(self.max_size);
        limits.allow_single_cluster(self.single)
    }
}

/// The selections, on one tree under one set of options.
pub(crate) struct Chooser<'a> {
    root: &'a Cluster,
    options: Options,
    exits: Vec<f64>,
    root_reach: f64,
}

impl<'a> Chooser<'a> {
    pub(crate) fn new(root: &'a Cluster, options: Options, root_reaches_epsilon: bool) -> Self {
        let by_epsilon = root_reaches_epsilon && options.epsilon > 0.0;
        let root_reach = if by_epsilon { options.epsilon } else { root.death };
        Self { root, options, exits: root.exits(), root_reach }
    }

    fn labelled(&self, cluster: &Cluster) -> Vec<usize> {
        let reach = if std::ptr::eq(cluster, self.root) { self.root_reach } else { f64::INFINITY };
        cluster.members.iter().copied().filter(|&row| self.exits[row] <= reach).collect()
    }

    fn admits(&self, cluster: &Cluster) -> bool {
        (!std::ptr::eq(cluster, self.root) || self.options.single && cluster.death.is_finite())
            && self.options.max_size.is_none_or(|max| self.labelled(cluster).len() <= max)
    }

    pub(crate) fn leaves(&self) -> Vec<&'a Cluster> {
        self.root.all().into_iter().filter(|c| c.children.is_empty() && self.admits(c)).collect()
    }

    pub(crate) fn best(&self, score: &dyn Fn(&Cluster) -> f64) -> Vec<&'a Cluster> {
        self.best_under(self.root, score).0
    }

    fn best_under(
        &self,
        cluster: &'a Cluster,
        score: &dyn Fn(&Cluster) -> f64,
    ) -> (Vec<&'a Cluster>, f64, f64) {
        let (mut below, mut f, mut stability) = (Vec::new(), 0.0, 0.0);
        for child in cluster.children.iter().map(|child| self.best_under(child, score)) {
            below.extend(child.0);
            f += child.1;
            stability += child.2;
        }
        if !self.admits(cluster) {
            return (below, f, stability);
        }
        let above = |a: f64, b: f64| a > b * (1.0 + 1e-12);
        let own = score(cluster);
        let survives = above(f, own) || !above(own, f) && above(stability, cluster.stability);
        (if survives { below } else { vec![cluster] }, f.max(own), stability.max(cluster.stability))
    }

    pub(crate) fn lift(&self, chosen: &[&'a Cluster]) -> Vec<&'a Cluster> {
        let all = self.root.all();
        let lift = |&cluster: &&'a Cluster| {
            let mut top = cluster;
            if cluster.birth < self.options.epsilon {
                for &ancestor in all.iter().rev().filter(|other| other.holds(cluster)).skip(1) {
                    if top.birth > self.options.epsilon || !self.admits(ancestor) {
                        break;
                    }
                    top = ancestor;
                }
            }
            top
        };
        let lifted: Vec<_> = chosen.iter().map(lift).collect();
        let hidden = |c: &Cluster| lifted.iter().any(|top| top.holds(c) && !std::ptr::eq(*top, c));
        lifted.iter().copied().filter(|cluster| !hidden(cluster)).collect()
    }

    /// The highest clusters with no conflict between them and the `floor`.
    pub(crate) fn unblocked(
        &self,
        cluster: &'a Cluster,
        floor: &[&Cluster],
        conflict: &dyn Fn(&[usize], &[usize]) -> bool,
    ) -> Vec<&'a Cluster> {
        let violated = |c: &Cluster| {
            let mut pairs = c.children.iter().flat_map(|a| c.children.iter().map(move |b| (a, b)));
            !floor.iter().any(|top| top.holds(c))
                && pairs.any(|(a, b)| conflict(&a.members, &b.members))
        };
        if self.admits(cluster) && !cluster.all().into_iter().any(violated) {
            return vec![cluster];
        }
        cluster.children.iter().flat_map(|child| self.unblocked(child, floor, conflict)).collect()
    }

    /// Labels and probabilities.
    pub(crate) fn label(&self, chosen: &[&Cluster]) -> (Labels, Vec<f64>) {
        let (mut labels, mut probabilities) =
            (vec![-1; self.exits.len()], vec![0.0; self.exits.len()]);
        for (label, cluster) in chosen.iter().enumerate() {
            let most = cluster.lambda_max();
            for row in self.labelled(cluster) {
                let lambda = 1.0 / self.exits[row];
                labels[row] = label as i32;
                probabilities[row] =
                    if lambda.is_infinite() { 1.0 } else { lambda.min(most) / most };
            }
        }
        (Labels::from(labels).renumbered(), probabilities)
    }
}
