//! The two reports: the whole story, and the best few settings.

use plots::{Figure, Report};

use super::board::{Board, Candidate};
use super::{Leaderboard, tables};
use crate::Error;

/// Pictures of more data sets than this would make a page that no browser can open.
const MOST_PICTURED: usize = 100;

/// How many settings a report of a single data set lists.
const LISTED: usize = 10;

const BEST_DISTINCT: &str = "The best settings, without those that repeat a result:";

impl Leaderboard {
    /// The leaderboard, and for each data set: the best clustering beside the truth, a heat map of
    /// each algorithm's parameters, and quality against time.
    pub fn report(&self) -> Result<Report, Error> {
        let mut report = self.opening();
        report.heading("Leaderboard");
        if let [board] = &self.boards[..] {
            let best = [(board, board.distinct().take(LISTED))];
            tables::settings(self, best.into_iter()).add_to(report.text(BEST_DISTINCT));
        } else if !self.boards.is_empty() {
            self.add_summary(&mut report)?;
        }

        let trends = self.trends();
        if !trends.is_empty() {
            report.heading("Trends");
            for trend in &trends {
                report.figure(trend)?;
            }
            if self.results.rows().iter().any(|row| row.time_is_shared()) {
                report.text(tables::SHARED_TIME);
            }
        }

        for (number, board) in self.boards.iter().enumerate() {
            report
                .heading(board.data().name())
                .text(describe(board))
                .text("Each algorithm at its best:");
            tables::settings(self, [(board, board.best_of_each())].into_iter()).add_to(&mut report);
            if number < MOST_PICTURED {
                self.add_pictures(board, &mut report)?;
            }
        }

        let failures = tables::failures(self);
        if !failures.is_empty() {
            failures.add_to(report.heading("Failed settings"));
        }
        Ok(report)
    }

    /// The best `count` settings of each data set: their scores, and a picture of each clustering.
    pub fn top_report(&self, count: usize) -> Result<Report, Error> {
        let mut report = self.opening();
        if self.boards.len() > 1 {
            self.add_summary(report.heading("Leaderboard"))?;
        }
        for board in &self.boards {
            if self.boards.len() > 1 {
                report.page_break();
            }
            let top = || board.distinct().filter(|candidate| !candidate.failed).take(count);
            report.heading(board.data().name()).text(describe(board));
            tables::settings(self, [(board, top())].into_iter()).add_to(report.text(BEST_DISTINCT));
            if top().next().is_some() && self.ranking.sole_criterion().is_none() {
                let places = top().zip(1..).map(|(it, place)| (it.index, format!("#{place}")));
                let map = Figure::new(board.standings.heatmap(places));
                let height = 130 + 26 * self.ranking.criteria().len() as u32;
                report
                    .figure(&map.title("Scores as they enter the composite").size(900, height))?;
            }
            for (candidate, place) in top().zip(1..) {
                report.subheading(format!("#{place}: {}", self.verdict(candidate)));
                report.figure(&self.clustering(board, candidate)?)?;
            }
        }
        Ok(report)
    }

    fn opening(&self) -> Report {
        let mut report = Report::new(&self.title);
        if !self.description.is_empty() {
            report.text(&self.description);
        }
        report.text(self.headline());
        if let Some(command) = &self.command {
            report.text("This gives the winner's labels:").code(command);
        }
        report
    }

    fn add_summary(&self, report: &mut Report) -> Result<(), Error> {
        tables::summary(self).add_to(report.text(super::BEST_OF_EACH));
        Ok(report.figure(&self.overview()).map(drop)?)
    }

    fn add_pictures(&self, board: &Board, report: &mut Report) -> Result<(), Error> {
        let Some(best) = board.ranked().next().filter(|best| !best.failed) else { return Ok(()) };
        report.figure(&self.clustering(board, best)?)?;
        let mut charts = vec![self.quality_against_time(board)];
        charts.extend(board.by_algorithm().iter().filter_map(|all| self.parameter_map(board, all)));
        report.figure(&Figure::grid(charts.len().min(2), charts))?;
        Ok(())
    }

    fn verdict(&self, candidate: &Candidate) -> String {
        format!(
            "{}, {} {}",
            candidate.title(),
            self.quality(),
            tables::score(candidate.composite())
        )
    }
}

fn describe(board: &Board) -> String {
    let (points, metric) = (board.data().points(), board.data().metric());
    let shape = format!("{} points in {}-D, {metric} distance", points.len(), points.dim());
    match board.data().truth() {
        None => format!("{shape}."),
        Some(truth) => format!(
            "{shape}. The truth has {} clusters and {:.1}% noise.",
            truth.cluster_count(),
            100.0 * truth.noise_share()
        ),
    }
}
