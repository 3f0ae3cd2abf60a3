use std::path::{Path, PathBuf};
use std::sync::mpsc::{self, Receiver, SyncSender};
use std::{mem, panic, thread};

use anyhow::Result;
use formats::PointWriter;
use gen_core::{Scaled, Source};

/// The coordinates that are handed to the writer at once. The allocator maps larger blocks afresh.
const BATCH_VALUES: usize = 12_000;
const WAITING_BATCHES: usize = 4;

// Where the points go.
#[derive(clap::Args)]
pub(super) struct Destination {
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    #[arg(help = crate::output::table_help("Where the points go, with the label last"))]
    output: Option<PathBuf>,

    /// Shift and shrink the points into the unit cube, as in the DENSIRED paper's files
    #[arg(long, help_heading = "Output")]
    pub(super) scaled: bool,
}

impl Destination {
    pub(super) fn path(&self) -> &Path {
        self.output.as_deref().unwrap_or("-".as_ref())
    }

    pub(super) fn write(&self, source: impl Source) -> Result<()> {
        if self.scaled {
            write_points(&Scaled::new(source)?, self.path())
        } else {
            write_points(&source, self.path())
        }
    }
}

struct Batch {
    values: Vec<f64>,
    labels: Vec<i32>,
}

/// The points come from one random stream, so writing them is all that a second thread can do.
pub(super) fn write_points(source: &impl Source, path: &Path) -> Result<()> {
    let dim = source.dim();
    let mut writer = PointWriter::create(path, dim)?;
    if rayon::current_num_threads() == 1 {
        source.try_for_each(|point, label| anyhow::Ok(writer.write(point, label)?))?;
    } else {
        thread::scope(|scope| {
            let (sender, batches) = mpsc::sync_channel(WAITING_BATCHES);
            let writing = scope.spawn(|| write_batches(batches, dim, &mut writer));
            let sent = send_batches(source, sender);
            // A writer that fails hangs up, and its error is the cause.
            writing.join().unwrap_or_else(|cause| panic::resume_unwind(cause)).and(sent)
        })?;
    }
    writer.finish()?;
    log::debug!("wrote {} points of {dim} coordinates", source.rows());
    Ok(())
}

fn send_batches(source: &impl Source, sender: SyncSender<Batch>) -> Result<()> {
    let rows = BATCH_VALUES.div_ceil(source.dim());
    let empty = || Batch {
        values: Vec::with_capacity(rows * source.dim()),
        labels: Vec::with_capacity(rows),
    };
    let mut batch = empty();
    source.try_for_each(|point, label| {
        batch.values.extend_from_slice(point);
        batch.labels.push(label);
        if batch.labels.len() == rows {
            sender.send(mem::replace(&mut batch, empty()))?;
        }
        anyhow::Ok(())
    })?;
    Ok(sender.send(batch)?)
}

fn write_batches(batches: Receiver<Batch>, dim: usize, writer: &mut PointWriter) -> Result<()> {
    for Batch { values, labels } in batches {
        for (point, label) in values.chunks_exact(dim).zip(labels) {
            writer.write(point, label)?;
        }
    }
    Ok(())
}
