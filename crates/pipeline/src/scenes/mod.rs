//! Pictures of data before it is clustered, and of what generated it.

mod stream;

use gen_core::Skeleton;
use plots::{Figure, Plane, Scatter, widest_axes};
use types::{PointBuf, Points};

pub use stream::stream_figure;

/// Cores of a DENSIRED skeleton, ready to be drawn as circles.
#[derive(Clone, Debug)]
pub struct Cores {
    centres: PointBuf,
    radii: Vec<f64>,
    labels: Vec<i32>,
    names: Vec<(i32, String)>,
}

impl Cores {
    /// All the cores of `skeleton`.
    pub fn of(skeleton: &Skeleton) -> Self {
        let groups = skeleton.groups().iter().enumerate();
        let all =
            groups.flat_map(|(at, group)| (0..group.core_count()).map(move |core| (at, core)));
        Self::some(skeleton, all)
    }

    /// The `chosen` cores, each given by the number of its group and its own.
    fn some(skeleton: &Skeleton, chosen: impl Iterator<Item = (usize, usize)>) -> Self {
        let (mut centres, mut radii, mut labels) = (Vec::new(), Vec::new(), Vec::new());
        for (group, core) in chosen {
            let group = &skeleton.groups()[group];
            centres.extend(group.centre(core));
            radii.push(group.radius());
            labels.push(group.label());
        }
        let centres = PointBuf::new::<f64>(centres, skeleton.dim()).expect("centres are finite");
        let names = skeleton.connections().iter().filter_map(|connection| {
            let ((from, to), label) = (connection.ends()?, connection.label());
            Some((label, format!("{label} ({from}c{to})")))
        });
        Self { centres, radii, labels, names: names.collect() }
    }

    /// Shows only the centres.
    #[must_use]
    pub fn without_radii(mut self) -> Self {
        self.radii.fill(0.0);
        self
    }

    /// The cores' centres.
    pub fn centres(&self) -> Points<'_> {
        self.centres.view()
    }

    /// The cores alone, as they lie on `plane`.
    pub fn scatter(&self, plane: &Plane) -> Scatter {
        self.added_to(Scatter::on(plane, self.centres().select([]).view()))
    }

    /// `scatter` with the cores under its points.
    pub fn added_to(&self, scatter: Scatter) -> Scatter {
        scatter.circles(self.centres(), &self.radii, &self.labels).label_names(self.names.clone())
    }
}

/// A plane for every pair of the `count` coordinates of highest variance, the widest first.
pub fn pair_planes(points: Points<'_>, count: usize) -> Vec<Plane> {
    let axes = widest_axes(points, count);
    let pairs = axes.iter().enumerate().flat_map(|(at, y)| axes[..at].iter().map(move |x| (x, y)));
    let planes = Vec::from_iter(pairs.filter_map(|(&x, &y)| Plane::axes(points, x, y).ok()));
    if planes.is_empty() { vec![Plane::of(points)] } else { planes }
}

/// A panel for each of the `planes`. Only the last has a legend, as their colours are the same.
pub fn planes_figure(planes: &[Plane], draw: impl Fn(&Plane) -> Scatter) -> Figure {
    let Some((last, others)) = planes.split_last() else { return Figure::note("nothing to draw") };
    if others.is_empty() {
        return Figure::new(draw(last));
    }
    let panels = others.iter().map(|plane| draw(plane).without_legend()).chain([draw(last)]);
    Figure::grid(columns_for(planes.len()), panels.map(Figure::new))
}

/// The columns of a grid that is about square, or a single row if the panels are few.
fn columns_for(panels: usize) -> usize {
    if panels <= 3 { panels } else { (panels - 1).isqrt() + 1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn pairs_are_those_of_the_widest_axes() {
        let points = Points::new(&[0.0, 0.0, 0.0, 0.0, 2.0, 1.0, 4.0, 3.0], 4).unwrap();
        let expected = [(2, 3), (2, 0), (3, 0)].map(|(x, y)| Plane::axes(points, x, y).unwrap());
        assert_eq!(pair_planes(points, 3), expected);
        assert_eq!(pair_planes(points, 9).len(), 6);
        assert_eq!(pair_planes(points, 1), [Plane::of(points)]);
    }
}
