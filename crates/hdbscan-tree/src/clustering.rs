use types::Labels;

use crate::CondensedTree;
use crate::condensed::FallOut;

/// A flat clustering: some nodes of a [`CondensedTree`], none of them inside another.
///
/// Clusters are numbered by their lowest rows.
#[derive(Clone, Debug)]
pub struct Clustering {
    tree: CondensedTree,
    /// The node of each cluster.
    selected: Vec<usize>,
    /// The cluster that each node is, or lies under.
    node_labels: Vec<i32>,
    /// A member that falls out at a greater weight is noise. This is finite for a selected root
    /// and for a cut.
    max_weight: f64,
    labels: Labels,
}

impl Clustering {
    /// Selects the topmost of the marked nodes.
    pub(crate) fn new(tree: &CondensedTree, marks: &[bool], max_weight: f64) -> Self {
        let mut selected_ancestors: Vec<Option<u32>> = Vec::with_capacity(marks.len());
        for (id, node) in tree.nodes().iter().enumerate() {
            let inherited = node.parent().and_then(|parent| selected_ancestors[parent]);
            selected_ancestors.push(inherited.or(marks[id].then_some(id as u32)));
        }

        let mut selected = Vec::new();
        let mut numbers = vec![Labels::NOISE; marks.len()];
        let label = |fall_out: FallOut| {
            let Some(ancestor) =
                selected_ancestors[fall_out.node].filter(|_| fall_out.weight <= max_weight)
            else {
                return Labels::NOISE;
            };
            let number = &mut numbers[ancestor as usize];
            if *number == Labels::NOISE {
                *number = selected.len() as i32;
                selected.push(ancestor as usize);
            }
            *number
        };
        let labels = tree.fall_outs().map(label).collect();
        let number =
            |ancestor: &Option<u32>| ancestor.map_or(Labels::NOISE, |id| numbers[id as usize]);
        let node_labels = selected_ancestors.iter().map(number).collect();
        Self { tree: tree.clone(), selected, node_labels, max_weight, labels }
    }

    /// The cluster of each row.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// The labels, without the rest.
    pub fn into_labels(self) -> Labels {
        self.labels
    }

    /// The number of clusters.
    pub fn cluster_count(&self) -> usize {
        self.selected.len()
    }

    /// For each cluster, its place among the tree's [nodes](CondensedTree::nodes).
    pub fn selected(&self) -> &[usize] {
        &self.selected
    }

    /// The tree that the clusters were chosen from.
    pub fn tree(&self) -> &CondensedTree {
        &self.tree
    }

    /// The rows of each cluster, in rising order.
    pub fn members(&self) -> Vec<Vec<usize>> {
        self.group(|_| true)
    }

    /// The exemplars of each cluster: the rows that stay longest in each of its leaves.
    pub fn exemplars(&self) -> Vec<Vec<usize>> {
        self.group(|fall_out| {
            let node = &self.tree.nodes()[fall_out.node];
            node.is_leaf() && fall_out.weight == node.death()
        })
    }

    pub(crate) fn max_weight(&self) -> f64 {
        self.max_weight
    }

    /// The cluster of a point with this fall-out.
    pub(crate) fn cluster_at(&self, fall_out: FallOut) -> Option<usize> {
        usize::try_from(self.node_labels[fall_out.node])
            .ok()
            .filter(|_| fall_out.weight <= self.max_weight)
    }

    fn group(&self, keep: impl Fn(FallOut) -> bool) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.cluster_count()];
        for (row, fall_out) in
            self.tree.fall_outs().enumerate().filter(|&(_, fall_out)| keep(fall_out))
        {
            if let Some(cluster) = self.cluster_at(fall_out) {
                groups[cluster].push(row);
            }
        }
        groups
    }
}
