use std::fmt;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicU64};

type Listener = Arc<dyn Fn(Progress) + Send + Sync>;

/// Lets a caller watch long work and cancel it. Clones share one cancellation.
///
/// ```
/// use types::{Cancelled, Monitor};
///
/// let monitor = Monitor::new().on_progress(|now| eprintln!("{}: {}", now.stage(), now.done()));
/// let stage = monitor.stage("counting", 10);
/// assert_eq!(stage.advance(4), Ok(()));
/// monitor.clone().cancel();
/// assert_eq!(stage.advance(4), Err(Cancelled));
/// ```
#[derive(Clone, Default)]
pub struct Monitor {
    cancelled: Arc<AtomicBool>,
    listener: Option<Listener>,
}

impl Monitor {
    /// A monitor that reports to nobody.
    pub fn new() -> Self {
        Self::default()
    }

    /// Calls `listener`, from any thread, as work advances.
    #[must_use]
    pub fn on_progress(self, listener: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        Self { listener: Some(Arc::new(listener)), ..self }
    }

    /// A monitor for the parts of a larger job: cancelled with this one, but reporting nothing.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self { cancelled: self.cancelled.clone(), listener: None }
    }

    /// Asks the work to stop. It soon ends with [`Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    /// Fails once the work has been cancelled.
    #[inline]
    pub fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Relaxed) { Err(Cancelled) } else { Ok(()) }
    }

    /// Starts a stage of `total` steps.
    pub fn stage(&self, name: &'static str, total: usize) -> Stage<'_> {
        Stage { monitor: self, name, done: AtomicU64::new(0), total: total as u64 }
    }
}

impl fmt::Debug for Monitor {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Monitor").field("cancelled", &self.cancelled).finish_non_exhaustive()
    }
}

/// One stage of the work under a [`Monitor`]. Threads share it.
#[derive(Debug)]
pub struct Stage<'a> {
    monitor: &'a Monitor,
    name: &'static str,
    done: AtomicU64,
    total: u64,
}

impl Stage<'_> {
    /// Records finished steps, and fails once the work has been cancelled.
    #[inline]
    pub fn advance(&self, steps: usize) -> Result<(), Cancelled> {
        if let Some(listener) = &self.monitor.listener {
            let done = self.done.fetch_add(steps as u64, Relaxed) + steps as u64;
            listener(Progress { stage: self.name, done, total: self.total });
        }
        self.monitor.check()
    }
}

/// How far one stage of the work has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    stage: &'static str,
    done: u64,
    total: u64,
}

impl Progress {
    /// What is being done, in a few words.
    pub fn stage(self) -> &'static str {
        self.stage
    }

    /// The steps finished so far.
    pub fn done(self) -> u64 {
        self.done
    }

    /// The steps in the whole stage.
    pub fn total(self) -> u64 {
        self.total
    }
}

/// The work stopped because [`Monitor::cancel`] was called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the work was cancelled")]
pub struct Cancelled;
