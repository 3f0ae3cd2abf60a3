//! Tables of what is inside the clusters of a saved model.

use std::path::Path;

use formats::{Column, Sheet, Table};
use hdbscan_tree::{Center, Member, Ranking};
use plots::{Figure, Scatter};
use types::{Metric, Monitor};

use super::{SavedModel, mark_members};
use crate::{Error, View, cluster_figure, embedding_names};

/// The centroid where the metric has one, and otherwise the medoid.
pub fn default_center(metric: Metric) -> Center {
    if metric == Metric::Euclidean { Center::Centroid } else { Center::Medoid }
}

/// Which members of each cluster to show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct Picks {
    pub(super) closest: usize,
    pub(super) furthest: usize,
    exemplars: bool,
}

impl Picks {
    /// None yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Up to this many of those closest to the center.
    pub fn closest(self, closest: usize) -> Self {
        Self { closest, ..self }
    }

    /// Up to this many of those furthest from it.
    pub fn furthest(self, furthest: usize) -> Self {
        Self { furthest, ..self }
    }

    /// The [exemplars](hdbscan_tree::Clustering::exemplars).
    pub fn exemplars(self, exemplars: bool) -> Self {
        Self { exemplars, ..self }
    }
}

/// The clusters of a model, each with its center and its members ranked.
#[derive(Debug)]
pub struct Inspection<'a> {
    saved: &'a SavedModel,
    rankings: Vec<Ranking>,
}

/// A line of the table of members.
struct Line {
    label: usize,
    kind: &'static str,
    /// From 1, among the lines of its cluster and kind.
    rank: usize,
    member: Member,
}

impl<'a> Inspection<'a> {
    /// Ranks the members of every cluster by their distance to its `center`. If the fit embedded
    /// its rows, those rows are measured, and not their embedding.
    pub fn new(
        saved: &'a SavedModel,
        metric: Metric,
        center: Center,
        monitor: &Monitor,
    ) -> Result<Self, Error> {
        let clustering = saved.model().clustering();
        let rankings = clustering.rank_members(saved.rows(), metric, center, monitor)?;
        Ok(Self { saved, rankings })
    }

    /// The clusters, with the closest picks as stars and the furthest as crosses. If the fit
    /// embedded its rows, the embedding is drawn.
    pub fn picture(&self, picks: Picks, view: &View) -> Result<Figure, Error> {
        let model = self.saved.model();
        let plane = |names: &[String]| view.plane(model.points(), model.metric(), names);
        let plane = if self.saved.is_embedded() {
            let names = embedding_names(model.points().dim());
            plane(&names)?.named(&names)
        } else {
            plane(self.saved.columns().unwrap_or_default())?.named(&self.names())
        };
        let scatter = mark_members(Scatter::on(&plane, model.points()), &self.rankings, picks);
        Ok(cluster_figure("", scatter, model.clustering().labels()))
    }

    /// Writes a row for each cluster: `label`, `size`, `persistence`, `birth`, `death`, the
    /// `closest_row` to its center, and the center's coordinates.
    pub fn write_clusters(&self, path: &Path) -> Result<(), Error> {
        let clustering = self.saved.model().clustering();
        let nodes = clustering.selected().iter().map(|&node| &clustering.tree().nodes()[node]);
        let (births, deaths): (Vec<_>, Vec<_>) =
            nodes.map(|node| (node.birth(), node.death())).unzip();
        let input_rows = self.saved.input_rows();
        let members = self.rankings.iter().map(Ranking::members);
        let (sizes, closest): (Vec<_>, Vec<_>) =
            members.map(|all| (all.len() as i32, input_rows[all[0].row()] as i32)).unzip();
        let labels: Vec<_> = (0..sizes.len() as i32).collect();
        let persistence = clustering.persistence();
        let centers = self.coordinates(|axis| {
            self.rankings.iter().filter_map(|ranking| Some(ranking.center()?[axis])).collect()
        });

        let sheet = Sheet::new()
            .integers("label", &labels)
            .integers("size", &sizes)
            .numbers("persistence", &persistence)
            .numbers("birth", &births)
            .numbers("death", &deaths)
            .integers("closest_row", &closest);
        Ok(with_numbers(sheet, &centers).write(path)?)
    }

    /// Writes a row for each pick: `label`, `kind`, `rank`, `row`, `distance` and `probability`.
    ///
    /// The `shown` columns of `input` follow, or all its columns if none is named. It must have a
    /// row for each row of the fitted file. Without it, the model's own coordinates follow.
    pub fn write_members(
        &self,
        picks: Picks,
        input: Option<(&Table, &[String])>,
        path: &Path,
    ) -> Result<(), Error> {
        let (model, lines) = (self.saved.model(), self.lines(picks));
        let points = || lines.iter().map(|line| line.member.row());
        let (input_rows, probabilities) =
            (self.saved.input_rows(), model.clustering().probabilities());

        let labels: Vec<_> = lines.iter().map(|line| line.label as i32).collect();
        let kinds: Vec<_> = lines.iter().map(|line| line.kind.to_owned()).collect();
        let ranks: Vec<_> = lines.iter().map(|line| line.rank as i32).collect();
        let rows: Vec<_> = points().map(|point| input_rows[point] as i32).collect();
        let distances: Vec<_> = lines.iter().map(|line| line.member.distance()).collect();
        let probabilities: Vec<_> = points().map(|point| probabilities[point]).collect();
        let sheet = Sheet::new()
            .integers("label", &labels)
            .texts("kind", &kinds)
            .integers("rank", &ranks)
            .integers("row", &rows)
            .numbers("distance", &distances)
            .numbers("probability", &probabilities);

        let Some((table, shown)) = input else {
            let column = |axis| points().map(|at| self.saved.rows().row(at).get(axis)).collect();
            return Ok(with_numbers(sheet, &self.coordinates(column)).write(path)?);
        };
        let cells = |column: Column<'_>| -> (String, Vec<String>) {
            let texts = points().map(|point| column.text(input_rows[point]).into_owned());
            (column.name().into_owned(), texts.collect())
        };
        let columns: Vec<_> = self.columns_of(table, shown)?.into_iter().map(cells).collect();
        Ok(columns
            .iter()
            .fold(sheet, |sheet, (name, cells)| sheet.texts(name, cells))
            .write(path)?)
    }

    fn lines(&self, picks: Picks) -> Vec<Line> {
        let exemplars = picks.exemplars.then(|| self.saved.model().clustering().exemplars());
        let mut lines = Vec::new();
        for (label, ranking) in self.rankings.iter().enumerate() {
            let line = |kind| move |(member, rank)| Line { label, kind, rank, member };
            lines.extend(ranking.closest(picks.closest).zip(1..).map(line("closest")));
            lines.extend(ranking.furthest(picks.furthest).zip(1..).map(line("furthest")));
            if let Some(exemplars) = &exemplars {
                let is_one =
                    |member: &Member| exemplars[label].binary_search(&member.row()).is_ok();
                let members = ranking.members().iter().copied().filter(is_one);
                lines.extend(members.zip(1..).map(line("exemplar")));
            }
        }
        lines
    }

    fn columns_of<'t>(&self, table: &'t Table, shown: &[String]) -> Result<Vec<Column<'t>>, Error> {
        let (found, fitted) = (table.len(), self.saved.input_len());
        if found != fitted {
            return Err(Error::OtherInput { found, fitted });
        }
        match shown {
            [] => Ok(table.columns().collect()),
            names => names.iter().map(|name| Ok(table.column(name)?)).collect(),
        }
    }

    /// A named column for each coordinate of the model.
    fn coordinates(&self, column: impl Fn(usize) -> Vec<f64>) -> Vec<(String, Vec<f64>)> {
        self.names().into_iter().zip((0..).map(column)).collect()
    }

    fn names(&self) -> Vec<String> {
        let name = |axis: usize| {
            let name = self.saved.columns().map_or(format!("x{axis}"), |names| names[axis].clone());
            if self.saved.is_scaled() { format!("scaled_{name}") } else { name }
        };
        (0..self.saved.rows().dim()).map(name).collect()
    }
}

fn with_numbers<'a>(sheet: Sheet<'a>, columns: &'a [(String, Vec<f64>)]) -> Sheet<'a> {
    columns.iter().fold(sheet, |sheet, (name, values)| sheet.numbers(name, values))
}
