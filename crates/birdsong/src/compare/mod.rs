mod bins;

use std::path::PathBuf;

use metrics::Score;
use sweep::{group_by, mean_ranks};

use self::bins::Bin;
use super::outcome::Made;
use super::table::Record;
use super::table::column::{BIRD, COMPOSITE, LABELS, NOISE_SHARE, SAMPLE_SIZE};
use super::{Bird, Error, LabelFile, Outcome, Project, Result, Scoring, Table};

const ENDINGS: [&str; 3] = ["aggregated_scores", "sample_size_analysis", "recommendations"];

/// Across birds: pools each bird's best settings, scores them together, and says what works for
/// which number of syllables.
#[derive(Clone, Debug)]
#[must_use]
pub struct Compare {
    top: usize,
    scoring: Scoring,
    edges: Vec<usize>,
    prefix: String,
}

impl Default for Compare {
    fn default() -> Self {
        let (edges, prefix) = (Self::DEFAULT_EDGES.to_vec(), "cross_bird".to_owned());
        Self { top: 10, scoring: Scoring::default(), edges, prefix }
    }
}

impl Compare {
    /// Where one bin of sample sizes ends and the next begins, by default.
    pub const DEFAULT_EDGES: &[usize] = &[1000, 5000, 10_000, 20_000];

    /// The 10 best rows of each bird, under the scores that all the birds have.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of rows to take from each bird.
    pub fn top(self, top: usize) -> Self {
        Self { top, ..self }
    }

    /// How the pooled rows are scored. If it picks no scores, those that all the birds have count.
    pub fn scoring(self, scoring: Scoring) -> Self {
        Self { scoring, ..self }
    }

    /// The largest sample size of each bin but the last, which has no limit.
    pub fn edges(self, edges: impl IntoIterator<Item = usize>) -> Self {
        let mut edges: Vec<_> = edges.into_iter().collect();
        edges.sort_unstable();
        Self { edges, ..self }
    }

    /// What the names of the files begin with, in place of `cross_bird`.
    pub fn prefix(self, prefix: impl Into<String>) -> Self {
        Self { prefix: prefix.into(), ..self }
    }

    /// Where the pooled rows, the size bins and the recommendations are written.
    pub fn files(&self, project: &Project) -> [PathBuf; 3] {
        ENDINGS.map(|ending| project.root().join(format!("{}_{ending}.csv", self.prefix)))
    }

    /// Does all the steps below, and writes the three [files](Self::files).
    pub fn run(&self, project: &Project, birds: &[Bird]) -> Result<Outcome> {
        formats::check_file_name(&self.prefix)?;
        let (pooled, mut outcome) = self.aggregate(birds);
        if pooled.is_empty() {
            let remedy = "run `song label` first";
            return outcome.give_up(Error::missing("ranked bird", project.root(), remedy));
        }
        let pooled = self.rescore(&pooled)?;
        let tables = [&pooled, &self.size_bins(&pooled), &self.recommend(&pooled)];
        for (table, path) in tables.into_iter().zip(self.files(project)) {
            table.write(path)?;
            outcome.count(Made::Written);
        }
        Ok(outcome)
    }

    /// Pools each bird's best rows. Birds without a summary are skipped, and those whose summary
    /// cannot be used are the outcome's failures.
    pub fn aggregate(&self, birds: &[Bird]) -> (Table, Outcome) {
        let (mut pooled, mut outcome) = (Table::default(), Outcome::default());
        for bird in birds {
            if !bird.summary_file().exists() {
                log::info!("skipped {}, which has no summary yet", bird.name());
                continue;
            }
            let Some(best) = outcome.tolerate(self.best_rows(bird)) else { continue };
            for row in (0..best.len()).filter(|&row| best.number(row, COMPOSITE).is_some()) {
                let mut record = best.record(row);
                record.text(BIRD, formats::spreadsheet_safe(bird.name()));
                if best.text(row, SAMPLE_SIZE).is_none() {
                    let path = best.text(row, LABELS).map(|path| bird.label_file(path));
                    if let Some(file) =
                        path.and_then(|path| outcome.tolerate(LabelFile::read(path)))
                    {
                        record.text(SAMPLE_SIZE, file.labels().len());
                    }
                }
                pooled.push(record);
            }
        }
        (pooled.in_pooled_order(), outcome)
    }

    /// Works out the normalised scores and the composite over the pooled rows, and adds
    /// `cross_bird_rank`.
    pub fn rescore(&self, pooled: &Table) -> Result<Table> {
        let scoring = self.scoring_of(pooled);
        if let Some(score) = scoring.picked().iter().find(|score| !pooled.has(score.name())) {
            let problem = format!("the summaries lack {score}; run `song label --metrics` with it");
            return Err(Error::Parameter(problem));
        }
        let mut table = pooled.scored(&scoring)?;
        let composites: Vec<_> = (0..table.len()).map(|row| table.number(row, COMPOSITE)).collect();
        let ranks = mean_ranks(&composites);
        table.fill("cross_bird_rank", |row| Some(ranks[row]));
        Ok(table)
    }

    /// For each bin that has birds: each score's mean and deviation, and each parameter's mode.
    pub fn size_bins(&self, pooled: &Table) -> Table {
        self.for_each_bin(pooled, |bin, scoring| bin.analysis(scoring.picked()))
    }

    /// For each bin that has birds: the setting whose composites add up to the most, and its
    /// scores. The upstream rules give each parameter's mode instead, and the scores of the whole
    /// bin.
    pub fn recommend(&self, pooled: &Table) -> Table {
        self.for_each_bin(pooled, |bin, scoring| match scoring.is_upstream() {
            true => bin.modes(scoring.picked()),
            false => bin.best_setting(scoring.picked()),
        })
    }

    fn best_rows(&self, bird: &Bird) -> Result<Table> {
        let path = bird.summary_file();
        let summary = Table::read(&path)?;
        // Only the corrected rules measure the noise.
        if summary.has(NOISE_SHARE) == self.scoring.is_upstream() {
            let (name, other) =
                (bird.name(), if summary.has(NOISE_SHARE) { "corrected" } else { "upstream" });
            log::warn!(
                "{name} has {other} scores; give `song label` and `song compare` one --scoring"
            );
        }
        summary.best(COMPOSITE, self.top).map_err(|error| Error::content(&path, error))
    }

    fn scoring_of(&self, pooled: &Table) -> Scoring {
        let birds = group_by(0..pooled.len(), |&row| pooled.text(row, BIRD));
        let is_common = |score: &Score| {
            birds
                .iter()
                .all(|rows| rows.iter().any(|&row| pooled.number(row, score.name()).is_some()))
        };
        self.scoring.or_scores(pooled.scores().into_iter().filter(is_common).collect())
    }

    fn for_each_bin(&self, pooled: &Table, describe: impl Fn(&Bin, &Scoring) -> Record) -> Table {
        let (scoring, mut table) = (self.scoring_of(pooled), Table::default());
        Bin::all(pooled, &self.edges).for_each(|bin| table.push(describe(&bin, &scoring)));
        table
    }
}
