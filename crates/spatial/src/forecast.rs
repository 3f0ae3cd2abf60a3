//! Says early that an exact search will take long. No result depends on it.

use std::sync::Once;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

/// Progress before this says too little about the rest.
const SETTLED: Duration = Duration::from_secs(2);

const LONG: Duration = Duration::from_secs(20);

/// Follows a search of some steps that each take about as long.
pub(crate) struct Forecast {
    start: Instant,
    done: AtomicUsize,
    total: usize,
}

impl Forecast {
    pub(crate) fn new(total: usize) -> Self {
        Self { start: Instant::now(), done: AtomicUsize::new(0), total }
    }

    /// Notes one step. A sweep runs many searches, so a process warns only once.
    pub(crate) fn advance(&self) {
        static WARNING: Once = Once::new();
        let done = self.done.fetch_add(1, Relaxed) + 1;
        if let Some(time) = long_time(self.start.elapsed(), done, self.total) {
            WARNING.call_once(|| {
                log::warn!(
                    "this exact search will take about {} s; for HDBSCAN, DRUHG and UMAP, \
                     --approximate is much faster",
                    time.as_secs()
                );
            });
        }
    }
}

/// The time of the whole search, if that is known to be long and most of it is still to come.
fn long_time(elapsed: Duration, done: usize, total: usize) -> Option<Duration> {
    let time = elapsed.mul_f64(total as f64 / done as f64);
    (elapsed >= SETTLED && time > LONG && 2 * done <= total).then_some(time)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_long_search_is_foretold_and_only_from_enough_progress() {
        let forecast = |seconds, done| long_time(Duration::from_secs(seconds), done, 100);
        assert_eq!(forecast(3, 10), Some(Duration::from_secs(30)));
        assert_eq!([forecast(3, 20), forecast(1, 1), forecast(30, 90)], [None; 3]);
    }
}
