//! A round's searches where each one meets most blocks, however few queries it has.
//!
//! The few points of each block that must search are gathered into full blocks. Which points those
//! are depends on timing. So every search here takes the blocks in their own order, and a point
//! settles its ties alike in any company.

use rayon::prelude::*;
use types::{Cancelled, Monitor};

use super::NONE;
use super::lightest_edge::{Group, LightestEdge, Round};
use crate::search::Mask;

/// A block with this many queries searches as it is, and so can use the bounds between blocks.
const MIN_OWN_QUERIES: usize = Mask::LANES / 2;

struct Task {
    /// The block that the positions make up, if they do.
    block: Option<usize>,
    positions: Vec<usize>,
    lightest_edges: Vec<LightestEdge>,
}

pub(super) fn search(
    round: &Round<'_>,
    lightest_edges: &mut [LightestEdge],
    monitor: &Monitor,
) -> Result<(), Cancelled> {
    let tree = round.index.tree();
    let task = |block, positions: Vec<usize>| Task {
        block,
        lightest_edges: positions.iter().map(|&at| lightest_edges[at]).collect(),
        positions,
    };
    let (mut tasks, mut scattered) = (Vec::new(), Vec::new());
    for block in 0..tree.block_count() {
        let must_search = |&at: &usize| round.must_search(lightest_edges[at], round.components[at]);
        let queries = Vec::from_iter(tree.block(block).filter(must_search));
        if queries.len() >= MIN_OWN_QUERIES {
            tasks.push(task(Some(block), tree.block(block).collect()));
        } else {
            scattered.extend(queries);
        }
    }
    tasks.extend(scattered.chunks(Mask::LANES).map(|positions| task(None, positions.to_vec())));

    let all = tasks.par_iter_mut();
    round.index.for_each_block(monitor, "spanning the points", all, |searcher, _, task| {
        let positions = || task.positions.iter();
        let rows = Vec::from_iter(positions().map(|&at| tree.rows()[at]));
        let group = Group {
            components: &Vec::from_iter(positions().map(|&at| round.components[at])),
            cores: &Vec::from_iter(positions().map(|&at| round.graph.cores[at])),
            common_component: NONE,
        };
        round.search(group, &mut task.lightest_edges, |queries, search| {
            searcher.in_order(&rows, task.block, queries, search);
        });
    })?;
    for task in tasks {
        for (position, edge) in task.positions.into_iter().zip(task.lightest_edges) {
            lightest_edges[position] = edge;
        }
    }
    Ok(())
}
