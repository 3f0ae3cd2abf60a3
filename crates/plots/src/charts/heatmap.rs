use super::Draw;
use crate::Error;
use crate::axes::{draw_x_title, draw_y_title, tick_name};
use crate::colour::Colour;
use crate::font::Font;
use crate::scale::{Scale, Span};
use crate::scene::{Anchor, Paint, Pen, Rect, Scene, Shape, Text};

const KEY_ROOM: f32 = 68.0;
const NAME_HEIGHT: f32 = 13.0;

/// A table of numbers as colours, with the numbers printed where they fit.
#[derive(Clone, Debug)]
pub struct Heatmap {
    rows: Vec<String>,
    columns: Vec<String>,
    values: Vec<f64>,
    titles: [String; 2],
    decimals: usize,
    range: Option<[f64; 2]>,
    marks: Vec<(usize, usize)>,
}

impl Heatmap {
    /// `values` row after row, from the top, with NaN where one is missing.
    pub fn new(
        rows: impl IntoIterator<Item = impl Into<String>>,
        columns: impl IntoIterator<Item = impl Into<String>>,
        values: Vec<f64>,
    ) -> Self {
        Self {
            rows: rows.into_iter().map(Into::into).collect(),
            columns: columns.into_iter().map(Into::into).collect(),
            values,
            titles: Default::default(),
            decimals: 2,
            range: None,
            marks: Vec::new(),
        }
    }

    /// Says what the columns (`x`) and the rows (`y`) stand for.
    #[must_use]
    pub fn titles(self, x: impl Into<String>, y: impl Into<String>) -> Self {
        Self { titles: [x.into(), y.into()], ..self }
    }

    /// Sets the decimal places of the printed numbers: 2 by default, 16 at most.
    #[must_use]
    pub fn decimals(self, decimals: usize) -> Self {
        Self { decimals: decimals.min(16), ..self }
    }

    /// Fixes the values of the darkest and the brightest colour, which otherwise follow the data.
    #[must_use]
    pub fn range(self, low: f64, high: f64) -> Self {
        Self { range: Some([low, high]), ..self }
    }

    /// Outlines a cell.
    #[must_use]
    pub fn mark(mut self, row: usize, column: usize) -> Self {
        self.marks.push((row, column));
        self
    }

    fn cell(&self, frame: Rect, row: usize, column: usize) -> Rect {
        // Edges fall on the pixels of a bitmap, so that no seam shows between cells.
        let edge = |start: f32, length: f32, index: usize, count: usize| {
            (2.0 * (start + length * index as f32 / count.max(1) as f32)).round() / 2.0
        };
        let across = |column| edge(frame.left, frame.width(), column, self.columns.len());
        let down = |row| edge(frame.top, frame.height(), row, self.rows.len());
        Rect {
            left: across(column),
            top: down(row),
            right: across(column + 1),
            bottom: down(row + 1),
        }
    }

    fn draw_cells(&self, scene: &mut Scene, frame: Rect, span: Span) {
        let cells = self.values.iter().enumerate().map(|(index, &value)| {
            let level = span.share(value) as f32;
            let colour = if value.is_nan() { Colour::WASH } else { Colour::viridis(level) };
            (
                self.cell(frame, index / self.columns.len(), index % self.columns.len()),
                value,
                colour,
            )
        });
        let fill = |(cell, _, colour)| Shape::rect(cell, Paint::Fill(colour));
        scene.layer(frame, cells.clone().map(fill));

        let print = |value: f64| format!("{value:.*}", self.decimals).replace('-', "−");
        let room = self.cell(frame, 0, 0);
        let widest = Font::SMALL.widest(self.values.iter().map(|&value| print(value)));
        let fit = ((room.width() - 4.0) / widest).min(room.height() / NAME_HEIGHT).min(1.0);
        if fit >= 0.65 {
            let font = Font::regular(Font::SMALL.size * fit);
            for (cell, value, colour) in cells.filter(|(_, value, _)| !value.is_nan()) {
                let text = Text::new(&print(value), cell.centre(), font, Anchor::Middle);
                scene.text(text.colour(colour.contrast()));
            }
        }
    }
}

impl Draw for Heatmap {
    fn wanted_size(&self) -> [f32; 2] {
        let width = 200.0 + 48.0 * self.columns.len() as f32;
        [width.clamp(460.0, 1000.0), (110.0 + 28.0 * self.rows.len() as f32).clamp(220.0, 640.0)]
    }

    fn draw(&self, scene: &mut Scene, area: Rect) -> Result<(), Error> {
        let cells = self.rows.len().saturating_mul(self.columns.len());
        Error::check_len("values", cells, self.values.len())?;
        for &(row, column) in &self.marks {
            Error::check_index("row", row, self.rows.len())?;
            Error::check_index("column", column, self.columns.len())?;
        }

        let [below, beside] = self.titles.each_ref().map(|t| if t.is_empty() { 0.0 } else { 20.0 });
        let row_room = Font::SMALL.widest(&self.rows).min(area.width() * 0.3);
        let left = beside + row_room + 8.0;
        let column_width = (area.width() - left - KEY_ROOM) / self.columns.len() as f32;
        let widest = Font::SMALL.widest(&self.columns);
        let upward = widest + 6.0 > column_width;
        let column_room = if upward { widest.min(area.height() * 0.35) } else { 10.0 };
        let frame = area.inset(left, 2.0, KEY_ROOM, below + column_room + 8.0);

        let span = self.range.map_or_else(|| Span::of(self.values.iter().copied()), Span::of);
        self.draw_cells(scene, frame, span);
        for &(row, column) in &self.marks {
            for pen in [Pen::new(Colour::WHITE, 4.0), Pen::new(Colour::ALERT, 2.0)] {
                scene.add(Shape::rect(self.cell(frame, row, column), Paint::Outline(pen)));
            }
        }
        for (row, name) in legible(&self.rows, frame.height()) {
            let at = [frame.left - 6.0, self.cell(frame, row, 0).centre()[1]];
            scene.text(tick_name(&Font::SMALL.shorten(name, row_room), at, Anchor::End));
        }
        for (column, name) in legible(&self.columns, frame.width()) {
            let x = self.cell(frame, 0, column).centre()[0];
            scene.text(if upward {
                let name = Font::SMALL.shorten(name, column_room);
                tick_name(&name, [x, frame.bottom + 6.0], Anchor::End).upward()
            } else {
                tick_name(name, [x, frame.bottom + 11.0], Anchor::Middle)
            });
        }
        draw_x_title(scene, frame, area.bottom - 8.0, &self.titles[0]);
        draw_y_title(scene, frame, area.left + 7.0, &self.titles[1]);
        draw_key(scene, Rect::new([frame.right + 14.0, frame.top], [12.0, frame.height()]), span);
        Ok(())
    }
}

/// As many of `names`, evenly spaced, as can be read along `length`.
fn legible(names: &[String], length: f32) -> impl Iterator<Item = (usize, &String)> {
    let stride = (names.len() as f32 * NAME_HEIGHT / length).ceil() as usize;
    names.iter().enumerate().step_by(stride.max(1))
}

fn draw_key(scene: &mut Scene, bar: Rect, span: Span) {
    const STEPS: u8 = 64;
    let y = |level: f32| bar.bottom - level * bar.height();
    // Each band is painted over the longer one before it, so that no seam shows.
    for step in 0..STEPS {
        let band = Rect { bottom: y(f32::from(step) / f32::from(STEPS)), ..bar };
        let colour = Colour::viridis(f32::from(step) / f32::from(STEPS - 1));
        scene.add(Shape::rect(band, Paint::Fill(colour)));
    }
    for (value, name) in Scale::Linear(span).ticks((bar.height() / 30.0) as usize) {
        let at = [bar.right + 5.0, y(span.share(value) as f32)];
        scene.text(tick_name(&name, at, Anchor::Start));
    }
}
