use std::collections::{BTreeMap, BTreeSet};

use types::Labels;

use super::{Draw, label_name};
use crate::Error;
use crate::axes::{Axes, tick_name};
use crate::colour::Colour;
use crate::font::Font;
use crate::scale::{Scale, Span};
use crate::scene::{Anchor, Paint, Rect, Scene, Shape, Text};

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

    fn draw(&self, scene: &mut Scene, area: Rect) -> Result<(), Error> {
        let lanes = self.lanes();
        let time = Scale::Linear(Span::of(self.blocks.iter().flat_map(|block| block.ends)));
        let names = Vec::from_iter(lanes.iter().map(|&(_, l)| label_name(&self.label_names, l)));
        let name_room = Font::SMALL.widest(&names).min(area.width() * 0.3);
        let axes = Axes::bare(area.inset(name_room + 8.0, 16.0, 8.0, 38.0), time, time);
        let frame = axes.frame;
        let lane_height = frame.height() / lanes.len().max(1) as f32;
        let middle = |lane: usize| frame.top + (lane as f32 + 0.5) * lane_height;
        let shares = self.blocks.iter().flat_map(|block| &block.shares);
        let largest = shares.map(|&(_, share)| share).fold(0.0, f64::max);
        let column = |block: &Block| Rect {
            left: axes.across(block.ends[0]),
            right: axes.across(block.ends[1]),
            ..frame
        };

        let stripes = self.blocks.iter().skip(1).step_by(2);
        let stripes = stripes.map(|block| Shape::rect(column(block), Paint::Fill(Colour::WASH)));
        let bars = self.blocks.iter().flat_map(|block| {
            block.shares.iter().map(|&(label, share)| {
                let y = middle(lanes.partition_point(|&lane| lane < lane_key(label)));
                let half = (0.42 * lane_height * (share / largest) as f32).max(0.5);
                let bar = Rect { top: y - half, bottom: y + half, ..column(block) };
                Shape::rect(bar, Paint::Fill(Colour::of_label(label)))
            })
        });
        scene.layer(frame, stripes.chain(bars));

        for block in self.blocks.iter().filter(|block| column(block).width() >= 14.0) {
            let name = Font::SMALL.shorten(&block.name, column(block).width() - 2.0);
            let at = [column(block).centre()[0], frame.top - 9.0];
            scene.text(Text::new(&name, at, Font::SMALL, Anchor::Middle));
        }
        let stride = (12.0 / lane_height).ceil() as usize;
        for (lane, name) in names.iter().enumerate().step_by(stride.max(1)) {
            let name = Font::SMALL.shorten(name, name_room);
            scene.text(tick_name(&name, [frame.left - 7.0, middle(lane)], Anchor::End));
        }
        axes.draw_frame(scene);
        axes.draw_x(scene, &self.title);
        Ok(())
    }
}
