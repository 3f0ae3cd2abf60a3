//! Everything on standard error but the final message: notes, warnings and the progress bar.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use log::{Level, LevelFilter, Log, Metadata, Record};
use types::{Monitor, Progress};

/// Work that ends sooner than this shows no bar.
const PATIENCE: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
const BAR_WIDTH: u64 = 30;

pub(crate) struct Console {
    started: Instant,
    bar: Mutex<Bar>,
}

struct Bar {
    /// When it may next be drawn, from the start.
    due: Duration,
    /// The characters of it that are on the screen.
    shown: usize,
}

impl Console {
    /// Becomes the process's logger.
    pub(crate) fn install(verbosity: LevelFilter) -> &'static Self {
        let bar = Mutex::new(Bar { due: PATIENCE, shown: 0 });
        let console: &Self = Box::leak(Box::new(Self { started: Instant::now(), bar }));
        log::set_logger(console).expect("the only logger");
        log::set_max_level(verbosity);
        console
    }

    /// A monitor that draws the bar, if there is someone to see it.
    pub(crate) fn monitor(&'static self) -> Monitor {
        if std::io::stderr().is_terminal() && log::log_enabled!(Level::Info) {
            Monitor::new().on_progress(|progress| self.show(progress))
        } else {
            Monitor::new()
        }
    }

    /// Takes the bar off the screen.
    pub(crate) fn finish(&self) {
        self.bar().erase();
    }

    fn show(&self, progress: Progress) {
        // A finished stage leaves the line free for results; otherwise no worker waits its turn.
        if progress.done() >= progress.total() {
            return self.finish();
        }
        let Ok(mut bar) = self.bar.try_lock() else { return };
        let now = self.started.elapsed();
        if now >= bar.due {
            let line = bar_text(progress);
            write(format_args!("\r{line:<width$}", width = bar.shown));
            *bar = Bar { due: now + REDRAW, shown: bar.shown.max(line.chars().count()) };
        }
    }

    fn bar(&self) -> MutexGuard<'_, Bar> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Bar {
    fn erase(&mut self) {
        if self.shown > 0 {
            write(format_args!("\r{:width$}\r", "", width = std::mem::take(&mut self.shown)));
        }
    }
}

fn bar_text(progress: Progress) -> String {
    let share = progress.done() as f64 / progress.total() as f64;
    let filled = "#".repeat((share * BAR_WIDTH as f64) as usize);
    let width = BAR_WIDTH as usize;
    format!("[{filled:-<width$}] {:3.0}% {}", (share * 100.0).floor(), progress.stage())
}

impl Log for Console {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= log::max_level()
    }

    fn log(&self, record: &Record<'_>) {
        let mut bar = self.bar();
        bar.erase();
        let (message, seconds) = (record.args(), self.started.elapsed().as_secs_f64());
        match record.level() {
            Level::Error => write(format_args!("error: {message}\n")),
            Level::Warn => write(format_args!("warning: {message}\n")),
            Level::Info => write(format_args!("note: {message}\n")),
            Level::Debug | Level::Trace => write(format_args!("[{seconds:7.3} s] {message}\n")),
        }
    }

    fn flush(&self) {}
}

/// A closed standard error is no reason to stop the work.
fn write(text: std::fmt::Arguments<'_>) {
    _ = std::io::stderr().write_all(text.to_string().as_bytes());
}
