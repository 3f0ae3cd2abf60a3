use metrics::Score;
use sweep::Profile;
use types::Monitor;

use crate::suite::SuiteGrid;
use crate::{
    Data, Dispatch, Error, Grid, Leaderboard, Shard, Source, Store, Suite, Sweep, in_data,
};

/// Runs a [`Suite`]: generates or reads its data, sweeps its grids, and ranks the settings.
#[derive(Clone, Debug)]
pub struct Bench {
    suite: Suite,
    algorithms: Vec<String>,
    store: Option<Store>,
    shard: Option<Shard>,
    monitor: Monitor,
}

impl Bench {
    /// A run of the whole suite, without a store.
    pub fn new(suite: Suite) -> Self {
        let monitor = Monitor::new();
        Self { suite, algorithms: Vec::new(), store: None, shard: None, monitor }
    }

    /// Runs only these algorithms and tools. An algorithm that the suite lacks gets a grid derived
    /// from each data set.
    #[must_use]
    pub fn algorithms(self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { algorithms: names.into_iter().map(Into::into).collect(), ..self }
    }

    /// See [`Sweep::store`].
    #[must_use]
    pub fn store(self, store: Store) -> Self {
        Self { store: Some(store), ..self }
    }

    /// See [`Sweep::shard`].
    #[must_use]
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard: Some(shard), ..self }
    }

    /// Reports progress, and allows cancellation.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Runs the suite.
    pub fn run(&self) -> Result<Leaderboard, Error> {
        self.suite.rank(self.sweep()?.run()?)
    }

    /// Gets the data ready, and leaves the clustering to workers.
    pub fn dispatch(&self) -> Result<Dispatch, Error> {
        Ok(Dispatch { suite: self.suite.clone(), sweep: self.sweep()?.dispatch()? })
    }

    fn sweep(&self) -> Result<Sweep, Error> {
        let suite = &self.suite;
        let chosen = self.chosen_grids()?;
        let mut sweep = Sweep::new(suite.scores.clone())
            .seeds(suite.seeds.iter().copied())
            .side_by_side(suite.side_by_side)
            .monitor(self.monitor.clone());
        if let Some(shard) = self.shard {
            sweep = sweep.shard(shard);
        }
        if let Some(store) = &self.store {
            sweep = sweep.store(store.clone());
        }

        let sources: Vec<_> = suite.swept().collect();
        let stage = self.monitor.stage("preparing data", sources.len());
        for source in &sources {
            let data = source.load(&self.monitor.silent())?;
            self.check_truth(&data)?;
            let grids = self.grids_for(&chosen, source, &data)?;
            sweep = sweep.data_with(data, grids);
            stage.advance(1)?;
        }
        Ok(sweep)
    }

    fn wants(&self, name: &str) -> bool {
        let named = |wanted: &String| wanted.eq_ignore_ascii_case(name);
        self.algorithms.is_empty() || self.algorithms.iter().any(named)
    }

    fn chosen_grids(&self) -> Result<Vec<SuiteGrid>, Error> {
        let mut grids = self.suite.grids.clone();
        grids.retain(|entry| self.wants(entry.grid.algorithm()));
        for name in &self.algorithms {
            let tools = self.suite.sources.iter().flat_map(Source::tools);
            let algorithms = grids.iter().map(|entry| entry.grid.algorithm());
            if !algorithms.chain(tools).any(|known| known.eq_ignore_ascii_case(name)) {
                grids.push(SuiteGrid::auto(name)?);
            }
        }
        Ok(grids)
    }

    fn grids_for(
        &self,
        all: &[SuiteGrid],
        source: &Source,
        data: &Data,
    ) -> Result<Vec<Grid>, Error> {
        let grids = all.iter().filter(|entry| entry.is_for(source));
        let needs_profile = grids.clone().any(|entry| entry.auto);
        let profile =
            needs_profile.then(|| Profile::of(data, &self.monitor.silent())).transpose()?;
        let ours = grids.map(|SuiteGrid { grid, auto, .. }| match &profile {
            Some(profile) if *auto => grid.completed(profile),
            _ => Ok(grid.clone()),
        });
        let imported =
            source.imported(data)?.into_iter().filter(|grid| self.wants(grid.algorithm()));
        ours.chain(imported.map(Ok)).collect()
    }

    /// Without truth such a data set could not be ranked at all, which is better said before the
    /// run.
    fn check_truth(&self, data: &Data) -> Result<(), Error> {
        let mut ranked = self.suite.ranking.criteria().iter().filter(|score| score.counts());
        let needs_truth = |name: &str| name.parse().is_ok_and(Score::needs_truth);
        match ranked.find(|score| needs_truth(score.name())) {
            Some(score) if data.truth().is_none() => Err(in_data(data.name())(format!(
                "{} needs true labels; give `truth_column` or `truth`, \
                 or rank by a score that needs none, such as dbcv",
                score.name()
            ))),
            _ => Ok(()),
        }
    }
}
