//! A sweep's results, ranked, and the tables and reports that show them.

mod board;
mod charts;
mod files;
mod report;
mod tables;

use std::fmt;

pub(crate) use board::Board;
pub use board::Candidate;
use plots::Plane;

use crate::{Error, Ranking, Results};
use sweep::group_by;

const BEST_OF_EACH: &str = "Each algorithm, at its best setting for each data set:";

/// The settings of a sweep, ranked on each data set.
///
/// It prints as a table of each algorithm's best setting on each data set, and a summary.
#[derive(Clone, Debug)]
pub struct Leaderboard {
    title: String,
    pub(crate) description: String,
    /// A command for the report to show.
    command: Option<String>,
    plane: Option<Plane>,
    results: Results,
    ranking: Ranking,
    pub(crate) boards: Vec<Board>,
}

impl Leaderboard {
    /// Ranks `results` by `ranking`, whose criteria must be in the order of the results' own.
    pub fn new(title: &str, results: Results, ranking: &Ranking) -> Result<Self, Error> {
        let names = |criteria: &[crate::Criterion]| -> Vec<String> {
            criteria.iter().map(|criterion| criterion.name().to_owned()).collect()
        };
        if names(ranking.criteria()) != names(results.criteria()) {
            return Err(Error::Ranking(
                "the criteria must be those of the results, in their order",
            ));
        }
        let rows = results.rows();
        let boards = group_by(0..rows.len(), |&row| rows[row].data_index())
            .into_iter()
            .map(|members| Board::new(rows, members, ranking))
            .collect::<Result<_, _>>()?;
        let (title, ranking) = (title.to_owned(), ranking.clone());
        let (description, command, plane) = (String::new(), None, None);
        Ok(Self { title, description, command, plane, results, ranking, boards })
    }

    /// Puts the command that gives the winner's labels at the top of the reports.
    #[doc(hidden)]
    #[must_use]
    pub fn with_command(self, command: impl Into<String>) -> Self {
        Self { command: Some(command.into()), ..self }
    }

    /// Draws every data set on `plane`, which must suit them all.
    #[doc(hidden)]
    #[must_use]
    pub fn with_plane(self, plane: Plane) -> Self {
        Self { plane: Some(plane), ..self }
    }

    /// Every row.
    pub fn results(&self) -> &Results {
        &self.results
    }

    /// The settings tried on the data set of this name, from the best down.
    pub fn ranked<'a>(&'a self, data: &'a str) -> impl Iterator<Item = &'a Candidate> {
        self.boards.iter().filter(move |board| board.data().name() == data).flat_map(Board::ranked)
    }

    /// The best setting of each data set, unless none of its settings has a composite.
    pub fn winners(&self) -> impl Iterator<Item = &Candidate> {
        let firsts = self.boards.iter().filter_map(|board| board.ranked().next());
        firsts.filter(|first| first.composite().is_some())
    }

    /// The best `count` settings of each data set, as a table to print. Settings that only repeat
    /// the figures of the one before are left out.
    pub fn top(&self, count: usize) -> impl fmt::Display + use<> {
        tables::settings(
            self,
            self.boards.iter().map(|board| (board, board.distinct().take(count))),
        )
    }

    fn headline(&self) -> String {
        let counted = |count: usize, thing: &str| match count {
            1 => format!("1 {thing}"),
            _ => format!("{count} {thing}s"),
        };
        let rows = counted(self.results.rows().len(), "clustering");
        format!("{rows} of {}, ranked by {}.", counted(self.boards.len(), "data set"), self.ranking)
    }
}

impl fmt::Display for Leaderboard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The title comes from the user, and must not steer the terminal.
        let title = self.title.replace(char::is_control, "\u{fffd}");
        writeln!(f, "{title}: {}\n", self.headline())?;
        let best = self.boards.iter().map(|board| (board, board.best_of_each()));
        tables::settings(self, best).fmt(f)?;
        if self.boards.len() > 1 {
            write!(f, "\n{BEST_OF_EACH}\n\n{}", tables::summary(self))?;
        }
        Ok(())
    }
}
