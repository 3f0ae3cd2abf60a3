//! The markers that stand for data, as elements of plotters.

use plotters::element::{Circle, DynElement, EmptyElement, IntoDynElement, PathElement, Polygon};
use plotters::style::Color;
use plotters_backend::BackendCoord;

use crate::canvas::{Backend, PIXEL, stroke, units};
use crate::colour::Colour;
use crate::scene::Position;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Marker {
    /// A disc of this radius.
    Dot(f32),
    Dash,
    Star,
    Cross,
}

impl Marker {
    /// The dot that shows a colour in a legend.
    pub(crate) const SWATCH: Self = Self::Dot(4.5);

    /// The marker at a point. Stars and crosses have a dark edge, to stand out among their colour.
    pub(crate) fn at<Coord: Clone + 'static>(
        self,
        point: Coord,
        colour: Colour,
    ) -> DynElement<'static, Backend, Coord> {
        let origin = EmptyElement::at(point);
        let corners = match self {
            Self::Dot(radius) => {
                return (origin + Circle::new((0, 0), units(radius), colour.filled())).into_dyn();
            }
            Self::Dash => {
                let ends = [(-6 * PIXEL, 0), (6 * PIXEL, 0)];
                return (origin + PathElement::new(ends, stroke(colour, 2.5))).into_dyn();
            }
            Self::Star => star(),
            Self::Cross => cross(),
        };
        let corners: Vec<BackendCoord> = corners.iter().map(|it| it.map(units).into()).collect();
        let outline = [&corners, &corners[..1]].concat();
        let halo = PathElement::new(outline.clone(), stroke(Colour::WHITE, 3.0));
        let edge = PathElement::new(outline, stroke(Colour::TEXT, 1.0));
        (origin + halo + Polygon::new(corners, colour) + edge).into_dyn()
    }
}

fn star() -> Vec<Position> {
    let corner = |index: u8| {
        let (sin, cos) = libm::sincosf(f32::from(index) * std::f32::consts::PI / 5.0);
        let radius = if index.is_multiple_of(2) { 7.5 } else { 3.2 };
        [radius * sin, -radius * cos]
    };
    (0..10).map(corner).collect()
}

fn cross() -> Vec<Position> {
    let arm = [[0.0, -2.2], [3.2, -5.4], [5.4, -3.2]];
    let turn = |arm: &[Position; 3]| Some(arm.map(|[x, y]| [-y, x]));
    std::iter::successors(Some(arm), turn).take(4).flatten().collect()
}
