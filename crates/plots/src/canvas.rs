//! Our back end for plotters. It records what is drawn as a [`Scene`], which every format can show.
//!
//! The coordinates of plotters are integers, so they count hundredths of a CSS pixel here.

use std::cell::RefCell;
use std::convert::Infallible;
use std::rc::Rc;
use std::sync::Arc;

use plotters::coord::Shift;
use plotters::drawing::DrawingArea;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{Color, FontDesc, ShapeStyle, TextStyle};
use plotters_backend::{
    BackendColor, BackendCoord, BackendStyle, BackendTextStyle, DrawingBackend, DrawingErrorKind,
    FontFamily, FontStyle, FontTransform,
};

use crate::Error;
use crate::colour::Colour;
use crate::font::{Font, Weight};
use crate::render::Bitmap;
use crate::scene::{Anchor, Paint, Position, Rect, Scene, Shape, Stroke, Text};

/// One CSS pixel in the coordinates of plotters.
pub(crate) const PIXEL: i32 = 100;
/// With more marks than this, a layer becomes a bitmap.
const MOST_VECTOR_MARKS: usize = 4000;

pub(crate) type Area = DrawingArea<Backend, Shift>;

/// A length in CSS pixels, in the coordinates of plotters.
pub(crate) fn units(pixels: f32) -> i32 {
    (pixels * PIXEL as f32).round() as i32
}

/// A length in the coordinates of plotters, in CSS pixels.
pub(crate) fn pixels(units: i32) -> f32 {
    units as f32 / PIXEL as f32
}

/// The style of a line that is `width` CSS pixels wide.
pub(crate) fn stroke(colour: Colour, width: f32) -> ShapeStyle {
    colour.stroke_width(units(width) as u32)
}

/// The style of text whose position is half way up its digits.
pub(crate) fn text_style(font: Font, colour: Colour, anchor: HPos) -> TextStyle<'static> {
    let size = f64::from(units(font.size));
    TextStyle {
        font: FontDesc::new(FontFamily::SansSerif, size, font.weight.into()),
        color: colour.to_backend_color(),
        pos: Pos::new(anchor, VPos::Center),
    }
}

/// What becomes of a layer with thousands of marks.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LargeLayers {
    /// It is painted into a bitmap as it is drawn, so that its size is bounded.
    Rasterize,
    Keep,
}

/// The whole of a picture that is being drawn.
pub(crate) struct Canvas {
    backend: Rc<RefCell<Backend>>,
    root: Area,
    large_layers: LargeLayers,
}

impl Canvas {
    pub(crate) fn new(size: [f32; 2], large_layers: LargeLayers) -> Self {
        let backend = Rc::new(RefCell::new(Backend { scene: Scene::new(size), layer: None }));
        Self { root: Area::from(&backend), backend, large_layers }
    }

    pub(crate) fn root(&self) -> &Area {
        &self.root
    }

    /// The area of `rect`, with its right and bottom edges. It may reach outside a tiny picture.
    pub(crate) fn area(&self, rect: Rect) -> Area {
        let (width, height) = self.root.dim_in_pixel();
        let bottom = height as i32 - units(rect.bottom) - 1;
        let right = width as i32 - units(rect.right) - 1;
        self.root.margin(units(rect.top), bottom, units(rect.left), right)
    }

    pub(crate) fn text(&self, text: &str, style: &TextStyle, at: Position) -> Result<(), Error> {
        Ok(self.root.draw_text(text, style, at.map(units).into())?)
    }

    /// Runs `draw`, which may add any number of marks. They must be the first things in `frame`.
    pub(crate) fn layer(
        &self,
        frame: Rect,
        draw: impl FnOnce() -> Result<(), Error>,
    ) -> Result<(), Error> {
        if self.large_layers == LargeLayers::Rasterize {
            self.backend.borrow_mut().layer = Some(Layer::Vector(frame, Vec::new()));
        }
        draw()?;
        let Backend { scene, layer } = &mut *self.backend.borrow_mut();
        match layer.take() {
            Some(Layer::Vector(_, marks)) => scene.shapes.extend(marks),
            Some(Layer::Raster(bitmap)) => scene.add(Shape::Image(frame, Arc::new(bitmap))),
            None => {}
        }
        Ok(())
    }

    pub(crate) fn into_scene(self) -> Scene {
        let scene = &mut self.backend.borrow_mut().scene;
        Scene { size: scene.size, shapes: std::mem::take(&mut scene.shapes) }
    }
}

/// Serves the charts of this crate alone: colours are opaque or unseen, and text is level or upward.
pub(crate) struct Backend {
    scene: Scene,
    /// Takes the shapes in place of the scene, while it is there.
    layer: Option<Layer>,
}

enum Layer {
    Vector(Rect, Vec<Shape>),
    Raster(Bitmap),
}

type Drawn<T = ()> = Result<T, DrawingErrorKind<Infallible>>;

impl Backend {
    /// Adds the shape that `shape` makes of the paint, unless that is transparent.
    #[inline]
    fn add(
        &mut self,
        style: &impl BackendStyle,
        fill: bool,
        shape: impl FnOnce(Paint) -> Shape,
    ) -> Drawn {
        if style.color().alpha == 0.0 {
            return Ok(());
        }
        let colour = Colour::from(style.color());
        let outline = || Paint::Outline(Stroke::new(colour, pixels(style.stroke_width() as i32)));
        let shape = shape(if fill { Paint::Fill(colour) } else { outline() });
        match &mut self.layer {
            None => self.scene.add(shape),
            Some(Layer::Raster(bitmap)) => bitmap.draw(&shape),
            Some(Layer::Vector(frame, marks)) => {
                marks.push(shape);
                if marks.len() > MOST_VECTOR_MARKS {
                    self.layer = Some(Layer::Raster(Bitmap::paint(*frame, marks)));
                }
            }
        }
        Ok(())
    }
}

fn position((x, y): BackendCoord) -> Position {
    [pixels(x), pixels(y)]
}

fn font(style: &impl BackendTextStyle) -> Font {
    let is_bold = matches!(style.style(), FontStyle::Bold);
    let weight = if is_bold { Weight::Bold } else { Weight::Regular };
    Font { weight, size: pixels(style.size() as i32) }
}

/// Two edges moved onto the pixels of a bitmap, so that no seam shows between adjacent rectangles.
/// Edges that would meet stay where they are.
fn snapped(edges: [i32; 2]) -> [f32; 2] {
    let exact = edges.map(pixels);
    let [from, to] = exact.map(|edge| (edge * Bitmap::DENSITY).round() / Bitmap::DENSITY);
    if from == to { exact } else { [from, to] }
}

impl DrawingBackend for Backend {
    type ErrorType = Infallible;

    fn get_size(&self) -> (u32, u32) {
        self.scene.size.map(|side| units(side) as u32).into()
    }

    fn ensure_prepared(&mut self) -> Drawn {
        Ok(())
    }

    fn present(&mut self) -> Drawn {
        Ok(())
    }

    fn draw_pixel(&mut self, (x, y): BackendCoord, colour: BackendColor) -> Drawn {
        self.draw_rect((x, y), (x + PIXEL, y + PIXEL), &colour, true)
    }

    fn draw_line<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
    ) -> Drawn {
        self.draw_path([from, to], style)
    }

    fn draw_rect<S: BackendStyle>(
        &mut self,
        from: BackendCoord,
        to: BackendCoord,
        style: &S,
        fill: bool,
    ) -> Drawn {
        let ([left, right], [top, bottom]) = (snapped([from.0, to.0]), snapped([from.1, to.1]));
        self.add(style, fill, |paint| Shape::rect(Rect { left, top, right, bottom }, paint))
    }

    fn draw_path<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        path: I,
        style: &S,
    ) -> Drawn {
        let points = Vec::from_iter(path.into_iter().map(position));
        if points.len() < 2 {
            return Ok(());
        }
        let stroke = Stroke::new(style.color().into(), pixels(style.stroke_width() as i32));
        self.add(style, false, |_| Shape::Line(points, stroke))
    }

    #[inline]
    fn draw_circle<S: BackendStyle>(
        &mut self,
        centre: BackendCoord,
        radius: u32,
        style: &S,
        fill: bool,
    ) -> Drawn {
        self.add(style, fill, |paint| Shape::Circle(position(centre), pixels(radius as i32), paint))
    }

    fn fill_polygon<S: BackendStyle, I: IntoIterator<Item = BackendCoord>>(
        &mut self,
        corners: I,
        style: &S,
    ) -> Drawn {
        let corners = corners.into_iter().map(position).collect();
        self.add(style, true, |paint| Shape::Polygon(corners, paint))
    }

    fn draw_text<S: BackendTextStyle>(&mut self, text: &str, style: &S, at: BackendCoord) -> Drawn {
        let (font, [x, y]) = (font(style), position(at));
        let anchor = match style.anchor().h_pos {
            HPos::Left => Anchor::Start,
            HPos::Center => Anchor::Middle,
            HPos::Right => Anchor::End,
        };
        let to_middle = match style.anchor().v_pos {
            VPos::Top => font.size / 2.0,
            VPos::Center => 0.0,
            VPos::Bottom => -font.size / 2.0,
        };
        let text = match style.transform() {
            FontTransform::Rotate270 => Text::new(text, [x + to_middle, y], font, anchor).upward(),
            _ => Text::new(text, [x, y + to_middle], font, anchor),
        };
        self.scene.text(text.colour(style.color().into()));
        Ok(())
    }

    fn estimate_text_size<S: BackendTextStyle>(&self, text: &str, style: &S) -> Drawn<(u32, u32)> {
        let font = font(style);
        Ok([font.width(text), font.size].map(|side| units(side) as u32).into())
    }
}
