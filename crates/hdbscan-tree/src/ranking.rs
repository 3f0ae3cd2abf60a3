use std::cmp::Ordering;
use std::str::FromStr;

use rayon::prelude::*;
use spatial::Space;
use types::{Input, Metric, Monitor, Points};

use crate::error::check_length;
use crate::medoid::medoids;
use crate::{Clustering, Error, order, sum};

/// What stands for a cluster. Both weigh the members by their probabilities.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(rename_all = "kebab-case"))]
#[non_exhaustive]
pub enum Center {
    /// The mean of the members. It needs the Euclidean metric.
    Centroid,
    /// The member with the least sum of distances to the members.
    Medoid,
}

impl Center {
    /// Fails if there is no such center under `metric`.
    pub fn check(self, metric: Metric) -> Result<(), Error> {
        match self {
            Self::Centroid if metric != Metric::Euclidean => Err(Error::CentroidMetric(metric)),
            _ => Ok(()),
        }
    }
}

impl FromStr for Center {
    type Err = Error;

    /// Reads `centroid` or `medoid`.
    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "centroid" => Ok(Self::Centroid),
            "medoid" => Ok(Self::Medoid),
            _ => Err(Error::UnknownCenter(text.to_owned())),
        }
    }
}

/// A member of a cluster, and how far it is from the center.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Member {
    row: usize,
    distance: f64,
}

impl Member {
    /// Its row in the input.
    pub fn row(self) -> usize {
        self.row
    }

    /// Its distance to the center.
    pub fn distance(self) -> f64 {
        self.distance
    }
}

/// The center of one cluster, and its members in order of their distance to it.
#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    center: Option<Vec<f64>>,
    medoid: Option<usize>,
    members: Vec<Member>,
}

impl Ranking {
    /// The coordinates of the center, unless the distances were precomputed.
    pub fn center(&self) -> Option<&[f64]> {
        self.center.as_deref()
    }

    /// The row of the center, if it is the medoid.
    pub fn medoid(&self) -> Option<usize> {
        self.medoid
    }

    /// All the members, closest first. Ties go by coordinates, and then by row.
    pub fn members(&self) -> &[Member] {
        &self.members
    }

    /// Up to `count` members, closest first.
    pub fn closest(&self, count: usize) -> impl ExactSizeIterator<Item = Member> {
        self.members.iter().copied().take(count)
    }

    /// Up to `count` members, furthest first.
    pub fn furthest(&self, count: usize) -> impl ExactSizeIterator<Item = Member> {
        self.members.iter().copied().rev().take(count)
    }
}

impl Clustering {
    /// Finds the center of each cluster and ranks its members. `input` has a row for each label,
    /// but need not be what was clustered, nor `metric` the one that it was clustered with.
    pub fn rank_members<'a>(
        &self,
        input: impl Into<Input<'a>>,
        metric: Metric,
        center: Center,
        monitor: &Monitor,
    ) -> Result<Vec<Ranking>, Error> {
        let input = input.into();
        check_length("points", input.len(), self.labels().len())?;
        let mean_of = match (center, input) {
            (Center::Centroid, Input::Points(points)) => {
                center.check(metric).map(|()| Some(points))?
            }
            (Center::Centroid, _) => return Err(Error::CentroidOfDistances),
            (Center::Medoid, Input::Sparse(_)) => return Err(Error::MedoidOfSparse),
            (Center::Medoid, _) => None,
        };
        let space = Space::new(input, metric)?;
        let probabilities = self.probabilities();
        let stage = monitor.stage("ranking members", input.len() - self.labels().noise_count());

        let rank = |rows: Vec<usize>| {
            let weights: Vec<f64> = rows.iter().map(|&row| probabilities[row]).collect();
            let mut ranking = if let Some(points) = mean_of {
                stage.advance(rows.len())?;
                around_centroid(points, &rows, &weights)
            } else {
                let tied = medoids(&space, &rows, &weights, &stage)?.into_iter();
                let medoid = tied.min_by(|&a, &b| break_tie(input, a, b));
                around_medoid(&space, &rows, medoid.expect("a cluster has members"))
            };
            ranking.members.sort_unstable_by(|a, b| {
                a.distance.total_cmp(&b.distance).then_with(|| break_tie(input, a.row, b.row))
            });
            Ok(ranking)
        };
        self.members().into_par_iter().map(rank).collect()
    }
}

fn around_centroid(points: Points<'_>, rows: &[usize], weights: &[f64]) -> Ranking {
    let total = sum::unordered(weights.iter().copied());
    let mean = |axis| {
        let term = |(&row, weight): (&usize, &f64)| points.row(row).get(axis) * (weight / total);
        sum::unordered(rows.iter().zip(weights).map(term))
    };
    let center: Vec<f64> = (0..points.dim()).map(mean).collect();
    let member = |&row: &usize| {
        let gaps = points.row(row).iter().zip(&center).map(|(x, mean)| x - mean);
        Member { row, distance: gaps.map(|gap| gap * gap).sum::<f64>().sqrt() }
    };
    Ranking { members: rows.iter().map(member).collect(), center: Some(center), medoid: None }
}

fn around_medoid(space: &Space<'_>, rows: &[usize], medoid: usize) -> Ranking {
    let member = |&row: &usize| Member { row, distance: space.distance(medoid, row) };
    Ranking {
        center: space.input().points().map(|points| points.row(medoid).iter().collect()),
        medoid: Some(medoid),
        members: rows.iter().map(member).collect(),
    }
}

fn break_tie(input: Input<'_>, a: usize, b: usize) -> Ordering {
    let by_coordinates = |points| order::by_coordinates(points, a, b);
    input.points().map_or(Ordering::Equal, by_coordinates).then(a.cmp(&b))
}
