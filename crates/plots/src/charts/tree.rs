use std::collections::HashSet;

use super::Draw;
use crate::Error;
use crate::axes::{Axes, draw_x_title};
use crate::colour::Colour;
use crate::font::Font;
use crate::legend::{Legend, Symbol};
use crate::scale::{Scale, Span};
use crate::scene::{Anchor, Paint, Pen, Position, Rect, Scene, Shape, Text};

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

    fn key(&self) -> Legend {
        let mut legend = Legend::default();
        let mut labels: Vec<_> =
            self.branches.iter().filter_map(|branch| branch.selected).collect();
        labels.sort_unstable();
        if labels.len() <= 20 {
            for label in labels {
                legend.add(Symbol::KEY, Colour::of_label(label), format!("cluster {label}"));
            }
        }
        legend.add(Symbol::KEY, UNSELECTED, "not selected");
        if self.branches.iter().any(|branch| branch.violated) {
            legend.add(Symbol::Cross, Colour::ALERT, "violated split");
        }
        legend
    }
}

impl Draw for CondensedTree {
    fn draw(&self, scene: &mut Scene, area: Rect) -> Result<(), Error> {
        for (index, branch) in self.branches.iter().enumerate() {
            branch.parent.map_or(Ok(()), |at| Error::check_index("earlier branch", at, index))?;
        }
        let (slots, whole) = self.layout();
        let lambdas = self.branches.iter().flat_map(|branch| {
            branch.falls.iter().map(|&(lambda, _)| lambda).chain([branch.birth])
        });
        let area = self.key().draw(scene, area);
        let mut axes = Axes::new(area, Scale::around([0.0, whole], false), depth_scale(lambdas));
        axes.hanging = true;
        axes.frame.bottom += 16.0;

        let placed = || self.branches.iter().zip(&slots);
        let (mut is_new_icicle, mut is_new_joint) = (novelty_test(), novelty_test());
        let icicles = placed().filter_map(|(branch, slot)| {
            let outline = outline(&axes, branch, slot);
            is_new_icicle(&outline)
                .then(|| Shape::Polygon(outline, Paint::Fill(fill(branch, slot))))
        });
        let joints = placed().filter_map(|(branch, slot)| {
            let parent = branch.parent?;
            let ends = [slots[parent].centre, slot.centre].map(|x| place(&axes, x, branch.birth));
            // A large cluster can hold thousands of splits, which in grey would blot it out.
            let usual = slots[parent]
                .within
                .map_or(Colour::MUTED, |label| Colour::of_label(label).mix(Colour::WHITE, 0.3));
            let pen = match self.branches[parent].violated {
                true => Pen::new(Colour::ALERT, 1.8),
                false => is_new_joint(&ends).then(|| Pen::new(usual, 0.8))?,
            };
            Some(Shape::Line(ends.to_vec(), pen))
        });
        let crosses = placed().filter(|(branch, _)| branch.violated).flat_map(|(_, slot)| {
            Symbol::Cross.shapes(place(&axes, slot.centre, slot.end), Colour::ALERT)
        });
        scene.layer(axes.frame, icicles.chain(joints).chain(crosses));

        let selected =
            || placed().filter_map(|(branch, slot)| Some((branch.selected?, branch, slot)));
        if selected().count() <= MOST_NAMED {
            for (label, branch, slot) in selected() {
                draw_badge(scene, place(&axes, slot.centre, branch.birth), label);
            }
        }
        axes.draw_frame(scene);
        axes.draw_y(scene, area, "λ = 1 / distance");
        draw_x_title(scene, axes.frame, axes.frame.bottom + 14.0, "width = points in the cluster");
        Ok(())
    }
}

/// Densities span decades, so the scale is logarithmic, with room for λ = 0 and λ = ∞ at its ends.
fn depth_scale(lambdas: impl Iterator<Item = f64>) -> Scale {
    Scale::Log(Span::of(lambdas.map(libm::log10)).padded().padded())
}

fn place(axes: &Axes, x: f64, lambda: f64) -> Position {
    let y = axes.down(lambda.max(0.0));
    [axes.across(x), y.min(axes.frame.bottom - 4.0).max(axes.frame.top + 4.0)]
}

/// Passes an outline unless an earlier one spanned the same pixels, as most in a huge tree do.
fn novelty_test() -> impl FnMut(&[Position]) -> bool {
    let mut seen = HashSet::new();
    move |outline| {
        seen.insert([0, 1].map(|axis| {
            let pixels = outline.iter().map(|corner| (2.0 * corner[axis]) as i32);
            (pixels.clone().min(), pixels.max())
        }))
    }
}

fn outline(axes: &Axes, branch: &Branch, slot: &Slot) -> Vec<Position> {
    let [centre, top] = place(axes, slot.centre, branch.birth);
    let half = |points: usize| (axes.across(slot.centre + points as f64 / 2.0) - centre).max(0.5);
    let mut left = branch.size;
    let mut side = vec![[half(left), top]];
    for &(lambda, points) in &branch.falls {
        let ([width, last], y) = (side[side.len() - 1], place(axes, 0.0, lambda)[1]);
        left = left.saturating_sub(points);
        if (width - half(left)) + (y - last) > 0.5 {
            side.extend([[width, y], [half(left), y]]);
        }
    }
    side.push([half(left), place(axes, 0.0, slot.end)[1].max(top + 1.0)]);
    let right = side.iter().map(|&[half, y]| [centre + half, y]);
    right.chain(side.iter().rev().map(|&[half, y]| [centre - half, y])).collect()
}

fn fill(branch: &Branch, slot: &Slot) -> Colour {
    match (branch.selected, slot.within) {
        (Some(label), _) => Colour::of_label(label),
        (None, Some(label)) => Colour::of_label(label).mix(Colour::WHITE, 0.55),
        (None, None) => UNSELECTED,
    }
}

/// The label of a selected cluster, in a ring at its birth.
fn draw_badge(scene: &mut Scene, at: Position, label: i32) {
    scene.add(Shape::dot(at, 8.0, Colour::WHITE));
    scene.add(Shape::Circle(at, 8.0, Paint::Outline(Pen::new(Colour::of_label(label), 1.8))));
    scene.text(Text::new(&label.to_string(), at, Font::bold(8.5), Anchor::Middle));
}
