//! The pooled rows of the birds that have about the same number of syllables.

use metrics::Score;
use sweep::group_by;

use crate::table::Record;
use crate::table::column::{BIRD, COMPOSITE, N_SYLS, SAMPLE_SIZE};
use crate::{Table, distinct};

const MODAL: [&str; 4] = ["n_neighbors", "min_dist", "min_cluster_size", "min_samples"];

pub(super) struct Bin {
    name: String,
    rows: Table,
}

impl Bin {
    /// The bins that are not empty. Each includes its upper edge.
    pub(super) fn all(pooled: &Table, edges: &[usize]) -> impl Iterator<Item = Self> {
        let edges = edges.iter().map(|&edge| edge as f64);
        let ranges = [0.0].into_iter().chain(edges.clone()).zip(edges.chain([f64::INFINITY]));
        let bins = ranges.map(|(low, high)| {
            let holds = |size| low < size && size <= high;
            let is_inside = |&row: &usize| pooled.number(row, SAMPLE_SIZE).is_some_and(holds);
            let rows = pooled.select((0..pooled.len()).filter(is_inside));
            Self { name: format!("{low}-{high}"), rows }
        });
        bins.filter(|bin| !bin.rows.is_empty())
    }

    pub(super) fn analysis(&self, scores: &[Score]) -> Record {
        let mut record = self.heading();
        add_spreads(&mut record, &self.rows, scores);
        self.add_modes(&mut record, "_mode");
        record
    }

    pub(super) fn modes(&self, scores: &[Score]) -> Record {
        let mut record = self.heading();
        self.add_modes(&mut record, "");
        add_spreads(&mut record, &self.rows, scores);
        record
    }

    /// A setting gains nothing from a bird among whose best it is not, so the winner suits many.
    pub(super) fn best_setting(&self, scores: &[Score]) -> Record {
        let settings = group_by(0..self.rows.len(), |&row| self.rows.setting(row));
        let settings = settings.into_iter().map(|rows| self.rows.select(rows));
        let total = |rows: &Table| numbers(rows, COMPOSITE).sum::<f64>();
        let best = settings.min_by(|a, b| total(b).total_cmp(&total(a))).unwrap_or_default();

        let mut record = self.heading();
        for name in best.parameters() {
            record.text(name, best.text(0, name).unwrap_or_default());
        }
        record.text("n_birds_in_favour", bird_count(&best));
        add_spreads(&mut record, &best, scores);
        record
    }

    fn heading(&self) -> Record {
        let mut record = Record::default();
        record.text("sample_size_bin", &self.name).text("n_birds", bird_count(&self.rows));
        record.text("n_parameter_combinations", self.rows.len());
        record.number("avg_sample_size", mean(&self.rows, SAMPLE_SIZE));
        record.number("avg_n_clusters", mean(&self.rows, N_SYLS));
        record
    }

    /// The most frequent value of each parameter, the least on a tie.
    fn add_modes(&self, record: &mut Record, ending: &str) {
        for name in MODAL {
            let sorted = self.rows.sorted_by(|row| self.rows.number(row, name));
            let cells: Vec<_> =
                (0..sorted.len()).filter_map(|row| sorted.text(row, name)).collect();
            let mode = cells.chunk_by(|a, b| a == b).max_by_key(|run| run.len());
            record.text(format!("{name}{ending}"), mode.map_or("", |run| run[0]));
        }
    }
}

fn add_spreads(record: &mut Record, rows: &Table, scores: &[Score]) {
    for name in scores.iter().map(|score| score.name()) {
        let (mean, count) = (mean(rows, name), numbers(rows, name).count() as f64);
        let deviation = mean.filter(|_| count > 1.0).map(|mean| {
            let squares: f64 = numbers(rows, name).map(|x| (x - mean) * (x - mean)).sum();
            (squares / (count - 1.0)).sqrt()
        });
        record.number(format!("{name}_mean"), mean).number(format!("{name}_std"), deviation);
    }
}

fn bird_count(rows: &Table) -> usize {
    distinct((0..rows.len()).map(|row| rows.text(row, BIRD))).len()
}

fn mean(rows: &Table, column: &str) -> Option<f64> {
    let count = numbers(rows, column).count();
    (count > 0).then(|| numbers(rows, column).sum::<f64>() / count as f64)
}

fn numbers(rows: &Table, column: &str) -> impl Iterator<Item = f64> {
    (0..rows.len()).filter_map(move |row| rows.number(row, column))
}
