use std::any::Any;
use std::collections::HashSet;
use std::fmt;
use std::sync::Arc;

use types::Monitor;

use crate::algorithm::Origin;
use crate::plan::Plan;
use crate::unit::{Context, Subject, Unit};
use crate::{
    Data, Dispatch, Error, Grid, Judge, Key, MAX_SWEEP_ROWS, Results, ScoreSet, Shard, Store,
    group_by, schedule,
};

/// Data sets × algorithms × settings × seeds, each fitted and scored.
///
/// Settings share what work they can, and still give the labels of a fit on their own. The rows are
/// the same, times aside, on any number of threads, in shards, and after any interruption.
pub struct Sweep {
    judge: Box<dyn Judge>,
    /// The judge again, if it is of the kind that can be sent to a worker.
    score_set: Option<ScoreSet>,
    /// Each with the grids that are for it alone.
    data: Vec<(Arc<Data>, Vec<Grid>)>,
    grids: Vec<Grid>,
    seeds: Vec<u64>,
    store: Option<Store>,
    shard: Shard,
    keep_labels: bool,
    side_by_side: bool,
    monitor: Monitor,
}

impl Sweep {
    /// An empty sweep, whose labels `judge` will score.
    pub fn new(judge: impl Judge + 'static) -> Self {
        Self {
            score_set: (&judge as &dyn Any).downcast_ref().cloned(),
            judge: Box::new(judge),
            data: Vec::new(),
            grids: Vec::new(),
            seeds: vec![0],
            store: None,
            shard: Shard::WHOLE,
            keep_labels: false,
            side_by_side: true,
            monitor: Monitor::new(),
        }
    }

    /// Adds a data set.
    #[must_use]
    pub fn data(self, data: impl Into<Arc<Data>>) -> Self {
        self.data_with(data, [])
    }

    /// Adds a data set, with some grids that are for it alone.
    #[must_use]
    pub fn data_with(
        mut self,
        data: impl Into<Arc<Data>>,
        grids: impl IntoIterator<Item = Grid>,
    ) -> Self {
        self.data.push((data.into(), grids.into_iter().collect()));
        self
    }

    /// Adds a grid for every data set. A setting that is in several grids gets one row.
    #[must_use]
    pub fn grid(mut self, grid: Grid) -> Self {
        self.grids.push(grid);
        self
    }

    /// The seeds for algorithms that draw at random, where a grid names none. The default is 0.
    #[must_use]
    pub fn seeds(self, seeds: impl IntoIterator<Item = u64>) -> Self {
        Self { seeds: seeds.into_iter().take(MAX_SWEEP_ROWS + 1).collect(), ..self }
    }

    /// Takes finished rows from `store`, and adds new ones to it as they come.
    #[must_use]
    pub fn store(self, store: Store) -> Self {
        Self { store: Some(store), ..self }
    }

    /// Does only one part of the work. The results have that part's rows, and those that other
    /// parts have put into the store. A whole sweep on the parts' stores merges them.
    #[must_use]
    pub fn shard(self, shard: Shard) -> Self {
        Self { shard, ..self }
    }

    /// Keeps every row's labels, in the store or else in memory, not just the likely winners'.
    #[must_use]
    pub fn keep_labels(self, keep_labels: bool) -> Self {
        Self { keep_labels, ..self }
    }

    /// Whether fits on small data sets run side by side, on a thread each, as by default. If not,
    /// every fit has all the threads, which is slower in all but makes times comparable across
    /// sizes.
    #[must_use]
    pub fn side_by_side(self, side_by_side: bool) -> Self {
        Self { side_by_side, ..self }
    }

    /// Reports progress, a step for each row, and allows cancellation.
    #[must_use]
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Runs the sweep. A setting that fails is not an error: it keeps its row, with the reason.
    pub fn run(&self) -> Result<Results, Error> {
        let mut plan = self.plan()?;
        self.carry_out(&mut plan, |_| true)?;
        plan.finish()
    }

    /// Leaves the built-in algorithms to workers. Any others run now, since only this process has
    /// them. The judge must be a [`ScoreSet`].
    pub fn dispatch(&self) -> Result<Dispatch, Error> {
        let Some(scores) = self.score_set.clone() else {
            return Err(Error::Message("workers can score only by a `ScoreSet`".to_owned()));
        };
        let mut plan = self.plan()?;
        self.carry_out(&mut plan, |unit| unit.subject.algorithm.origin != Origin::BuiltIn)?;
        let data = self.data.iter().map(|(data, _)| data.clone()).collect();
        Ok(Dispatch { scores, data, plan })
    }

    fn plan(&self) -> Result<Plan, Error> {
        let results = Results {
            criteria: self.judge.criteria(),
            parameters: self.parameters(),
            rows: Vec::new(),
            reused: 0,
            missing: 0,
            store: self.store.clone(),
            monitor: self.monitor.clone(),
        };
        Plan::new(self.units()?, self.shard, results)
    }

    /// Runs the units that are `chosen`.
    fn carry_out(&self, plan: &mut Plan, chosen: impl Fn(&Unit) -> bool) -> Result<(), Error> {
        let units: Vec<_> = plan.units.extract_if(.., |unit| chosen(unit)).collect();
        let waiting = units.iter().map(|unit| unit.settings.len()).sum();
        log::debug!("{waiting} settings to fit, in {} units", units.len());
        let monitor = self.monitor.silent();
        let judges: Vec<_> =
            self.data.iter().map(|(data, _)| self.judge.prepare(data, &monitor)).collect();
        let context = Context {
            judges: &judges,
            criteria: &plan.results.criteria,
            store: self.store.as_ref(),
            keep_labels: self.keep_labels,
            monitor: &monitor,
            stage: &self.monitor.stage("sweeping", waiting),
        };
        plan.rows.extend(schedule::run(&units, self.side_by_side, &context)?);
        Ok(())
    }

    fn parameters(&self) -> Vec<&'static str> {
        let grids = self.grids.iter().chain(self.data.iter().flat_map(|(_, own)| own));
        let mut seen = HashSet::new();
        grids.flat_map(Grid::parameters).filter(|name| seen.insert(*name)).collect()
    }

    /// They follow from the data and the grids alone, so all shards agree on them.
    fn units(&self) -> Result<Vec<Unit>, Error> {
        let mut units = Vec::new();
        let mut positions = 0..;
        for (data_index, grids) in self.seeded_grids()?.into_iter().enumerate() {
            let (data, _) = &self.data[data_index];
            let data_key = Key::of_data(data);
            for grids in group_by(&grids, |grid| grid.algorithm()) {
                let algorithm = grids[0].algorithm.clone();
                if grids.iter().any(|grid| grid.identity() != algorithm.identity) {
                    return Err(Error::NameTaken { name: algorithm.name().to_owned() });
                }
                let mut seen = HashSet::new();
                let settings = grids.iter().flat_map(|grid| grid.settings());
                let settings = settings.filter(|setting| seen.insert(setting.to_string()));
                let settings = settings.zip(&mut positions).map(|(setting, at)| (at, setting));
                let groups = group_by(settings, |(_, setting)| algorithm.shared_part(setting));

                let key = Key::of_subject(data_key, &*self.judge, &algorithm);
                let subject = Arc::new(Subject { data: data.clone(), data_index, algorithm, key });
                let unit = |settings| Unit { subject: subject.clone(), settings };
                units.extend(groups.into_iter().map(unit));
            }
        }
        Ok(units)
    }

    /// The grids of each data set, once they are known to be within the limit.
    fn seeded_grids(&self) -> Result<Vec<Vec<Grid>>, Error> {
        let mut rows = 0;
        let mut seed = |grid: &Grid| {
            let grid = grid.clone().seeded(&self.seeds)?;
            rows = grid.size().saturating_add(rows);
            if rows > MAX_SWEEP_ROWS { Err(Error::TooManyRows) } else { Ok(grid) }
        };
        let own_grids = self.data.iter().map(|(_, own)| own);
        own_grids.map(|own| self.grids.iter().chain(own).map(&mut seed).collect()).collect()
    }
}

impl fmt::Debug for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = self.data.iter().map(|(data, _)| data.name()).collect();
        f.debug_struct("Sweep").field("data", &names).finish_non_exhaustive()
    }
}
