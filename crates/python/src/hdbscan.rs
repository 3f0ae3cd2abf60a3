use hdbscan_tree::constraint::{Agreement, Radar, Violations};
use hdbscan_tree::{Center, CondensedTree, Error, Hdbscan, Limits, Method, Selector};
use pyo3::prelude::*;
use types::Metric;

use crate::approximate::Approximation;
use crate::arrays::{Array, View};
use crate::druhg::{Edges, edge_arrays};
use crate::space::{Matrix, Space};
use crate::work::{self, Outcome};

/// The `Settings` of `_hdbscan_base.py`.
#[derive(FromPyObject)]
struct Settings {
    min_cluster_size: usize,
    min_samples: usize,
    count_self: bool,
    alpha: f64,
    method: String,
    epsilon: f64,
    max_cluster_size: Option<usize>,
    allow_single_cluster: bool,
    prelabels: View<i32>,
    rules: Vec<Rule>,
    approximation: Option<Approximation>,
}

/// A constraint of `constraints.py`, known by its attributes.
#[derive(FromPyObject)]
enum Rule {
    MaxGap {
        values: View<f64>,
        gap: f64,
    },
    SameMode {
        categories: View<i64>,
    },
    Radar {
        x: View<f64>,
        y: View<f64>,
        velocity: View<f64>,
        motion: View<i64>,
        max_along: f64,
        max_across: f64,
        max_velocity_gap: f64,
        forward_motion: i64,
    },
}

impl Settings {
    fn hdbscan(&self) -> Hdbscan {
        let hdbscan = Hdbscan::new().min_cluster_size(self.min_cluster_size).limits(self.limits());
        let hdbscan = hdbscan.approximate(self.approximation.map(Into::into));
        hdbscan.min_samples(self.min_samples).count_self(self.count_self).alpha(self.alpha)
    }

    fn limits(&self) -> Limits {
        let limits = Limits::new().epsilon(self.epsilon).max_cluster_size(self.max_cluster_size);
        limits.allow_single_cluster(self.allow_single_cluster)
    }

    fn select(&self, tree: &CondensedTree) -> Outcome<hdbscan_tree::Clustering> {
        let method = Method::named(&self.method).ok_or("there is no such selection")?;
        let selector = Selector::new(method).limits(self.limits()).prelabels(&self.prelabels);
        Ok(selector.violations(self.violations(tree)?.as_ref()).select(tree)?)
    }

    fn violations(&self, tree: &CondensedTree) -> Result<Option<Violations>, Error> {
        if self.rules.is_empty() {
            return Ok(None);
        }
        let none = tree.violations(&Agreement::new(tree.len()))?;
        self.rules.iter().try_fold(none, |all, rule| rule.add_to(all, tree.len())).map(Some)
    }
}

impl Rule {
    fn add_to(&self, violations: Violations, rows: usize) -> Result<Violations, Error> {
        let agreement = Agreement::new(rows);
        match self {
            Self::MaxGap { values, gap } => violations.and(&agreement.max_gap(values, *gap)?),
            Self::SameMode { categories } => violations.and(&agreement.same_mode(categories)?),
            Self::Radar {
                x,
                y,
                velocity,
                motion,
                max_along,
                max_across,
                max_velocity_gap,
                forward_motion,
            } => {
                let radar = Radar::new().max_along(*max_along).max_across(*max_across);
                let radar = radar.max_velocity_gap(*max_velocity_gap);
                violations
                    .and(&radar.forward_motion(*forward_motion).frame(x, y, velocity, motion)?)
            }
        }
    }
}

#[pyclass(frozen, module = "clusterbench._native")]
pub(crate) struct Clustering(hdbscan_tree::Clustering);

#[pymethods]
impl Clustering {
    #[staticmethod]
    fn fit(py: Python<'_>, space: Space, settings: Settings, threads: usize) -> PyResult<Self> {
        work::run(py, threads, |monitor| {
            let hdbscan = settings.hdbscan().monitor(monitor.clone());
            let hierarchy =
                space.with(|input, metric| Ok(hdbscan.metric(metric).tree(input)?))?;
            Ok(Self(settings.select(&hierarchy.condense(settings.min_cluster_size)?)?))
        })
    }

    #[staticmethod]
    fn from_bytes(py: Python<'_>, bytes: &[u8]) -> PyResult<Self> {
        work::run(py, 1, |_| Ok(Self(hdbscan_tree::Clustering::read(bytes)?)))
    }

    fn to_bytes(&self, py: Python<'_>) -> PyResult<Vec<u8>> {
        let mut bytes = Vec::new();
        py.detach(|| self.0.write(&mut bytes))?;
        Ok(bytes)
    }

    fn recall(&self) -> Option<f64> {
        self.0.tree().hierarchy().recall()
    }

    fn labels(&self) -> Array<i32> {
        Array(self.0.labels().to_vec())
    }

    fn probabilities(&self, py: Python<'_>) -> Array<f64> {
        Array(py.detach(|| self.0.probabilities()))
    }

    fn outlier_scores(&self, py: Python<'_>) -> Array<f64> {
        Array(py.detach(|| self.0.tree().outlier_scores()))
    }

    fn persistence(&self) -> Array<f64> {
        Array(self.0.persistence())
    }

    fn exemplars(&self, py: Python<'_>) -> Vec<Array<isize>> {
        py.detach(|| self.0.exemplars().into_iter().map(Array::indices).collect())
    }

    /// The coordinates of each cluster's centroid, one after another.
    fn centroids(&self, py: Python<'_>, points: Matrix, threads: usize) -> PyResult<Array<f64>> {
        work::run(py, threads, |monitor| {
            let rankings = self.0.rank_members(
                points.points()?,
                Metric::Euclidean,
                Center::Centroid,
                monitor,
            )?;
            Ok(rankings.iter().filter_map(|ranking| ranking.center()).flatten().copied().collect())
        })
    }

    /// The row of each cluster's medoid.
    fn medoids(&self, py: Python<'_>, space: Space, threads: usize) -> PyResult<Array<isize>> {
        work::run(py, threads, |monitor| {
            space.with(|input, metric| {
                let rankings = self.0.rank_members(input, metric, Center::Medoid, monitor)?;
                Ok(Array::indices(rankings.iter().filter_map(|ranking| ranking.medoid())))
            })
        })
    }

    fn cut(&self, py: Python<'_>, distance: f64, min_cluster_size: usize) -> PyResult<Self> {
        let hierarchy = self.0.tree().hierarchy();
        work::run(py, 1, |_| Ok(Self(hierarchy.condense(min_cluster_size)?.cut(distance)?)))
    }

    fn alternatives(&self) -> Alternatives {
        Alternatives(OwnedAlternatives::new(self.0.clone(), hdbscan_tree::Clustering::alternatives))
    }

    /// The node of each cluster, counted from the root.
    fn selected(&self) -> Array<isize> {
        Array::indices(self.0.selected().iter().copied())
    }

    fn edges(&self) -> Edges {
        edge_arrays(self.0.tree().hierarchy().edges())
    }

    fn linkage(&self, py: Python<'_>) -> Array<f64> {
        Array(py.detach(|| self.0.tree().hierarchy().linkage().into_flattened()))
    }

    /// Parent, child, λ and size for each row of the condensed tree.
    fn condensed(&self, py: Python<'_>) -> Array<f64> {
        let rows = py.detach(|| self.0.tree().table()).into_iter();
        rows.flat_map(|at| [at.parent() as f64, at.child() as f64, at.lambda(), at.size() as f64])
            .collect()
    }

    fn model(&self, py: Python<'_>, points: Matrix) -> PyResult<Model> {
        work::run(py, 1, |_| {
            Ok(Model(hdbscan_tree::Model::new(points.points()?.to_buf(), self.0.clone())?))
        })
    }
}

type BorrowedAlternatives<'a> = hdbscan_tree::Alternatives<'a>;

self_cell::self_cell!(
    struct OwnedAlternatives {
        owner: hdbscan_tree::Clustering,
        #[covariant]
        dependent: BorrowedAlternatives,
    }
);

#[pyclass(module = "clusterbench._native")]
pub(crate) struct Alternatives(OwnedAlternatives);

#[pymethods]
impl Alternatives {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> Option<Clustering> {
        py.detach(|| self.0.with_dependent_mut(|_, alternatives| alternatives.next()))
            .map(Clustering)
    }
}

#[pyclass(frozen, module = "clusterbench._native")]
pub(crate) struct Model(hdbscan_tree::Model);

#[pymethods]
impl Model {
    /// The labels, probabilities and outlier scores.
    fn predict(
        &self,
        py: Python<'_>,
        points: Matrix,
        threads: usize,
    ) -> PyResult<(Array<i32>, Array<f64>, Array<f64>)> {
        work::run(py, threads, |monitor| {
            let prediction = self.0.predict(points.points()?, monitor)?;
            Ok((
                Array(prediction.labels().to_vec()),
                Array(prediction.probabilities().to_vec()),
                Array(prediction.outlier_scores().to_vec()),
            ))
        })
    }

    /// For each point, the share of each cluster and then that of noise.
    fn membership(&self, py: Python<'_>, points: Matrix, threads: usize) -> PyResult<Array<f64>> {
        work::run(py, threads, |monitor| {
            Ok(Array(self.0.membership(points.points()?, monitor)?.into_vec()))
        })
    }
}
