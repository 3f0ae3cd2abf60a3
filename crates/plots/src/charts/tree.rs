use std::collections::HashSet;

use plotters::element::{Circle, EmptyElement, PathElement, Polygon, Text};
use plotters::style::Color;
use plotters::style::text_anchor::HPos;
use plotters_backend::BackendCoord;

use super::Draw;
use crate::Error;
use crate::axes::{self, Axes, Axis};
use crate::canvas::{Area, Canvas, PIXEL, stroke, text_style, units};
use crate::colour::Colour;
use crate::font::Font;
use crate::legend::Legend;
use crate::marker::Marker;
use crate::scale::{Scale, Span};
use crate::scene::Rect;

const UNSELECTED: Colour = Colour([0xa9, 0xb2, 0xbe]);
const MOST_NAMED: usize = 40;

/// One cluster of a [`CondensedTree`]. Its density λ is one over a distance.
#[derive(Clone, Debug)]
pub struct Branch {
    parent: Option<usize>,
    birth: f64,
    size: usize,
    falls: Vec<(f64, usize)>,
    selected: Option<i32>,
    violated: bool,
}

impl Branch {
    /// A cluster of `size` points that splits from its `parent` at λ = `birth`.
    pub fn new(parent: Option<usize>, birth: f64, size: usize) -> Self {
        Self { parent, birth, size, falls: Vec::new(), selected: None, violated: false }
    }

    /// Lists each λ at which points fall out of the cluster, with their number, in any order.
    #[must_use]
    pub fn falls(mut self, falls: impl IntoIterator<Item = (f64, usize)>) -> Self {
        self.falls.extend(falls);
        self.falls.sort_by(|a, b| a.0.total_cmp(&b.0));
        self
    }

    /// Marks the cluster as selected, in the colour of its `label`.
    #[must_use]
    pub fn selected(self, label: i32) -> Self {
        Self { selected: Some(label), ..self }
    }

    /// Marks the cluster's split into its children as one that violates a constraint.
    #[must_use]
    pub fn violated(self) -> Self {
        Self { violated: true, ..self }
    }
}

/// A hierarchy as icicles, each as wide as the number of points that it still holds.
#[derive(Clone, Debug)]
pub struct CondensedTree {
    branches: Vec<Branch>,
}

/// Where a branch hangs, with widths counted in points.
#[derive(Clone, Copy, Default)]
struct Slot {
    /// The room for the branch and all below it.
    width: f64,
    centre: f64,
    /// The λ at which the branch splits or runs out.
    end: f64,
    /// The label of the selected cluster that the branch is part of.
    within: Option<i32>,
}

impl CondensedTree {
    /// A tree or forest of `branches`, in which parents come before their children.
    pub fn new(branches: Vec<Branch>) -> Self {
        Self { branches }
    }

    /// Gives each branch a slot inside its parent's, and returns the slots and their whole width.
    fn layout(&self) -> (Vec<Slot>, f64) {
        let count = self.branches.len();
        let roots = self.branches.iter().filter(|branch| branch.parent.is_none());
        let gap = roots.map(|root| root.size as f64).sum::<f64>().max(1.0) * 0.4 / count as f64;
        // The extra slot is the parent of the roots.
        let mut slots = vec![Slot::default(); count + 1];
        let mut children = vec![0.0; count + 1];
        for (index, branch) in self.branches.iter().enumerate().rev() {
            let last_fall = branch.falls.last().map_or(branch.birth, |&(lambda, _)| lambda);
            slots[index].end = slots[index].end.max(last_fall);
            slots[index].width = (branch.size as f64 + gap).max(children[index]);
            let parent = branch.parent.unwrap_or(count);
            children[parent] += slots[index].width;
            slots[parent].end = slots[parent].end.max(branch.birth);
        }
        let whole = children[count];
        slots[count].width = whole;
        slots[count].centre = whole / 2.0;
        let mut taken = vec![0.0; count + 1];
        for (index, branch) in self.branches.iter().enumerate() {
            let parent = branch.parent.unwrap_or(count);
            let Slot { centre, width, within, .. } = slots[parent];
            let (own, stretch) = (slots[index].width, width / children[parent]);
            slots[index].centre = centre - width / 2.0 + (taken[parent] + own / 2.0) * stretch;
            slots[index].within = branch.selected.or(within);
            taken[parent] += own;
        }
        (slots, whole)
    }

    fn legend(&self) -> Legend {
        let mut legend = Legend::default();
        let mut labels: Vec<_> =
            self.branches.iter().filter_map(|branch| branch.selected).collect();
        labels.sort_unstable();
        if labels.len() <= Legend::MOST_CLUSTERS {
            for label in labels {
                legend.add(Marker::SWATCH, Colour::of_label(label), format!("cluster {label}"));
            }
        }
        legend.add(Marker::SWATCH, UNSELECTED, "not selected");
        if self.branches.iter().any(|branch| branch.violated) {
            legend.add(Marker::Cross, Colour::ALERT, "violated split");
        }
        legend
    }
}

impl Draw for CondensedTree {
    fn draw(&self, canvas: &Canvas, area: Rect) -> Result<(), Error> {
        for (index, branch) in self.branches.iter().enumerate() {
            branch.parent.map_or(Ok(()), |at| Error::check_index("earlier branch", at, index))?;
        }
        let (slots, whole) = self.layout();
        let lambdas = self.branches.iter().flat_map(|branch| {
            branch.falls.iter().map(|&(lambda, _)| lambda).chain([branch.birth])
        });
        let area = self.legend().draw(canvas, area)?;
        let (x, y) = (Scale::around([0.0, whole], false), depth_scale(lambdas));
        let mut frame = axes::frame(area, Scale::around([], false), y);
        // The horizontal axis has no labels.
        frame.bottom += 16.0;
        let x = Axis::bare(x).title("width = points in the cluster");
        let y = Axis::vertical(y, frame).title("λ = 1 / distance").reversed();
        let mut axes = Axes::new(canvas, area, frame, x, y)?;
        // The least sizes of the shapes are in pixels, so they are drawn in those.
        let screen = axes.chart.plotting_area().use_screen_coord();

        let placed = || self.branches.iter().zip(&slots);
        let (mut is_new_icicle, mut is_new_joint) = (unseen(), unseen());
        let mut icicles = placed().filter_map(|(branch, slot)| {
            let outline = outline(&axes, branch, slot);
            is_new_icicle(&outline).then(|| Polygon::new(outline, fill(branch, slot)))
        });
        let mut joints = placed().filter_map(|(branch, slot)| {
            let parent = branch.parent?;
            let ends = [slots[parent].centre, slot.centre].map(|x| place(&axes, x, branch.birth));
            // A large cluster can hold thousands of splits, which in grey would blot it out.
            let usual = slots[parent]
                .within
                .map_or(Colour::MUTED, |label| Colour::of_label(label).blend(Colour::WHITE, 0.3));
            let style = match self.branches[parent].violated {
                true => stroke(Colour::ALERT, 1.8),
                false => is_new_joint(&ends).then(|| stroke(usual, 0.8))?,
            };
            Some(PathElement::new(ends, style))
        });
        let violated = placed().filter(|(branch, _)| branch.violated);
        let mut crosses = violated
            .map(|(_, slot)| Marker::Cross.at(place(&axes, slot.centre, slot.end), Colour::ALERT));
        canvas.layer(frame, || {
            icicles.try_for_each(|icicle| screen.draw(&icicle))?;
            joints.try_for_each(|joint| screen.draw(&joint))?;
            Ok(crosses.try_for_each(|cross| screen.draw(&cross))?)
        })?;

        let selected =
            || placed().filter_map(|(branch, slot)| Some((branch.selected?, branch, slot)));
        if selected().count() <= MOST_NAMED {
            for (label, branch, slot) in selected() {
                draw_badge(&screen, place(&axes, slot.centre, branch.birth), label)?;
            }
        }
        axes.draw()
    }
}

/// Densities span decades, so the scale is logarithmic, with room for λ = 0 and λ = ∞ at its ends.
fn depth_scale(lambdas: impl Iterator<Item = f64>) -> Scale {
    Scale::Log(Span::of(lambdas.map(libm::log10)).padded().padded())
}

/// Where a point is on the canvas. It keeps a little away from the top and bottom of the frame.
fn place(axes: &Axes, x: f64, lambda: f64) -> BackendCoord {
    let (x, y) = axes.chart.backend_coord(&(x, lambda.max(0.0)));
    (x, y.min(units(axes.frame.bottom - 4.0)).max(units(axes.frame.top + 4.0)))
}

/// Passes an outline unless an earlier one spanned the same pixels, as most in a huge tree do.
fn unseen() -> impl FnMut(&[BackendCoord]) -> bool {
    let mut seen = HashSet::new();
    move |outline| {
        let middle_and_length = |coordinate: fn(&BackendCoord) -> i32| {
            let all = outline.iter().map(coordinate);
            let (low, high) = (all.clone().min()?, all.max()?);
            Some([(low + high) / PIXEL, (high - low) / PIXEL])
        };
        seen.insert([middle_and_length(|corner| corner.0), middle_and_length(|corner| corner.1)])
    }
}

/// The corners of an icicle, which is at least a pixel wide and high.
fn outline(axes: &Axes, branch: &Branch, slot: &Slot) -> Vec<BackendCoord> {
    let (centre, top) = place(axes, slot.centre, branch.birth);
    let half_width = |points: usize| {
        let (edge, _) = place(axes, slot.centre + points as f64 / 2.0, 1.0);
        (edge - centre).max(PIXEL / 2)
    };
    let depth = |lambda: f64| place(axes, 0.0, lambda).1;
    let mut remaining = branch.size;
    let mut side = vec![(half_width(remaining), top)];
    for &(lambda, points) in &branch.falls {
        remaining = remaining.saturating_sub(points);
        let (last_half, last_y) = side[side.len() - 1];
        let (half, y) = (half_width(remaining), depth(lambda));
        if (last_half - half) + (y - last_y) > PIXEL / 2 {
            side.extend([(last_half, y), (half, y)]);
        }
    }
    side.push((half_width(remaining), depth(slot.end).max(top + PIXEL)));
    let right = side.iter().map(|&(half, y)| (centre + half, y));
    right.chain(side.iter().rev().map(|&(half, y)| (centre - half, y))).collect()
}

fn fill(branch: &Branch, slot: &Slot) -> Colour {
    match (branch.selected, slot.within) {
        (Some(label), _) => Colour::of_label(label),
        (None, Some(label)) => Colour::of_label(label).blend(Colour::WHITE, 0.55),
        (None, None) => UNSELECTED,
    }
}

/// The label of a selected cluster, in a ring at its birth.
fn draw_badge(screen: &Area, at: BackendCoord, label: i32) -> Result<(), Error> {
    let style = text_style(Font::bold(8.5), Colour::TEXT, HPos::Center);
    let badge = EmptyElement::at(at)
        + Circle::new((0, 0), 8 * PIXEL, Colour::WHITE.filled())
        + Circle::new((0, 0), 8 * PIXEL, stroke(Colour::of_label(label), 1.8))
        + Text::new(label.to_string(), (0, 0), style);
    Ok(screen.draw(&badge)?)
}
