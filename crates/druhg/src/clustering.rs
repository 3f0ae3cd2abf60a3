use spatial::Edge;
use spatial::union_find::UnionFind;
use types::Labels;

use crate::{Error, Selection, Tree};

/// An edge counts as heavier than the chosen one from this ratio on.
const HEAVIER: f64 = 1.0001;

/// A label for each point, and the node of the tree behind each label.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct Clustering {
    labels: Labels,
    nodes: Vec<usize>,
}

impl Clustering {
    /// Each point's cluster, numbered from 0 in the order of their lowest rows.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The labels alone.
    pub fn into_labels(self) -> Labels {
        self.labels
    }

    /// The node number of each label.
    pub fn nodes(&self) -> &[usize] {
        &self.nodes
    }

    /// Each point's cluster by its node number, which is how the Python package labels it.
    pub fn node_labels(&self) -> Labels {
        let node = |label| usize::try_from(label).map_or(label, |at| self.nodes[at] as i32);
        self.labels.iter().copied().map(node).collect()
    }

    fn numbered(clusters: &[Option<u32>], node_count: usize) -> Self {
        let (mut label_of, mut nodes) = (vec![Labels::NOISE; node_count], Vec::new());
        let mut label = |node: u32| {
            let label = &mut label_of[node as usize];
            if *label == Labels::NOISE {
                *label = nodes.len() as i32;
                nodes.push(node as usize);
            }
            *label
        };
        let labels =
            clusters.iter().map(|cluster| cluster.map_or(Labels::NOISE, &mut label)).collect();
        Self { labels, nodes }
    }
}

impl Tree {
    /// Labels the points, in time linear in their number. No distance is measured again.
    pub fn relabel(&self, selection: &Selection) -> Result<Clustering, Error> {
        let (edges, count) = (self.edges(), self.nodes.len());
        let sizes = selection.sizes(self.len())?;
        if let Some(&number) =
            selection.exclude.iter().chain(&selection.edge).find(|&&n| n >= count)
        {
            return Err(Error::NoSuchNode { number, count });
        }
        let heaviest = selection.edge.map_or(f64::INFINITY, |edge| HEAVIER * edges[edge].weight());
        let mut excluded = vec![false; count];
        selection.exclude.iter().for_each(|&number| excluded[number] = true);

        // Parents have higher numbers, so this passes each cluster from the roots down.
        let mut clusters = vec![None; count];
        for (number, node) in self.nodes.iter().enumerate().rev() {
            if edges[number].weight() <= heaviest {
                let allowed =
                    node.is_cluster && sizes.contains(&(node.size as usize)) && !excluded[number];
                let above = node.parent.and_then(|parent| clusters[parent as usize]);
                clusters[number] = above.or(allowed.then_some(number as u32));
            }
        }
        let first_nodes = self.first_nodes.iter();
        let mut clusters: Vec<_> =
            first_nodes.map(|first| first.and_then(|at| clusters[at as usize])).collect();
        if selection.fix_outliers {
            label_noise(&mut clusters, edges);
        }
        Ok(Clustering::numbered(&clusters, count))
    }
}

/// Replays the edges. Noise merges with noise, and takes the first cluster that it is joined to.
fn label_noise(clusters: &mut [Option<u32>], edges: &[Edge]) {
    let mut noise = UnionFind::new(clusters.len());
    for (a, b) in edges.iter().map(|edge| edge.ends()) {
        let (a, b) = (noise.find(a), noise.find(b));
        match (clusters[a], clusters[b]) {
            (None, None) => _ = noise.union(a, b),
            (None, cluster) => clusters[a] = cluster,
            (cluster, None) => clusters[b] = cluster,
            (Some(_), Some(_)) => {}
        }
    }
    for row in 0..clusters.len() {
        clusters[row] = clusters[noise.find(row)];
    }
}
