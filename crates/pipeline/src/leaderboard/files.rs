//! The leaderboard's CSV files. Numbers are written in full, so that they read back to the same bits.

use std::path::{Path, PathBuf};

use formats::{Sheet, safe_file_name, spreadsheet_safe};

use super::Leaderboard;
use crate::engine::SEED;
use crate::{Criterion, Error, Setting, Value, files};

impl Leaderboard {
    /// Writes `results.csv`: a line for each row of the sweep, in its order.
    pub fn write_results(&self, path: &Path) -> Result<(), Error> {
        let parameters = self.parameter_names();
        let names = (["dataset", "algorithm"].into_iter().chain(parameters.iter().copied()))
            .chain([SEED, "n_clusters", "noise_share"])
            .chain(self.results.criteria().iter().map(Criterion::name))
            .chain(["seconds", "status"]);
        let header: Vec<_> = names.map(text).collect();
        let lines = self.results.rows().iter().map(|row| {
            let mut line = vec![text(row.data().name()), text(row.algorithm())];
            line.extend(cells(row.setting(), parameters.iter().chain([&SEED])));
            if row.failure().is_none() {
                line.extend([row.n_clusters().to_string(), number(Some(row.noise_share()))]);
                line.extend(row.scores().iter().copied().map(number));
                line.push(row.seconds().map(|seconds| format!("{seconds:.6}")).unwrap_or_default());
            }
            line.resize(header.len() - 1, String::new());
            line.push(row.failure().map_or("ok".to_owned(), |reason| format!("failed: {reason}")));
            line
        });
        write_csv(path, &header, lines)
    }

    /// Writes `ranking.csv`: each data set's settings from the best down, with what placed them.
    pub fn write_ranking(&self, path: &Path) -> Result<(), Error> {
        let parameters = self.parameter_names();
        let criteria = self.ranking.criteria();
        let names = (["dataset", "algorithm"].into_iter().chain(parameters.iter().copied()))
            .chain(["rank", "composite", "aggregate_rank", "n_clusters", "noise_share"]);
        let mut header: Vec<_> = names.map(text).collect();
        for name in criteria.iter().map(Criterion::name) {
            header.extend([
                text(name),
                format!("normalized_{name}"),
                text(&format!("{name}_rank")),
            ]);
        }
        let placed = self.boards.iter().flat_map(|board| board.ranked().map(move |at| (board, at)));
        let lines = placed.map(|(board, candidate)| {
            let (standings, index) = (&board.standings, candidate.index);
            let mut line = vec![text(board.data.name()), text(candidate.algorithm())];
            line.extend(cells(candidate.setting(), &parameters));
            let mut numbers = vec![
                Some(standings.composite_rank(index)),
                candidate.composite(),
                Some(standings.aggregate_rank(index)),
                (!candidate.failed).then_some(candidate.n_clusters),
                (!candidate.failed).then_some(candidate.noise_share),
            ];
            for (column, &score) in candidate.scores().iter().enumerate() {
                let rank = standings.rank(index, column);
                numbers.extend([score, standings.normalized(index, column), Some(rank)]);
            }
            line.extend(numbers.into_iter().map(number));
            line
        });
        write_csv(path, &header, lines)
    }

    /// Writes the labels of each algorithm's best setting on each data set, as
    /// `folder/DATASET/ALGORITHM.csv`.
    pub fn write_best_labels(&self, folder: &Path) -> Result<(), Error> {
        for (path, row) in self.best_label_files(folder) {
            let labels = self.results.labels(row)?;
            files::make_parent(&path)?;
            Sheet::labels(&labels).write(&path)?;
        }
        Ok(())
    }

    /// The files that [`Leaderboard::write_best_labels`] writes, each with its row of the results.
    pub fn best_label_files(&self, folder: &Path) -> Vec<(PathBuf, usize)> {
        let mut files = Vec::new();
        for board in &self.boards {
            let folder = folder.join(safe_file_name(board.data.name()));
            for best in board.best_of_each().filter(|best| !best.failed) {
                let name = format!("{}.csv", safe_file_name(best.algorithm()));
                files.push((folder.join(name), best.row()));
            }
        }
        files
    }

    /// The parameters that some grid of the whole sweep sets, so that all shards have the same.
    fn parameter_names(&self) -> Vec<&'static str> {
        self.results.parameters.iter().copied().filter(|name| *name != SEED).collect()
    }
}

fn text(text: &str) -> String {
    spreadsheet_safe(text).into_owned()
}

fn number(number: Option<f64>) -> String {
    number.map(|number| Value::Real(number).to_string()).unwrap_or_default()
}

fn cells<'a>(
    setting: &Setting,
    names: impl IntoIterator<Item = &'a &'static str>,
) -> impl Iterator<Item = String> {
    names.into_iter().map(|name| setting.get(name).map(Value::to_string).unwrap_or_default())
}

fn write_csv(
    path: &Path,
    header: &[String],
    mut lines: impl Iterator<Item = Vec<String>>,
) -> Result<(), Error> {
    files::write(path, |out| {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_record(header)?;
        lines.try_for_each(|line| writer.write_record(line))?;
        writer.flush()
    })
}
