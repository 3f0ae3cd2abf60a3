//! Choosing an algorithm and its parameters without true labels.

mod dendrogram_order;
mod validity;

use metrics::Score;
use sweep::{Profile, revised};
use types::Monitor;

use self::validity::Validity;
use crate::{
    Criterion, Data, Error, Grid, Judge, Judging, Leaderboard, Ranking, ScoreSet, Store, Sweep,
};

/// Of settings that tie, the earliest wins.
pub(crate) const DEFAULT_ALGORITHMS: [&str; 3] = ["hdbscan", "dbscan", "druhg"];

/// DBCV takes quadratic time, and is only shown.
const DBCV_ROWS: usize = 2000;

const DESCRIPTION: &str = "The grids are derived from the data. Validity is \
    high where most points lie in several clusters that hold together at a much higher density \
    than that at which they meet, with outliers left as noise. Where groups nest, it leans towards \
    fewer clusters. No other score ranks.";

/// Sweeps grids that it derives from one data set, and ranks the settings by density-based
/// validity.
///
/// True labels are not needed. If the data has some, each setting's ARI is shown, but ranks
/// nothing.
///
/// ```
/// use pipeline::{Data, Tune};
///
/// let line = (0..40).map(|row| f64::from(row + row / 20 * 100)).collect();
/// let leaderboard = Tune::new().run(Data::new("line", types::PointBuf::new(line, 1)?))?;
///
/// let winner = leaderboard.winners().next().expect("two clusters");
/// assert_eq!(*leaderboard.results().labels(winner.row())?, [[0; 20], [1; 20]].concat());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Tune {
    algorithms: Vec<String>,
    store: Option<Store>,
    monitor: Monitor,
}

impl Tune {
    /// A search over HDBSCAN, DBSCAN and DRUHG, without a store.
    pub fn new() -> Self {
        Self::default()
    }

    /// Tries these of [`algorithm_names`](crate::algorithm_names) instead, unless there are none.
    #[must_use]
    pub fn algorithms(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { algorithms: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// See [`Sweep::store`].
    #[must_use]
    pub fn store(self, store: Store) -> Self {
        Self { store: Some(store), ..self }
    }

    /// Reports progress, and allows cancellation.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Runs the search. There is no [winner](Leaderboard::winners) if no setting finds two
    /// clusters.
    pub fn run(&self, data: Data) -> Result<Leaderboard, Error> {
        let grids = self.grids(&data)?;
        let shown = [Score::Dbcv].into_iter().chain(data.truth().map(|_| Score::Ari));
        let judge = Scores { shown: ScoreSet::new(shown).sample(DBCV_ROWS) };
        let ranking = Ranking::new(judge.criteria()).normalize(false);

        let title = data.name().to_owned();
        let mut sweep = Sweep::new(judge).data_with(data, grids).monitor(self.monitor.clone());
        if let Some(store) = &self.store {
            sweep = sweep.store(store.clone());
        }
        let mut leaderboard = Leaderboard::new(&title, sweep.run()?, &ranking)?;
        leaderboard.description = DESCRIPTION.to_owned();
        Ok(leaderboard)
    }

    fn grids(&self, data: &Data) -> Result<Vec<Grid>, Error> {
        let defaults = DEFAULT_ALGORITHMS.into_iter().filter(|_| self.algorithms.is_empty());
        let names = self.algorithms.iter().map(String::as_str).chain(defaults);
        let grids: Vec<_> = names.map(Grid::new).collect::<Result<_, _>>()?;
        let profile = Profile::of(data, &self.monitor)?;
        grids.iter().map(|grid| grid.completed(&profile)).collect()
    }
}

/// Validity, and after it some scores that rank nothing.
struct Scores {
    shown: ScoreSet,
}

impl Judge for Scores {
    fn criteria(&self) -> Vec<Criterion> {
        let shown = self.shown.criteria().into_iter().map(|criterion| criterion.weight(0.0));
        [Criterion::higher("validity")].into_iter().chain(shown).collect()
    }

    fn identity(&self) -> String {
        format!("{} {}", revised("validity", validity::REVISION), self.shown.identity())
    }

    fn prepare<'a>(&'a self, data: &'a Data, monitor: &Monitor) -> Judging<'a> {
        let validity = Validity::of(data, monitor).map_err(|error| error.to_string());
        let shown = self.shown.prepare(data, monitor);
        Box::new(
            move |labels| Ok([vec![validity.as_ref()?.score(labels)], shown(labels)?].concat()),
        )
    }
}
