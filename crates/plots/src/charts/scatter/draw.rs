//! The marks of a scatter, as series of plotters.

use plotters::element::{Circle, PathElement};
use plotters::style::{Color, ShapeStyle};
use types::Labels;

use super::Scatter;
use super::colours::Colours;
use crate::Error;
use crate::axes::Axes;
use crate::canvas::{Canvas, stroke, units};
use crate::charts::Draw;
use crate::colour::Colour;
use crate::marker::Marker;
use crate::scene::Rect;

impl Draw for Scatter {
    fn wanted_size(&self) -> [f32; 2] {
        self.size()
    }

    fn draw(&self, canvas: &Canvas, area: Rect) -> Result<(), Error> {
        self.error.clone()?;
        let ends = self.edges.iter().map(|&(a, b)| a.max(b));
        let mut rows = self.stars.iter().chain(&self.crosses).copied().chain(ends);
        rows.try_for_each(|row| Error::check_index("row", row, self.positions.len()))?;

        let colours = self.colours();
        let area = if self.legend { self.legend(&colours).draw(canvas, area)? } else { area };
        let mut axes = self.axes(canvas, area)?;
        canvas.layer(axes.frame, || {
            self.draw_balls(&mut axes, &colours)?;
            self.draw_points(&mut axes, &colours)?;
            self.draw_edges(&mut axes)?;
            self.draw_centres(&mut axes, &colours)?;
            self.draw_markers(&mut axes, &colours)
        })?;
        axes.draw()
    }
}

/// The radius of a dot, which shrinks as `count` of them crowd the frame.
fn dot_radius(frame: Rect, count: usize) -> f32 {
    let room = frame.width() * frame.height() / count.max(1) as f32;
    (0.62 * room.sqrt().sqrt()).clamp(0.4, 4.0)
}

impl Scatter {
    fn point(&self, row: usize) -> (f64, f64) {
        self.positions[row].into()
    }

    /// Noise first, so that it never hides a cluster.
    fn draw_points(&self, axes: &mut Axes, colours: &Colours) -> Result<(), Error> {
        let radius = dot_radius(axes.frame, self.positions.len());
        let [core, border, noise, plain] = [1.15, 0.6, 0.75, 1.0].map(|size| units(radius * size));
        let dot = |row: usize| {
            let label = self.label(row);
            let radius = match &self.core {
                Some(is_core) if is_core[row] => core,
                Some(_) => border,
                None if label == Labels::NOISE => noise,
                None => plain,
            };
            Circle::new(self.point(row), radius, colours[&label].filled())
        };
        let is_noise = |row: &usize| self.label(*row) == Labels::NOISE;
        let rows = 0..self.positions.len();
        axes.chart.draw_series(rows.clone().filter(is_noise).map(dot))?;
        axes.chart.draw_series(rows.filter(|row| !is_noise(row)).map(dot))?;
        Ok(())
    }

    /// The edges, but for those too short to see.
    fn draw_edges(&self, axes: &mut Axes) -> Result<(), Error> {
        let width = (0.3 * dot_radius(axes.frame, self.positions.len())).clamp(0.25, 1.0);
        let (style, shortest) = (stroke(Colour::TEXT, width), units(0.75));
        for &(from, to) in &self.edges {
            let ends = [self.point(from), self.point(to)];
            let [a, b] = ends.map(|end| axes.chart.backend_coord(&end));
            if (a.0 - b.0).abs() + (a.1 - b.1).abs() > shortest {
                axes.chart.plotting_area().draw(&PathElement::new(ends, style))?;
            }
        }
        Ok(())
    }

    /// All the balls' faces, then all their outlines, so that overlapping ones stay whole.
    fn draw_balls(&self, axes: &mut Axes, colours: &Colours) -> Result<(), Error> {
        let face: fn(Colour) -> ShapeStyle = |colour| colour.blend(Colour::WHITE, 0.86).filled();
        let outline = |colour: Colour| stroke(colour.blend(Colour::WHITE, 0.4), 0.7);
        for style in [face, outline] {
            for ball in self.balls.iter().filter(|ball| ball.radius > 0.0) {
                let [x, y] = ball.centre;
                let [centre, edge] =
                    [x, x + ball.radius].map(|x| axes.chart.backend_coord(&(x, y)).0);
                let circle = Circle::new((x, y), edge - centre, style(colours[&ball.label]));
                axes.chart.plotting_area().draw(&circle)?;
            }
        }
        Ok(())
    }

    fn draw_centres(&self, axes: &mut Axes, colours: &Colours) -> Result<(), Error> {
        let radius = units(0.6 * dot_radius(axes.frame, self.balls.len()));
        let darker = if self.positions.is_empty() { 0.0 } else { 0.7 };
        axes.chart.draw_series(self.balls.iter().map(|ball| {
            let colour = colours[&ball.label].blend(Colour::TEXT, darker);
            Circle::new(<(f64, f64)>::from(ball.centre), radius, colour.filled())
        }))?;
        Ok(())
    }

    fn draw_markers(&self, axes: &mut Axes, colours: &Colours) -> Result<(), Error> {
        for (marker, rows) in [(Marker::Cross, &self.crosses), (Marker::Star, &self.stars)] {
            let at = |&row: &usize| marker.at(self.point(row), colours[&self.label(row)]);
            axes.chart.draw_series(rows.iter().map(at))?;
        }
        Ok(())
    }
}
