//! The few shapes that every picture comes down to and every format can show.
//!
//! Lengths are CSS pixels, with the origin at the top left.

use std::sync::Arc;

use crate::colour::Colour;
use crate::font::{Font, printable};
use crate::render::Bitmap;

pub(crate) type Position = [f32; 2];

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Rect {
    pub(crate) left: f32,
    pub(crate) top: f32,
    pub(crate) right: f32,
    pub(crate) bottom: f32,
}

impl Rect {
    pub(crate) fn new([left, top]: Position, [width, height]: [f32; 2]) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    pub(crate) fn width(self) -> f32 {
        self.right - self.left
    }

    pub(crate) fn height(self) -> f32 {
        self.bottom - self.top
    }

    pub(crate) fn centre(self) -> Position {
        [self.left.midpoint(self.right), self.top.midpoint(self.bottom)]
    }

    /// What is left inside the given margins: whole pixels, and at least one.
    pub(crate) fn inset(self, left: f32, top: f32, right: f32, bottom: f32) -> Self {
        let (left, top) = ((self.left + left).round(), (self.top + top).round());
        let right = (self.right - right).round().max(left + 1.0);
        Self { left, top, right, bottom: (self.bottom - bottom).round().max(top + 1.0) }
    }

    fn corners(self) -> Vec<Position> {
        let Self { left, top, right, bottom } = self;
        vec![[left, top], [right, top], [right, bottom], [left, bottom]]
    }
}

/// How a line is drawn. Its ends and corners are round.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Stroke {
    pub(crate) colour: Colour,
    pub(crate) width: f32,
}

impl Stroke {
    pub(crate) const fn new(colour: Colour, width: f32) -> Self {
        Self { colour, width }
    }
}

/// How a closed shape is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Paint {
    Fill(Colour),
    Outline(Stroke),
}

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    Line(Vec<Position>, Stroke),
    Polygon(Vec<Position>, Paint),
    Circle(Position, f32, Paint),
    Text(Text),
    Image(Rect, Arc<Bitmap>),
}

impl Shape {
    pub(crate) fn rect(rect: Rect, paint: Paint) -> Self {
        Self::Polygon(rect.corners(), paint)
    }

    /// The shape scaled about the origin, then moved.
    fn transformed(mut self, scale: f32, [right, down]: Position) -> Self {
        let shift = |[x, y]: &mut Position| (*x, *y) = (*x * scale + right, *y * scale + down);
        match &mut self {
            Self::Line(points, _) | Self::Polygon(points, _) => points.iter_mut().for_each(shift),
            Self::Circle(centre, radius, _) => {
                shift(centre);
                *radius *= scale;
            }
            Self::Text(text) => {
                shift(&mut text.at);
                text.font.size *= scale;
            }
            Self::Image(rect, _) => {
                let mut corner = [rect.left, rect.top];
                shift(&mut corner);
                *rect = Rect::new(corner, [rect.width() * scale, rect.height() * scale]);
            }
        }
        if let Self::Line(_, stroke)
        | Self::Polygon(_, Paint::Outline(stroke))
        | Self::Circle(_, _, Paint::Outline(stroke)) = &mut self
        {
            stroke.width *= scale;
        }
        self
    }
}

/// Which part of a line of text stands at its position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Anchor {
    Start,
    Middle,
    End,
}

/// One line of text, whose position is half way up its digits.
#[derive(Clone, Debug)]
pub(crate) struct Text {
    pub(crate) content: String,
    pub(crate) at: Position,
    pub(crate) font: Font,
    pub(crate) colour: Colour,
    pub(crate) anchor: Anchor,
    /// Whether it reads from bottom to top.
    pub(crate) upward: bool,
}

impl Text {
    pub(crate) fn new(content: &str, at: Position, font: Font, anchor: Anchor) -> Self {
        let content = printable(content).collect();
        Self { content, at, font, colour: Colour::TEXT, anchor, upward: false }
    }

    pub(crate) fn colour(self, colour: Colour) -> Self {
        Self { colour, ..self }
    }

    pub(crate) fn upward(self) -> Self {
        Self { upward: true, ..self }
    }

    /// The point of the baseline that lies `back` before the anchor.
    pub(crate) fn baseline(&self, back: f32) -> Position {
        let ([x, y], drop) = (self.at, 0.36 * self.font.size);
        if self.upward { [x + drop, y + back] } else { [x - back, y + drop] }
    }

    /// Where the baseline starts.
    pub(crate) fn origin(&self) -> Position {
        self.baseline(match self.anchor {
            Anchor::Start => 0.0,
            Anchor::Middle => self.font.width(&self.content) / 2.0,
            Anchor::End => self.font.width(&self.content),
        })
    }
}

/// Shapes on white, in the order in which they are painted.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub(crate) size: [f32; 2],
    pub(crate) shapes: Vec<Shape>,
}

impl Scene {
    pub(crate) fn new(size: [f32; 2]) -> Self {
        Self { size, shapes: Vec::new() }
    }

    pub(crate) fn add(&mut self, shape: Shape) {
        self.shapes.push(shape);
    }

    pub(crate) fn line(&mut self, from: Position, to: Position, stroke: Stroke) {
        self.add(Shape::Line(vec![from, to], stroke));
    }

    pub(crate) fn text(&mut self, text: Text) {
        if !text.content.is_empty() {
            self.add(Shape::Text(text));
        }
    }

    /// The scene magnified by `scale`.
    pub(crate) fn scaled(self, scale: f32) -> Self {
        let shapes = self.shapes.into_iter().map(|shape| shape.transformed(scale, [0.0; 2]));
        Self { size: self.size.map(|side| side * scale), shapes: shapes.collect() }
    }

    /// Adds another scene, scaled, with its top left corner at `corner`.
    pub(crate) fn place(&mut self, other: &Self, scale: f32, corner: Position) {
        let shapes = other.shapes.iter().map(|shape| shape.clone().transformed(scale, corner));
        self.shapes.extend(shapes);
    }
}
