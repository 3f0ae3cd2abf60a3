//! Lays out a skeleton. The order of the random draws here is fixed by the Python package.

mod cluster;
mod connection;
mod plan;

use types::Cancelled;

use crate::index::Cores;
use crate::noise::{Bounds, Noise};
use crate::{Densired, Edition, Error, Random, Skeleton};
use plan::Plan;

/// Builds the skeleton for parameters that have been checked.
pub(crate) fn skeleton(params: &Densired) -> Result<Skeleton, Error> {
    let &Densired { edition, seed, dim, domain_size, ratio_noise, ratio_con, .. } = params;
    let mut random = edition.random(seed);
    let plan = Plan::draw(params, &mut random);
    let bounds = Bounds::new(dim, domain_size);
    let mut builder = Builder { params, random, cores: Cores::default(), bounds, domain_size };

    let stage =
        params.monitor.stage("laying out cores", plan.clusters.len() + plan.connections.len());
    for cluster in &plan.clusters {
        builder.add_cluster(cluster)?;
        stage.advance(1)?;
    }
    for connection in &plan.connections {
        builder.add_connection(connection)?;
        stage.advance(1)?;
    }

    let Builder { random, mut cores, bounds, .. } = builder;
    weigh_connections(&mut cores, params);
    let clearance = params.min_dist * if params.safety { 2.0 } else { 1.1 };
    let noise = Noise::new(bounds, clearance, params.square);
    if ratio_noise > 0.0 {
        noise.check_room(&cores)?;
    }
    let random = match edition {
        Edition::Current => edition.random(seed),
        Edition::Paper => random,
    };
    Ok(Skeleton { edition, seed, dim, ratio_noise, ratio_con, cores, noise, random })
}

/// Splits the connections' share of the points by their numbers of cores.
fn weigh_connections(cores: &mut Cores, params: &Densired) {
    let connections = &cores.groups()[params.clunum..];
    let total: usize = connections.iter().map(|connection| connection.core_count()).sum();
    if total == 0 && params.ratio_con > 0.0 {
        let recipient = if params.ratio_noise > 0.0 { "noise" } else { "clusters" };
        log::warn!("there are no connections, so the share ratio_con goes to the {recipient}");
    } else if total > 0 && params.ratio_con == 0.0 {
        log::warn!("the connections get no points; set ratio_con to give them some");
    }
    cores.set_weights(|group| match group.ends {
        Some(_) => params.ratio_con * group.core_count() as f64 / total as f64,
        None => group.weight,
    });
}

/// A skeleton under construction.
struct Builder<'a> {
    params: &'a Densired,
    random: Random,
    cores: Cores,
    /// Holds every core that a step has laid, even in an attempt that then failed.
    bounds: Bounds,
    /// Grows whenever a cluster finds no room.
    domain_size: f64,
}

impl Builder<'_> {
    /// The length of the next step, for a nominal length of `step`.
    fn step_length(&mut self, step: f64) -> Result<f64, Cancelled> {
        self.params.monitor.check()?;
        Ok(step * (1.0 + self.params.step_spread * self.random.normal()).clamp(2.0 / 3.0, 1.5))
    }
}

/// Counts the retries of a blocked walk. It tries other steps, then other cores to step from, and
/// then gives up.
struct Retries {
    max_retry: usize,
    blocked_steps: usize,
    restarts: usize,
    restart_due: bool,
}

impl Retries {
    fn new(max_retry: usize) -> Self {
        Self { max_retry, blocked_steps: 0, restarts: 0, restart_due: false }
    }

    /// Records a blocked step, and returns whether to go on.
    fn record_blocked_step(&mut self) -> bool {
        self.restart_due = self.blocked_steps >= self.max_retry;
        self.blocked_steps = if self.restart_due { 0 } else { self.blocked_steps + 1 };
        self.restarts <= self.max_retry
    }

    fn restart(&mut self) {
        self.restarts += 1;
        self.restart_due = false;
    }
}
