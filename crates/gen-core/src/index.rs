use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use crate::Group;

/// An R-tree prunes well only in a few dimensions, so it holds the first few of each centre.
const AXES: usize = 3;

/// A core's centre on the indexed axes, with the numbers of its group and of itself.
type Entry = GeomWithData<[f64; AXES], (u32, u32)>;

/// The finished groups of a skeleton, with an index of their cores.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cores {
    groups: Vec<Group>,
    tree: RTree<Entry>,
    largest_radius: f64,
}

impl Cores {
    pub(crate) fn groups(&self) -> &[Group] {
        &self.groups
    }

    /// Sets each group's weight, which the index does not depend on.
    pub(crate) fn set_weights(&mut self, weight: impl Fn(&Group) -> f64) {
        self.groups.iter_mut().for_each(|group| group.weight = weight(group));
    }

    pub(crate) fn push(&mut self, group: Group) {
        let number = self.groups.len() as u32;
        let entries = group
            .centres()
            .enumerate()
            .map(|(core, centre)| Entry::new(project(centre), (number, core as u32)));
        // Loading in bulk is much quicker than inserting, as long as it at least adds a quarter.
        if 4 * entries.len() >= self.tree.size() {
            self.tree = RTree::bulk_load(self.tree.iter().copied().chain(entries).collect());
        } else {
            entries.for_each(|entry| self.tree.insert(entry));
        }
        self.largest_radius = self.largest_radius.max(group.radius);
        self.groups.push(group);
    }

    /// Whether a core of a group that `counts` is strictly nearer to `position` than `factor` times
    /// the sum of its own radius and `radius`.
    pub(crate) fn any_within(
        &self,
        position: &[f64],
        radius: f64,
        factor: f64,
        counts: impl Fn(&Group) -> bool,
    ) -> bool {
        let furthest = factor * (self.largest_radius + radius) * (1.0 + 1e-9);
        let at = project(position);
        let around = AABB::from_corners(at.map(|x| x - furthest), at.map(|x| x + furthest));
        self.tree.locate_in_envelope(around).any(|entry| {
            let (group, core) = (&self.groups[entry.data.0 as usize], entry.data.1 as usize);
            counts(group)
                && is_within(position, group.centre(core), factor * (group.radius + radius))
        })
    }
}

fn project(position: &[f64]) -> [f64; AXES] {
    std::array::from_fn(|axis| position.get(axis).copied().unwrap_or(0.0))
}

/// Whether `a` and `b` are strictly less than `limit` apart. Most pairs fail on a few axes.
fn is_within(a: &[f64], b: &[f64], limit: f64) -> bool {
    let too_far = limit * limit * (1.0 + 1e-9);
    let mut sum = 0.0;
    let stays_near = a.chunks(8).zip(b.chunks(8)).all(|(a, b)| {
        sum = a.iter().zip(b).fold(sum, |sum, (a, b)| sum + (a - b) * (a - b));
        sum <= too_far
    });
    stays_near && sum.sqrt() < limit
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::vector::distance;
    use crate::{Distribution, Random};

    #[test]
    fn the_index_agrees_with_looking_at_every_core() {
        let mut random = Random::new(1);
        for dim in [1, 2, 3, 4, 11] {
            let mut cores = Cores::default();
            let mut near = 0;
            for label in 0..12 {
                let centres = (0..dim * 8).map(|_| 10.0 * random.unit()).collect();
                let (radius, distribution) = (random.unit(), Distribution::Uniform);
                cores.push(Group {
                    label,
                    ends: None,
                    weight: 0.0,
                    radius,
                    distribution,
                    dim,
                    centres,
                });
                for _ in 0..50 {
                    let position: Vec<_> = (0..dim).map(|_| 10.0 * random.unit()).collect();
                    let (radius, factor) = (random.unit(), random.unit() * dim as f64);
                    let expected = cores.groups().iter().skip(1).any(|group| {
                        let limit = factor * (group.radius + radius);
                        group.centres().any(|centre| distance(centre, &position) < limit)
                    });
                    assert_eq!(
                        cores.any_within(&position, radius, factor, |group| group.label > 0),
                        expected
                    );
                    near += usize::from(expected);
                }
            }
            assert!((30..570).contains(&near), "{near} of 600 in {dim} dimensions");
        }
    }
}
