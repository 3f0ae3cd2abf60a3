//! Runs Rust code without the GIL, and brings its errors and warnings back.

use std::cell::OnceCell;
use std::error::Error;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use pyo3::exceptions::{PyOSError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use rayon::ThreadPoolBuilder;
use types::Monitor;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);

pub(crate) type Outcome<T> = Result<T, Box<dyn Error + Send + Sync>>;

/// Does `work` on `threads` threads, or for 0 on rayon's default, while this one listens for Ctrl-C.
///
/// The threads end with the call, so a process that forks later inherits no dead pool.
pub(crate) fn run<T: Send>(
    py: Python<'_>,
    threads: usize,
    work: impl FnOnce(&Monitor) -> Outcome<T> + Send,
) -> PyResult<T> {
    let (warn, warnings) = mpsc::channel();
    let pool = ThreadPoolBuilder::new()
        .num_threads(threads)
        .start_handler(move |_| WARNINGS.with(|slot| _ = slot.set(warn.clone())))
        .build()
        .map_err(|error| PyOSError::new_err(error.to_string()))?;

    let monitor = &Monitor::new();
    let result = py.detach(|| {
        let (done, outcome) = mpsc::channel();
        pool.in_place_scope(|scope| {
            scope.spawn(move |_| _ = done.send(work(monitor)));
            wait(&outcome).inspect_err(|_| monitor.cancel())
        })
    })?;
    for warning in warnings.try_iter() {
        py.import("warnings")?.call_method1("warn", (warning,))?;
    }
    Ok(result)
}

fn wait<T>(outcome: &Receiver<Outcome<T>>) -> PyResult<T> {
    loop {
        match outcome.recv_timeout(SIGNAL_INTERVAL) {
            Ok(outcome) => return outcome.map_err(exception),
            Err(RecvTimeoutError::Timeout) => {
                Python::try_attach(|py| py.check_signals()).transpose()?;
            }
            // The scope goes on to raise the panic itself.
            Err(RecvTimeoutError::Disconnected) => return Err(PyRuntimeError::new_err("a panic")),
        }
    }
}

/// Bad input is a `ValueError`. Only a sweep, which has files, can fail for another cause.
pub(crate) fn exception(error: impl Into<Box<dyn Error + Send + Sync>>) -> PyErr {
    let error = error.into();
    match error.downcast_ref::<pipeline::Error>() {
        Some(error) if !error.is_bad_input() => PyOSError::new_err(error.to_string()),
        _ => PyValueError::new_err(error.to_string()),
    }
}

thread_local! {
    /// Leads to the call that this thread works for.
    static WARNINGS: OnceCell<Sender<String>> = const { OnceCell::new() };
}

/// Turns what the crates log as a warning into a Python warning of the call that caused it.
pub(crate) fn catch_warnings() {
    if log::set_logger(&WarningCatcher).is_ok() {
        log::set_max_level(log::LevelFilter::Warn);
    }
}

struct WarningCatcher;

impl log::Log for WarningCatcher {
    fn enabled(&self, _: &log::Metadata<'_>) -> bool {
        true
    }

    fn log(&self, record: &log::Record<'_>) {
        WARNINGS.with(|slot| _ = slot.get().map(|call| call.send(record.args().to_string())));
    }

    fn flush(&self) {}
}
