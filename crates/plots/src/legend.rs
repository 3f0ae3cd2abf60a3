//! The symbols that stand for data, and the list that explains them.

use crate::colour::Colour;
use crate::font::Font;
use crate::scene::{Anchor, Paint, Pen, Position, Rect, Scene, Shape, Text};

const ROW: f32 = 18.0;
const SYMBOL_ROOM: f32 = 32.0;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Symbol {
    /// A disc of this radius.
    Dot(f32),
    Dash,
    Star,
    Cross,
}

impl Symbol {
    pub(crate) const KEY: Self = Self::Dot(4.5);

    /// The symbol as shapes. Stars and crosses have a dark rim, to stand out among their own kind.
    pub(crate) fn shapes(self, [x, y]: Position, colour: Colour) -> Vec<Shape> {
        let rimmed = |corners: Vec<Position>| {
            let corners: Vec<_> = corners.iter().map(|[dx, dy]| [x + dx, y + dy]).collect();
            vec![
                Shape::Polygon(corners.clone(), Paint::Outline(Pen::new(Colour::WHITE, 3.0))),
                Shape::Polygon(corners.clone(), Paint::Fill(colour)),
                Shape::Polygon(corners, Paint::Outline(Pen::new(Colour::INK, 1.0))),
            ]
        };
        match self {
            Self::Dot(radius) => vec![Shape::dot([x, y], radius, colour)],
            Self::Dash => {
                vec![Shape::Line(vec![[x - 6.0, y], [x + 6.0, y]], Pen::new(colour, 2.5))]
            }
            Self::Star => rimmed(star()),
            Self::Cross => rimmed(cross()),
        }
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

#[derive(Debug, Default)]
pub(crate) struct Legend(Vec<(Symbol, Colour, String)>);

impl Legend {
    pub(crate) fn add(&mut self, symbol: Symbol, colour: Colour, name: impl Into<String>) {
        self.0.push((symbol, colour, name.into()));
    }

    /// Draws the legend down the right of `area`, and returns the rest of it.
    pub(crate) fn draw(&self, scene: &mut Scene, area: Rect) -> Rect {
        if self.0.is_empty() {
            return area;
        }
        let names = self.0.iter().map(|(_, _, name)| name);
        let name_room = Font::LABEL.widest(names).min(area.width() * 0.3);
        let left = area.right - name_room - SYMBOL_ROOM + 4.0;
        let rows = ((area.height() / ROW) as usize).max(1);
        for (row, (symbol, colour, name)) in self.0.iter().take(rows).enumerate() {
            let y = area.top + (row as f32 + 0.5) * ROW;
            let name = if row + 1 == rows && self.0.len() > rows {
                format!("+ {}", self.0.len() - row)
            } else {
                scene.shapes.extend(symbol.shapes([left + 14.0, y], *colour));
                Font::LABEL.shorten(name, name_room)
            };
            scene.text(Text::new(&name, [left + 26.0, y], Font::LABEL, Anchor::Start));
        }
        Rect { right: left, ..area }
    }
}
