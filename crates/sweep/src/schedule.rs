//! Spreads units over threads, so that the cores are busy and the times still mean something.
//!
//! Plain work stealing would let a thread that waits inside one timed fit pick up a whole other
//! unit. So a unit either has all the threads to itself, or is confined to one.

use std::cmp::Reverse;
use std::sync::Mutex;
use std::thread;

use crate::unit::{Context, Unit};
use crate::{Error, Row};

/// From this many points on, one fit keeps all the threads busy, and memory starts to matter.
const LARGE: usize = 20_000;

type Rows = Result<Vec<(usize, Row)>, Error>;

pub(crate) fn run(units: &[Unit], side_by_side: bool, context: &Context<'_>) -> Rows {
    let is_small = |unit: &&Unit| side_by_side && unit.subject.data.points().len() < LARGE;
    let (mut small, mut alone): (Vec<_>, Vec<_>) = units.iter().partition(is_small);
    let workers = rayon::current_num_threads();
    let mut rows = Vec::new();
    if workers > 1 && small.len() > workers / 2 {
        // Long units go first, so that none is left running alone at the end.
        small.sort_by_key(|unit| Reverse(unit.settings.len()));
        rows = run_side_by_side(small, workers, context)?;
    } else {
        alone.append(&mut small);
    }
    for unit in alone {
        rows.extend(unit.run(context)?);
    }
    Ok(rows)
}

fn run_side_by_side(units: Vec<&Unit>, workers: usize, context: &Context<'_>) -> Rows {
    let queue = Mutex::new(units.into_iter());
    let next = || queue.lock().ok()?.next();
    let drain = || -> Rows {
        let mut rows = Vec::new();
        while let Some(unit) = next() {
            // An error empties the queue, so that the other workers end too.
            rows.extend(unit.run(context).inspect_err(|_| while next().is_some() {})?);
        }
        Ok(rows)
    };
    let worker = || match rayon::ThreadPoolBuilder::new().num_threads(1).build() {
        Ok(pool) => pool.install(drain),
        Err(_) => drain(),
    };
    thread::scope(|scope| {
        let workers: Vec<_> = (0..workers).map(|_| scope.spawn(worker)).collect();
        let mut rows = Vec::new();
        for worker in workers {
            rows.extend(worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))?);
        }
        Ok(rows)
    })
}
