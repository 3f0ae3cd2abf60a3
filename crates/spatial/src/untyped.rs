//! The forms of the searches whose only error is [`Cancelled`].
//!
//! Programs depend on these signatures, which have no room for another cause. So each one logs
//! the error of its `try_` form, and reports that the work stopped.

use types::{Cancelled, Monitor};

use crate::{Edge, Error, Index, Neighbours, Space, SpanningTree};

impl Neighbours {
    /// As [`Self::try_of`], but any error is logged and returned as [`Cancelled`].
    pub fn of(space: &Space<'_>, k: usize, monitor: &Monitor) -> Result<Self, Cancelled> {
        Self::try_of(space, k, monitor).map_err(stop)
    }
}

impl Index<'_> {
    /// As [`Self::try_neighbours`], but any error is logged and returned as [`Cancelled`].
    pub fn neighbours(&self, k: usize, monitor: &Monitor) -> Result<Neighbours, Cancelled> {
        self.try_neighbours(k, monitor).map_err(stop)
    }

    /// As [`Self::try_core_distances`], but any error is logged and returned as [`Cancelled`].
    pub fn core_distances(&self, k: usize, monitor: &Monitor) -> Result<Vec<f64>, Cancelled> {
        self.try_core_distances(k, monitor).map_err(stop)
    }

    /// As [`Self::try_spanning_tree`], but any error is logged and returned as [`Cancelled`].
    pub fn spanning_tree(
        &self,
        k: usize,
        alpha: f64,
        monitor: &Monitor,
    ) -> Result<SpanningTree, Cancelled> {
        self.try_spanning_tree(k, alpha, monitor).map_err(stop)
    }

    /// As [`Self::try_spanning_tree_from`], but any error is logged and returned as [`Cancelled`].
    pub fn spanning_tree_from(
        &self,
        neighbours: &Neighbours,
        k: usize,
        alpha: f64,
        monitor: &Monitor,
    ) -> Result<SpanningTree, Cancelled> {
        self.try_spanning_tree_from(neighbours, k, alpha, monitor).map_err(stop)
    }

    /// As [`Self::try_bridges`], but any error is logged and returned as [`Cancelled`], and
    /// `groups` may go on beyond the last row.
    pub fn bridges(&self, groups: &[u32], monitor: &Monitor) -> Result<Vec<Edge>, Cancelled> {
        self.try_bridges(&groups[..groups.len().min(self.space.len())], monitor).map_err(stop)
    }
}

fn stop(error: Error) -> Cancelled {
    if !matches!(error, Error::Cancelled(_)) {
        log::error!("{error}");
    }
    Cancelled
}
