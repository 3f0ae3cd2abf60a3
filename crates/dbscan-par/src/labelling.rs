//! The last stage: numbers the clusters, and assigns the border points.
//!
//! A cluster's number comes from its lowest core row, and a border point chooses by distance and
//! number. Neither depends on which thread joined what, so the labels are always the same.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use spatial::search::{Hits, Mask, Node, Radii, Tree, Visitor};
use spatial::union_find::ConcurrentUnionFind;
use types::Cancelled;

use crate::border::Candidate;
use crate::core_points::PointTypes;
use crate::fit::Job;
use crate::{Border, Fit, MIN_TASK, NONE};

pub(crate) fn label(
    job: &Job<'_>,
    point_types: &[PointTypes],
    sets: &ConcurrentUnionFind,
    border: Border,
) -> Result<Fit, Cancelled> {
    let tree = job.index.tree();
    let clusters = Clusters::new(tree, point_types, sets);
    let has_core = tree.fold(|block| !point_types[block].core.is_empty(), |a, b| a | b);
    let labels = PackedLabels::all_noise(tree.rows().len());

    job.index.for_each_block(job.monitor, "labelling", point_types, |searcher, block, own| {
        let positions = tree.block(block);
        let rows = &tree.rows()[positions.clone()];
        for lane in own.core.iter() {
            labels.set(rows[lane], clusters.at(positions.start + lane), true);
        }
        if border == Border::Noise || own.border_candidates.is_empty() {
            return;
        }
        let best = [None; Mask::LANES];
        let mut search = BorderSearch {
            job,
            point_types,
            has_core: &has_core,
            clusters: &clusters,
            border,
            best,
        };
        searcher.around(block, own.border_candidates, &mut search);
        for lane in own.border_candidates.iter() {
            if let Some(candidate) = search.best[lane] {
                labels.set(rows[lane], candidate.cluster, false);
            }
        }
    })?;
    Ok(labels.into_fit())
}

/// The cluster number of each core point.
struct Clusters<'a> {
    sets: &'a ConcurrentUnionFind,
    /// By position; only those of roots mean anything.
    numbers: Vec<AtomicU32>,
}

impl<'a> Clusters<'a> {
    fn new(tree: &Tree, point_types: &[PointTypes], sets: &'a ConcurrentUnionFind) -> Self {
        let blocks = || point_types.par_iter().enumerate().with_min_len(MIN_TASK / Mask::LANES);
        let positions = |block, lanes: Mask| {
            let start = tree.block(block).start;
            lanes.iter().map(move |lane| (start + lane) as u32)
        };

        let lowest_rows = filled(tree.rows().len(), NONE);
        blocks().for_each(|(block, point_types)| {
            for position in positions(block, point_types.core) {
                let lowest = &lowest_rows[sets.find(position) as usize];
                let row = tree.rows()[position as usize];
                if row < lowest.load(Relaxed) {
                    lowest.fetch_min(row, Relaxed);
                }
            }
        });
        let mut roots: Vec<(u32, u32)> = blocks()
            .flat_map_iter(|(block, point_types)| positions(block, point_types.representatives))
            .map(|representative| {
                (lowest_rows[representative as usize].load(Relaxed), representative)
            })
            .filter(|&(row, _)| row != NONE)
            .collect();
        roots.par_sort_unstable();

        let numbers = lowest_rows;
        (roots.par_iter().enumerate().with_min_len(MIN_TASK))
            .for_each(|(number, &(_, root))| numbers[root as usize].store(number as u32, Relaxed));
        Self { sets, numbers }
    }

    #[inline]
    fn at(&self, position: usize) -> u32 {
        self.numbers[self.sets.find(position as u32) as usize].load(Relaxed)
    }
}

/// Finds the best cluster for each border point of one block.
struct BorderSearch<'a> {
    job: &'a Job<'a>,
    point_types: &'a [PointTypes],
    has_core: &'a [bool],
    clusters: &'a Clusters<'a>,
    border: Border,
    best: [Option<Candidate>; Mask::LANES],
}

impl Visitor for BorderSearch<'_> {
    fn radii(&self) -> &Radii {
        &self.job.radii
    }

    fn active_queries(&mut self, queries: Mask, node: Node) -> Mask {
        if self.has_core[node.id()] { queries } else { Mask::EMPTY }
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let start = self.job.index.tree().block(block).start;
        for query in hits.queries().iter() {
            for target in (hits.targets(query) & self.point_types[block].core).iter() {
                let cluster = self.clusters.at(start + target);
                self.border.offer(&mut self.best[query], cluster, hits.reduced(query, target));
            }
        }
    }
}

/// Each row's label and core flag in one word, since writing to rows at random is slow.
struct PackedLabels(Vec<AtomicU32>);

impl PackedLabels {
    fn all_noise(rows: usize) -> Self {
        Self(filled(rows, 0))
    }

    #[inline]
    fn set(&self, row: u32, cluster: u32, is_core: bool) {
        self.0[row as usize].store((cluster + 1) << 1 | u32::from(is_core), Relaxed);
    }

    fn into_fit(self) -> Fit {
        let words = self.0.par_iter().with_min_len(MIN_TASK).map(|word| word.load(Relaxed));
        let (mut labels, mut core_mask) = (Vec::new(), Vec::new());
        let unpacked = words.map(|word| ((word >> 1) as i32 - 1, word & 1 == 1));
        unpacked.unzip_into_vecs(&mut labels, &mut core_mask);
        Fit { labels: labels.into(), core_mask }
    }
}

fn filled(len: usize, value: u32) -> Vec<AtomicU32> {
    (0..len).into_par_iter().with_min_len(MIN_TASK).map(|_| AtomicU32::new(value)).collect()
}
