//! Everything on standard error but the final message: notes, warnings and the progress bar.

use std::io::{IsTerminal, Write};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use log::{Level, LevelFilter, Log, Metadata, Record};
use types::{Monitor, Progress};

/// Work that ends sooner than this shows no bar.
const DELAY: Duration = Duration::from_secs(1);
const REDRAW: Duration = Duration::from_millis(100);
const TEMPLATE: &str = "[{bar:30}] {percent:>3}% {wide_msg}";

pub(crate) struct Console {
    started: Instant,
    bar: Mutex<Bar>,
}

struct Bar {
    /// When it may next be drawn, from the start.
    due: Duration,
    /// The bar on the screen. Dropping it clears its line.
    shown: Option<ProgressBar>,
}

impl Console {
    /// Becomes the process's logger.
    pub(crate) fn install(verbosity: LevelFilter) -> &'static Self {
        let bar = Mutex::new(Bar { due: DELAY, shown: None });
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

    /// Takes the bar off the screen for good.
    pub(crate) fn finish(&self) {
        // A note may hold the lock while it waits on a full pipe, and Ctrl-C must not wait too.
        if std::io::stderr().is_terminal() {
            *self.bar() = Bar { due: Duration::MAX, shown: None };
        }
    }

    fn show(&self, progress: Progress) {
        // A finished stage leaves the line free for results; otherwise no worker waits its turn.
        if progress.done() >= progress.total() {
            self.bar().shown = None;
            return;
        }
        let Ok(mut bar) = self.bar.try_lock() else { return };
        let now = self.started.elapsed();
        if now >= bar.due {
            bar.due = now + REDRAW;
            draw(bar.shown.get_or_insert_with(new_bar), progress);
        }
    }

    fn bar(&self) -> MutexGuard<'_, Bar> {
        self.bar.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn new_bar() -> ProgressBar {
    let style = ProgressStyle::with_template(TEMPLATE).expect("the template is valid");
    ProgressBar::no_length().with_style(style.progress_chars("#-"))
}

fn draw(bar: &ProgressBar, progress: Progress) {
    bar.update(|state| {
        state.set_len(progress.total());
        state.set_pos(progress.done());
    });
    if bar.message() != progress.stage() {
        bar.set_message(progress.stage());
    }
    // indicatif leaves the cursor in the last column. From there the terminal's echo of Ctrl-C
    // would wrap to the next line, and the bar would stay behind.
    if !bar.is_hidden() {
        write(format_args!("\r"));
    }
}

impl Log for Console {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.level() <= log::max_level()
    }

    fn log(&self, record: &Record<'_>) {
        let mut bar = self.bar();
        bar.shown = None;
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
