mod edges;
mod job;

use std::collections::HashSet;
use std::sync::Arc;

use metrics::Score;
use rayon::prelude::*;
use sweep::{Grid, Setting, Sweep, group_by};
use types::Monitor;

use self::job::{Job, Subject};
use super::project::file_name;
use super::table::column::{COMPOSITE, STATUS};
use super::{Bird, EmbeddingId, Error, Outcome, Result, Scoring, Table, pictures};

/// Stage D: clusters each of a bird's embeddings under each setting, scores the labels and ranks
/// them all in the bird's summary.
///
/// A label file of the Python tool is taken as it is, and left as it is, if its scores show that it
/// was made from the same embedding.
#[derive(Clone, Debug)]
#[must_use]
pub struct Label {
    grids: Vec<Grid>,
    scoring: Scoring,
    plots: bool,
    top: usize,
    overwrite: bool,
    monitor: Monitor,
}

impl Default for Label {
    fn default() -> Self {
        Self {
            grids: vec![Self::default_grid()],
            scoring: Scoring::default(),
            plots: true,
            top: 20,
            overwrite: false,
            monitor: Monitor::new(),
        }
    }
}

impl Label {
    /// The [default grid](Self::default_grid) and scoring, with all the pictures.
    pub fn new() -> Self {
        Self::default()
    }

    /// HDBSCAN with `min_cluster_size` 5, 20 and 60, each with `min_samples` 5 and 15.
    pub fn default_grid() -> Grid {
        let grid = Grid::new("hdbscan").and_then(|grid| grid.axis("min_cluster_size", [5, 20, 60]));
        grid.and_then(|grid| grid.axis("min_samples", [5, 15])).expect("a valid grid")
    }

    /// The algorithms and settings to try.
    pub fn grids(self, grids: impl IntoIterator<Item = Grid>) -> Self {
        Self { grids: grids.into_iter().collect(), ..self }
    }

    /// How the labels are scored and ranked.
    pub fn scoring(self, scoring: Scoring) -> Self {
        Self { scoring, ..self }
    }

    /// Whether to draw the scatter plots, the heat map and the PDF, as by default.
    pub fn plots(self, plots: bool) -> Self {
        Self { plots, ..self }
    }

    /// The rows that the heat map and the PDF show. The default is 20, and with 0 neither is made.
    pub fn top(self, top: usize) -> Self {
        Self { top, ..self }
    }

    /// Makes even the label files that are up to date again.
    pub fn overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    /// Reports progress to `monitor`, and stops when that is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Fails if the settings make no sense, whatever the bird.
    pub fn check(&self) -> Result<()> {
        if self.grids.is_empty() {
            return Err(Error::Parameter("there is no setting to cluster with".to_owned()));
        }
        for grid in &self.grids {
            formats::check_file_name(grid.algorithm())?;
        }
        self.scoring.check()
    }

    /// Labels the bird's embeddings. The summary is replaced unless nothing at all succeeds.
    pub fn run(&self, bird: &Bird) -> Result<Outcome> {
        self.check()?;
        let mut outcome = Outcome::default();
        let subjects = self.subjects(bird, &mut outcome)?;
        self.monitor.check()?;
        if subjects.is_empty() {
            let folder = bird.embeddings_folder();
            return outcome.give_up(Error::missing("embedding", &folder, "run `song embed` first"));
        }
        let settings = self.settings();
        let plan = |subject| {
            let settings = settings.par_iter();
            settings.map(move |(grid, setting)| Job::new(self, bird, subject, grid, setting))
        };
        let mut jobs: Vec<_> = subjects.par_iter().flat_map(plan).collect();
        self.sweep(&mut jobs, settings.len())?;

        let table = self.finish(jobs, &mut outcome)?;
        if outcome.written() + outcome.reused() > 0 {
            let summary = self.summarize(&table)?;
            let is_new = Table::read(bird.summary_file()).map_or(true, |old| old != summary);
            summary.write(bird.summary_file())?;
            if self.plots && self.top > 0 {
                outcome.tolerate(pictures::save_overview(bird, &summary, self.top));
            } else if is_new && bird.report_file().exists() {
                log::warn!("{} still shows an earlier ranking", bird.report_file().display());
            }
        }
        Ok(outcome)
    }

    fn subjects(&self, bird: &Bird, outcome: &mut Outcome) -> Result<Vec<Subject>> {
        let embeddings = bird.embeddings()?;
        for path in bird.embedding_files()? {
            if EmbeddingId::parse(&file_name(&path)).is_none() {
                log::warn!("skipped {}, which is not named like an embedding", path.display());
            } else if embeddings.iter().all(|(_, newest)| *newest != path) {
                log::info!("skipped {}: its setting has a newer embedding", path.display());
            }
        }
        let read = |(id, path)| Subject::read(id, path, self);
        let subjects: Vec<_> = embeddings.into_par_iter().map(read).collect();
        Ok(subjects.into_iter().filter_map(|subject| outcome.tolerate(subject)).collect())
    }

    /// Each setting once, in the order of a sweep's rows.
    fn settings(&self) -> Vec<(&Grid, Setting)> {
        let grids = group_by(&self.grids, |grid| grid.algorithm()).into_iter().flatten();
        let all = grids.flat_map(|grid| grid.settings().into_iter().map(move |it| (grid, it)));
        let mut seen = HashSet::new();
        all.filter(|(grid, setting)| seen.insert((grid.identity(), setting.to_string()))).collect()
    }

    /// Clusters and scores the jobs that have no labels yet. Each subject has `width` jobs in a
    /// row.
    fn sweep(&self, jobs: &mut [Job<'_>], width: usize) -> Result<()> {
        let mut sweep = Sweep::new(self.scoring.clone()).keep_labels(true);
        for jobs in jobs.chunks(width) {
            let grids = jobs.iter().filter(|job| job.is_waiting()).map(Job::grid);
            let grids = grids.collect::<Result<Vec<_>, _>>()?;
            sweep = sweep.data_with(Arc::clone(jobs[0].data()), grids);
        }
        let results = sweep.monitor(self.monitor.clone()).run()?;
        for (row, job) in jobs.iter_mut().filter(|job| job.is_waiting()).enumerate() {
            job.take(&results, row)?;
        }
        Ok(())
    }

    /// Writes the label files and their pictures, and gives a row for each job.
    fn finish(&self, jobs: Vec<Job<'_>>, outcome: &mut Outcome) -> Result<Table> {
        let adopted = jobs.iter().filter(|job| job.is_adopted()).count();
        if adopted > 0 {
            log::info!(
                "keeping {adopted} label files of the Python tool; --overwrite makes new ones"
            );
        }
        let stage = self.monitor.stage("writing labels", jobs.len());
        let finish = |job: Job<'_>| {
            let finished = job.finish();
            stage.advance(1).map(|()| finished)
        };
        let finished: Vec<_> = jobs.into_par_iter().map(finish).collect::<Result<_, _>>()?;

        let all_went_well = finished.iter().all(|(_, made)| made.is_ok());
        let mut table = Table::default();
        for (mut record, made) in finished {
            match &made {
                _ if all_went_well => {}
                Ok(_) => _ = record.text(STATUS, "ok"),
                Err(error) => _ = record.text(STATUS, format_args!("failed: {error}")),
            }
            if let Some(made) = outcome.tolerate(made) {
                outcome.count(made);
            }
            table.push(record);
        }
        Ok(table)
    }

    /// By agreement with the manual labels if that was asked for, and then by the composite.
    fn summarize(&self, table: &Table) -> Result<Table> {
        let table = table.scored(&self.scoring)?.best(COMPOSITE, usize::MAX)?;
        let agreement = |row| Some(table.number(row, Score::Nmi.name())? * table.share_kept(row));
        Ok(table.sorted_by(agreement).in_summary_order())
    }
}
