//! The trees in the forms that other tools read.

use std::io::{self, Write};

use petgraph::graph::{DiGraph, NodeIndex, UnGraph};
use spatial::union_find::UnionFind;

use crate::{Clustering, CondensedTree, Hierarchy, Node};

impl Hierarchy {
    /// The hierarchy as SciPy's linkage matrix: n − 1 rows of child, child, weight and size.
    ///
    /// The format is binary, so equal weights take a row each. Unconnected parts join at infinity.
    pub fn linkage(&self) -> Vec<[f64; 4]> {
        let edges = self.edges().iter().map(|edge| (edge.ends(), edge.weight()));
        let gaps = (1..self.len()).map(|row| ((0, row), f64::INFINITY));
        let mut sets = UnionFind::new(self.len());
        // SciPy numbers the points, and then each merge in turn.
        let mut ids = Vec::from_iter(0..self.len());
        let mut rows = Vec::with_capacity(self.len());
        for ((a, b), weight) in edges.chain(gaps) {
            let (a, b) = (sets.find(a), sets.find(b));
            if a != b {
                let (low, high) = (ids[a].min(ids[b]), ids[a].max(ids[b]));
                let root = sets.link(a, b);
                ids[root] = self.len() + rows.len();
                rows.push([low as f64, high as f64, weight, sets.size(root) as f64]);
            }
        }
        rows
    }

    /// The spanning tree as a graph. Node i is row i, and holds its core distance.
    pub fn to_graph(&self) -> UnGraph<f64, f64> {
        let mut graph = UnGraph::with_capacity(self.len(), self.edges().len());
        for &core_distance in self.core_distances() {
            graph.add_node(core_distance);
        }
        for edge in self.edges() {
            let (a, b) = edge.ends();
            graph.add_edge(NodeIndex::new(a), NodeIndex::new(b), edge.weight());
        }
        graph
    }

    /// Writes the spanning tree in Graphviz's DOT language. Nodes are rows.
    pub fn write_dot(&self, out: impl Write) -> io::Result<()> {
        let mut out = io::BufWriter::new(out);
        writeln!(out, "graph spanning_tree {{")?;
        (0..self.len()).try_for_each(|row| writeln!(out, "  {row};"))?;
        for edge in self.edges() {
            let (a, b) = edge.ends();
            writeln!(out, "  {a} -- {b} [label=\"{:?}\"];", edge.weight())?;
        }
        writeln!(out, "}}")?;
        out.flush()
    }
}

/// A row of [`CondensedTree::table`]: a point or a cluster leaves its parent.
///
/// Numbers below the count of points, n, are rows of the input. Node i of the tree is n + i.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
pub struct TableRow {
    parent: usize,
    child: usize,
    lambda: f64,
    size: usize,
}

impl TableRow {
    /// The cluster that is left.
    pub fn parent(self) -> usize {
        self.parent
    }

    /// The point or cluster that leaves.
    pub fn child(self) -> usize {
        self.child
    }

    /// The reciprocal of the weight at which it leaves.
    pub fn lambda(self) -> f64 {
        self.lambda
    }

    /// The number of points that leave.
    pub fn size(self) -> usize {
        self.size
    }
}

impl CondensedTree {
    /// The tree in the layout of the `hdbscan` package, ordered by parent, λ and child.
    pub fn table(&self) -> Vec<TableRow> {
        let offset = self.len();
        let row = |parent, child, weight: f64, size| TableRow {
            parent: offset + parent,
            child,
            lambda: weight.recip(),
            size,
        };
        let points = self.fall_outs().enumerate().map(|(id, at)| row(at.node, id, at.weight, 1));
        let clusters = (self.nodes().iter().enumerate()).filter_map(|(id, node)| {
            Some(row(node.parent()?, offset + id, node.birth(), node.size()))
        });
        let mut table: Vec<_> = points.chain(clusters).collect();
        table.sort_by(|a, b| a.parent.cmp(&b.parent).then(a.lambda.total_cmp(&b.lambda)));
        table
    }

    /// The [nodes](Self::nodes) as a graph, with an edge to each child that holds its birth.
    pub fn to_graph(&self) -> DiGraph<Node, f64> {
        let mut graph = DiGraph::with_capacity(self.nodes().len(), self.nodes().len());
        for node in self.nodes() {
            let id = graph.add_node(node.clone());
            if let Some(parent) = node.parent() {
                graph.add_edge(NodeIndex::new(parent), id, node.birth());
            }
        }
        graph
    }
}

impl Clustering {
    /// Writes the nodes of the condensed tree in Graphviz's DOT language, numbered as in
    /// [`CondensedTree::table`], with the selected ones filled.
    pub fn write_dot(&self, out: impl Write) -> io::Result<()> {
        let (nodes, offset) = (self.tree().nodes(), self.tree().len());
        let mut labels = vec![None; nodes.len()];
        self.selected().iter().enumerate().for_each(|(label, &id)| labels[id] = Some(label));

        let mut out = io::BufWriter::new(out);
        writeln!(out, "digraph condensed_tree {{\n  node [shape=box];")?;
        for ((id, node), label) in (offset..).zip(nodes).zip(labels) {
            let facts = format!("{} points\\nstability {:.4}", node.size(), node.stability());
            match label {
                Some(label) => {
                    writeln!(out, "  {id} [label=\"cluster {label}\\n{facts}\", style=filled];")?;
                }
                None => writeln!(out, "  {id} [label=\"{facts}\"];")?,
            }
            if let Some(parent) = node.parent() {
                writeln!(out, "  {} -> {id} [label=\"{:?}\"];", offset + parent, node.birth())?;
            }
        }
        writeln!(out, "}}")?;
        out.flush()
    }
}
