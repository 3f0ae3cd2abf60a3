//! The ranking of one data set.

use std::collections::HashSet;

use sweep::{SEED, group_by};

use crate::suite::Step;
use crate::{Data, Entry, Error, Ranking, Row, Setting, Standings, Value};

/// One setting on one data set. With several seeds its figures are their means, so that no setting
/// wins by one lucky seed.
#[derive(Clone, Debug, PartialEq)]
pub struct Candidate {
    /// Its position among its board's candidates.
    pub(super) index: usize,
    row: usize,
    algorithm: String,
    setting: Setting,
    scores: Vec<Option<f64>>,
    pub(super) n_clusters: f64,
    pub(super) noise_share: f64,
    pub(super) seconds: Option<f64>,
    pub(super) time_is_shared: bool,
    pub(super) failed: bool,
    composite: Option<f64>,
}

impl Candidate {
    fn new(index: usize, rows: &[Row], members: &[usize], columns: usize) -> Self {
        let succeeded = members.iter().copied().filter(|&row| rows[row].failure().is_none());
        let mean_of = |value: &dyn Fn(&Row) -> Option<f64>| {
            mean(succeeded.clone().filter_map(|row| value(&rows[row])))
        };
        let row = succeeded.clone().next().unwrap_or(members[0]);
        Self {
            index,
            row,
            algorithm: rows[row].algorithm().to_owned(),
            setting: rows[row].setting().without(SEED),
            scores: (0..columns).map(|at| mean_of(&|row| *row.scores().get(at)?)).collect(),
            n_clusters: mean_of(&|row| Some(row.n_clusters() as f64)).unwrap_or(0.0),
            noise_share: mean_of(&|row| Some(row.noise_share())).unwrap_or(1.0),
            seconds: mean_of(&Row::seconds),
            time_is_shared: rows[row].time_is_shared(),
            failed: rows[row].failure().is_some(),
            composite: None,
        }
    }

    /// The row of the results that stands for it: that of its first seed that did not fail.
    pub fn row(&self) -> usize {
        self.row
    }

    /// The name of the algorithm or tool.
    pub fn algorithm(&self) -> &str {
        &self.algorithm
    }

    /// The parameters, without the seed.
    pub fn setting(&self) -> &Setting {
        &self.setting
    }

    /// A score for each of the results' criteria.
    pub fn scores(&self) -> &[Option<f64>] {
        &self.scores
    }

    /// What it is ranked by. Absent if it failed, or if its scores are undefined.
    pub fn composite(&self) -> Option<f64> {
        self.composite
    }

    /// The shell command that gives this setting's labels for the file `input`, read with `flags`.
    #[doc(hidden)]
    pub fn command(&self, input: &str, flags: &[String]) -> String {
        let mut words =
            ["clusterbench", "cluster", &self.algorithm, input].map(String::from).to_vec();
        for (name, value) in self.setting.iter() {
            let flag = format!("--{}", name.replace('_', "-"));
            match value {
                Value::Flag(is_on) => words.extend(is_on.then_some(flag)),
                _ => words.extend([flag, value.to_string()]),
            }
        }
        views::command_line(words.iter().chain(flags))
    }

    pub(super) fn title(&self) -> String {
        format!("{} {}", self.algorithm, self.setting).trim_end().to_owned()
    }
}

pub(super) fn mean(values: impl Iterator<Item = f64>) -> Option<f64> {
    let (sum, count) = values.fold((0.0, 0_u32), |(sum, count), value| (sum + value, count + 1));
    (count > 0).then(|| sum / f64::from(count))
}

#[derive(Clone, Debug)]
pub(crate) struct Board {
    /// Any row of the data set, which shares its points.
    row: Row,
    pub(crate) step: Option<Step>,
    pub(super) candidates: Vec<Candidate>,
    pub(super) standings: Standings,
}

impl Board {
    /// `members` are the positions in `rows` of one data set's rows, and there is at least one.
    pub(super) fn new(rows: &[Row], members: Vec<usize>, ranking: &Ranking) -> Result<Self, Error> {
        let row = rows[members[0]].clone();
        let same_but_for_seed =
            |&row: &usize| (rows[row].algorithm(), rows[row].setting().without(SEED).to_string());
        let mut candidates: Vec<_> = (group_by(members, same_but_for_seed).iter().enumerate())
            .map(|(index, seeds)| Candidate::new(index, rows, seeds, ranking.criteria().len()))
            .collect();
        let standings = ranking.rank(candidates.iter().map(|candidate| {
            let n_clusters = candidate.n_clusters.round() as usize;
            Entry::new(&candidate.scores, n_clusters, candidate.noise_share)
        }))?;
        for candidate in &mut candidates {
            candidate.composite = standings.composite(candidate.index);
        }
        Ok(Self { row, step: None, candidates, standings })
    }

    pub(super) fn data(&self) -> &Data {
        self.row.data()
    }

    pub(crate) fn data_index(&self) -> usize {
        self.row.data_index()
    }

    /// From the best down. Among those without a composite, the ones that failed come last.
    pub(super) fn ranked(&self) -> impl Iterator<Item = &Candidate> {
        let all = self.standings.order().iter().map(|&index| &self.candidates[index]);
        let failed = all.clone().filter(|candidate| candidate.failed);
        all.filter(|candidate| !candidate.failed).chain(failed)
    }

    /// From the best down, without settings that only repeat the figures of the one before. Those
    /// nearly always have its very labels.
    pub(super) fn distinct(&self) -> impl Iterator<Item = &Candidate> {
        let mut before = None;
        self.ranked().filter(move |&it| {
            let figures = (&it.algorithm, &it.scores, it.n_clusters, it.noise_share);
            before.replace(figures) != Some(figures)
        })
    }

    /// Each algorithm's best setting, from the best down.
    pub(super) fn best_of_each(&self) -> impl Iterator<Item = &Candidate> {
        let mut seen = HashSet::new();
        self.ranked().filter(move |candidate| seen.insert(candidate.algorithm()))
    }

    /// The candidates of each algorithm, in the order of the sweep.
    pub(super) fn by_algorithm(&self) -> Vec<Vec<&Candidate>> {
        group_by(&self.candidates, |candidate| candidate.algorithm())
    }
}
