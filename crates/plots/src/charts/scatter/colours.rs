//! The colours of a scatter's clusters, and the legend that lists them.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use types::Labels;

use super::Scatter;
use crate::charts::label_name;
use crate::colour::Colour;
use crate::legend::Legend;
use crate::marker::Marker;

/// The colour of each label in use.
pub(super) type Colours = BTreeMap<i32, Colour>;

impl Scatter {
    /// The colours of the labels in use. With a reference, clusters are matched to it greedily.
    pub(super) fn colours(&self) -> Colours {
        let of_points = (0..self.positions.len()).map(|row| self.label(row));
        let labels: BTreeSet<_> = of_points.chain(self.balls.iter().map(|b| b.label)).collect();
        let Some(reference) = &self.reference else {
            return labels.into_iter().map(|label| (label, Colour::of_label(label))).collect();
        };
        let mut overlaps = BTreeMap::new();
        for (row, &other) in reference.iter().enumerate() {
            *overlaps.entry((self.label(row), other)).or_insert(0_usize) += 1;
        }
        let mut overlaps: Vec<_> = overlaps.into_iter().collect();
        overlaps.sort_by_key(|&(_, count)| Reverse(count));

        let mut partners = BTreeMap::from([(Labels::NOISE, Labels::NOISE)]);
        let theirs: BTreeSet<_> =
            reference.iter().copied().filter(|&l| l != Labels::NOISE).collect();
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

    pub(super) fn legend(&self, colours: &Colours) -> Legend {
        let mut legend = Legend::default();
        let (noise, mut clusters): (Vec<i32>, Vec<i32>) =
            colours.keys().partition(|&&label| label == Labels::NOISE);
        // Labels that count down, as those of connections do, follow those that count up.
        clusters.sort_by_key(|&label| (label < 0, label.unsigned_abs()));
        let labelled = self.labels.is_some() || self.positions.is_empty();
        if labelled && clusters.len() <= Legend::MOST_CLUSTERS {
            for label in clusters.into_iter().chain(noise) {
                legend.add(Marker::SWATCH, colours[&label], label_name(&self.label_names, label));
            }
        }
        if self.core.is_some() {
            legend.add(Marker::Dot(3.5), Colour::MUTED, "core");
            legend.add(Marker::Dot(1.7), Colour::MUTED, "border");
        }
        if !self.stars.is_empty() {
            legend.add(Marker::Star, Colour::WHITE, "closest");
        }
        if !self.crosses.is_empty() {
            legend.add(Marker::Cross, Colour::WHITE, "furthest");
        }
        legend
    }
}
