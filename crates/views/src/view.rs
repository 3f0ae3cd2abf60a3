//! Pictures of one clustering, and the point of view that they take.

use std::str::FromStr;

use plots::{Figure, Plane, Scatter};
use types::{Labels, Metric, Points};

/// The two directions along which points are shown. Its text form is `pca`, or `A,B`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum View {
    /// That of [`Plane::of`], but with north up for latitudes and longitudes.
    #[default]
    Usual,
    /// The first two principal components.
    Principal,
    /// The coordinates across and up, each by its name or its position from 0.
    Axes(String, String),
}

/// Why there is no such [`View`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the messages document the variants")]
pub enum ViewError {
    #[error("`{0}` is not a view; give two coordinates as A,B, or pca")]
    Spelling(String),
    #[error("there is no coordinate `{name}` to draw; use a name or a position from 0 to {last}")]
    NoSuchAxis { name: String, last: usize },
}

impl View {
    /// The plane for `points`, whose coordinates have these `names`, or none.
    pub fn plane(
        &self,
        points: Points<'_>,
        metric: Metric,
        names: &[String],
    ) -> Result<Plane, ViewError> {
        let no_such =
            |name: &str| ViewError::NoSuchAxis { name: name.to_owned(), last: points.dim() - 1 };
        let position = |name: &str| {
            let named = names.iter().position(|known| known.eq_ignore_ascii_case(name));
            let digits = name.strip_prefix('x').filter(|_| names.is_empty()).unwrap_or(name);
            let found = named.or_else(|| digits.parse().ok());
            found.filter(|&at| at < points.dim()).ok_or_else(|| no_such(name))
        };
        let along = |x, y| Plane::axes(points, x, y).unwrap_or_else(|_| Plane::of(points));
        let plane = match self {
            Self::Usual if metric == Metric::Haversine => along(1, 0),
            Self::Usual => Plane::of(points),
            Self::Principal => Plane::principal(points),
            Self::Axes(x, y) => along(position(x)?, position(y)?),
        };
        let plane = if metric == Metric::Haversine { plane.geographic() } else { plane };
        Ok(plane.named(names))
    }
}

impl FromStr for View {
    type Err = ViewError;

    fn from_str(text: &str) -> Result<Self, ViewError> {
        match *text.split(',').map(str::trim).collect::<Vec<_>>() {
            [word] if word.eq_ignore_ascii_case("pca") => Ok(Self::Principal),
            [x, y] => Ok(Self::Axes(x.to_owned(), y.to_owned())),
            _ => Err(ViewError::Spelling(text.to_owned())),
        }
    }
}

/// `scatter` in the colours of `labels`, under a title that gives `name` and sums them up.
pub fn cluster_figure(name: &str, scatter: Scatter, labels: &Labels) -> Figure {
    let clusters = labels.cluster_count();
    let plural = if clusters == 1 { "" } else { "s" };
    let noise = match labels.noise_count() {
        0 => "no".to_owned(),
        _ => format!("{:.1} %", (100.0 * labels.noise_share()).max(0.1)),
    };
    let colon = if name.is_empty() { "" } else { ": " };
    let title = format!("{name}{colon}{clusters} cluster{plural}, {noise} noise");
    Figure::new(scatter.labels(labels)).title(title)
}

/// What pictures call the axes of an embedding.
pub fn embedding_names(dim: usize) -> Vec<String> {
    (0..dim).map(|axis| format!("umap {axis}")).collect()
}
