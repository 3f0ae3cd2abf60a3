//! Draws a scene on someone else's back end of plotters.

use std::convert::Infallible;
use std::iter::{Once, once};

use plotters::element::{Drawable, PointCollection};
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, ShapeStyle};
use plotters_backend::{
    BackendColor, BackendCoord, BackendTextStyle, DrawingBackend, DrawingErrorKind, FontFamily,
    FontStyle, FontTransform,
};

use super::glyphs;
use crate::scene::{Anchor, Paint, Position, Scene, Shape, Stroke, Text};

/// plotters gives a font's size as the height of a line, which is this many em.
const LINE_HEIGHT: f64 = 1.24;

/// A scene without bitmaps as one element, at the top left of a drawing area.
pub(crate) struct SceneElement(pub(crate) Scene);

impl<'a> PointCollection<'a, BackendCoord> for &'a SceneElement {
    type Point = BackendCoord;
    type IntoIter = Once<BackendCoord>;

    fn point_iter(self) -> Self::IntoIter {
        once((0, 0))
    }
}

impl<DB: DrawingBackend> Drawable<DB> for SceneElement {
    fn draw<I: Iterator<Item = BackendCoord>>(
        &self,
        mut corner: I,
        backend: &mut DB,
        (width, height): (u32, u32),
    ) -> Result<(), DrawingErrorKind<DB::ErrorType>> {
        let (left, top) = corner.next().unwrap_or_default();
        // In an area that is too small for the figure, positions stop at its edge.
        let along = |at: f32, length: u32| (at.round() as i32).clamp(0, length as i32 - 1);
        let pixel = |&[x, y]: &Position| (left + along(x, width), top + along(y, height));
        self.0.shapes.iter().try_for_each(|shape| draw_shape(backend, shape, pixel))
    }
}

fn draw_shape<DB: DrawingBackend>(
    backend: &mut DB,
    shape: &Shape,
    pixel: impl Fn(&Position) -> BackendCoord,
) -> Result<(), DrawingErrorKind<DB::ErrorType>> {
    match shape {
        Shape::Line(points, stroke) => backend.draw_path(points.iter().map(pixel), &style(*stroke)),
        Shape::Polygon(corners, Paint::Fill(colour)) => {
            backend.fill_polygon(corners.iter().map(pixel), &colour.filled())
        }
        Shape::Polygon(corners, Paint::Outline(stroke)) => {
            backend.draw_path(corners.iter().chain(corners.first()).map(pixel), &style(*stroke))
        }
        Shape::Circle(centre, radius, Paint::Fill(colour)) if *radius < 0.75 => {
            backend.draw_pixel(pixel(centre), colour.to_backend_color())
        }
        Shape::Circle(centre, radius, paint) => {
            let style = match *paint {
                Paint::Fill(colour) => colour.filled(),
                Paint::Outline(stroke) => style(stroke),
            };
            backend.draw_circle(pixel(centre), radius.round() as u32, &style, style.filled)
        }
        Shape::Text(text) => backend.draw_text(&text.content, &BuiltInFont(text), pixel(&text.at)),
        Shape::Image(..) => unreachable!("large layers are kept as shapes for other back ends"),
    }
}

/// A line thinner than a pixel is drawn paler.
fn style(Stroke { colour, width }: Stroke) -> ShapeStyle {
    colour.mix(f64::from(width.min(1.0))).stroke_width((width.round() as u32).max(1))
}

/// The style of a text. A back end that has no text of its own asks this for the pixels, so it
/// needs no font from the system.
struct BuiltInFont<'a>(&'a Text);

impl BackendTextStyle for BuiltInFont<'_> {
    type FontError = Infallible;

    fn color(&self) -> BackendColor {
        self.0.colour.to_backend_color()
    }

    fn size(&self) -> f64 {
        f64::from(self.0.font.size) * LINE_HEIGHT
    }

    fn transform(&self) -> FontTransform {
        if self.0.upward { FontTransform::Rotate270 } else { FontTransform::None }
    }

    fn style(&self) -> FontStyle {
        self.0.font.weight.into()
    }

    fn anchor(&self) -> Pos {
        let across = match self.0.anchor {
            Anchor::Start => HPos::Left,
            Anchor::Middle => HPos::Center,
            Anchor::End => HPos::Right,
        };
        Pos::new(across, VPos::Center)
    }

    fn family(&self) -> FontFamily<'_> {
        FontFamily::SansSerif
    }

    fn layout_box(&self, text: &str) -> Result<(BackendCoord, BackendCoord), Infallible> {
        let height = 2 * self.0.font.size.ceil() as i32;
        Ok(((0, 0), (self.0.font.width(text).ceil() as i32, height)))
    }

    fn draw<E, F: FnMut(i32, i32, BackendColor) -> Result<(), E>>(
        &self,
        text: &str,
        (left, top): BackendCoord,
        mut draw: F,
    ) -> Result<Result<(), E>, Infallible> {
        let (_, (width, height)) = self.layout_box(text)?;
        let level = Text::new(text, [0.0, height as f32 / 2.0], self.0.font, Anchor::Start);
        let Some(mask) = glyphs::mask(&level, width as u32, height as u32) else {
            return Ok(Ok(()));
        };
        let mut covered = (0..).zip(mask.data()).filter(|&(_, &coverage)| coverage > 0);
        Ok(covered.try_for_each(|(index, &coverage)| {
            let colour = self.color().mix(f64::from(coverage) / 255.0);
            draw(left + index % width, top + index / width, colour)
        }))
    }
}
