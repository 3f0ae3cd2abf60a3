//! A spanning tree as the leaf order of its dendrogram, in which single-linkage distances are
//! maxima over ranges.

use spatial::SpanningTree;
use spatial::union_find::UnionFind;

/// The rows in the order of a dendrogram's leaves, with a height between each and the next. Two
/// rows connect at the greatest height between them, which is the heaviest edge on the tree's path.
#[derive(Debug)]
pub(super) struct DendrogramOrder {
    /// The row at each position.
    pub(super) rows: Vec<usize>,
    /// The height between each position and the next; infinite where nothing connects them.
    heights: Vec<f64>,
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Left,
    Right,
}

impl DendrogramOrder {
    pub(super) fn of(tree: &SpanningTree) -> Self {
        // Each set of rows is a linked list. Its root knows the list's first and last row.
        let len = tree.core_distances().len();
        let (mut sets, mut ends) =
            (UnionFind::new(len), Vec::from_iter((0..len).map(|row| [row; 2])));
        let (mut links, mut is_first) = (vec![None; len], vec![true; len]);
        for edge in tree.edges() {
            let (a, b) = edge.ends();
            let (a, b) = (sets.find(a), sets.find(b));
            let ([first_of_a, last_of_a], [first_of_b, last_of_b]) = (ends[a], ends[b]);
            links[last_of_a] = Some((first_of_b, edge.weight()));
            is_first[first_of_b] = false;
            ends[sets.link(a, b)] = [first_of_a, last_of_b];
        }
        let next = |&row: &usize| links[row].map(|(next, _)| next);
        let firsts = (0..len).filter(|&row| is_first[row]);
        let rows = Vec::from_iter(firsts.flat_map(|row| std::iter::successors(Some(row), next)));
        let height = |&row: &usize| links[row].map_or(f64::INFINITY, |(_, height)| height);
        Self { heights: rows.iter().map(height).collect(), rows }
    }

    /// The positions on one side of `start`, nearest first, each with the height that connects it.
    pub(super) fn walk(
        &self,
        start: usize,
        direction: Direction,
    ) -> impl Iterator<Item = (usize, f64)> {
        let step = move |&(position, height): &(usize, f64)| {
            let next = match direction {
                Direction::Left => position.checked_sub(1)?,
                Direction::Right => Some(position + 1).filter(|&next| next < self.rows.len())?,
            };
            Some((next, height.max(self.heights[position.min(next)])))
        };
        std::iter::successors(Some((start, 0.0)), step).skip(1)
    }

    /// For each of some ascending `positions`, the sum over the others of their weight divided by
    /// the square root of the height that connects the two.
    pub(super) fn weighted_sums(&self, positions: &[usize], weights: &[f64]) -> Vec<f64> {
        let gap = |&[a, b]: &[usize; 2]| self.heights[a..b].iter().copied().fold(0.0, f64::max);
        let gaps = Vec::from_iter(positions.array_windows().map(gap));
        let left = running_sums(weights.iter().zip(&gaps));
        let right = running_sums(weights.iter().rev().zip(gaps.iter().rev()));
        left.iter().zip(right.iter().rev()).map(|(left, right)| left + right).collect()
    }
}

/// The weighted sum over the earlier positions, at each position. A step is the weight of one
/// position and the height to the next. The stack of groups falls in height, so the time is linear.
fn running_sums<'a>(steps: impl Iterator<Item = (&'a f64, &'a f64)>) -> Vec<f64> {
    /// The weights that connect at one height, and the sum over those and all earlier ones.
    struct Group {
        height: f64,
        weight: f64,
        sum: f64,
    }

    let (mut stack, mut sums) = (Vec::<Group>::new(), vec![0.0]);
    for (&(mut weight), &height) in steps {
        while let Some(lower) = stack.pop_if(|group| group.height <= height) {
            weight += lower.weight;
        }
        let sum = stack.last().map_or(0.0, |earlier| earlier.sum) + weight / height.sqrt();
        stack.push(Group { height, weight, sum });
        sums.push(sum);
    }
    sums
}
