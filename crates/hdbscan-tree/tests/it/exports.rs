//! The trees in other tools' forms.

use hdbscan_tree::Selection;
use types::SparseDistances;

use crate::data::{hdbscan, line_tree};

const VALUES: [f64; 5] = [0.0, 1.0, 5.0, 7.0, 15.0];

#[test]
fn the_linkage_follows_scipy() {
    let expected = [[0., 1., 1., 2.], [2., 3., 2., 2.], [5., 6., 4., 4.], [4., 7., 8., 5.]];
    assert_eq!(line_tree(&VALUES, 2).hierarchy().linkage(), expected);
}

#[test]
fn unconnected_parts_link_at_infinity() {
    let pairs = SparseDistances::new(4, [(0, 3, 1.0), (1, 2, 2.0)]).unwrap();
    let linkage = hdbscan(2, 1).tree(&pairs).unwrap().linkage();
    assert_eq!(linkage, [[0., 3., 1., 2.], [1., 2., 2., 2.], [4., 5., f64::INFINITY, 4.]]);
}

#[test]
fn the_table_lists_every_point_and_child() {
    let table = line_tree(&VALUES, 2).table();
    let rows: Vec<_> =
        table.iter().map(|r| (r.parent(), r.child(), r.lambda(), r.size())).collect();
    let root = [(5, 4, 0.125, 1), (5, 6, 0.25, 2), (5, 7, 0.25, 2)];
    let leaves = [(6, 2, 0.5, 1), (6, 3, 0.5, 1), (7, 0, 1.0, 1), (7, 1, 1.0, 1)];
    assert_eq!(rows, [root.as_slice(), &leaves].concat());
}

#[test]
fn the_graphs_hold_the_trees() {
    let tree = line_tree(&VALUES, 2);
    let spanning = tree.hierarchy().to_graph();
    assert_eq!(spanning.node_weights().copied().collect::<Vec<_>>(), [1.0, 1.0, 2.0, 2.0, 8.0]);
    assert_eq!(spanning[spanning.find_edge(2.into(), 1.into()).unwrap()], 4.0);
    let condensed = tree.to_graph();
    let children = condensed.neighbors(0.into()).map(|child| condensed[child].size());
    assert_eq!(children.collect::<Vec<_>>(), [2, 2]);
}

#[test]
fn dot_names_the_edges_and_the_selection() {
    let tree = line_tree(&VALUES, 2);
    let (mut spanning, mut condensed) = (Vec::new(), Vec::new());
    tree.hierarchy().write_dot(&mut spanning).unwrap();
    tree.select(Selection::Leaf).write_dot(&mut condensed).unwrap();
    assert!(String::from_utf8(spanning).unwrap().ends_with("  3 -- 4 [label=\"8.0\"];\n}\n"));
    let expected = r#"digraph condensed_tree {
  node [shape=box];
  5 [label="5 points\nstability 1.1250"];
  6 [label="cluster 1\n2 points\nstability 0.5000", style=filled];
  5 -> 6 [label="4.0"];
  7 [label="cluster 0\n2 points\nstability 1.5000", style=filled];
  5 -> 7 [label="4.0"];
}
"#;
    assert_eq!(String::from_utf8(condensed).unwrap(), expected);
}
