use plotters::element::{Rectangle, Text};
use plotters::style::text_anchor::HPos;
use plotters::style::{Color, FontTransform};

use super::Draw;
use crate::axes::{Axes, Axis, tick_style};
use crate::canvas::{Canvas, pixels, stroke, text_style};
use crate::colour::Colour;
use crate::font::Font;
use crate::scale::{Scale, Span};
use crate::scene::Rect;
use crate::{Error, ticks};

const COLOUR_BAR_ROOM: f32 = 68.0;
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

    fn draw_cells(&self, canvas: &Canvas, axes: &mut Axes, span: Span) -> Result<(), Error> {
        let (rows, columns) = (self.rows.len(), self.columns.len());
        let cells = self.values.iter().enumerate().map(|(index, &value)| {
            let level = span.fraction(value) as f32;
            let colour = if value.is_nan() { Colour::BACKGROUND } else { Colour::viridis(level) };
            (corners(index / columns, index % columns), value, colour)
        });
        let fills = cells.clone().map(|(cell, _, colour)| Rectangle::new(cell, colour.filled()));
        canvas.layer(axes.frame, || Ok(axes.chart.draw_series(fills).map(drop)?))?;

        let print = |value: f64| format!("{value:.*}", self.decimals).replace('-', "−");
        let (width, height) =
            (axes.frame.width() / columns as f32, axes.frame.height() / rows as f32);
        let widest = Font::SMALL.widest(self.values.iter().map(|&value| print(value)));
        let fit = ((width - 4.0) / widest).min(height / NAME_HEIGHT).min(1.0);
        if fit >= 0.65 {
            let font = Font::regular(Font::SMALL.size * fit);
            let numbers = cells.filter(|(_, value, _)| !value.is_nan());
            axes.chart.draw_series(numbers.map(|([(x, y), _], value, colour)| {
                let style = text_style(font, colour.contrast(), HPos::Center);
                Text::new(print(value), (x + 0.5, y + 0.5), style)
            }))?;
        }
        Ok(())
    }
}

/// Two opposite corners of a cell, in the coordinates of the chart.
fn corners(row: usize, column: usize) -> [(f64, f64); 2] {
    [0, 1].map(|step| ((column + step) as f64, (row + step) as f64))
}

impl Draw for Heatmap {
    fn wanted_size(&self) -> [f32; 2] {
        let width = 200.0 + 48.0 * self.columns.len() as f32;
        [width.clamp(460.0, 1000.0), (110.0 + 28.0 * self.rows.len() as f32).clamp(220.0, 640.0)]
    }

    fn draw(&self, canvas: &Canvas, area: Rect) -> Result<(), Error> {
        let cells = self.rows.len().saturating_mul(self.columns.len());
        Error::check_len("values", cells, self.values.len())?;
        for &(row, column) in &self.marks {
            Error::check_index("row", row, self.rows.len())?;
            Error::check_index("column", column, self.columns.len())?;
        }

        let [below, beside] = self.titles.each_ref().map(|t| if t.is_empty() { 0.0 } else { 20.0 });
        let row_room = Font::SMALL.widest(&self.rows).min(area.width() * 0.3);
        let left = beside + row_room + 8.0;
        let column_width = (area.width() - left - COLOUR_BAR_ROOM) / self.columns.len() as f32;
        let widest = Font::SMALL.widest(&self.columns);
        let upward = widest + 6.0 > column_width;
        let column_room = if upward { widest.min(area.height() * 0.35) } else { 10.0 };
        let frame = area.inset(left, 2.0, COLOUR_BAR_ROOM, below + column_room + 8.0);

        let level_names = legible(&self.columns, frame.width(), widest).filter(|_| !upward);
        let x = Axis::categories(self.columns.len(), level_names).title(&self.titles[0]);
        let y = Axis::categories(self.rows.len(), legible(&self.rows, frame.height(), row_room));
        let mut axes = Axes::new(canvas, area, frame, x, y.title(&self.titles[1]).reversed())?;

        let span = self.range.map_or_else(|| Span::of(self.values.iter().copied()), Span::of);
        self.draw_cells(canvas, &mut axes, span)?;
        axes.chart.draw_series(self.marks.iter().flat_map(|&(row, column)| {
            [stroke(Colour::WHITE, 4.0), stroke(Colour::ALERT, 2.0)]
                .map(|style| Rectangle::new(corners(row, column), style))
        }))?;
        axes.draw_labels()?;
        // plotters would centre a turned label on its tick, half over the cells.
        if upward {
            let style = tick_style(HPos::Right).transform(FontTransform::Rotate270);
            for (column, name) in legible(&self.columns, frame.width(), column_room) {
                let (x, _) = axes.chart.backend_coord(&(column as f64 + 0.5, 0.0));
                canvas.text(&name, &style, [pixels(x), frame.bottom + 6.0])?;
            }
        }
        let bar = Rect::new([frame.right + 14.0, frame.top], [12.0, frame.height()]);
        draw_colour_bar(canvas, bar, span)
    }
}

/// As many of `names`, evenly spaced, as can be read along `length`, each no wider than `room`.
fn legible(names: &[String], length: f32, room: f32) -> impl Iterator<Item = (usize, String)> {
    let stride = (names.len() as f32 * NAME_HEIGHT / length).ceil() as usize;
    let chosen = names.iter().enumerate().step_by(stride.max(1));
    chosen.map(move |(index, name)| (index, Font::SMALL.shorten(name, room)))
}

fn draw_colour_bar(canvas: &Canvas, bar: Rect, span: Span) -> Result<(), Error> {
    const BANDS: u8 = 64;
    let scale = Scale::Linear(span);
    let y = Axis::bare(scale).ticks(ticks::vertical(scale, bar.height(), 30.0));
    let with_labels = Rect { right: bar.left + COLOUR_BAR_ROOM, ..bar };
    let mut axes = Axes::labelled_in(canvas, with_labels, bar, Axis::categories(1, []), y)?;
    // Each band is painted over the longer one before it, so that no seam shows.
    axes.chart.draw_series((0..BANDS).map(|band| {
        let fraction = f64::from(band) / f64::from(BANDS);
        let start = span.low * (1.0 - fraction) + span.high * fraction;
        let colour = Colour::viridis(f32::from(band) / f32::from(BANDS - 1));
        Rectangle::new([(0.0, start), (1.0, span.high)], colour.filled())
    }))?;
    axes.draw_labels()
}
