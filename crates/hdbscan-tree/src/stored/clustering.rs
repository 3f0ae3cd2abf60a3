//! The part that both stored forms have: parameters, spanning tree and selection.

use std::io::{self, Write};

use spatial::Edge;
use types::MAX_ROWS;

use super::bytes::{Sink, Source};
use super::{BAD_PARAMETER, ReadError, require};
use crate::ancestry::Ancestry;
use crate::forest::Forest;
use crate::hierarchy::Reachability;
use crate::{Clustering, CondensedTree, Hierarchy};

/// Stands in for the name of a metric.
const PRECOMPUTED: &str = "precomputed";

pub(super) fn write_clustering(
    out: &mut Sink<impl Write>,
    clustering: &Clustering,
) -> io::Result<()> {
    let (tree, hierarchy) = (clustering.tree(), clustering.tree().hierarchy());
    let Reachability { metric, neighbours, alpha } = hierarchy.reachability();
    out.blob(metric.map_or(PRECOMPUTED.into(), |metric| metric.to_string()).as_bytes())?;
    out.count(neighbours)?;
    out.float(alpha)?;
    out.count(tree.min_cluster_size())?;

    out.count(tree.len())?;
    hierarchy.core_distances().iter().try_for_each(|&core| out.float(core))?;

    out.count(hierarchy.edges().len())?;
    for edge in hierarchy.edges() {
        out.row(edge.ends().0)?;
        out.row(edge.ends().1)?;
        out.float(edge.weight())?;
    }

    out.float(clustering.reach())?;
    out.count(clustering.cluster_count())?;
    for (members, &node) in clustering.members().iter().zip(clustering.selected()) {
        out.row(members[0])?;
        out.float(tree.nodes()[node].death())?;
    }
    Ok(())
}

pub(super) fn read_clustering(source: &mut Source<'_>) -> Result<Clustering, ReadError> {
    let metric = match &*String::from_utf8_lossy(source.blob()?) {
        PRECOMPUTED => None,
        name => Some(name.parse().or(Err(ReadError::Damaged("its metric is unknown")))?),
    };
    let (neighbours, alpha, min_cluster_size) = (source.count()?, source.float()?, source.count()?);
    let rows = source.count()?;
    let is_in_range = rows <= MAX_ROWS && neighbours <= rows && alpha > 0.0 && alpha.is_finite();
    require(is_in_range, BAD_PARAMETER)?;

    let core_distances = (0..rows).map(|_| source.weight()).collect::<Result<_, _>>()?;
    let reachability = Reachability { metric, neighbours, alpha };
    let hierarchy = Hierarchy::new(reachability, core_distances, read_edges(source, rows)?);
    let tree = hierarchy.condense(min_cluster_size).or(Err(ReadError::Damaged(BAD_PARAMETER)))?;
    read_selection(source, &tree)
}

fn read_edges(source: &mut Source<'_>, rows: usize) -> Result<Vec<Edge>, ReadError> {
    let mut forest = Forest::new(rows);
    let (mut edges, mut previous) = (Vec::new(), 0.0);
    for _ in 0..source.count()? {
        let (a, b, weight) = (source.row(rows)?, source.row(rows)?, source.weight()?);
        let in_order = (previous..f64::INFINITY).contains(&weight);
        require(in_order && forest.join((a, b)).is_some(), "its edges are not a sorted tree")?;
        edges.push(Edge::new(a, b, weight));
        previous = weight;
    }
    Ok(edges)
}

/// A cluster is stored as one member and its death, which hold however the nodes are numbered.
fn read_selection(source: &mut Source<'_>, tree: &CondensedTree) -> Result<Clustering, ReadError> {
    let (reach, clusters) = (source.float()?, source.count()?);
    let ancestry = Ancestry::new(tree);
    let mut marks = vec![false; tree.nodes().len()];
    for _ in 0..clusters {
        let (home, death) = (tree.place(source.row(tree.len())?).home, source.weight()?);
        let node = ancestry.climb(home, |node| tree.nodes()[node].death() >= death);
        require(tree.nodes()[node].death() == death, "a cluster is not in its tree")?;
        marks[node] = true;
    }
    let clustering = Clustering::new(tree, &marks, reach);
    require(clustering.cluster_count() == clusters, "its clusters overlap or are empty")?;
    Ok(clustering)
}
