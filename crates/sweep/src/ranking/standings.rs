use std::cmp::Ordering;

use super::Criterion;

/// Where each entry stands under a [`Ranking`](super::Ranking).
///
/// Rows are entries and columns are criteria, both in the order given. Methods panic on one that
/// does not exist.
#[derive(Clone, Debug, PartialEq)]
pub struct Standings {
    pub(super) criteria: Vec<Criterion>,
    pub(super) normalized: Vec<Vec<Option<f64>>>,
    pub(super) ranks: Vec<Vec<f64>>,
    pub(super) composites: Vec<Option<f64>>,
    pub(super) composite_ranks: Vec<f64>,
    pub(super) order: Vec<usize>,
}

impl Standings {
    /// A score as it enters the composite.
    pub fn normalized(&self, row: usize, column: usize) -> Option<f64> {
        self.normalized[column][row]
    }

    /// The weighted mean of the normalised scores, after any penalty. Absent if there are none.
    pub fn composite(&self, row: usize) -> Option<f64> {
        self.composites[row]
    }

    /// The rank by one score: 1 is best, ties get their mean rank, absent scores tie for last.
    pub fn rank(&self, row: usize, column: usize) -> f64 {
        self.ranks[column][row]
    }

    /// The sum of the ranks by each score that has a weight.
    pub fn aggregate_rank(&self, row: usize) -> f64 {
        let columns = self.criteria.iter().zip(&self.ranks);
        columns.filter(|(criterion, _)| criterion.counts()).map(|(_, ranks)| ranks[row]).sum()
    }

    /// The rank by composite, with ties as in [`Standings::rank`].
    pub fn composite_rank(&self, row: usize) -> f64 {
        self.composite_ranks[row]
    }

    /// The rows from the best composite down, the earlier first on a tie.
    pub fn order(&self) -> &[usize] {
        &self.order
    }

    /// The first `count` of [`Standings::order`], or all if there are fewer.
    pub fn best(&self, count: usize) -> &[usize] {
        &self.order[..count.min(self.order.len())]
    }

    /// The rows from the best in one score down, the earlier first on a tie.
    pub fn order_by(&self, column: usize) -> Vec<usize> {
        descending(&self.ranks[column].iter().map(|rank| Some(-rank)).collect::<Vec<_>>())
    }

    /// A picture of the normalised scores and the composite, with a column for each named row.
    #[cfg(feature = "plots")]
    pub fn heatmap(&self, rows: impl IntoIterator<Item = (usize, String)>) -> plots::Heatmap {
        let (rows, names): (Vec<_>, Vec<_>) = rows.into_iter().unzip();
        let scores = self.criteria.iter().map(Criterion::name).chain(["composite"]);
        let values = (self.normalized.iter().chain([&self.composites]))
            .flat_map(|column| rows.iter().map(|&row| column[row].unwrap_or(f64::NAN)));
        plots::Heatmap::new(scores.map(str::to_owned).collect::<Vec<_>>(), names, values.collect())
            .decimals(3)
    }
}

/// Positions from the highest value down, absent ones last, and the earlier first on a tie.
pub(super) fn descending(values: &[Option<f64>]) -> Vec<usize> {
    let mut order: Vec<_> = (0..values.len()).collect();
    order.sort_by(|&a, &b| values[b].partial_cmp(&values[a]).unwrap_or(Ordering::Equal));
    order
}

/// Rank 1 for the highest value. Ties get the mean of their ranks, and absent values tie for last,
/// as does NaN.
pub fn mean_ranks(values: &[Option<f64>]) -> Vec<f64> {
    let values: Vec<_> = values.iter().map(|value| value.filter(|it| !it.is_nan())).collect();
    let mut ranks = vec![0.0; values.len()];
    let mut ahead = 0;
    for tied in descending(&values).chunk_by(|&a, &b| values[a] == values[b]) {
        tied.iter().for_each(|&row| ranks[row] = ahead as f64 + (tied.len() + 1) as f64 / 2.0);
        ahead += tied.len();
    }
    ranks
}
