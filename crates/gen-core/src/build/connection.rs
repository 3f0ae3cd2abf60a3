//! The guided walk that bridges two clusters.

use super::plan::ConnectionPlan;
use super::{Builder, Retries};
use crate::internal::MAX_COORDINATES;
use crate::vector::{apply_momentum, between, distance, moved, normalise, random_direction};
use crate::{Error, Group};

/// A walk with too little momentum, or one that keeps stepping over its target, never arrives.
const MAX_STEPS: usize = 1_000_000;

type Path = Vec<Vec<f64>>;

impl Builder<'_> {
    pub(super) fn add_connection(&mut self, plan: &ConnectionPlan) -> Result<(), Error> {
        let &ConnectionPlan { label, from, to, radius, .. } = plan;
        let mut failures = 0;
        while failures <= self.params.max_retry {
            let Some(mut path) = self.walk_connection(plan)? else {
                failures += 1;
                continue;
            };
            path.retain(|position| !self.touches(plan, position, |group| is_end(plan, group)));
            let (Some(first), Some(last)) = (path.first(), path.last()) else {
                // The Python package counts a walk that never left its two clusters twice.
                failures += 2;
                continue;
            };

            let centres =
                [self.end_core(plan, from, first), path.concat(), self.end_core(plan, to, last)];
            let distribution = self.params.con_distribution;
            log::debug!("connection {label} from {from} to {to}: {} cores", path.len() + 2);
            self.cores.push(Group {
                label,
                ends: Some((from, to)),
                weight: 0.0,
                radius,
                distribution: distribution.unwrap_or(self.params.edition.distribution()),
                dim: self.params.dim,
                centres: centres.concat(),
            });
            return Ok(());
        }
        log::warn!(
            "the connection from cluster {from} to {to} is left out: they are too close, or \
             others are in the way; a smaller con_radius and con_step may help"
        );
        Ok(())
    }

    /// One attempt, which fails if other groups block every way.
    fn walk_connection(&mut self, plan: &ConnectionPlan) -> Result<Option<Path>, Error> {
        let mut here = self.random_centre(plan.from);
        let target = self.random_centre(plan.to);
        let mut path = vec![here.clone()];
        if distance(&here, &target) <= self.least_distance(plan, plan.to) {
            return Ok(Some(path));
        }
        let mut direction = vec![0.0; here.len()];
        let mut retries = Retries::new(self.params.max_retry);

        let steps = MAX_STEPS.min(MAX_COORDINATES / 8 / here.len());
        for _ in 0..steps {
            if retries.restart_due {
                retries.restart();
                if path.len() <= 1 {
                    here = self.random_centre(plan.from);
                    path = vec![here.clone()];
                } else {
                    here = path.split_off(self.random.index(path.len())).swap_remove(0);
                }
            }
            random_direction(&mut self.random, &mut direction);
            apply_momentum(&mut direction, &between(&here, &target), plan.momentum);
            let position = moved(&here, &direction, self.step_length(plan.step)?);
            if !self.touches(plan, &position, |group| !is_end(plan, group)) {
                self.bounds.extend(&position, plan.radius);
                retries.blocked_steps = 0;
                path.push(position.clone());
                here = position;
                if self.has_arrived(plan, &here) {
                    return Ok(Some(path));
                }
            } else if !retries.record_blocked_step() {
                return Ok(None);
            }
        }
        Err(Error::LostConnection { from: plan.from, to: plan.to, steps })
    }

    fn random_centre(&mut self, cluster: usize) -> Vec<f64> {
        let cluster = &self.cores.groups()[cluster];
        cluster.centre(self.random.index(cluster.core_count())).to_vec()
    }

    /// How near the connection's cores come to those of `cluster`.
    fn least_distance(&self, plan: &ConnectionPlan, cluster: usize) -> f64 {
        self.params.con_min_dist * (plan.radius + self.cores.groups()[cluster].radius)
    }

    fn touches(
        &self,
        plan: &ConnectionPlan,
        position: &[f64],
        counts: impl Fn(&Group) -> bool,
    ) -> bool {
        self.cores.any_within(position, plan.radius, self.params.con_min_dist, counts)
    }

    /// Being at exactly the least distance counts as arriving, though not as touching.
    fn has_arrived(&self, plan: &ConnectionPlan, position: &[f64]) -> bool {
        let factor = self.params.con_min_dist.next_up();
        self.cores.any_within(position, plan.radius, factor, |group| group.label == plan.to as i32)
    }

    /// The position at the least distance from `cluster`, on the way from its nearest core to
    /// `toward`.
    fn end_core(&self, plan: &ConnectionPlan, cluster: usize, toward: &[f64]) -> Vec<f64> {
        let nearest = self.cores.groups()[cluster]
            .centres()
            .min_by(|a, b| distance(a, toward).total_cmp(&distance(b, toward)))
            .expect("a cluster has a core");
        let mut direction = between(nearest, toward);
        normalise(&mut direction);
        moved(nearest, &direction, self.least_distance(plan, cluster))
    }
}

fn is_end(plan: &ConnectionPlan, group: &Group) -> bool {
    usize::try_from(group.label).is_ok_and(|label| label == plan.from || label == plan.to)
}
