use super::Draw;
use crate::Error;
use crate::axes::Axes;
use crate::colour::Colour;
use crate::font::Font;
use crate::legend::{Legend, Symbol};
use crate::scale::Scale;
use crate::scene::{Anchor, Pen, Position, Rect, Scene, Shape, Text};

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
}

impl Draw for Lines {
    fn wanted_size(&self) -> [f32; 2] {
        [720.0, 440.0]
    }

    fn draw(&self, scene: &mut Scene, area: Rect) -> Result<(), Error> {
        let mut legend = Legend::default();
        for (series, colour) in self.coloured().filter(|(s, _)| self.legend && !s.name.is_empty()) {
            legend.add(
                if series.joined { Symbol::Dash } else { Symbol::KEY },
                colour,
                &series.name,
            );
        }
        let area = legend.draw(scene, area);
        let values = |axis: usize| self.series.iter().flat_map(|s| &s.points).map(move |p| p[axis]);
        let heights = values(1).chain(self.levels.iter().map(|&(y, _)| y));
        let x = Scale::around(values(0), self.log[0]);
        let axes = Axes::new(area, x, Scale::around(heights, self.log[1]));

        let marks = self.coloured().flat_map(|(series, colour)| series.shapes(&axes, colour));
        scene.layer(axes.frame, axes.grid().chain(marks));
        for (y, text) in &self.levels {
            draw_level(scene, axes.frame, axes.down(*y), text);
        }
        axes.draw_frame(scene);
        axes.draw_x(scene, &self.titles[0]);
        axes.draw_y(scene, area, &self.titles[1]);
        Ok(())
    }
}

impl Series {
    fn shapes(&self, axes: &Axes, colour: Colour) -> impl Iterator<Item = Shape> + use<> {
        let places = self.points.iter().map(|&point| axes.place(point));
        let mut places: Vec<Position> = places.filter(|[x, y]| (x + y).is_finite()).collect();
        let mut line = None;
        if self.joined {
            let dotted = places.len() <= MOST_DOTTED;
            places.dedup_by(|a, b| (a[0] - b[0]).abs() + (a[1] - b[1]).abs() < 0.5);
            let corners = if dotted { places.clone() } else { std::mem::take(&mut places) };
            line = (corners.len() > 1).then(|| Shape::Line(corners, Pen::new(colour, 1.8)));
        }
        let radius = if places.len() <= 200 { 3.0 } else { 2.0 };
        line.into_iter().chain(places.into_iter().map(move |at| Shape::dot(at, radius, colour)))
    }
}

fn draw_level(scene: &mut Scene, frame: Rect, y: f32, text: &str) {
    if !y.is_finite() {
        return;
    }
    for dash in 0..(frame.width() / 9.0) as usize {
        let x = frame.left + 2.0 + 9.0 * dash as f32;
        scene.line([x, y], [x + 4.5, y], Pen::new(Colour::ALERT, 1.0));
    }
    let beside = if y - frame.top < 18.0 { y + 10.0 } else { y - 9.0 };
    let text = Font::LABEL.shorten(text, frame.width() - 16.0);
    let text = Text::new(&text, [frame.left + 8.0, beside], Font::LABEL, Anchor::Start);
    scene.text(text.colour(Colour::ALERT));
}
