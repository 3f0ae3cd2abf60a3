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

    /// For each of some ascending `places`, the sum over the others of their mass divided by the
    /// root of the height that connects the two.
    pub(super) fn pulls(&self, places: &[usize], masses: &[f64]) -> Vec<f64> {
        let gap = |&[a, b]: &[usize; 2]| self.heights[a..b].iter().copied().fold(0.0, f64::max);
        let gaps = Vec::from_iter(places.array_windows().map(gap));
        let left = pulls_from_behind(masses.iter().zip(&gaps));
        let right = pulls_from_behind(masses.iter().rev().zip(gaps.iter().rev()));
        left.iter().zip(right.iter().rev()).map(|(left, right)| left + right).collect()
    }
}

/// The pull at each stop of a walk. Each of its `steps` leaves a mass behind and crosses a gap.
fn pulls_from_behind<'a>(steps: impl Iterator<Item = (&'a f64, &'a f64)>) -> Vec<f64> {
    /// The masses that connect at one height, and the pull of those and all beyond.
    struct Group {
        height: f64,
        mass: f64,
        pull: f64,
    }

    let (mut behind, mut pulls) = (Vec::<Group>::new(), vec![0.0]);
    for (&(mut mass), &height) in steps {
        while let Some(lower) = behind.pop_if(|group| group.height <= height) {
            mass += lower.mass;
        }
        let pull = behind.last().map_or(0.0, |beyond| beyond.pull) + mass / height.sqrt();
        behind.push(Group { height, mass, pull });
        pulls.push(pull);
    }
    pulls
}

fn root(parents: &mut [usize], mut row: usize) -> usize {
    while parents[row] != row {
        parents[row] = parents[parents[row]];
        row = parents[row];
    }
    row
}
