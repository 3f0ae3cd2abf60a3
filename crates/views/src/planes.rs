//! Points of many dimensions, on several planes at once.

use plots::{Figure, Plane, Scatter, widest_axes};
use types::Points;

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
pub(crate) fn columns_for(panels: usize) -> usize {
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
