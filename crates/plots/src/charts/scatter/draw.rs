use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use types::Labels;

use super::{Circle, Scatter};
use crate::Error;
use crate::axes::Axes;
use crate::charts::{Draw, label_name};
use crate::colour::Colour;
use crate::legend::{Legend, Symbol};
use crate::scale::{Scale, Span};
use crate::scene::{Paint, Pen, Rect, Scene, Shape};

const MOST_CLUSTERS_IN_LEGEND: usize = 20;
/// Data more oblong than this, against its frame, is stretched to fill it.
const MOST_OBLONG: f64 = 5.0;

/// The colour of each label in use.
type Colours = BTreeMap<i32, Colour>;

impl Draw for Scatter {
    fn wanted_size(&self) -> [f32; 2] {
        [720.0, 580.0]
    }

    fn draw(&self, scene: &mut Scene, area: Rect) -> Result<(), Error> {
        self.fault.clone()?;
        let ends = self.edges.iter().map(|&(a, b)| a.max(b));
        let mut rows = self.stars.iter().chain(&self.crosses).copied().chain(ends);
        rows.try_for_each(|row| Error::check_index("row", row, self.positions.len()))?;

        let colours = self.colours();
        let area = if self.legend { self.key(&colours).draw(scene, area) } else { area };
        let axes = self.axes(area);
        let marks = self.discs(&axes, &colours).chain(self.dots(&axes, &colours));
        let marks = marks.chain(self.lines(&axes)).chain(self.centres(&axes, &colours));
        scene.layer(axes.frame, marks.chain(self.symbols(&axes, &colours)));
        axes.draw_frame(scene);
        if self.ticks {
            let [x, y] = self.plane.titles();
            axes.draw_x(scene, x);
            axes.draw_y(scene, area, y);
        }
        Ok(())
    }
}

impl Scatter {
    fn label(&self, row: usize) -> i32 {
        self.labels.as_ref().map_or(0, |labels| labels[row])
    }

    fn colours(&self) -> Colours {
        let of_points = (0..self.positions.len()).map(|row| self.label(row));
        let labels: BTreeSet<_> = of_points.chain(self.circles.iter().map(|c| c.label)).collect();
        let Some(model) = &self.model else {
            return labels.into_iter().map(|label| (label, Colour::of_label(label))).collect();
        };
        let mut overlaps = BTreeMap::new();
        for (row, &other) in model.iter().enumerate() {
            *overlaps.entry((self.label(row), other)).or_insert(0_usize) += 1;
        }
        let mut overlaps: Vec<_> = overlaps.into_iter().collect();
        overlaps.sort_by_key(|&(_, count)| Reverse(count));

        let mut partners = BTreeMap::from([(Labels::NOISE, Labels::NOISE)]);
        let theirs: BTreeSet<_> = model.iter().copied().filter(|&l| l != Labels::NOISE).collect();
        let mut free = theirs.clone();
        for ((label, other), _) in overlaps {
            if !partners.contains_key(&label) && free.remove(&other) {
                partners.insert(label, other);
            }
        }
        let mut unused = (0..).filter(|label| !theirs.contains(label));
        let mut partner = |label| partners.get(&label).copied().or_else(|| unused.next());
        labels.into_iter().map(|l| (l, Colour::of_label(partner(l).unwrap_or(l)))).collect()
    }

    fn key(&self, colours: &Colours) -> Legend {
        let mut legend = Legend::default();
        let (noise, mut clusters): (Vec<i32>, Vec<i32>) =
            colours.keys().partition(|&&label| label == Labels::NOISE);
        // Labels that count down, as those of connections do, follow those that count up.
        clusters.sort_by_key(|&label| (label < 0, label.unsigned_abs()));
        let labelled = self.labels.is_some() || self.positions.is_empty();
        if labelled && clusters.len() <= MOST_CLUSTERS_IN_LEGEND {
            for label in clusters.into_iter().chain(noise) {
                legend.add(Symbol::KEY, colours[&label], label_name(&self.label_names, label));
            }
        }
        if self.core.is_some() {
            legend.add(Symbol::Dot(3.5), Colour::MUTED, "core");
            legend.add(Symbol::Dot(1.7), Colour::MUTED, "border");
        }
        if !self.stars.is_empty() {
            legend.add(Symbol::Star, Colour::WHITE, "closest");
        }
        if !self.crosses.is_empty() {
            legend.add(Symbol::Cross, Colour::WHITE, "furthest");
        }
        legend
    }

    /// Axes that hold everything, at the same scale both ways unless that wastes the frame.
    fn axes(&self, area: Rect) -> Axes {
        let [x, y] = [0, 1].map(|axis| {
            let places = self.positions.iter().chain(&self.covered).map(|place| place[axis]);
            let rims = |c: &Circle| [c.centre[axis] - c.radius, c.centre[axis] + c.radius];
            Span::of(places.chain(self.circles.iter().flat_map(rims))).padded()
        });
        let fit = if self.ticks { Axes::new } else { Axes::bare };
        let axes = fit(area, Scale::Linear(x), Scale::Linear(y));
        let shape = f64::from(axes.frame.width() / axes.frame.height());
        let oblong = x.radius() / y.radius() / shape;
        let wasteful = oblong.max(1.0 / oblong) > MOST_OBLONG && self.circles.is_empty();
        if wasteful || !self.plane.is_isotropic() {
            return axes;
        }
        let wide = x.with_radius(x.radius().max(y.radius() * shape));
        let tall = y.with_radius(y.radius().max(x.radius() / shape));
        Axes { x: Scale::Linear(wide), y: Scale::Linear(tall), ..axes }
    }

    /// The radius of a dot, which shrinks as `count` of them crowd the frame.
    fn dot_radius(frame: Rect, count: usize) -> f32 {
        let room = frame.width() * frame.height() / count.max(1) as f32;
        (0.62 * room.sqrt().sqrt()).clamp(0.4, 4.0)
    }

    /// Noise first, so that it never hides a cluster.
    fn dots(&self, axes: &Axes, colours: &Colours) -> impl Iterator<Item = Shape> {
        let radius = Self::dot_radius(axes.frame, self.positions.len());
        let rows = move |noise: bool| {
            (0..self.positions.len())
                .filter(move |&row| (self.label(row) == Labels::NOISE) == noise)
        };
        rows(true).chain(rows(false)).map(move |row| {
            let label = self.label(row);
            let size = match &self.core {
                Some(core) if core[row] => 1.15,
                Some(_) => 0.6,
                None if label == Labels::NOISE => 0.75,
                None => 1.0,
            };
            Shape::dot(axes.place(self.positions[row]), radius * size, colours[&label])
        })
    }

    /// The edges, but for those too short to see.
    fn lines(&self, axes: &Axes) -> impl Iterator<Item = Shape> {
        let width = (0.3 * Self::dot_radius(axes.frame, self.positions.len())).clamp(0.25, 1.0);
        self.edges
            .iter()
            .map(|&(a, b)| [a, b].map(|row| axes.place(self.positions[row])))
            .filter(|[a, b]| (a[0] - b[0]).abs() + (a[1] - b[1]).abs() > 0.75)
            .map(move |ends| Shape::Line(ends.to_vec(), Pen::new(Colour::INK, width)))
    }

    /// All the circles' faces, then all their rims, so that overlapping ones stay whole.
    fn discs(&self, axes: &Axes, colours: &Colours) -> impl Iterator<Item = Shape> {
        let each = move |paint: fn(Colour) -> Paint| {
            self.circles.iter().filter(|circle| circle.radius > 0.0).map(move |circle| {
                let centre = axes.place(circle.centre);
                let radius = axes.across(circle.centre[0] + circle.radius) - centre[0];
                Shape::Circle(centre, radius.min(axes.frame.width()), paint(colours[&circle.label]))
            })
        };
        each(|colour| Paint::Fill(colour.mix(Colour::WHITE, 0.86)))
            .chain(each(|colour| Paint::Outline(Pen::new(colour.mix(Colour::WHITE, 0.4), 0.7))))
    }

    fn centres(&self, axes: &Axes, colours: &Colours) -> impl Iterator<Item = Shape> {
        let radius = 0.6 * Self::dot_radius(axes.frame, self.circles.len());
        let darker = if self.positions.is_empty() { 0.0 } else { 0.7 };
        self.circles.iter().map(move |circle| {
            let colour = colours[&circle.label].mix(Colour::INK, darker);
            Shape::dot(axes.place(circle.centre), radius, colour)
        })
    }

    fn symbols(&self, axes: &Axes, colours: &Colours) -> impl Iterator<Item = Shape> {
        let crosses = self.crosses.iter().map(|&row| (Symbol::Cross, row));
        crosses.chain(self.stars.iter().map(|&row| (Symbol::Star, row))).flat_map(
            |(symbol, row)| {
                symbol.shapes(axes.place(self.positions[row]), colours[&self.label(row)])
            },
        )
    }
}
