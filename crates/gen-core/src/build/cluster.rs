//! The random walk that lays out one cluster.

use types::Cancelled;

use super::plan::ClusterPlan;
use super::{Builder, Retries};
use crate::vector::{apply_momentum, moved, random_direction};
use crate::{Error, Group};

/// The domain grows with failures, but too slowly to save parameters that are far off.
const MAX_ATTEMPTS: usize = 100_000;

impl Builder<'_> {
    pub(super) fn add_cluster(&mut self, plan: &ClusterPlan) -> Result<(), Error> {
        let mut anywhere = self.params.random_start;
        // Attempts come in rounds, each of which opens at the given position.
        for attempt in (0..=self.params.max_retry).cycle().take(MAX_ATTEMPTS) {
            let start = match plan.start {
                Some(position) if attempt == 0 => position.to_vec(),
                _ if anywhere || plan.number < 2 => self.random_position(),
                _ => self.position_between_clusters(),
            };
            if let Some(cluster) = self.walk_cluster(plan, start)? {
                let ClusterPlan { number, cores, radius, weight, .. } = plan;
                log::debug!(
                    "cluster {number}: {cores} cores of radius {radius}, weight {weight:.4}"
                );
                self.cores.push(cluster);
                return Ok(());
            }
            if attempt == self.params.max_retry && std::mem::replace(&mut anywhere, true) {
                self.domain_size += self.params.radius;
            }
        }
        Err(Error::NoRoomForCluster { cluster: plan.number })
    }

    fn random_position(&mut self) -> Vec<f64> {
        (0..self.params.dim).map(|_| self.random.unit() * self.domain_size).collect()
    }

    fn position_between_clusters(&mut self) -> Vec<f64> {
        let clusters = self.cores.groups();
        let pair = self.random.distinct(clusters.len(), 2);
        let [a, b] = [&clusters[pair[0]], &clusters[pair[1]]]
            .map(|cluster| cluster.centre(self.random.index(cluster.core_count())));
        a.iter().zip(b).map(|(a, b)| (a + b) / 2.0).collect()
    }

    /// One attempt, which fails if other clusters block every way.
    fn walk_cluster(
        &mut self,
        plan: &ClusterPlan,
        start: Vec<f64>,
    ) -> Result<Option<Group>, Cancelled> {
        if self.is_blocked(plan, &start) {
            return Ok(None);
        }
        let &ClusterPlan { weight, radius, distribution, .. } = plan;
        let (label, dim) = (plan.number as i32, start.len());
        let mut cluster =
            Group { label, ends: None, weight, radius, distribution, dim, centres: start };
        let mut here = 0;
        let mut last_direction: Option<Vec<f64>> = None;
        let mut direction = vec![0.0; dim];
        let mut retries = Retries::new(self.params.max_retry);

        while cluster.core_count() < plan.cores {
            if self.random.unit() < plan.branch || retries.restart_due {
                retries.restart();
                last_direction = None;
                here = branching_core(self.random.unit(), cluster.core_count(), plan.star);
            }
            random_direction(&mut self.random, &mut direction);
            if let Some(last_direction) = &last_direction {
                apply_momentum(&mut direction, last_direction, plan.momentum);
            }
            let position = moved(cluster.centre(here), &direction, self.step_length(plan.step)?);
            if !self.is_blocked(plan, &position) {
                self.bounds.extend(&position, radius);
                here = cluster.core_count();
                cluster.centres.extend(position);
                last_direction = Some(direction.clone());
                retries = Retries::new(self.params.max_retry);
            } else if !retries.record_blocked_step() {
                return Ok(None);
            }
        }
        Ok(Some(cluster))
    }

    fn is_blocked(&self, plan: &ClusterPlan, position: &[f64]) -> bool {
        self.cores.any_within(position, plan.radius, self.params.min_dist, |_| true)
    }
}

/// The core that a uniform `unit` selects, if the first has the chance `star` (unless that is 0)
/// and the others are equally likely.
fn branching_core(unit: f64, cores: usize, star: f64) -> usize {
    let core = if star == 0.0 {
        (unit * cores as f64) as usize
    } else if unit < star {
        0
    } else {
        1 + ((unit - star) / (1.0 - star) * (cores - 1) as f64) as usize
    };
    core.min(cores - 1)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Random;

    #[test]
    fn the_branching_core_is_the_one_that_running_sums_select() {
        let mut random = Random::new(0);
        for _ in 0..5000 {
            let (unit, cores) = (random.unit(), 1 + random.index(30));
            let star = [0.0, 1.0, random.unit()][random.index(3)];
            let chance = |core| match core {
                _ if star == 0.0 || cores == 1 => 1.0 / cores as f64,
                0 => star,
                _ => (1.0 - star) / (cores - 1) as f64,
            };
            let expected = (0..cores).find(|&last| (0..=last).map(chance).sum::<f64>() > unit);
            assert_eq!(Some(branching_core(unit, cores, star)), expected);
        }
    }
}
