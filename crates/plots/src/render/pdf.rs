use pdf_writer::types::{LineCapStyle, LineJoinStyle};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Ref, Str, TextStr};

use super::Bitmap;
use super::pdf_fonts::{Fonts, font_name};
use crate::colour::Colour;
use crate::scene::{Paint, Position, Scene, Shape, Text};

/// Points to a CSS pixel.
const POINTS: f32 = 0.75;

/// A PDF file with a page for each scene.
pub(crate) fn pdf(pages: &[Scene], title: &str) -> Vec<u8> {
    let mut next = Ref::new(1);
    let [catalog, info, tree, font_list] = [(); 4].map(|()| next.bump());
    let mut document = Document { file: Pdf::new(), next, fonts: Fonts::default() };
    let pages: Vec<_> = pages.iter().map(|scene| document.page(scene, tree, font_list)).collect();

    let Document { mut file, mut next, fonts } = document;
    fonts.embed(&mut file, &mut next, font_list);
    file.pages(tree).count(pages.len() as i32).kids(pages);
    file.catalog(catalog).pages(tree);
    file.document_info(info).title(TextStr(title)).producer(TextStr("clusterbench"));
    file.finish()
}

pub(super) fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}

struct Document {
    file: Pdf,
    next: Ref,
    fonts: Fonts,
}

impl Document {
    fn page(&mut self, scene: &Scene, tree: Ref, font_list: Ref) -> Ref {
        let [width, height] = scene.size.map(|side| side * POINTS);
        let mut content = Content::new();
        content.transform([POINTS, 0.0, 0.0, -POINTS, 0.0, height]);
        content.set_line_cap(LineCapStyle::RoundCap).set_line_join(LineJoinStyle::RoundJoin);
        let mut images = Vec::new();
        for shape in &scene.shapes {
            match shape {
                Shape::Line(points, stroke) => {
                    paint(&mut content, Paint::Outline(*stroke), |content| {
                        trace(content, points);
                    })
                }
                Shape::Polygon(points, with) => paint(&mut content, *with, |content| {
                    trace(content, points);
                    content.close_path();
                }),
                Shape::Circle(centre, radius, with) => paint(&mut content, *with, |content| {
                    trace_circle(content, *centre, *radius);
                }),
                Shape::Text(text) => self.show(&mut content, text),
                Shape::Image(area, bitmap) => {
                    let name = format!("I{}", images.len());
                    let place = [area.width(), 0.0, 0.0, -area.height(), area.left, area.bottom];
                    content.save_state().transform(place);
                    content.x_object(Name(name.as_bytes())).restore_state();
                    images.push((name, self.image(bitmap)));
                }
            }
        }

        let (id, stream) = (self.next.bump(), self.next.bump());
        self.file.stream(stream, &deflate(&content.finish())).filter(Filter::FlateDecode);
        let mut page = self.file.page(id);
        page.parent(tree)
            .media_box(pdf_writer::Rect::new(0.0, 0.0, width, height))
            .contents(stream);
        let mut resources = page.resources();
        resources.pair(Name(b"Font"), font_list);
        resources.x_objects().pairs(images.iter().map(|(name, id)| (Name(name.as_bytes()), id)));
        id
    }

    fn show(&mut self, content: &mut Content, text: &Text) {
        let ([x, y], weight) = (text.origin(), text.font.weight);
        let place =
            if text.upward { [0.0, -1.0, -1.0, 0.0, x, y] } else { [1.0, 0.0, 0.0, -1.0, x, y] };
        let [red, green, blue] = channels(text.colour);
        content.set_fill_rgb(red, green, blue).begin_text();
        content.set_font(font_name(weight), text.font.size).set_text_matrix(place);
        content.show(Str(&self.fonts.encode(weight, &text.content))).end_text();
    }

    fn image(&mut self, bitmap: &Bitmap) -> Ref {
        let (id, pixels) = (self.next.bump(), deflate(&bitmap.rgb()));
        let [width, height] = bitmap.size().map(|side| side as i32);
        let mut image = self.file.image_xobject(id, &pixels);
        image.width(width).height(height).bits_per_component(8).filter(Filter::FlateDecode);
        image.color_space().device_rgb();
        image.finish();
        id
    }
}

fn channels(colour: Colour) -> [f32; 3] {
    colour.0.map(|channel| (f32::from(channel) / 0.255).round() / 1000.0)
}

/// Two decimals are finer than print, and half the size of all of them.
fn short(length: f32) -> f32 {
    (length * 100.0).round() / 100.0
}

fn paint(content: &mut Content, paint: Paint, path: impl FnOnce(&mut Content)) {
    match paint {
        Paint::Fill(colour) => {
            let [red, green, blue] = channels(colour);
            path(content.set_fill_rgb(red, green, blue));
            content.fill_nonzero();
        }
        Paint::Outline(stroke) => {
            let [red, green, blue] = channels(stroke.colour);
            path(content.set_stroke_rgb(red, green, blue).set_line_width(stroke.width));
            content.stroke();
        }
    }
}

fn trace(content: &mut Content, points: &[Position]) {
    for (index, point) in points.iter().enumerate() {
        let [x, y] = point.map(short);
        _ = if index == 0 { content.move_to(x, y) } else { content.line_to(x, y) };
    }
}

fn trace_circle(content: &mut Content, [x, y]: Position, radius: f32) {
    /// How far along the tangent a quarter circle's control points lie.
    const HANDLE: f32 = 0.552_285;
    let at = |across: f32, down: f32| (short(x + across * radius), short(y + down * radius));
    content.move_to(at(1.0, 0.0).0, at(1.0, 0.0).1);
    for (cos, sin) in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)] {
        let first = at(cos - HANDLE * sin, sin + HANDLE * cos);
        let second = at(HANDLE * cos - sin, HANDLE * sin + cos);
        let end = at(-sin, cos);
        content.cubic_to(first.0, first.1, second.0, second.1, end.0, end.1);
    }
}
