//! A spanning tree laid out flat.

use spatial::SpanningTree;

/// The rows in the order of a dendrogram's leaves, with a height between each and the next. Two
/// rows connect at the greatest height between them, which is the heaviest edge on the tree's path.
#[derive(Debug)]
pub(super) struct Terrain {
    /// The row at each place.
    pub(super) rows: Vec<usize>,
    /// The height between each place and the next; infinite where nothing connects them.
    heights: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Left,
    Right,
}

impl Terrain {
    pub(super) fn of(tree: &SpanningTree) -> Self {
        // Each set of rows is a linked list, whose first row is the set's root.
        let len = tree.core_distances().len();
        let (mut parents, mut lasts) = (Vec::from_iter(0..len), Vec::from_iter(0..len));
        let mut links = vec![None; len];
        for edge in tree.edges() {
            let (a, b) = edge.ends();
            let (a, b) = (root(&mut parents, a), root(&mut parents, b));
            links[lasts[a]] = Some((b, edge.weight()));
            (parents[b], lasts[a]) = (a, lasts[b]);
        }
        let next = |&row: &usize| links[row].map(|(next, _)| next);
        let firsts = (0..len).filter(|&row| parents[row] == row);
        let rows = Vec::from_iter(firsts.flat_map(|row| std::iter::successors(Some(row), next)));
        let height = |&row: &usize| links[row].map_or(f64::INFINITY, |(_, height)| height);
        Self { heights: rows.iter().map(height).collect(), rows }
    }

    /// The places on one side of `start`, nearest first, each with the height that connects it.
    pub(super) fn walk(
        &self,
        start: usize,
        direction: Direction,
    ) -> impl Iterator<Item = (usize, f64)> {
        let step = move |&(place, height): &(usize, f64)| {
            let next = match direction {
                Direction::Left => place.checked_sub(1)?,
                Direction::Right => Some(place + 1).filter(|&next| next < self.rows.len())?,
            };
            Some((next, height.max(self.heights[place.min(next)])))
        };
        std::iter::successors(Some((start, 0.0)), step).skip(1)
    }
}

fn root(parents: &mut [usize], mut row: usize) -> usize {
    while parents[row] != row {
        parents[row] = parents[parents[row]];
        row = parents[row];
    }
    row
}
