use types::{Cancelled, Labels, Monitor};

use crate::internal::{share_of, with_progress};
use crate::{Densired, Error, Group, Random, Skeleton, Source};

/// The points of a skeleton: cluster by cluster, then the connections, then the noise.
/// [`Densired::sample`] makes one, and [`Source`] reads it.
#[derive(Clone, Debug)]
pub struct Sample<'a> {
    skeleton: &'a Skeleton,
    random: Random,
    n: usize,
    rows: usize,
    center: bool,
    non_zero: bool,
    equal: bool,
    monitor: Monitor,
}

impl<'a> Sample<'a> {
    pub(crate) fn new(params: &Densired, skeleton: &'a Skeleton) -> Result<Self, Error> {
        params.check_sampling(skeleton.edition)?;
        let &Densired { n, center, non_zero, equal, data_seed, .. } = params;
        let random =
            data_seed.map_or_else(|| skeleton.random.clone(), |seed| skeleton.edition.random(seed));
        let monitor = params.monitor.clone();
        let mut sample = Self { skeleton, random, n, rows: n, center, non_zero, equal, monitor };
        if non_zero {
            // How many cores need an extra point is only known by drawing.
            let mut rows = 0;
            sample.draw(&mut |_, _| {
                rows += 1;
                params.monitor.check()
            })?;
            sample.rows = rows;
        }
        Ok(sample)
    }

    /// Draws every point. Rounding can make them a few more than `n`.
    fn draw<E>(&self, emit: &mut impl FnMut(&[f64], i32) -> Result<(), E>) -> Result<(), E> {
        let random = &mut self.random.clone();
        let mut missing = self.n;
        for group in self.skeleton.groups() {
            for (core, count) in self.points_per_core(group, random).into_iter().enumerate() {
                missing = missing.saturating_sub(count);
                let at_centre = self.center && count > 0;
                if at_centre {
                    emit(group.centre(core), group.label)?;
                }
                draw_from_core(group, core, count - usize::from(at_centre), random, emit)?;
            }
        }
        if self.skeleton.ratio_noise > 0.0 {
            self.draw_noise(share_of(self.n, self.skeleton.ratio_noise).max(missing), random, emit)
        } else {
            self.draw_remainder(missing, random, emit)
        }
    }

    /// How many points each core of `group` gets.
    fn points_per_core(&self, group: &Group, random: &mut Random) -> Vec<usize> {
        let (points, cores) = (share_of(self.n, group.weight), group.core_count());
        let mut counts = vec![if self.equal { points / cores } else { 0 }; cores];
        if self.equal {
            random.distinct(cores, points % cores).into_iter().for_each(|core| counts[core] += 1);
        } else {
            (0..points).for_each(|_| counts[random.index(cores)] += 1);
        }
        if self.non_zero {
            counts.iter_mut().for_each(|count| *count = (*count).max(1));
        }
        counts
    }

    /// Adds `count` points to random clusters, all of which are chosen before the first point.
    fn draw_remainder<E>(
        &self,
        count: usize,
        random: &mut Random,
        emit: &mut impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let clusters = self.skeleton.clusters();
        let mut choices =
            random.split_off(|random| (0..count).for_each(|_| _ = random.index(clusters.len())));
        (0..count).try_for_each(|_| {
            let cluster = &clusters[choices.index(clusters.len())];
            draw_from_core(cluster, random.index(cluster.core_count()), 1, random, emit)
        })
    }

    /// Draws `count` points of noise. All first draws come before any redraw.
    fn draw_noise<E>(
        &self,
        count: usize,
        random: &mut Random,
        emit: &mut impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let Skeleton { noise, cores, dim, .. } = self.skeleton;
        let mut point = vec![0.0; *dim];
        let mut first_draws =
            random.split_off(|random| (0..count).for_each(|_| noise.draw(random, &mut point)));
        (0..count).try_for_each(|_| {
            noise.draw(&mut first_draws, &mut point);
            noise.redraw_until_clear(cores, random, &mut point);
            emit(&point, Labels::NOISE)
        })
    }
}

fn draw_from_core<E>(
    group: &Group,
    core: usize,
    count: usize,
    random: &mut Random,
    emit: &mut impl FnMut(&[f64], i32) -> Result<(), E>,
) -> Result<(), E> {
    group.distribution.draw_many(random, group.centre(core), group.radius, count, |point| {
        emit(point, group.label)
    })
}

impl Source for Sample<'_> {
    fn dim(&self) -> usize {
        self.skeleton.dim
    }

    fn rows(&self) -> usize {
        self.rows
    }

    fn try_for_each<E: From<Cancelled>>(
        &self,
        sink: impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut sink = with_progress(&self.monitor, self.rows, sink);
        let mut wanted = 0..self.rows;
        self.draw(&mut |point, label| wanted.next().map_or(Ok(()), |_| sink(point, label)))
    }
}
