use types::Labels;

use crate::CondensedTree;
use crate::condensed::Place;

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
    /// A member with a greater exit is noise. This is finite for a selected root and for a cut.
    reach: f64,
    labels: Labels,
}

impl Clustering {
    /// Selects the topmost of the marked nodes.
    pub(crate) fn new(tree: &CondensedTree, marks: &[bool], reach: f64) -> Self {
        let mut owners: Vec<Option<u32>> = Vec::with_capacity(marks.len());
        for (id, node) in tree.nodes().iter().enumerate() {
            let inherited = node.parent().and_then(|parent| owners[parent]);
            owners.push(inherited.or(marks[id].then_some(id as u32)));
        }

        let mut selected = Vec::new();
        let mut numbers = vec![Labels::NOISE; marks.len()];
        let label = |place: Place| {
            let Some(owner) = owners[place.home].filter(|_| place.exit <= reach) else {
                return Labels::NOISE;
            };
            let number = &mut numbers[owner as usize];
            if *number == Labels::NOISE {
                *number = selected.len() as i32;
                selected.push(owner as usize);
            }
            *number
        };
        let labels = tree.places().map(label).collect();
        let number = |owner: &Option<u32>| owner.map_or(Labels::NOISE, |id| numbers[id as usize]);
        let node_labels = owners.iter().map(number).collect();
        Self { tree: tree.clone(), selected, node_labels, reach, labels }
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

    /// The rows at the heart of each cluster: those that stay longest in each of its leaves.
    pub fn exemplars(&self) -> Vec<Vec<usize>> {
        self.group(|place| {
            let home = &self.tree.nodes()[place.home];
            home.is_leaf() && place.exit == home.death()
        })
    }

    pub(crate) fn reach(&self) -> f64 {
        self.reach
    }

    /// The cluster of a point that falls out at `place`.
    pub(crate) fn cluster_at(&self, place: Place) -> Option<usize> {
        usize::try_from(self.node_labels[place.home]).ok().filter(|_| place.exit <= self.reach)
    }

    fn group(&self, keep: impl Fn(Place) -> bool) -> Vec<Vec<usize>> {
        let mut groups = vec![Vec::new(); self.cluster_count()];
        for (row, place) in self.tree.places().enumerate().filter(|&(_, place)| keep(place)) {
            if let Some(cluster) = self.cluster_at(place) {
                groups[cluster].push(row);
            }
        }
        groups
    }
}
