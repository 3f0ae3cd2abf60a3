use types::{Points, Values};

use crate::Error;
use crate::pca::Components;

/// A way to see points of any dimension on two axes.
#[derive(Clone, Debug, PartialEq)]
pub struct Plane {
    view: View,
    dim: usize,
    titles: [String; 2],
    geographic: bool,
}

#[derive(Clone, Debug, PartialEq)]
enum View {
    /// The only column across, and the row number up.
    Rows,
    Columns([usize; 2]),
    Principal(Components),
}

impl Plane {
    /// The usual view: 2-D points as they are, more dimensions on their first two principal
    /// components, and one dimension against the row number.
    pub fn of(points: Points<'_>) -> Self {
        match points.dim() {
            1 => Self {
                view: View::Rows,
                dim: 1,
                titles: ["x0".into(), "row".into()],
                geographic: false,
            },
            2 => Self::columns(2, [0, 1]),
            _ => Self::principal(points),
        }
    }

    /// The view along two of the columns, numbered from 0.
    pub fn axes(points: Points<'_>, x: usize, y: usize) -> Result<Self, Error> {
        Error::check_index("axis", x.max(y), points.dim())?;
        Ok(Self::columns(points.dim(), [x, y]))
    }

    /// The view along the two directions of most variance. Large inputs are judged by a sample.
    pub fn principal(points: Points<'_>) -> Self {
        let components = Components::of(points);
        let titles = [0, 1].map(|axis| {
            format!("PC {} ({:.0} % of variance)", axis + 1, 100.0 * components.shares[axis])
        });
        Self { view: View::Principal(components), dim: points.dim(), titles, geographic: false }
    }

    fn columns(dim: usize, columns: [usize; 2]) -> Self {
        let titles = columns.map(|at| format!("x{at}"));
        Self { view: View::Columns(columns), dim, titles, geographic: false }
    }

    /// Titles the axes from the names of all the columns, in place of `x0`, `x1` and so on.
    #[must_use]
    pub fn named(mut self, names: &[impl AsRef<str>]) -> Self {
        let columns: &[usize] = match &self.view {
            View::Rows => &[0],
            View::Columns(columns) => columns,
            View::Principal(_) => &[],
        };
        for (title, &column) in self.titles.iter_mut().zip(columns) {
            if let Some(name) = names.get(column) {
                name.as_ref().clone_into(title);
            }
        }
        self
    }

    /// Says that the points are latitudes and longitudes in degrees, in that order. An axis that
    /// shows the latitude then stops at the poles.
    #[must_use]
    pub fn geographic(self) -> Self {
        Self { geographic: true, ..self }
    }

    /// Whether the horizontal axis (0) or the vertical one (1) shows latitudes.
    pub(crate) fn is_latitude(&self, axis: usize) -> bool {
        self.geographic && matches!(self.view, View::Columns(columns) if columns[axis] == 0)
    }

    /// Where each point lies. Coordinates that a point lacks count as 0.
    pub fn project(&self, points: Points<'_>) -> Vec<[f64; 2]> {
        points.rows().enumerate().map(|(row, point)| self.place(row, point)).collect()
    }

    fn place(&self, row: usize, point: Values<'_>) -> [f64; 2] {
        let column = |at: usize| if at < point.len() { point.get(at) } else { 0.0 };
        match &self.view {
            View::Rows => [column(0), row as f64],
            View::Columns(columns) => columns.map(column),
            View::Principal(Components { mean, directions, .. }) => {
                directions.each_ref().map(|direction| {
                    let terms = mean.iter().zip(direction).enumerate();
                    let along: f64 = terms.map(|(at, (m, d))| column(at) * d - m * d).sum();
                    along.clamp(f64::MIN, f64::MAX)
                })
            }
        }
    }

    pub(crate) fn dim(&self) -> usize {
        self.dim
    }

    /// What the axis across and the axis up are called.
    pub fn titles(&self) -> &[String; 2] {
        &self.titles
    }

    /// Whether a step along one axis means as much as a step along the other.
    pub fn is_isotropic(&self) -> bool {
        self.view != View::Rows
    }
}

/// The `count` columns of highest variance, the widest first.
pub fn widest_axes(points: Points<'_>, count: usize) -> Vec<usize> {
    let mut moments = vec![(0.0, 0.0); points.dim()];
    for (seen, row) in points.rows().enumerate() {
        for ((mean, squares), value) in moments.iter_mut().zip(row.iter()) {
            let step = value - *mean;
            *mean += step / (seen + 1) as f64;
            *squares += step * (value - *mean);
        }
    }
    let mut columns: Vec<_> = (0..points.dim()).collect();
    columns.sort_by(|&a, &b| moments[b].1.total_cmp(&moments[a].1));
    columns.truncate(count);
    columns
}
