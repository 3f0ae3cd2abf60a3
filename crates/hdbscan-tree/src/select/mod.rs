//! Choosing a flat clustering from the condensed tree.
//!
//! Each method marks nodes. Where marks nest, the topmost holds.

mod limits;
mod prelabels;

use std::cmp::Ordering;
use std::fmt;
use std::str::FromStr;

pub use limits::Limits;
pub(crate) use limits::TreeLimits;

use crate::error::check_threshold;
use crate::{Clustering, CondensedTree, Error, sum};

/// The ways to choose clusters from the shape of the tree alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Selection {
    /// The clusters with the greatest total stability. A parent wins a tie with its children.
    #[default]
    #[cfg_attr(feature = "serde", serde(rename = "eom"))]
    ExcessOfMass,
    /// The clusters that never split.
    #[cfg_attr(feature = "serde", serde(rename = "leaf"))]
    Leaf,
}

impl FromStr for Selection {
    type Err = Error;

    /// Reads `eom` or `leaf`.
    fn from_str(text: &str) -> Result<Self, Error> {
        match text {
            "eom" => Ok(Self::ExcessOfMass),
            "leaf" => Ok(Self::Leaf),
            _ => Err(Error::UnknownSelection(text.to_owned())),
        }
    }
}

impl fmt::Display for Selection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::ExcessOfMass => "eom",
            Self::Leaf => "leaf",
        })
    }
}

impl CondensedTree {
    /// Chooses clusters under the default [`Limits`].
    pub fn select(&self, selection: Selection) -> Clustering {
        self.select_within(selection, Limits::new()).expect("the default limits are valid")
    }

    /// Chooses clusters within `limits`.
    pub fn select_within(&self, selection: Selection, limits: Limits) -> Result<Clustering, Error> {
        let limits = TreeLimits::new(self, limits)?.root_up_to_epsilon();
        let marks = match selection {
            Selection::ExcessOfMass => self.best_by_score(&limits, &vec![0.0; self.nodes().len()]),
            Selection::Leaf => limits.leaves(),
        };
        Ok(limits.label(&limits.apply_epsilon(&marks)))
    }

    /// The flat cut, or DBSCAN\*: the pieces of at least the minimum size that edges strictly
    /// lighter than `distance` hold together.
    #[doc(alias = "dbscan_clustering")]
    pub fn cut(&self, distance: f64) -> Result<Clustering, Error> {
        check_threshold("the distance of the cut", distance)?;
        let alive = self.nodes().iter().map(|node| {
            node.size() >= self.min_cluster_size()
                && node.death() < distance
                && distance <= node.birth()
        });
        Ok(Clustering::new(self, &alive.collect::<Vec<_>>(), distance.next_down()))
    }

    /// Marks each node that does at least as well as the best choice below it: by score, and where
    /// the scores tie, by stability. With equal scores throughout, this is excess of mass.
    fn best_by_score(&self, limits: &TreeLimits, scores: &[f64]) -> Vec<bool> {
        let nodes = self.nodes();
        let mut marks = vec![false; nodes.len()];
        let mut best = vec![Best { score: 0.0, stability: 0.0 }; nodes.len()];
        for (id, node) in nodes.iter().enumerate().rev() {
            let children = best[node.children()].iter();
            let score_below = sum::unordered(children.clone().map(|best| best.score));
            let stability_below = sum::unordered(children.map(|best| best.stability));
            best[id] = Best { score: score_below, stability: stability_below };
            if limits.admits(id) {
                let (score, stability) = (scores[id], node.stability());
                let own = compare(score, score_below).then(compare(stability, stability_below));
                marks[id] = own.is_ge();
                best[id] = Best {
                    score: score.max(score_below),
                    stability: stability.max(stability_below),
                };
            }
        }
        marks
    }
}

/// The most that any choice of clusters under a node adds up to.
#[derive(Clone, Copy)]
struct Best {
    score: f64,
    stability: f64,
}

/// Compares two sums that are not negative. On gridded data they often tie exactly on paper, and
/// rounding should not be what breaks the tie.
fn compare(a: f64, b: f64) -> Ordering {
    const ROUNDING: f64 = 1e-12;
    if (a - b).abs() <= ROUNDING * a.min(b) { Ordering::Equal } else { a.total_cmp(&b) }
}
