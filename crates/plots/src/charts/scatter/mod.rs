mod colours;
mod draw;
mod layout;

use std::collections::BTreeMap;

use types::Points;

use crate::scale::Span;
use crate::{Error, Plane};

/// Points in the colours of their clusters, with noise in grey.
#[derive(Clone, Debug)]
pub struct Scatter {
    plane: Plane,
    positions: Vec<[f64; 2]>,
    labels: Option<Vec<i32>>,
    label_names: BTreeMap<i32, String>,
    /// Other labels of the same points, whose colours the clusters take.
    reference: Option<Vec<i32>>,
    core: Option<Vec<bool>>,
    stars: Vec<usize>,
    crosses: Vec<usize>,
    edges: Vec<(usize, usize)>,
    balls: Vec<Ball>,
    /// Further places that the axes must hold.
    covered: Vec<[f64; 2]>,
    ticks: bool,
    legend: bool,
    /// The first error in what the builder was given, kept until the chart is drawn.
    error: Result<(), Error>,
}

#[derive(Clone, Copy, Debug)]
struct Ball {
    centre: [f64; 2],
    radius: f64,
    label: i32,
}

impl Scatter {
    /// `points` in the usual view, that of [`Plane::of`].
    pub fn new(points: Points<'_>) -> Self {
        Self::on(&Plane::of(points), points)
    }

    /// `points` as they lie on `plane`.
    pub fn on(plane: &Plane, points: Points<'_>) -> Self {
        Self {
            plane: plane.clone(),
            positions: plane.project(points),
            labels: None,
            label_names: BTreeMap::new(),
            reference: None,
            core: None,
            stars: Vec::new(),
            crosses: Vec::new(),
            edges: Vec::new(),
            balls: Vec::new(),
            covered: Vec::new(),
            ticks: true,
            legend: true,
            error: Ok(()),
        }
        .in_same_space(points)
    }

    /// Colours each point by its label. Up to 20 clusters get a legend.
    #[must_use]
    pub fn labels(self, labels: &[i32]) -> Self {
        Self { labels: Some(labels.to_vec()), ..self }.one_per_point("labels", labels.len())
    }

    /// Names labels in the legend, in place of their numbers.
    #[must_use]
    pub fn label_names(mut self, names: impl IntoIterator<Item = (i32, String)>) -> Self {
        self.label_names.extend(names);
        self
    }

    /// Gives each cluster the colour of the one in `other` with which it shares most points, where
    /// that colour is still free, so that two pictures of the same points are easy to compare.
    #[must_use]
    pub fn coloured_like(self, other: &[i32]) -> Self {
        Self { reference: Some(other.to_vec()), ..self }.one_per_point("labels", other.len())
    }

    /// Draws the points that are `true` larger than the rest.
    #[must_use]
    pub fn core(self, core: &[bool]) -> Self {
        Self { core: Some(core.to_vec()), ..self }.one_per_point("core flags", core.len())
    }

    /// Marks rows with stars, as the closest to their clusters' centres.
    #[must_use]
    pub fn stars(mut self, rows: impl IntoIterator<Item = usize>) -> Self {
        self.stars.extend(rows);
        self
    }

    /// Marks rows with crosses, as the furthest from their clusters' centres.
    #[must_use]
    pub fn crosses(mut self, rows: impl IntoIterator<Item = usize>) -> Self {
        self.crosses.extend(rows);
        self
    }

    /// Joins pairs of rows with lines.
    #[must_use]
    pub fn edges(mut self, edges: impl IntoIterator<Item = (usize, usize)>) -> Self {
        self.edges.extend(edges);
        self
    }

    /// Adds balls, given in the points' own space, as circles with their centres marked.
    #[must_use]
    pub fn circles(mut self, centres: Points<'_>, radii: &[f64], labels: &[i32]) -> Self {
        let balls = self.plane.project(centres).into_iter().zip(radii).zip(labels);
        self.balls.extend(balls.map(|((centre, &radius), &label)| Ball {
            centre,
            radius: if radius.is_finite() { radius.abs() } else { 0.0 },
            label,
        }));
        self.in_same_space(centres)
            .checked(Error::check_len("radii", centres.len(), radii.len()))
            .checked(Error::check_len("labels of circles", centres.len(), labels.len()))
    }

    /// Widens the axes to hold `points` too, so that several panels can share them.
    #[must_use]
    pub fn covering(mut self, points: Points<'_>) -> Self {
        let places = self.plane.project(points);
        if !places.is_empty() {
            let [x, y] = [0, 1].map(|axis| Span::of(places.iter().map(|place| place[axis])));
            self.covered.extend([[x.low, y.low], [x.high, y.high]]);
        }
        self.in_same_space(points)
    }

    /// Leaves out the ticks and the titles of the axes.
    #[must_use]
    pub fn without_ticks(self) -> Self {
        Self { ticks: false, ..self }
    }

    /// Leaves out the legend.
    #[must_use]
    pub fn without_legend(self) -> Self {
        Self { legend: false, ..self }
    }

    fn label(&self, row: usize) -> i32 {
        self.labels.as_ref().map_or(0, |labels| labels[row])
    }

    fn one_per_point(self, what: &'static str, found: usize) -> Self {
        let check = Error::check_len(what, self.positions.len(), found);
        self.checked(check)
    }

    fn in_same_space(self, points: Points<'_>) -> Self {
        let check = Error::check_len("coordinates per point", self.plane.dim(), points.dim());
        self.checked(check)
    }

    fn checked(self, check: Result<(), Error>) -> Self {
        Self { error: self.error.and(check), ..self }
    }
}
