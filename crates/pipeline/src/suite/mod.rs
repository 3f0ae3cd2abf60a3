//! Suites: the data sets, grids and ranking of a benchmark, read from TOML.

mod axis;
mod file;
mod preparation;
mod reading;
mod recipe;
mod source;

use std::path::Path;

pub use source::Source;
pub(crate) use source::Step;

use crate::{Error, Grid, Leaderboard, Ranking, Results, ScoreSet};

const BUILT_IN: [(&str, &str); 3] = [
    ("quick", include_str!("../../suites/quick.toml")),
    ("paper", include_str!("../../suites/paper.toml")),
    ("scaling", include_str!("../../suites/scaling.toml")),
];

const MAX_FILE_MIB: u32 = 4;

/// What a [`Bench`](crate::Bench) runs: data sets, grids, seeds, scores and a ranking.
#[derive(Clone, Debug)]
pub struct Suite {
    pub(crate) name: String,
    pub(crate) description: String,
    pub(crate) sources: Vec<Source>,
    pub(crate) grids: Vec<SuiteGrid>,
    pub(crate) seeds: Vec<u64>,
    pub(crate) scores: ScoreSet,
    pub(crate) ranking: Ranking,
    pub(crate) side_by_side: bool,
}

/// One `[[algorithm]]` of a suite.
#[derive(Clone, Debug)]
pub(crate) struct SuiteGrid {
    pub(crate) grid: Grid,
    /// Whether the parameters that the grid leaves open are derived from each data set.
    pub(crate) auto: bool,
    /// The data sets that it is for, by their names or their families'. Empty means all.
    pub(crate) datasets: Vec<String>,
}

impl SuiteGrid {
    pub(crate) fn auto(algorithm: &str) -> Result<Self, Error> {
        Ok(Self { grid: Grid::new(algorithm)?, auto: true, datasets: Vec::new() })
    }

    pub(crate) fn is_for(&self, source: &Source) -> bool {
        self.datasets.is_empty() || self.datasets.iter().any(|name| source.answers_to(name))
    }
}

impl Suite {
    /// The names that [`Suite::built_in`] knows.
    pub fn built_in_names() -> impl Iterator<Item = &'static str> {
        BUILT_IN.iter().map(|(name, _)| *name)
    }

    /// One of the suites that travel with this crate: `quick`, `paper` or `scaling`.
    pub fn built_in(name: &str) -> Result<Self, Error> {
        let (_, text) = BUILT_IN.iter().find(|(known, _)| *known == name).ok_or_else(|| {
            let known = Self::built_in_names().collect::<Vec<_>>().join(", ");
            Error::UnknownSuite { name: name.to_owned(), known }
        })?;
        Self::parse(text, name)
    }

    /// Reads a suite from a TOML file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::parse(&formats::read_text(&path, MAX_FILE_MIB)?, path)
    }

    /// Reads a suite from TOML text, as if it were the file at `path`: that gives it its default
    /// name, and the folder in which the files that it names are looked for.
    pub fn parse(text: &str, path: impl AsRef<Path>) -> Result<Self, Error> {
        file::parse(text, path.as_ref())
    }

    /// The suite's name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Every data set, with each `vary` spelled out, and with those that are not swept.
    pub fn sources(&self) -> &[Source] {
        &self.sources
    }

    /// Sweeps only these data sets, each given by its own name or by that of its `vary` family.
    pub fn only(mut self, names: &[impl AsRef<str>]) -> Result<Self, Error> {
        let names = names.iter().map(AsRef::as_ref);
        let is_known = |name: &&str| self.sources.iter().any(|source| source.answers_to(name));
        if let Some(name) = names.clone().find(|name| !is_known(name)) {
            let known = self.sources.iter().take(30).map(Source::name).collect::<Vec<_>>();
            return Err(Error::UnknownData { name: name.to_owned(), known: known.join(", ") });
        }
        for source in &mut self.sources {
            source.is_swept = names.clone().any(|name| source.answers_to(name));
        }
        Ok(self)
    }

    pub(crate) fn swept(&self) -> impl Iterator<Item = &Source> {
        self.sources.iter().filter(|source| source.is_swept)
    }

    /// `results` are those of a sweep over [`Suite::swept`].
    pub(crate) fn rank(&self, results: Results) -> Result<Leaderboard, Error> {
        let mut leaderboard = Leaderboard::new(&self.name, results, &self.ranking)?;
        leaderboard.description.clone_from(&self.description);
        let sources: Vec<_> = self.swept().collect();
        for board in &mut leaderboard.boards {
            board.step = sources[board.data_index()].step.clone();
        }
        Ok(leaderboard)
    }
}
