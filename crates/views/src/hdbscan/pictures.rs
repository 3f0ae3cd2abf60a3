//! The drawing records of a fit.

use hdbscan_tree::constraint::Violations;
use hdbscan_tree::{Clustering, Member, Ranking};
use plots::{Branch, Figure, Scatter};

use super::Picks;
use crate::cluster_figure;

/// The condensed tree, with the selected clusters in their colours and violated splits crossed.
pub fn condensed_tree(clustering: &Clustering, violations: Option<&Violations>) -> Figure {
    let tree = clustering.tree();
    let mut falls = vec![Vec::new(); tree.nodes().len()];
    for (&home, exit) in tree.homes().iter().zip(tree.exits()) {
        falls[home as usize].push((exit.recip(), 1));
    }
    let mut labels = vec![None; falls.len()];
    for (&node, label) in clustering.selected().iter().zip(0..) {
        labels[node] = Some(label);
    }

    let branches = tree.nodes().iter().zip(falls).enumerate().map(|(id, (node, falls))| {
        let mut branch = Branch::new(node.parent(), node.birth().recip(), node.size()).falls(falls);
        if let Some(label) = labels[id] {
            branch = branch.selected(label);
        }
        if violations.is_some_and(|all| all.contains(id)) { branch.violated() } else { branch }
    });
    let title = format!("Condensed tree at a minimum cluster size of {}", tree.min_cluster_size());
    Figure::new(plots::CondensedTree::new(branches.collect())).title(title)
}

/// The clustered points, joined by the edges of their minimum spanning tree.
pub fn spanning_tree(scatter: Scatter, clustering: &Clustering) -> Figure {
    let edges = clustering.tree().hierarchy().edges().iter().map(|edge| edge.ends());
    cluster_figure("Minimum spanning tree", scatter.edges(edges), clustering.labels())
}

/// Marks each cluster's closest members with stars, and its furthest with crosses.
pub fn mark_members(scatter: Scatter, rankings: &[Ranking], picks: Picks) -> Scatter {
    let closest = rankings.iter().flat_map(|ranking| ranking.closest(picks.closest));
    let furthest = rankings.iter().flat_map(|ranking| ranking.furthest(picks.furthest));
    scatter.stars(closest.map(Member::row)).crosses(furthest.map(Member::row))
}
