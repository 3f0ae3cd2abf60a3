//! The part that both stored forms have: parameters, spanning tree and selection.

use std::io::{self, Write};

use spatial::Edge;
use spatial::union_find::UnionFind;
use types::MAX_ROWS;

use super::bytes::{ByteReader, ByteWriter};
use super::{BAD_PARAMETER, EXACT_VERSION, ReadError, require};
use crate::ancestry::Ancestry;
use crate::hierarchy::Reachability;
use crate::{Clustering, CondensedTree, Hierarchy};

/// Stands in for the name of a metric.
const PRECOMPUTED: &str = "precomputed";

pub(super) fn write_clustering(
    out: &mut ByteWriter<impl Write>,
    clustering: &Clustering,
) -> io::Result<()> {
    let (tree, hierarchy) = (clustering.tree(), clustering.tree().hierarchy());
    let Reachability { metric, neighbours, alpha, recall } = hierarchy.reachability();
    out.blob(metric.map_or(PRECOMPUTED.into(), |metric| metric.to_string()).as_bytes())?;
    out.count(neighbours)?;
    out.float(alpha)?;
    out.count(tree.min_cluster_size())?;
    recall.into_iter().try_for_each(|recall| out.float(recall))?;

    out.count(tree.len())?;
    hierarchy.core_distances().iter().try_for_each(|&core| out.float(core))?;

    out.count(hierarchy.edges().len())?;
    for edge in hierarchy.edges() {
        out.row(edge.ends().0)?;
        out.row(edge.ends().1)?;
        out.float(edge.weight())?;
    }

    out.float(clustering.max_weight())?;
    out.count(clustering.cluster_count())?;
    for (members, &node) in clustering.members().iter().zip(clustering.selected()) {
        out.row(members[0])?;
        out.float(tree.nodes()[node].death())?;
    }
    Ok(())
}

pub(super) fn read_clustering(
    reader: &mut ByteReader<'_>,
    version: u32,
) -> Result<Clustering, ReadError> {
    let metric = match &*String::from_utf8_lossy(reader.blob()?) {
        PRECOMPUTED => None,
        name => Some(name.parse().or(Err(ReadError::Damaged("its metric is unknown")))?),
    };
    let (neighbours, alpha, min_cluster_size) = (reader.count()?, reader.float()?, reader.count()?);
    let recall = (version > EXACT_VERSION).then(|| reader.float()).transpose()?;
    require(recall.is_none_or(|recall| (0.0..=1.0).contains(&recall)), BAD_PARAMETER)?;
    let rows = reader.count()?;
    let is_in_range = rows <= MAX_ROWS && neighbours <= rows && alpha > 0.0 && alpha.is_finite();
    require(is_in_range, BAD_PARAMETER)?;

    let core_distances = (0..rows).map(|_| reader.weight()).collect::<Result<_, _>>()?;
    let reachability = Reachability { metric, neighbours, alpha, recall };
    let hierarchy = Hierarchy::new(reachability, core_distances, read_edges(reader, rows)?);
    let tree = hierarchy.condense(min_cluster_size).or(Err(ReadError::Damaged(BAD_PARAMETER)))?;
    read_selection(reader, &tree)
}

fn read_edges(reader: &mut ByteReader<'_>, rows: usize) -> Result<Vec<Edge>, ReadError> {
    let mut sets = UnionFind::new(rows);
    let (mut edges, mut previous) = (Vec::new(), 0.0);
    for _ in 0..reader.count()? {
        let (a, b, weight) = (reader.row(rows)?, reader.row(rows)?, reader.weight()?);
        let in_order = (previous..f64::INFINITY).contains(&weight);
        require(in_order && sets.union(a, b).is_some(), "its edges are not a sorted tree")?;
        edges.push(Edge::new(a, b, weight));
        previous = weight;
    }
    Ok(edges)
}

/// A cluster is stored as one member and its death, which hold however the nodes are numbered.
fn read_selection(
    reader: &mut ByteReader<'_>,
    tree: &CondensedTree,
) -> Result<Clustering, ReadError> {
    let (max_weight, clusters) = (reader.float()?, reader.count()?);
    let ancestry = Ancestry::new(tree);
    let mut marks = vec![false; tree.nodes().len()];
    for _ in 0..clusters {
        let (last, death) = (tree.fall_out(reader.row(tree.len())?).node, reader.weight()?);
        let node = ancestry.find_ancestor(last, |node| tree.nodes()[node].death() >= death);
        require(tree.nodes()[node].death() == death, "a cluster is not in its tree")?;
        marks[node] = true;
    }
    let clustering = Clustering::new(tree, &marks, max_weight);
    require(clustering.cluster_count() == clusters, "its clusters overlap or are empty")?;
    Ok(clustering)
}
