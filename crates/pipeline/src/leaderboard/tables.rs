//! The leaderboard's tables.

use sweep::{group_by, mean_ranks};
use views::TextTable;

use super::Leaderboard;
use super::board::{Board, Candidate, mean};
use crate::Criterion;

pub(super) const SHARED_TIME: &str =
    "* Work done once for several settings is shared out among them; a fit alone takes longer.";

/// A line for each of the given candidates.
pub(super) fn settings<'a>(
    leaderboard: &Leaderboard,
    boards: impl ExactSizeIterator<Item = (&'a Board, impl Iterator<Item = &'a Candidate>)>,
) -> TextTable {
    let criteria = leaderboard.ranking.criteria();
    let names_data = boards.len() > 1;
    let shows_composite = leaderboard.ranking.sole_criterion().is_none();
    let mut table = TextTable::new()
        .left(names_data.then_some("dataset"))
        .left(["algorithm", "setting"])
        .right(shows_composite.then_some("composite"))
        .right(criteria.iter().map(Criterion::name))
        .right(["clusters", "noise", "seconds "])
        .highlight_first();

    for (board, candidates) in boards {
        table.start_group();
        for candidate in candidates {
            let mut row = Vec::from_iter(names_data.then(|| board.data().name().to_owned()));
            row.extend([candidate.algorithm().to_owned(), candidate.setting().to_string()]);
            if candidate.failed {
                row.push("failed".to_owned());
            } else {
                row.extend(shows_composite.then(|| score(candidate.composite())));
                row.extend(candidate.scores().iter().copied().map(score));
                row.push(((candidate.n_clusters * 10.0).round() / 10.0).to_string());
                row.push(format!("{:.1}%", 100.0 * candidate.noise_share));
                let mark = if candidate.time_is_shared { '*' } else { ' ' };
                row.push(format!("{}{mark}", seconds(candidate.seconds)));
                if candidate.time_is_shared {
                    table.set_footnote(SHARED_TIME);
                }
            }
            table.push(row);
        }
    }
    table
}

/// A line for each algorithm, over its best setting on each data set, from the best mean rank down.
pub(super) fn summary(leaderboard: &Leaderboard) -> TextTable {
    let criteria = leaderboard.ranking.criteria();
    let mut table = TextTable::new()
        .left(["algorithm"])
        .right(["mean rank", "wins"])
        .right(criteria.iter().map(|score| format!("mean {}", score.name())))
        .right(["settings", "total seconds"])
        .highlight_first();

    let placings = leaderboard.boards.iter().flat_map(placings);
    let mut algorithms = group_by(placings, |placing| placing.best.algorithm());
    let mean_rank = |placings: &[Placing<'_>]| {
        mean(placings.iter().map(|placing| placing.rank)).unwrap_or_default()
    };
    algorithms.sort_by(|a, b| mean_rank(a).total_cmp(&mean_rank(b)));
    for placings in algorithms {
        let name = placings[0].best.algorithm();
        let wins = placings.iter().filter(|placing| placing.wins).count();
        let mut row = vec![name.to_owned(), format!("{:.2}", mean_rank(&placings))];
        row.push(format!("{wins} of {}", placings.len()));
        row.extend((0..criteria.len()).map(|column| {
            score(mean(placings.iter().filter_map(|placing| placing.best.scores()[column])))
        }));
        let rows = leaderboard.results.rows().iter().filter(|row| row.algorithm() == name);
        row.push(rows.clone().count().to_string());
        row.push(seconds(rows.filter_map(|row| row.seconds()).reduce(|a, b| a + b)));
        table.push(row);
    }
    table
}

/// How an algorithm's best setting did against the others' on one data set.
struct Placing<'a> {
    best: &'a Candidate,
    rank: f64,
    /// Alone or in a tie.
    wins: bool,
}

fn placings(board: &Board) -> Vec<Placing<'_>> {
    let composites: Vec<_> = board.best_of_each().map(Candidate::composite).collect();
    let wins = |best: &Candidate| best.composite().is_some() && best.composite() == composites[0];
    let ranked = board.best_of_each().zip(mean_ranks(&composites));
    ranked.map(|(best, rank)| Placing { best, rank, wins: wins(best) }).collect()
}

/// A line for each reason why settings failed.
pub(super) fn failures(leaderboard: &Leaderboard) -> TextTable {
    const MOST_LINES: usize = 50;
    let mut table = TextTable::new()
        .left(["dataset", "algorithm", "first setting", "reason"])
        .right(["settings"]);
    let failed = leaderboard.results.rows().iter().filter(|row| row.failure().is_some());
    let groups = group_by(failed, |row| (row.data().name(), row.algorithm(), row.failure()));
    for rows in groups.iter().take(MOST_LINES) {
        let (first, setting) = (rows[0], rows[0].setting().to_string());
        let reason = first.failure().unwrap_or_default();
        let cells =
            [first.data().name(), first.algorithm(), &setting, reason, &rows.len().to_string()];
        table.push(cells);
    }
    if groups.len() > MOST_LINES {
        table.set_footnote("The rest are in results.csv.");
    }
    table
}

pub(super) fn score(value: Option<f64>) -> String {
    match value {
        None => "-".to_owned(),
        Some(value) if value.abs() < 1e3 => format!("{value:.3}"),
        Some(value) if value.abs() < 1e9 => format!("{value:.0}"),
        Some(value) => format!("{value:.2e}"),
    }
}

fn seconds(value: Option<f64>) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.4}"))
}
