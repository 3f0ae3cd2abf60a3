//! The frame of a chart, with its ticks and titles.

use crate::colour::Colour;
use crate::font::Font;
use crate::scale::Scale;
use crate::scene::{Anchor, Paint, Pen, Position, Rect, Scene, Shape, Text};

const TICK: f32 = 4.0;
const TITLE_ROOM: f32 = 20.0;
const FRAME_PEN: Pen = Pen::new(Colour::FRAME, 1.0);

/// A rectangle with a scale along each side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Axes {
    pub(crate) frame: Rect,
    pub(crate) x: Scale,
    pub(crate) y: Scale,
    /// Whether `y` grows downwards.
    pub(crate) hanging: bool,
}

impl Axes {
    /// Axes in `area`, with room outside the frame for ticks and titles.
    pub(crate) fn new(area: Rect, x: Scale, y: Scale) -> Self {
        let mut axes = Self::bare(area, x, y);
        let names = Font::SMALL.widest(axes.y_ticks().iter().map(|(_, name)| name));
        axes.frame = area.inset(TITLE_ROOM + names.max(24.0) + 10.0, 2.0, 8.0, TITLE_ROOM + 18.0);
        axes
    }

    /// Axes whose frame fills `area`.
    pub(crate) fn bare(area: Rect, x: Scale, y: Scale) -> Self {
        Self { frame: area.inset(1.0, 1.0, 1.0, 1.0), x, y, hanging: false }
    }

    #[inline]
    pub(crate) fn across(&self, x: f64) -> f32 {
        self.frame.left + self.x.share(x) * self.frame.width()
    }

    #[inline]
    pub(crate) fn down(&self, y: f64) -> f32 {
        let along = self.y.share(y) * self.frame.height();
        if self.hanging { self.frame.top + along } else { self.frame.bottom - along }
    }

    #[inline]
    pub(crate) fn place(&self, [x, y]: [f64; 2]) -> Position {
        [self.across(x), self.down(y)]
    }

    fn x_ticks(&self) -> Vec<(f64, String)> {
        let ticks = |spacing: f32| self.x.ticks((self.frame.width() / spacing) as usize);
        let widest = Font::SMALL.widest(ticks(50.0).iter().map(|(_, name)| name));
        ticks((widest + 16.0).max(50.0))
    }

    fn y_ticks(&self) -> Vec<(f64, String)> {
        self.y.ticks((self.frame.height() / 42.0) as usize)
    }

    /// Faint lines at the ticks, to go under the data.
    pub(crate) fn grid(&self) -> impl Iterator<Item = Shape> {
        let Rect { left, top, right, bottom } = self.frame;
        let upright = self.x_ticks().into_iter().map(|(x, _)| self.across(x));
        let level = self.y_ticks().into_iter().map(|(y, _)| self.down(y));
        upright
            .map(move |x| vec![[x, top], [x, bottom]])
            .chain(level.map(move |y| vec![[left, y], [right, y]]))
            .map(|ends| Shape::Line(ends, Pen::new(Colour::GRID, 1.0)))
    }

    pub(crate) fn draw_frame(&self, scene: &mut Scene) {
        scene.add(Shape::rect(self.frame, Paint::Outline(FRAME_PEN)));
    }

    pub(crate) fn draw_x(&self, scene: &mut Scene, title: &str) {
        let bottom = self.frame.bottom;
        for (value, name) in self.x_ticks() {
            let x = self.across(value);
            scene.line([x, bottom], [x, bottom + TICK], FRAME_PEN);
            let inside = x.min(scene.size[0] - Font::SMALL.width(&name) / 2.0 - 2.0);
            scene.text(tick_name(&name, [inside, bottom + TICK + 8.0], Anchor::Middle));
        }
        draw_x_title(scene, self.frame, bottom + 30.0, title);
    }

    pub(crate) fn draw_y(&self, scene: &mut Scene, area: Rect, title: &str) {
        let left = self.frame.left;
        for (value, name) in self.y_ticks() {
            let y = self.down(value);
            scene.line([left - TICK, y], [left, y], FRAME_PEN);
            scene.text(tick_name(&name, [left - TICK - 3.0, y], Anchor::End));
        }
        draw_y_title(scene, self.frame, area.left + 7.0, title);
    }
}

pub(crate) fn tick_name(name: &str, at: Position, anchor: Anchor) -> Text {
    Text::new(name, at, Font::SMALL, anchor).colour(Colour::MUTED)
}

pub(crate) fn draw_x_title(scene: &mut Scene, frame: Rect, y: f32, title: &str) {
    let title = Font::LABEL.shorten(title, frame.width());
    scene.text(Text::new(&title, [frame.centre()[0], y], Font::LABEL, Anchor::Middle));
}

pub(crate) fn draw_y_title(scene: &mut Scene, frame: Rect, x: f32, title: &str) {
    let title = Font::LABEL.shorten(title, frame.height());
    scene.text(Text::new(&title, [x, frame.centre()[1]], Font::LABEL, Anchor::Middle).upward());
}
