use std::borrow::Borrow;

use tiny_skia::{
    FillRule, IntSize, LineCap, LineJoin, PathBuilder, Pixmap, PixmapPaint, Stroke, Transform,
};

use crate::colour::Colour;
use crate::scene::{Paint, Position, Rect, Shape, Text};

/// Pixels to a CSS pixel, each way.
const DENSITY: f32 = 2.0;
/// Up to this radius, dots are stamped straight into the pixels, many times faster than a path.
const LARGEST_STAMP: f32 = 6.0;

/// Opaque pixels that show a part of a scene.
#[derive(Debug)]
pub(crate) struct Bitmap {
    pixels: Pixmap,
    view: Transform,
}

impl Bitmap {
    /// Paints `shapes` on white, as far as they lie in `area`.
    pub(crate) fn paint(area: Rect, shapes: impl IntoIterator<Item = impl Borrow<Shape>>) -> Self {
        let [width, height] = [area.width(), area.height()].map(|s| ((s * DENSITY) as u32).max(1));
        let white = vec![u8::MAX; 4 * width as usize * height as usize];
        let pixels = IntSize::from_wh(width, height)
            .and_then(|size| Pixmap::from_vec(white, size))
            .expect("the size of a figure is checked");
        let view = Transform::from_translate(-area.left, -area.top).post_scale(DENSITY, DENSITY);
        let mut bitmap = Self { pixels, view };
        shapes.into_iter().for_each(|shape| bitmap.draw(shape.borrow()));
        bitmap
    }

    fn draw(&mut self, shape: &Shape) {
        match shape {
            Shape::Line(points, pen) => self.path(through(points), Paint::Outline(*pen)),
            Shape::Polygon(points, paint) => {
                let mut path = through(points);
                path.close();
                self.path(path, *paint);
            }
            &Shape::Circle(centre, radius, Paint::Fill(colour)) if radius <= LARGEST_STAMP => {
                self.stamp(self.pixel_at(centre), radius * DENSITY, colour);
            }
            &Shape::Circle([x, y], radius, paint) => {
                let mut path = PathBuilder::new();
                path.push_circle(x, y, radius);
                self.path(path, paint);
            }
            Shape::Text(text) => self.path(Glyphs::outline(text), Paint::Fill(text.colour)),
            Shape::Image(area, image) => {
                let [x, y] = self.pixel_at([area.left, area.top]).map(|at| at.round() as i32);
                let (image, plain) = (image.pixels.as_ref(), PixmapPaint::default());
                self.pixels.draw_pixmap(x, y, image, &plain, Transform::identity(), None);
            }
        }
    }

    fn pixel_at(&self, [x, y]: Position) -> Position {
        [x * DENSITY + self.view.tx, y * DENSITY + self.view.ty]
    }

    fn path(&mut self, path: PathBuilder, paint: Paint) {
        let Some(path) = path.finish() else { return };
        let ink = |Colour([red, green, blue])| {
            let mut ink = tiny_skia::Paint::default();
            ink.set_color_rgba8(red, green, blue, u8::MAX);
            ink
        };
        match paint {
            Paint::Fill(colour) => {
                self.pixels.fill_path(&path, &ink(colour), FillRule::Winding, self.view, None);
            }
            Paint::Outline(pen) => {
                let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
                let stroke = Stroke { width: pen.width, line_cap, line_join, ..Stroke::default() };
                self.pixels.stroke_path(&path, &ink(pen.colour), &stroke, self.view, None);
            }
        }
    }

    /// A disc in pixels, whose edge fades over one of them.
    fn stamp(&mut self, [x, y]: Position, radius: f32, colour: Colour) {
        let [width, height] = self.size().map(|side| side as usize);
        let near =
            |at: f32, end: usize| (at - radius) as usize..((at + radius + 1.0) as usize).min(end);
        let (pixels, _) = self.pixels.data_mut().as_chunks_mut::<4>();
        for row in near(y, height) {
            for column in near(x, width) {
                let (across, down) = (column as f32 + 0.5 - x, row as f32 + 0.5 - y);
                let cover = (radius + 0.5 - (across * across + down * down).sqrt()).clamp(0.0, 1.0);
                let [under @ .., _] = &mut pixels[row * width + column];
                *under = Colour(*under).mix(colour, cover).0;
            }
        }
    }

    pub(crate) fn size(&self) -> [u32; 2] {
        [self.pixels.width(), self.pixels.height()]
    }

    /// Red, green and blue of each pixel, row after row.
    pub(crate) fn rgb(&self) -> Vec<u8> {
        let (pixels, _) = self.pixels.data().as_chunks::<4>();
        pixels.iter().map(|&[rgb @ .., _]| rgb).collect::<Vec<_>>().into_flattened()
    }

    pub(crate) fn png(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let mut encoder = png::Encoder::new(&mut file, self.pixels.width(), self.pixels.height());
        encoder.set_color(png::ColorType::Rgb);
        // Flat colours pack smaller, and sooner, unfiltered.
        encoder.set_filter(png::Filter::NoFilter);
        encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&self.rgb()))
            .expect("whole pixels encode into memory");
        file
    }

    pub(crate) fn jpeg(&self) -> Vec<u8> {
        let mut file = Vec::new();
        let [width, height] = self.size().map(|side| side as u16);
        // Below a quality of 90, colour has one sample for each CSS pixel, which halves the work.
        jpeg_encoder::Encoder::new(&mut file, 88)
            .encode(self.pixels.data(), width, height, jpeg_encoder::ColorType::Rgba)
            .expect("whole pixels encode into memory");
        file
    }
}

fn through(points: &[Position]) -> PathBuilder {
    let mut path = PathBuilder::new();
    for (index, &[x, y]) in points.iter().enumerate() {
        if index == 0 { path.move_to(x, y) } else { path.line_to(x, y) }
    }
    path
}

/// Gathers the outlines of a line of text into one path.
struct Glyphs {
    path: PathBuilder,
    /// From the units of the current glyph to the scene.
    place: Transform,
}

impl Glyphs {
    fn outline(text: &Text) -> PathBuilder {
        let (weight, [x, y]) = (text.font.weight, text.origin());
        let em = f32::from(weight.face().units_per_em());
        let unit = text.font.size / em;
        let place = if text.upward {
            Transform::from_row(0.0, -unit, -unit, 0.0, x, y)
        } else {
            Transform::from_row(unit, 0.0, 0.0, -unit, x, y)
        };
        let mut glyphs = Self { path: PathBuilder::new(), place };
        for character in text.content.chars() {
            weight.face().outline_glyph(weight.glyph(character), &mut glyphs);
            glyphs.place = glyphs.place.pre_translate(weight.advance(character) * em, 0.0);
        }
        glyphs.path
    }

    fn at(&self, x: f32, y: f32) -> tiny_skia::Point {
        let mut point = tiny_skia::Point { x, y };
        self.place.map_point(&mut point);
        point
    }
}

impl ttf_parser::OutlineBuilder for Glyphs {
    fn move_to(&mut self, x: f32, y: f32) {
        let to = self.at(x, y);
        self.path.move_to(to.x, to.y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        let to = self.at(x, y);
        self.path.line_to(to.x, to.y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        let (by, to) = (self.at(x1, y1), self.at(x, y));
        self.path.quad_to(by.x, by.y, to.x, to.y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        let (first, second, to) = (self.at(x1, y1), self.at(x2, y2), self.at(x, y));
        self.path.cubic_to(first.x, first.y, second.x, second.y, to.x, to.y);
    }

    fn close(&mut self) {
        self.path.close();
    }
}
