//! The last stage: numbers the clusters, and hands out the border points.

use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;
use spatial::search::{Forest, Hits, Mask, Node, Reach, Tree, Visitor};
use types::Cancelled;

use crate::border::Claim;
use crate::cores::Roles;
use crate::fit::Job;
use crate::{Border, Fit, MIN_TASK, NOWHERE};

pub(crate) fn label(
    job: &Job<'_>,
    roles: &[Roles],
    forest: &Forest,
    border: Border,
) -> Result<Fit, Cancelled> {
    let tree = job.index.tree();
    let clusters = Clusters::new(tree, roles, forest);
    let has_core = tree.fold(|block| !roles[block].core.is_empty(), |a, b| a | b);
    let verdicts = Verdicts::all_noise(tree.rows().len());

    job.index.for_each_block((job.monitor, "labelling"), roles, |searcher, block, own| {
        let positions = tree.block(block);
        let rows = &tree.rows()[positions.clone()];
        for lane in own.core.iter() {
            verdicts.set(rows[lane], clusters.at(positions.start + lane), true);
        }
        if border == Border::Noise || own.fringe.is_empty() {
            return;
        }
        let claims = [None; Mask::LANES];
        let mut search =
            Claimants { job, roles, has_core: &has_core, clusters: &clusters, border, claims };
        searcher.around(block, own.fringe, &mut search);
        for lane in own.fringe.iter() {
            if let Some(claim) = search.claims[lane] {
                verdicts.set(rows[lane], claim.cluster, false);
            }
        }
    })?;
    Ok(verdicts.into_fit())
}

/// The cluster number of each core point.
struct Clusters<'a> {
    forest: &'a Forest,
    /// By position; only those of roots mean anything.
    numbers: Vec<AtomicU32>,
}

impl<'a> Clusters<'a> {
    fn new(tree: &Tree, roles: &[Roles], forest: &'a Forest) -> Self {
        let blocks = || roles.par_iter().enumerate().with_min_len(MIN_TASK / Mask::LANES);
        let positions = |block, lanes: Mask| {
            let start = tree.block(block).start;
            lanes.iter().map(move |lane| (start + lane) as u32)
        };

        let lowest_rows = filled(tree.rows().len(), NOWHERE);
        blocks().for_each(|(block, roles)| {
            for position in positions(block, roles.core) {
                let lowest = &lowest_rows[forest.root(position) as usize];
                let row = tree.rows()[position as usize];
                if row < lowest.load(Relaxed) {
                    lowest.fetch_min(row, Relaxed);
                }
            }
        });
        let mut roots: Vec<(u32, u32)> = blocks()
            .flat_map_iter(|(block, roles)| positions(block, roles.leaders))
            .map(|leader| (lowest_rows[leader as usize].load(Relaxed), leader))
            .filter(|&(row, _)| row != NOWHERE)
            .collect();
        roots.par_sort_unstable();

        let numbers = lowest_rows;
        (roots.par_iter().enumerate().with_min_len(MIN_TASK))
            .for_each(|(number, &(_, root))| numbers[root as usize].store(number as u32, Relaxed));
        Self { forest, numbers }
    }

    #[inline]
    fn at(&self, position: usize) -> u32 {
        self.numbers[self.forest.root(position as u32) as usize].load(Relaxed)
    }
}

/// Finds the strongest claim on each fringe point of one block.
struct Claimants<'a> {
    job: &'a Job<'a>,
    roles: &'a [Roles],
    has_core: &'a [bool],
    clusters: &'a Clusters<'a>,
    border: Border,
    claims: [Option<Claim>; Mask::LANES],
}

impl Visitor for Claimants<'_> {
    fn reach(&self) -> &Reach {
        &self.job.reach
    }

    fn wanting(&mut self, queries: Mask, node: Node) -> Mask {
        if self.has_core[node.id()] { queries } else { Mask::EMPTY }
    }

    fn visit(&mut self, block: usize, hits: &Hits) {
        let start = self.job.index.tree().block(block).start;
        for query in hits.queries().iter() {
            for target in (hits.targets(query) & self.roles[block].core).iter() {
                let cluster = self.clusters.at(start + target);
                if let Some(claim) = self.border.claim(cluster, hits.reduced(query, target)) {
                    claim.contest(&mut self.claims[query]);
                }
            }
        }
    }
}

/// Each row's label and core flag in one word, since writing to rows at random is slow.
struct Verdicts(Vec<AtomicU32>);

impl Verdicts {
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
        let verdicts = words.map(|word| ((word >> 1) as i32 - 1, word & 1 == 1));
        verdicts.unzip_into_vecs(&mut labels, &mut core_mask);
        Fit { labels: labels.into(), core_mask }
    }
}

fn filled(len: usize, value: u32) -> Vec<AtomicU32> {
    (0..len).into_par_iter().with_min_len(MIN_TASK).map(|_| AtomicU32::new(value)).collect()
}
