//! The leaderboard's files. Numbers are written in full, so that they read back to the same bits.

use std::io::Write;
use std::path::Path;

use formats::{Sheet, safe_file_name, spreadsheet_safe};
use sweep::SEED;

use super::Leaderboard;
use crate::{Criterion, Error, Setting, Value};

impl Leaderboard {
    /// Writes `results.csv` and `ranking.csv` into `folder`.
    pub fn write_tables(&self, folder: &Path) -> Result<(), Error> {
        write_bytes(&folder.join("results.csv"), self.results_csv().as_bytes())?;
        write_bytes(&folder.join("ranking.csv"), self.ranking_csv().as_bytes())
    }

    /// Writes [`Leaderboard::report`] into `folder`, as `report.html`.
    pub fn write_report(&self, folder: &Path) -> Result<(), Error> {
        write_bytes(&folder.join("report.html"), self.report()?.html().as_bytes())
    }

    /// Writes [`Leaderboard::top_report`] into `folder`, as `report.pdf`.
    pub fn write_pdf(&self, folder: &Path, count: usize) -> Result<(), Error> {
        write_bytes(&folder.join("report.pdf"), &self.top_report(count)?.pdf())
    }

    /// The text of `results.csv`: a line for each row of the sweep, in its order.
    pub fn results_csv(&self) -> String {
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
        to_csv(header.clone(), lines)
    }

    /// The text of `ranking.csv`: each data set's settings from the best down, with their ranks.
    pub fn ranking_csv(&self) -> String {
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
            let mut line = vec![text(board.data().name()), text(candidate.algorithm())];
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
        to_csv(header, lines)
    }

    /// Writes the labels of each algorithm's best setting on each data set into `folder`, as
    /// `labels/DATASET/ALGORITHM.csv`.
    pub fn write_best_labels(&self, folder: &Path) -> Result<(), Error> {
        for board in &self.boards {
            let folder = folder.join("labels").join(safe_file_name(board.data().name()));
            for best in board.best_of_each().filter(|best| !best.failed) {
                let path = folder.join(format!("{}.csv", safe_file_name(best.algorithm())));
                make_parent(&path)?;
                Sheet::labels(&self.results.labels(best.row())?).write(&path)?;
            }
        }
        Ok(())
    }

    /// The parameters that some grid of the whole sweep sets, so that all shards have the same.
    fn parameter_names(&self) -> Vec<&'static str> {
        self.results.parameters().iter().copied().filter(|name| *name != SEED).collect()
    }
}

fn make_parent(path: &Path) -> Result<(), Error> {
    let Some(folder) = path.parent() else { return Ok(()) };
    std::fs::create_dir_all(folder).map_err(|cause| Error::Io { path: folder.to_owned(), cause })
}

fn write_bytes(path: &Path, bytes: &[u8]) -> Result<(), Error> {
    make_parent(path)?;
    Ok(formats::write_file(path, |out| out.write_all(bytes))?)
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

fn to_csv(header: Vec<String>, lines: impl Iterator<Item = Vec<String>>) -> String {
    let quoted = |cell: String| match cell.contains([',', '"', '\n', '\r']) {
        true => format!("\"{}\"", cell.replace('"', "\"\"")),
        false => cell,
    };
    let joined = |line: Vec<String>| Vec::from_iter(line.into_iter().map(quoted)).join(",") + "\n";
    [header].into_iter().chain(lines).map(joined).collect()
}
