use std::collections::{BTreeMap, BTreeSet};

use plotters::element::Rectangle;
use plotters::style::Color;
use plotters::style::text_anchor::HPos;
use types::Labels;

use super::{Draw, label_name};
use crate::Error;
use crate::axes::{self, Axes, Axis};
use crate::canvas::{Canvas, pixels, text_style};
use crate::colour::Colour;
use crate::font::Font;
use crate::scale::{Scale, Span};
use crate::scene::Rect;

/// Which clusters are active in each block of a stream: a lane for each, in its colour.
#[derive(Clone, Debug)]
pub struct Timeline {
    title: String,
    blocks: Vec<Block>,
    label_names: BTreeMap<i32, String>,
}

#[derive(Clone, Debug)]
struct Block {
    name: String,
    ends: [f64; 2],
    shares: Vec<(i32, f64)>,
}

impl Timeline {
    /// An empty timeline, with the title of its axis.
    pub fn new(x_title: impl Into<String>) -> Self {
        Self { title: x_title.into(), blocks: Vec::new(), label_names: BTreeMap::new() }
    }

    /// Adds a block, with each active label's share of it. A bar's height follows its share.
    #[must_use]
    pub fn block(
        mut self,
        name: impl Into<String>,
        start: f64,
        end: f64,
        shares: impl IntoIterator<Item = (i32, f64)>,
    ) -> Self {
        let shares = shares.into_iter().filter(|&(_, share)| share.is_finite() && share > 0.0);
        if start.is_finite() && end.is_finite() {
            let ends = [start.min(end), start.max(end)];
            self.blocks.push(Block { name: name.into(), ends, shares: shares.collect() });
        }
        self
    }

    /// Names the lanes of labels, in place of their numbers.
    #[must_use]
    pub fn label_names(mut self, names: impl IntoIterator<Item = (i32, String)>) -> Self {
        self.label_names.extend(names);
        self
    }

    /// The labels from the top lane down, with noise last.
    fn lanes(&self) -> Vec<(bool, i32)> {
        let shares = self.blocks.iter().flat_map(|block| &block.shares);
        Vec::from_iter(shares.map(|&(label, _)| lane_key(label)).collect::<BTreeSet<_>>())
    }
}

fn lane_key(label: i32) -> (bool, i32) {
    (label == Labels::NOISE, label)
}

impl Draw for Timeline {
    fn wanted_size(&self) -> [f32; 2] {
        [720.0, (90.0 + 24.0 * self.lanes().len() as f32).clamp(140.0, 520.0)]
    }

    fn draw(&self, canvas: &Canvas, area: Rect) -> Result<(), Error> {
        let lanes = self.lanes();
        let names = Vec::from_iter(lanes.iter().map(|&(_, l)| label_name(&self.label_names, l)));
        let name_room = Font::SMALL.widest(&names).min(area.width() * 0.3);
        let time = Scale::Linear(Span::of(self.blocks.iter().flat_map(|block| block.ends)));
        let frame = area.inset(name_room + 9.0, 17.0, axes::right_margin(time, area), 39.0);
        let lane_height = frame.height() / lanes.len().max(1) as f32;

        let x = Axis::horizontal(time, frame).title(&self.title);
        let stride = ((12.0 / lane_height).ceil() as usize).max(1);
        let labels = names.iter().map(|name| Font::SMALL.shorten(name, name_room));
        let y = Axis::categories(lanes.len(), labels.enumerate().step_by(stride)).reversed();
        let mut axes = Axes::new(canvas, area, frame, x, y)?;

        let lane_range = axes.chart.y_range();
        let stripes = self.blocks.iter().skip(1).step_by(2).map(|block| {
            let corners = [(block.ends[0], lane_range.start), (block.ends[1], lane_range.end)];
            Rectangle::new(corners, Colour::BACKGROUND.filled())
        });
        let shares = self.blocks.iter().flat_map(|block| &block.shares);
        let largest = shares.map(|&(_, share)| share).fold(0.0, f64::max);
        let bars = self.blocks.iter().flat_map(|block| {
            block.shares.iter().map(|&(label, share)| {
                let middle = lanes.partition_point(|&lane| lane < lane_key(label)) as f64 + 0.5;
                // The thinnest bar is a pixel high.
                let half = (0.42 * (share / largest)).max(0.5 / f64::from(lane_height));
                let corners = [(block.ends[0], middle - half), (block.ends[1], middle + half)];
                Rectangle::new(corners, Colour::of_label(label).filled())
            })
        });
        canvas.layer(frame, || Ok(axes.chart.draw_series(stripes.chain(bars)).map(drop)?))?;

        let style = text_style(Font::SMALL, Colour::TEXT, HPos::Center);
        for block in &self.blocks {
            let [left, right] = block.ends.map(|x| pixels(axes.chart.backend_coord(&(x, 0.0)).0));
            if right - left >= 14.0 {
                let name = Font::SMALL.shorten(&block.name, right - left - 2.0);
                canvas.text(&name, &style, [left.midpoint(right), frame.top - 9.0])?;
            }
        }
        axes.draw()
    }
}
