//! Ranks among neighbours, and the dialectical distance that follows from them.

use spatial::Neighbours;

use crate::EPSILON;

/// How many points lie within `distance` of one whose neighbours are at `distances`, itself
/// included.
#[inline]
pub(crate) fn rank(distances: &[f64], distance: f64) -> usize {
    1 + distances.partition_point(|&other| other <= distance + EPSILON)
}

/// The neighbours to which `row` may have an edge, nearest first, with the edges' weights.
///
/// An edge leaves the sparser of its ends: the one that ranks the other no worse than it is ranked
/// in return. It weighs its length times the ratio of those ranks, or the distance at which `row`
/// reaches the other's rank if that is less.
pub(crate) fn candidates(
    neighbours: &Neighbours,
    row: usize,
) -> impl Iterator<Item = (usize, f64)> {
    let distances = neighbours.distances(row);
    // The rank only rises along the list, so it is found by walking.
    let mut own = 1;
    neighbours.rows(row).iter().zip(distances).filter_map(move |(&other, &distance)| {
        while distances.get(own - 1).is_some_and(|&next| next <= distance + EPSILON) {
            own += 1;
        }
        let theirs = rank(neighbours.distances(other as usize), distance);
        (own <= theirs).then(|| {
            let radius = distances.get(theirs - 2).copied().unwrap_or(f64::INFINITY);
            (other as usize, radius.min(distance * theirs as f64 / own as f64))
        })
    })
}
