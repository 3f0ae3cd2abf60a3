//! The step that reads the data: the nearest neighbours among its distinct rows.

use rayon::prelude::*;
use spatial::{Approximate, Neighbours, Space};
use types::{Input, Monitor};

use crate::Error;
use crate::duplicates::Groups;
use crate::init::Axes;

/// All that UMAP needs of the data: each row's nearest neighbours, and a rough first layout.
#[derive(Clone, Debug)]
pub struct Search {
    pub(crate) n_neighbors: usize,
    pub(crate) groups: Groups,
    /// For each group, the nearest other groups.
    pub(crate) neighbours: Neighbours,
    pub(crate) rough_layout: Axes,
}

/// Groups the duplicates, and finds the `k` nearest other groups to each.
pub(crate) fn nearest(
    space: &Space<'_>,
    k: usize,
    approximate: Option<Approximate>,
    monitor: &Monitor,
) -> Result<(Groups, Neighbours), Error> {
    let exact = |groups: &Groups| match space.input() {
        _ if !groups.has_duplicates() => Ok(Neighbours::try_of(space, k, monitor)?),
        Input::Points(points) => {
            let distinct = points.select(groups.representatives().iter().map(|&row| row as usize));
            Ok(Neighbours::try_of(&Space::new(&distinct, space.metric())?, k, monitor)?)
        }
        Input::Dense(matrix) => between_groups(groups, k, monitor, |row| {
            let others = groups.representatives().iter().map(|&other| other as usize);
            others.map(move |other| (other, matrix.get(row, other)))
        }),
        Input::Sparse(list) => between_groups(groups, k, monitor, |row| list.row(row)),
    };
    without_duplicates(space, |groups| {
        if let Some(approximate) = approximate
            && let Some(graph) =
                approximate.search_among(space, groups.representatives(), k, monitor)?
        {
            return Ok(graph.neighbours());
        }
        exact(groups)
    })
}

/// As [`nearest`], from the lists in `given` and no search.
pub(crate) fn given(
    space: &Space<'_>,
    given: &Neighbours,
    k: usize,
    monitor: &Monitor,
) -> Result<(Groups, Neighbours), Error> {
    let list = |row: usize| {
        let others = given.rows(row).iter().map(|&other| other as usize);
        others.zip(given.distances(row).iter().copied())
    };
    without_duplicates(space, |groups| between_groups(groups, k, monitor, list))
}

/// Equal coordinates are known beforehand. Other rows at distance 0 only show in a search, which
/// must then be repeated.
fn without_duplicates(
    space: &Space<'_>,
    search: impl Fn(&Groups) -> Result<Neighbours, Error>,
) -> Result<(Groups, Neighbours), Error> {
    let mut groups = Groups::by_coordinates(space.input());
    loop {
        let neighbours = search(&groups)?;
        match groups.merged(space, &neighbours) {
            Some(merged) => groups = merged,
            None => return Ok((groups, neighbours)),
        }
    }
}

/// The `k` nearest groups to each group, from the rows and distances that `list` has for a row.
/// Two groups are as near as their nearest members.
fn between_groups<L: Iterator<Item = (usize, f64)>>(
    groups: &Groups,
    k: usize,
    monitor: &Monitor,
    list: impl Fn(usize) -> L + Sync,
) -> Result<Neighbours, Error> {
    let (mut rows, mut distances) =
        (vec![0; groups.len() * k], vec![f64::INFINITY; groups.len() * k]);
    let stage = monitor.stage("finding neighbours", groups.len());
    let lists = rows.par_chunks_mut(k).zip(distances.par_chunks_mut(k));
    lists.zip(groups.members()).enumerate().try_for_each(
        |(own, ((rows, distances), members))| {
            let mut nearest: Vec<(u32, f64)> = (members.into_iter().flat_map(&list))
                .map(|(row, distance)| (groups.of_row()[row], distance))
                .filter(|&(group, _)| group as usize != own)
                .collect();
            nearest.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
            nearest.dedup_by_key(|&mut (group, _)| group);
            if nearest.len() > k {
                nearest.select_nth_unstable_by(k, |a, b| a.1.total_cmp(&b.1).then(a.0.cmp(&b.0)));
            }
            for ((row, distance), entry) in rows.iter_mut().zip(distances).zip(nearest) {
                (*row, *distance) = entry;
            }
            stage.advance(1)
        },
    )?;
    Ok(Neighbours::new(k, &rows, &distances)?)
}
