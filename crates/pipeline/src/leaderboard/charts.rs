//! The reports' pictures, as plain records for `plots`.

use std::cmp::{Ordering, Reverse};

use plots::{Figure, Heatmap, Lines, Scatter};
use sweep::group_by;
use views::View;

use super::Leaderboard;
use super::board::{Board, Candidate};
use crate::{Error, Value, in_data};

/// Times below this are lost in the clock's own noise, and would stretch a logarithmic axis.
const LEAST_SECONDS: f64 = 1e-5;

/// The most values along one side of a heat map that can still be read.
const MOST_CELLS: usize = 60;

impl Leaderboard {
    /// The name of what the settings are ranked by.
    pub(super) fn quality(&self) -> &str {
        self.ranking.sole_criterion().map_or("composite", |criterion| criterion.name())
    }

    /// Each algorithm's best quality on each data set.
    pub(super) fn overview(&self) -> Figure {
        let boards = &self.boards[..self.boards.len().min(MOST_CELLS)];
        let all = boards.iter().flat_map(|board| &board.candidates);
        let algorithms: Vec<_> =
            group_by(all, |one| one.algorithm()).iter().map(|all| all[0].algorithm()).collect();
        let values = boards.iter().flat_map(|board| {
            algorithms.iter().map(|&algorithm| {
                let best = board.best_of_each().find(|best| best.algorithm() == algorithm);
                best.and_then(Candidate::composite).unwrap_or(f64::NAN)
            })
        });
        let names = boards.iter().map(|board| board.data().name());
        Figure::new(Heatmap::new(names, algorithms.clone(), values.collect()).decimals(3))
            .title(format!("Best {} of each algorithm", self.quality()))
            .size(720, 150 + 26 * boards.len() as u32)
    }

    /// For each family of data sets that varies one number: quality and time against that number.
    pub(super) fn trends(&self) -> Vec<Figure> {
        let steps = self.boards.iter().filter_map(|board| Some((board.step.as_ref()?, board)));
        let families = group_by(steps, |(step, _)| (&step.family, &step.parameter));
        let trend = |mut family: Vec<(&crate::suite::Step, &Board)>| {
            family.sort_by(|a, b| a.0.value.total_cmp(&b.0.value));
            let (first, last) = (family[0].0, family[family.len() - 1].0);
            let best = family.iter().flat_map(|(step, board)| {
                let best_of = |all: Vec<&Candidate>| {
                    board.best_of_each().find(|best| best.algorithm() == all[0].algorithm())
                };
                board.by_algorithm().into_iter().filter_map(best_of).map(|best| (step.value, best))
            });
            let algorithms = group_by(best, |(_, best)| best.algorithm());
            let chart = |y: &str, value: fn(&Candidate) -> Option<f64>| {
                let mut lines = Lines::new(&first.parameter, y);
                if first.value > 0.0 && last.value >= 20.0 * first.value {
                    lines = lines.log_x();
                }
                algorithms.iter().fold(lines, |lines, all| {
                    let points = all.iter().filter_map(|&(x, best)| Some([x, value(best)?]));
                    lines.line(marked(all.iter().map(|(_, best)| *best), y), points)
                })
            };
            let quality = Figure::new(chart(self.quality(), Candidate::composite));
            let time = Figure::new(chart("seconds", seconds).log_y());
            let title = |what| format!("{}: {what} of the best setting", first.family);
            Figure::grid(2, vec![quality.title(title("quality")), time.title(title("time"))])
        };
        families.into_iter().filter(|family| family.len() > 1).map(trend).collect()
    }

    /// Every setting's quality against its time.
    pub(super) fn quality_against_time(&self, board: &Board) -> Figure {
        let lines = Lines::new("seconds", self.quality()).log_x();
        let lines = board.by_algorithm().into_iter().fold(lines, |lines, all| {
            let points = all.iter().filter_map(|one| Some([seconds(one)?, one.composite()?]));
            lines.dots(marked(all.iter().copied(), "seconds"), points)
        });
        Figure::new(lines).title("Quality against time, a dot for each setting")
    }

    /// One algorithm's quality over its two most varied parameters, at the best of any others.
    /// A colour means the same in all the maps of a board.
    pub(super) fn parameter_map(&self, board: &Board, candidates: &[&Candidate]) -> Option<Figure> {
        let mut axes = varied_parameters(candidates).into_iter();
        let (across, down) = (axes.next()?, axes.next());
        let (columns, rows) = (across.values.len(), down.as_ref().map_or(1, |it| it.values.len()));
        let mut values = vec![f64::NAN; rows * columns];
        let cell = |candidate: &Candidate| {
            let row = down.as_ref().map_or(Some(0), |down| down.position(candidate))?;
            Some(row * columns + across.position(candidate)?)
        };
        for candidate in candidates {
            if let Some((cell, composite)) = cell(candidate).zip(candidate.composite()) {
                values[cell] = values[cell].max(composite);
            }
        }
        let is_ours = |it: &&Candidate| it.algorithm() == candidates[0].algorithm();
        let best = board.ranked().filter(is_ours).find_map(|it| it.composite().and(cell(it)))?;
        let row_names = down.as_ref().map_or(vec![String::new()], Axis::names);
        let all = || board.candidates.iter().filter_map(Candidate::composite);
        let map = Heatmap::new(row_names, across.names(), values)
            .range(all().reduce(f64::min)?, all().reduce(f64::max)?)
            .titles(across.name, down.map_or("", |down| down.name))
            .decimals(2)
            .mark(best / columns, best % columns);
        Some(Figure::new(map).title(format!("{}: {}", candidates[0].algorithm(), self.quality())))
    }

    /// A clustering, beside the truth if that is known.
    pub(super) fn clustering(&self, board: &Board, candidate: &Candidate) -> Result<Figure, Error> {
        let labels = self.results.labels(candidate.row())?;
        let points = board.data().points();
        let usual = || View::Usual.plane(points, board.data().metric(), &[]);
        let plane =
            self.plane.clone().map_or_else(usual, Ok).map_err(in_data(board.data().name()))?;
        let found = Scatter::on(&plane, points).labels(&labels).without_legend();
        Ok(match board.data().truth() {
            None => Figure::new(found).title(candidate.title()),
            Some(truth) => {
                let found = Figure::new(found.coloured_like(truth)).title(candidate.title());
                let truth = Scatter::on(&plane, points).labels(truth).without_legend();
                Figure::grid(2, vec![found, Figure::new(truth).title("truth")])
            }
        })
    }
}

fn seconds(candidate: &Candidate) -> Option<f64> {
    Some(candidate.seconds?.max(LEAST_SECONDS))
}

/// The name of the candidates' algorithm, with a star on a chart of times if some are shared out.
fn marked<'a>(mut candidates: impl Iterator<Item = &'a Candidate> + Clone, axis: &str) -> String {
    let is_shared = axis == "seconds" && candidates.clone().any(|one| one.time_is_shared);
    let name = candidates.next().map_or("", Candidate::algorithm);
    format!("{name}{}", if is_shared { "*" } else { "" })
}

/// One side of a heat map.
struct Axis<'a> {
    name: &'static str,
    /// In rising order, after the default if that was tried.
    values: Vec<Option<&'a Value>>,
}

impl Axis<'_> {
    fn position(&self, candidate: &Candidate) -> Option<usize> {
        self.values.iter().position(|&value| value == candidate.setting().get(self.name))
    }

    fn names(&self) -> Vec<String> {
        self.values.iter().map(|value| value.map_or("default".into(), Value::to_string)).collect()
    }
}

/// The parameters that take several values, those with the most first. Very long axes are thinned.
fn varied_parameters<'a>(candidates: &[&'a Candidate]) -> Vec<Axis<'a>> {
    let names = candidates.iter().flat_map(|one| one.setting().iter().map(|(name, _)| name));
    let axis = |name: &'static str| {
        let all = candidates.iter().map(|candidate| candidate.setting().get(name));
        let distinct = group_by(all, |value| value.map(Value::to_string));
        let mut values: Vec<_> = distinct.iter().map(|equal| equal[0]).collect();
        let number = |value: &Option<&Value>| value.and_then(Value::number);
        values.sort_by(|a, b| number(a).partial_cmp(&number(b)).unwrap_or(Ordering::Equal));
        let stride = values.len().div_ceil(MOST_CELLS);
        Axis { name, values: values.into_iter().step_by(stride).collect() }
    };
    let mut axes: Vec<_> = group_by(names, |name| *name).iter().map(|name| axis(name[0])).collect();
    axes.retain(|axis| axis.values.len() > 1);
    axes.sort_by_key(|axis| Reverse(axis.values.len()));
    axes
}
