//! A neighbour graph in near-linear time, for long rows.
//!
//! Overlapping partitions give each point its first neighbours (PiPNN), and NN-descent (Dong,
//! Charikar and Li, 2011) improves them. Both compare *estimates*, which come from whole-number
//! products. The best candidates are then measured by the definition.
//!
//! An estimate depends on its pair alone, and a list keeps the least of all that it is offered. So
//! the order of the offers, and with it the number of threads, cannot change the result.
//!
//! A *point* here is a distinct row: copies are searched for once.

mod bridges;
mod buckets;
mod codes;
mod copies;
mod descent;
mod graph;
mod lists;
mod partitions;
mod prefetch;
mod recall;
mod table;

use types::{Input, Monitor};

use self::codes::Codes;
use self::copies::Copies;
pub use self::graph::NeighbourGraph;
use self::recall::Sample;
use self::table::{Plan, Table};
use crate::distance::Norm;
use crate::{Error, Space, check_memory};

/// With fewer axes than this, the exact index rules out most pairs.
const MIN_DIM: usize = 32;

/// Exact search is as fast on fewer rows than this, or on fewer for each neighbour.
const MIN_ROWS: usize = 4096;
const MIN_ROWS_PER_NEIGHBOUR: usize = 128;

/// Each attempt at a recall takes about twice as long as the one before.
const MAX_ATTEMPTS: usize = 4;

/// Unless a recall was asked for, one below this gets a warning.
const LOW_RECALL: f64 = 0.9;

/// A request to find neighbours approximately, where that is faster.
///
/// A seed gives the same result on any CPU and any number of threads.
///
/// ```
/// use spatial::{Approximate, Space};
/// use types::{Metric, Monitor, Points};
///
/// let values: Vec<f32> = (0..5000 * 32).map(|at| ((at / 32 * (at % 32 + 1)) as f32).cos()).collect();
/// let space = Space::new(Points::new(&values, 32)?, Metric::Cosine)?;
///
/// let graph = Approximate::new().recall(0.95).search(&space, 10, &Monitor::new())?;
/// let graph = graph.expect("there are enough rows and axes");
/// assert!(graph.recall() >= 0.95);
/// assert_eq!(graph.neighbours().rows(0).len(), 10);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[must_use]
#[doc(alias = "ann", alias = "nndescent")]
pub struct Approximate {
    seed: u64,
    recall: Option<f64>,
}

impl Approximate {
    /// One search with seed 0, whatever its recall turns out to be.
    pub fn new() -> Self {
        Self::default()
    }

    /// The seed of the partitions.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Searches harder until a sample of the rows has this share of its true neighbours, and
    /// exactly if that fails.
    pub fn recall(self, recall: impl Into<Option<f64>>) -> Self {
        Self { recall: recall.into(), ..self }
    }

    /// Fails unless the recall is above 0 and at most 1.
    pub fn check(&self) -> Result<(), Error> {
        match self.recall {
            Some(recall) if !(recall > 0.0 && recall <= 1.0) => Err(Error::Recall { recall }),
            _ => Ok(()),
        }
    }

    /// Finds about the `k` nearest other rows to each row. Where exact search is the better way,
    /// this logs why and returns `None`.
    pub fn search<'a>(
        &self,
        space: &Space<'a>,
        k: usize,
        monitor: &Monitor,
    ) -> Result<Option<NeighbourGraph<'a>>, Error> {
        self.search_among(space, &Vec::from_iter(0..space.len() as u32), k, monitor)
    }

    /// As [`search`](Self::search), as if `rows` were all that there is.
    #[doc(hidden)]
    pub fn search_among<'a>(
        &self,
        space: &Space<'a>,
        rows: &[u32],
        k: usize,
        monitor: &Monitor,
    ) -> Result<Option<NeighbourGraph<'a>>, Error> {
        self.check()?;
        let exactly = |reason: &str| {
            log::info!("searching exactly, since {reason}");
            Ok(None)
        };
        let Input::Points(points) = space.input() else {
            return exactly("the distances are precomputed");
        };
        if let Some(reason) = reason_for_exact(space, rows.len(), k) {
            return exactly(reason);
        }
        let copies = Copies::new(points, rows);
        let codes = Codes::new(space, copies.distinct_rows(), monitor)?;
        let mut sample = None;
        for attempt in 0..MAX_ATTEMPTS {
            let plan = Plan::new(k, attempt, self.seed);
            check_memory(rows.len(), plan.candidates, Plan::BYTES_PER_CANDIDATE)?;
            let table = Table::search(&codes, plan, monitor)?;
            if !table.is_finite() {
                return exactly("some distances overflow");
            }
            let sample = match &sample {
                Some(sample) => sample,
                None => sample.insert(Sample::new(&codes, &copies, &table, k, monitor)?),
            };
            let recall = sample.recall(&copies, &table);
            if self.recall.is_none_or(|wanted| recall >= wanted) {
                self.report(recall);
                return Ok(Some(NeighbourGraph { codes, copies, table, k, recall }));
            }
            log::debug!("the recall is only {recall:.3}");
        }
        exactly("approximate search does not reach that recall on these rows")
    }

    fn report(&self, recall: f64) {
        if self.recall.is_none() && recall < LOW_RECALL {
            log::warn!(
                "the approximate neighbours have a recall of only {recall:.3} on a sample; \
                 ask for a higher recall, or search exactly"
            );
        } else {
            log::info!("the approximate neighbours have a recall of {recall:.3} on a sample");
        }
    }
}

fn reason_for_exact(space: &Space<'_>, rows: usize, k: usize) -> Option<&'static str> {
    if space.norm != Norm::Squares {
        Some("only euclidean and cosine neighbours can be approximated")
    } else if space.dim() < MIN_DIM {
        Some("that is fast in so few dimensions")
    } else if space.dim() > Codes::MAX_DIM {
        Some("the rows are too long for whole-number products")
    } else if rows < MIN_ROWS {
        Some("that is fast on so few rows")
    } else if rows / MIN_ROWS_PER_NEIGHBOUR < k {
        Some("that is as fast for so many neighbours")
    } else {
        None
    }
}

/// Scrambles two numbers into one, with the finaliser of SplitMix64.
fn mix(seed: u64, value: u64) -> u64 {
    let x = seed.wrapping_add(value.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15));
    let x = (x ^ x >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let x = (x ^ x >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    x ^ x >> 31
}
