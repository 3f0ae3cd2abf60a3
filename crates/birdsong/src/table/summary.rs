//! What can be done with a table that has a row for each setting.

use std::fmt;

use metrics::Score;
use plots::{Figure, Heatmap};
use sweep::{Entry, Standings};
use views::TextTable;

use self::column::*;
use super::Table;
use crate::{Error, Result, Scoring, distinct};

/// The names of the columns.
pub(crate) mod column {
    pub(crate) const BIRD: &str = "bird";
    pub(crate) const COMPOSITE: &str = "composite_score";
    pub(crate) const SAMPLE_SIZE: &str = "sample_size";
    pub(crate) const N_SYLS: &str = "n_syls";
    pub(crate) const NOISE_SHARE: &str = "noise_share";
    pub(crate) const EDGE_NOISE_SHARE: &str = "edge_noise_share";
    pub(crate) const PICTURE: &str = "png_path";
    pub(crate) const LABELS: &str = "label_path";
    pub(crate) const STATUS: &str = "status";
    pub(crate) const PARAMETERS: [&str; 5] =
        ["n_neighbors", "min_dist", "metric", "min_cluster_size", "min_samples"];
}

const NORMALIZED: &str = "normalized_";

impl Table {
    /// The scores that have a column, in the order in which they were asked for.
    pub fn scores(&self) -> Vec<Score> {
        let normalized = self.columns().filter_map(|name| name.strip_prefix(NORMALIZED));
        let named = normalized.chain(self.columns()).filter_map(|name| name.parse().ok());
        distinct(named.filter(|score: &Score| self.has(score.name())))
    }

    /// With `normalized_<score>` and `composite_score` worked out anew from the raw scores of all
    /// the rows.
    pub fn scored(&self, scoring: &Scoring) -> Result<Self> {
        let standings = self.standings(scoring)?;
        let is_picked = |name: &str| scoring.picked().iter().any(|score| score.name() == name);
        let is_kept = |name: &&str| name.strip_prefix(NORMALIZED).is_none_or(is_picked);
        let mut table = self.project(self.columns().filter(is_kept));
        for (at, score) in self.present(scoring) {
            table.fill(&format!("{NORMALIZED}{score}"), |row| standings.normalized(row, at));
        }
        table.fill(COMPOSITE, |row| standings.composite(row));
        Ok(table)
    }

    /// With a `<score>_rank` for each score, 1 being the best, and their sum in `aggregate_rank`.
    pub fn ranked(&self, scoring: &Scoring) -> Result<Self> {
        let (standings, mut table) = (self.standings(scoring)?, self.clone());
        for (at, score) in self.present(scoring) {
            table.fill(&format!("{score}_rank"), |row| Some(standings.rank(row, at)));
        }
        let sum = |row| self.present(scoring).map(|(at, _)| standings.rank(row, at)).sum();
        table.fill("aggregate_rank", |row| Some(sum(row)));
        Ok(table)
    }

    /// The `count` best rows by a score, a rank or `composite_score`. Rows without one come last.
    pub fn best(&self, by: &str, count: usize) -> Result<Self> {
        let by = if by == "composite" { COMPOSITE } else { by };
        if !self.has(by) && !self.is_empty() {
            return Err(Error::Parameter(format!("the table has no column `{by}`")));
        }
        let higher_is_better = by.parse().map_or(!by.ends_with("_rank"), Score::higher_is_better);
        let sign = if higher_is_better { 1.0 } else { -1.0 };
        Ok(self.sorted_by(|row| Some(sign * self.number(row, by)?)).head(count))
    }

    /// With its columns in the order of `master_summary.csv`.
    pub fn in_summary_order(&self) -> Self {
        let scores = self.scores();
        let normalized: Vec<_> =
            scores.iter().map(|score| format!("{NORMALIZED}{score}")).collect();
        let leading = [Score::Nmi.name(), COMPOSITE, SAMPLE_SIZE, N_SYLS].into_iter();
        let names = (leading.chain(PARAMETERS).chain(scores.iter().map(|score| score.name())))
            .chain(normalized.iter().map(String::as_str))
            .chain([PICTURE, LABELS]);
        self.project(names.chain(self.columns()))
    }

    /// With its columns in the order of the table across birds.
    pub(crate) fn in_pooled_order(&self) -> Self {
        let leading = [BIRD, SAMPLE_SIZE, COMPOSITE, N_SYLS].into_iter().chain(PARAMETERS);
        let names = (leading.chain(self.columns().filter(|name| name.parse::<Score>().is_ok())))
            .chain([PICTURE, LABELS])
            .chain(self.columns().filter(|name| name.starts_with(NORMALIZED)));
        self.project(names.chain(self.columns()))
    }

    /// A picture of the normalised scores and the composite, with a column for each row.
    pub fn heatmap(&self) -> Figure {
        let columns = self.columns().filter(|name| name.starts_with(NORMALIZED)).chain([COMPOSITE]);
        let line = |column| (0..self.len()).map(move |row| self.number(row, column));
        let values = columns.clone().flat_map(line).map(|value| value.unwrap_or(f64::NAN));
        let shown: Vec<_> = self.parameters().filter(|&name| name != "metric").collect();
        let name = |row| {
            let cells: Vec<_> = shown.iter().filter_map(|name| self.text(row, name)).collect();
            format!("{}: {}", row + 1, cells.join(", "))
        };
        let scores = columns.map(|name| name.strip_prefix(NORMALIZED).unwrap_or("composite"));
        let heatmap = Heatmap::new(scores, (0..self.len()).map(name), values.collect());
        let across = format!("rank: {}", shown.join(", "));
        Figure::new(heatmap.decimals(3).range(0.0, 1.0).titles(across, "normalised score"))
    }

    /// The columns that say how a row was made.
    pub(crate) fn parameters(&self) -> impl Iterator<Item = &str> {
        let results = [BIRD, COMPOSITE, SAMPLE_SIZE, N_SYLS, PICTURE, LABELS, STATUS];
        self.columns().filter(move |name| {
            let is_derived = name.starts_with(NORMALIZED)
                || name.ends_with("_rank")
                || name.ends_with(NOISE_SHARE);
            !is_derived && !results.contains(name) && name.parse::<Score>().is_err()
        })
    }

    /// A row's parameters, as `n_neighbors=10 min_dist=0.1 ...`.
    pub fn setting(&self, row: usize) -> String {
        let pair = |name| Some(format!("{name}={}", self.text(row, name)?));
        self.parameters().filter_map(pair).collect::<Vec<_>>().join(" ")
    }

    /// The share of a row's syllables that are in a cluster, as far as the table tells.
    pub(crate) fn share_kept(&self, row: usize) -> f64 {
        1.0 - self.number(row, NOISE_SHARE).unwrap_or(0.0)
    }

    fn standings(&self, scoring: &Scoring) -> Result<Standings> {
        scoring.check()?;
        let raw = |row| scoring.picked().iter().map(|s| self.number(row, s.name())).collect();
        let raw: Vec<Vec<_>> = (0..self.len()).map(raw).collect();
        let entries = raw.iter().enumerate().map(|(row, scores)| {
            let clusters = self.number(row, N_SYLS).unwrap_or(0.0) as usize;
            let shares = [NOISE_SHARE, EDGE_NOISE_SHARE].map(|name| self.number(row, name));
            Entry::new(scores, clusters, shares.into_iter().flatten().sum::<f64>().min(1.0))
        });
        Ok(scoring.ranking().rank(entries)?)
    }

    /// The picked scores that have a column, each with its position among the criteria.
    fn present<'a>(&'a self, scoring: &'a Scoring) -> impl Iterator<Item = (usize, &'a Score)> {
        scoring.picked().iter().enumerate().filter(|(_, score)| self.has(score.name()))
    }
}

/// For a terminal: without paths and other details, and with long fractions cut short.
impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let is_detail = |name: &str| {
            name.starts_with(NORMALIZED) || name.starts_with("avg_") || name.ends_with("_std")
        };
        let hidden = [EDGE_NOISE_SHARE, PICTURE, LABELS, STATUS];
        let shown = self.columns().filter(|name| !is_detail(name) && !hidden.contains(name));
        let cell = |row, name| match (self.text(row, name).unwrap_or("-"), self.number(row, name)) {
            (text, Some(number)) if text.contains('.') && text.len() > 6 => format!("{number:.4}"),
            (text, _) => text.to_owned(),
        };
        let mut text = TextTable::new().right(shown.clone());
        for row in 0..self.len() {
            text.push(shown.clone().map(|name| cell(row, name)));
        }
        text.fmt(f)
    }
}
