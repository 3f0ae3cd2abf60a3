//! The coordinate system of a chart, with its frame, ticks and titles.

use std::ops::Range;

use plotters::chart::{ChartBuilder, ChartContext};
use plotters::coord::cartesian::Cartesian2d;
use plotters::coord::ranged1d::{KeyPointHint, NoDefaultFormatting, Ranged, ValueFormatter};
use plotters::element::{PathElement, Rectangle};
use plotters::style::text_anchor::HPos;
use plotters::style::{ShapeStyle, TRANSPARENT, TextStyle};

use crate::Error;
use crate::canvas::{Backend, Canvas, stroke, text_style, units};
use crate::colour::Colour;
use crate::font::Font;
use crate::scale::{Scale, Span};
use crate::scene::Rect;
use crate::ticks::{self, Tick};

/// The length of a tick mark. plotters puts the label twice as far from the frame.
const TICK: f32 = 3.5;
const TICK_SPACING: f32 = 42.0;
const TITLE_ROOM: f32 = 20.0;
/// How far a label may reach beyond its chart, into the margin or the gap between panels.
const OVERHANG: f32 = 12.0;

/// A scale with its ticks and title, as a coordinate of plotters.
#[derive(Clone, Debug)]
pub(crate) struct Axis {
    scale: Scale,
    reversed: bool,
    ticks: Vec<Tick>,
    title: String,
}

impl Axis {
    /// An axis with no ticks.
    pub(crate) fn bare(scale: Scale) -> Self {
        Self { scale, reversed: false, ticks: Vec::new(), title: String::new() }
    }

    /// An axis with round ticks, for the bottom of `frame`.
    pub(crate) fn horizontal(scale: Scale, frame: Rect) -> Self {
        Self::bare(scale).ticks(ticks::horizontal(scale, frame.width()))
    }

    /// An axis with round ticks, for the side of `frame`.
    pub(crate) fn vertical(scale: Scale, frame: Rect) -> Self {
        Self::bare(scale).ticks(ticks::vertical(scale, frame.height(), TICK_SPACING))
    }

    /// An axis on which category `i` of `count` reaches from `i` to `i + 1`. Some have labels.
    pub(crate) fn categories(
        count: usize,
        labels: impl IntoIterator<Item = (usize, String)>,
    ) -> Self {
        let ticks = labels.into_iter().map(|(at, label)| Tick { value: at as f64 + 0.5, label });
        Self::bare(Scale::Linear(Span::of([0.0, count as f64]))).ticks(ticks.collect())
    }

    pub(crate) fn ticks(self, ticks: Vec<Tick>) -> Self {
        Self { ticks, ..self }
    }

    pub(crate) fn title(self, title: &str) -> Self {
        Self { title: title.to_owned(), ..self }
    }

    /// Makes the values of a vertical axis grow downwards.
    pub(crate) fn reversed(self) -> Self {
        Self { reversed: true, ..self }
    }

    fn widest_label(&self) -> f32 {
        Font::SMALL.widest(self.ticks.iter().map(|tick| &tick.label))
    }
}

impl Ranged for Axis {
    type FormatOption = NoDefaultFormatting;
    type ValueType = f64;

    /// Values beyond the scale go to its ends, and NaN goes to its start.
    #[inline]
    fn map(&self, &value: &f64, (from, to): (i32, i32)) -> i32 {
        let (from, to) = if self.reversed { (to, from) } else { (from, to) };
        let offset = self.scale.fraction(value).clamp(0.0, 1.0) * f64::from(to - from);
        // This rounds as `round` does, without a call to the system's library for each point.
        from + (offset + 0.5_f64.copysign(offset)) as i32
    }

    fn key_points<Hint: KeyPointHint>(&self, hint: Hint) -> Vec<f64> {
        let are_minor = hint.weight().allow_light_points();
        if are_minor { Vec::new() } else { self.ticks.iter().map(|tick| tick.value).collect() }
    }

    fn range(&self) -> Range<f64> {
        let [low, high] = self.scale.ends();
        low..high
    }
}

impl ValueFormatter<f64> for Axis {
    fn format_ext(&self, &value: &f64) -> String {
        let tick = self.ticks.iter().find(|tick| tick.value == value);
        tick.map(|tick| tick.label.clone()).unwrap_or_default()
    }
}

/// The frame that leaves room in `area` for the ticks and titles of two scales.
pub(crate) fn frame(area: Rect, x: Scale, y: Scale) -> Rect {
    let frame = area.inset(0.0, 2.0, right_margin(x, area), TITLE_ROOM + 18.0);
    let labels = Axis::vertical(y, frame).widest_label().max(24.0);
    frame.inset(TITLE_ROOM + labels + 10.0, 0.0, 0.0, 0.0)
}

/// The room on the right of a frame in `area`, for a label at the very end of the scale `x`.
pub(crate) fn right_margin(x: Scale, area: Rect) -> f32 {
    (Axis::horizontal(x, area).widest_label() / 2.0 - OVERHANG).max(8.0)
}

pub(crate) fn tick_style(anchor: HPos) -> TextStyle<'static> {
    text_style(Font::SMALL, Colour::MUTED, anchor)
}

/// A chart of plotters, whose plotting area is `frame`.
pub(crate) struct Axes {
    pub(crate) chart: ChartContext<'static, Backend, Cartesian2d<Axis, Axis>>,
    pub(crate) frame: Rect,
    has_labels: bool,
}

impl Axes {
    /// Axes whose labels and titles fill `area` on the left of `frame` and below it.
    pub(crate) fn new(
        canvas: &Canvas,
        area: Rect,
        frame: Rect,
        x: Axis,
        y: Axis,
    ) -> Result<Self, Error> {
        let left = (area.left + 1.5).min(frame.left);
        let bottom = (area.bottom - 2.5).max(frame.bottom);
        Self::labelled_in(canvas, Rect { left, bottom, ..frame }, frame, x, y)
    }

    /// Axes with labels wherever `outer` reaches beyond `frame`: on the left, right or below.
    pub(crate) fn labelled_in(
        canvas: &Canvas,
        outer: Rect,
        frame: Rect,
        x: Axis,
        y: Axis,
    ) -> Result<Self, Error> {
        let chart = ChartBuilder::on(&canvas.area(outer))
            .y_label_area_size(units(frame.left) - units(outer.left))
            .right_y_label_area_size(units(outer.right) - units(frame.right))
            .x_label_area_size(units(outer.bottom) - units(frame.bottom))
            .build_cartesian_2d(x, y)?;
        Ok(Self { chart, frame, has_labels: outer != frame })
    }

    /// Faint lines at the ticks, to go under the data.
    pub(crate) fn draw_grid(&mut self) -> Result<(), Error> {
        let mut mesh = self.chart.configure_mesh();
        Ok(mesh.disable_axes().bold_line_style(stroke(Colour::GRID, 1.0)).draw()?)
    }

    /// The frame, with tick marks, labels and titles.
    pub(crate) fn draw(&mut self) -> Result<(), Error> {
        let style = stroke(Colour::FRAME, 1.0);
        let Rect { left, top, right, bottom } = self.frame;
        let corners =
            [(left, top), (right, top), (right, bottom)].map(|(x, y)| (units(x), units(y)));
        let screen = self.chart.plotting_area().use_screen_coord();
        if !self.has_labels {
            return Ok(screen.draw(&Rectangle::new([corners[0], corners[2]], style))?);
        }
        // The axes are the other two sides. Drawn twice, they would look heavier.
        screen.draw(&PathElement::new(corners, style))?;
        self.draw_ticks(style)
    }

    /// The labels and titles, with no line.
    pub(crate) fn draw_labels(&mut self) -> Result<(), Error> {
        self.draw_ticks(TRANSPARENT.into())
    }

    fn draw_ticks(&mut self, style: ShapeStyle) -> Result<(), Error> {
        let coordinates = self.chart.as_coord_spec();
        let x_title = Font::LABEL.shorten(&coordinates.x_spec().title, self.frame.width());
        let y_title = Font::LABEL.shorten(&coordinates.y_spec().title, self.frame.height());
        self.chart
            .configure_mesh()
            .disable_mesh()
            .axis_style(style)
            .set_all_tick_mark_size(units(TICK))
            .label_style(tick_style(HPos::Center))
            .axis_desc_style(text_style(Font::LABEL, Colour::TEXT, HPos::Center))
            .x_desc(x_title)
            .y_desc(y_title)
            .draw()?;
        Ok(())
    }
}
