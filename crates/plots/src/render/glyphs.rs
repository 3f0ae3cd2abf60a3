//! Text as outlines, for the formats that hold only pixels.

use tiny_skia::{FillRule, Mask, PathBuilder, Transform};

use crate::scene::Text;

/// The outlines of a line of text, as one path.
pub(super) fn outline(text: &Text) -> PathBuilder {
    let (weight, [x, y]) = (text.font.weight, text.origin());
    let em = f32::from(weight.face().units_per_em());
    let unit = text.font.size / em;
    let place = if text.upward {
        Transform::from_row(0.0, -unit, -unit, 0.0, x, y)
    } else {
        Transform::from_row(unit, 0.0, 0.0, -unit, x, y)
    };
    let mut glyphs = Glyphs { path: PathBuilder::new(), place };
    for character in text.content.chars() {
        weight.face().outline_glyph(weight.glyph(character), &mut glyphs);
        glyphs.place = glyphs.place.pre_translate(weight.advance(character) * em, 0.0);
    }
    glyphs.path
}

/// How much of each pixel the text covers, unless it covers none.
pub(super) fn mask(text: &Text, width: u32, height: u32) -> Option<Mask> {
    let mut mask = Mask::new(width, height)?;
    mask.fill_path(&outline(text).finish()?, FillRule::Winding, true, Transform::identity());
    Some(mask)
}

struct Glyphs {
    path: PathBuilder,
    /// From the units of the current glyph to the scene.
    place: Transform,
}

impl Glyphs {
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
