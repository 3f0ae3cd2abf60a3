use plotters::element::Circle;
use plotters::series::{DashedLineSeries, LineSeries};
use plotters::style::Color;
use plotters::style::text_anchor::HPos;

use super::Draw;
use crate::Error;
use crate::axes::{self, Axes, Axis};
use crate::canvas::{Canvas, PIXEL, pixels, stroke, text_style, units};
use crate::colour::Colour;
use crate::font::Font;
use crate::legend::Legend;
use crate::marker::Marker;
use crate::scale::Scale;
use crate::scene::Rect;

/// A line of more points than this is drawn without a dot on each.
const MOST_DOTTED: usize = 40;

/// Named series of points, joined or loose, on linear or logarithmic axes.
///
/// Points that have no place, such as NaN or 0 on a logarithmic axis, are left out.
#[derive(Clone, Debug)]
pub struct Lines {
    titles: [String; 2],
    log: [bool; 2],
    series: Vec<Series>,
    levels: Vec<(f64, String)>,
    legend: bool,
}

#[derive(Clone, Debug)]
struct Series {
    name: String,
    points: Vec<[f64; 2]>,
    joined: bool,
}

impl Lines {
    /// An empty chart, with the titles of its axes.
    pub fn new(x_title: impl Into<String>, y_title: impl Into<String>) -> Self {
        let titles = [x_title.into(), y_title.into()];
        Self { titles, log: [false; 2], series: Vec::new(), levels: Vec::new(), legend: true }
    }

    /// Adds a line through `points`. An empty name keeps it out of the legend.
    #[must_use]
    pub fn line(self, name: impl Into<String>, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.with(Series { name: name.into(), points: Vec::from_iter(points), joined: true })
    }

    /// Adds `points` without joining them.
    #[must_use]
    pub fn dots(self, name: impl Into<String>, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.with(Series { name: name.into(), points: Vec::from_iter(points), joined: false })
    }

    fn with(mut self, series: Series) -> Self {
        self.series.push(series);
        self
    }

    /// Adds a dashed line across the chart at `y`, with a few words on it.
    #[must_use]
    pub fn level(mut self, y: f64, text: impl Into<String>) -> Self {
        self.levels.push((y, text.into()));
        self
    }

    /// Makes the horizontal axis logarithmic.
    #[must_use]
    pub fn log_x(self) -> Self {
        Self { log: [true, self.log[1]], ..self }
    }

    /// Makes the vertical axis logarithmic.
    #[must_use]
    pub fn log_y(self) -> Self {
        Self { log: [self.log[0], true], ..self }
    }

    /// Leaves out the legend.
    #[must_use]
    pub fn without_legend(self) -> Self {
        Self { legend: false, ..self }
    }

    fn coloured(&self) -> impl Iterator<Item = (&Series, Colour)> {
        self.series.iter().zip((0..).map(Colour::of_label))
    }

    fn legend(&self) -> Legend {
        let mut legend = Legend::default();
        for (series, colour) in self.coloured().filter(|(s, _)| self.legend && !s.name.is_empty()) {
            let marker = if series.joined { Marker::Dash } else { Marker::SWATCH };
            legend.add(marker, colour, &series.name);
        }
        legend
    }
}

impl Draw for Lines {
    fn wanted_size(&self) -> [f32; 2] {
        [720.0, 440.0]
    }

    fn draw(&self, canvas: &Canvas, area: Rect) -> Result<(), Error> {
        let area = self.legend().draw(canvas, area)?;
        let values = |axis: usize| self.series.iter().flat_map(|s| &s.points).map(move |p| p[axis]);
        let heights = values(1).chain(self.levels.iter().map(|&(y, _)| y));
        let (x, y) = (Scale::around(values(0), self.log[0]), Scale::around(heights, self.log[1]));
        let frame = axes::frame(area, x, y);
        let x_axis = Axis::horizontal(x, frame).title(&self.titles[0]);
        let y_axis = Axis::vertical(y, frame).title(&self.titles[1]);
        let mut axes = Axes::new(canvas, area, frame, x_axis, y_axis)?;

        canvas.layer(frame, || {
            axes.draw_grid()?;
            self.coloured().try_for_each(|(series, colour)| series.draw(&mut axes, [x, y], colour))
        })?;
        for (level, text) in self.levels.iter().filter(|(at, _)| y.fraction(*at).is_finite()) {
            draw_level(canvas, &mut axes, *level, text)?;
        }
        axes.draw()
    }
}

impl Series {
    fn draw(&self, axes: &mut Axes, scales: [Scale; 2], colour: Colour) -> Result<(), Error> {
        let fractions = |[x, y]: [f64; 2]| [scales[0].fraction(x), scales[1].fraction(y)];
        let placed = self.points.iter().map(|&point| (<(f64, f64)>::from(point), fractions(point)));
        let placed = placed.filter(|(_, [x, y])| (x + y).is_finite());
        let has_at_most = |count: usize| placed.clone().nth(count).is_none();
        if self.joined {
            let radius = if has_at_most(MOST_DOTTED) { 3 * PIXEL } else { 0 };
            // Points within half a pixel of the last corner add nothing but bytes.
            let (width, height) = (f64::from(axes.frame.width()), f64::from(axes.frame.height()));
            let mut last = [f64::INFINITY; 2];
            let corners = placed.filter_map(|(point, [x, y])| {
                let is_apart = (x - last[0]).abs() * width + (y - last[1]).abs() * height >= 0.5;
                if is_apart {
                    last = [x, y];
                }
                is_apart.then_some(point)
            });
            let line = LineSeries::new(corners, stroke(colour, 1.8).filled());
            axes.chart.draw_series(line.point_size(radius as u32))?;
        } else {
            let radius = units(if has_at_most(200) { 3.0 } else { 2.0 });
            let dots = placed.map(|(point, _)| Circle::new(point, radius, colour.filled()));
            axes.chart.draw_series(dots)?;
        }
        Ok(())
    }
}

fn draw_level(canvas: &Canvas, axes: &mut Axes, level: f64, text: &str) -> Result<(), Error> {
    let (frame, x) = (axes.frame, axes.chart.x_range());
    let (ends, dash) = ([(x.start, level), (x.end, level)], units(4.5));
    axes.chart.draw_series(DashedLineSeries::new(ends, dash, dash, stroke(Colour::ALERT, 1.0)))?;

    let y = pixels(axes.chart.backend_coord(&ends[0]).1);
    let beside = if y - frame.top < 18.0 { y + 10.0 } else { y - 9.0 };
    let style = text_style(Font::LABEL, Colour::ALERT, HPos::Left);
    canvas.text(
        &Font::LABEL.shorten(text, frame.width() - 16.0),
        &style,
        [frame.left + 8.0, beside],
    )
}
