use tiny_skia::{
    FillRule, IntSize, LineCap, LineJoin, PathBuilder, Pixmap, PixmapPaint, Transform,
};

use super::glyphs;
use crate::colour::Colour;
use crate::scene::{Paint, Position, Rect, Shape, Stroke};

/// Up to this radius, dots are stamped straight into the pixels, many times faster than a path.
const LARGEST_STAMP: f32 = 6.0;

/// Opaque pixels that show a part of a scene.
#[derive(Debug)]
pub(crate) struct Bitmap {
    pixels: Pixmap,
    view: Transform,
}

impl Bitmap {
    /// Pixels to a CSS pixel, each way.
    pub(crate) const DENSITY: f32 = 2.0;

    /// Paints `shapes` on white, as far as they lie in `area`.
    pub(crate) fn paint(area: Rect, shapes: &[Shape]) -> Self {
        let [width, height] =
            [area.width(), area.height()].map(|s| ((s * Self::DENSITY) as u32).max(1));
        let white = vec![u8::MAX; 4 * width as usize * height as usize];
        let pixels = IntSize::from_wh(width, height)
            .and_then(|size| Pixmap::from_vec(white, size))
            .expect("the size of a figure is checked");
        let view = Transform::from_translate(-area.left, -area.top)
            .post_scale(Self::DENSITY, Self::DENSITY);
        let mut bitmap = Self { pixels, view };
        shapes.iter().for_each(|shape| bitmap.draw(shape));
        bitmap
    }

    pub(crate) fn draw(&mut self, shape: &Shape) {
        match shape {
            Shape::Line(points, stroke) => self.path(through(points), Paint::Outline(*stroke)),
            Shape::Polygon(points, paint) => {
                let mut path = through(points);
                path.close();
                self.path(path, *paint);
            }
            &Shape::Circle(centre, radius, Paint::Fill(colour)) if radius <= LARGEST_STAMP => {
                self.stamp(self.pixel_at(centre), radius * Self::DENSITY, colour);
            }
            &Shape::Circle([x, y], radius, paint) => {
                let mut path = PathBuilder::new();
                path.push_circle(x, y, radius);
                self.path(path, paint);
            }
            Shape::Text(text) => self.path(glyphs::outline(text), Paint::Fill(text.colour)),
            Shape::Image(area, image) => {
                let [x, y] = self.pixel_at([area.left, area.top]).map(|at| at.round() as i32);
                let (image, plain) = (image.pixels.as_ref(), PixmapPaint::default());
                self.pixels.draw_pixmap(x, y, image, &plain, Transform::identity(), None);
            }
        }
    }

    fn pixel_at(&self, [x, y]: Position) -> Position {
        [x * Self::DENSITY + self.view.tx, y * Self::DENSITY + self.view.ty]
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
            Paint::Outline(Stroke { colour, width }) => {
                let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
                let stroke = tiny_skia::Stroke { width, line_cap, line_join, ..Default::default() };
                self.pixels.stroke_path(&path, &ink(colour), &stroke, self.view, None);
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
                let [under @ .., _] = &mut pixels[row * width + column];
                // Among millions of points, most land on their own colour.
                if *under == colour.0 {
                    continue;
                }
                let (across, down) = (column as f32 + 0.5 - x, row as f32 + 0.5 - y);
                let cover = (radius + 0.5 - (across * across + down * down).sqrt()).clamp(0.0, 1.0);
                *under = Colour(*under).blend(colour, cover).0;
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
