//! The HDF5 file of each stage. Node names and types are the Python tool's, so each reads the
//! other's files.

mod embedding;
mod features;
mod labels;
mod stage_file;
mod stamp;
mod syllables;

pub use embedding::Embedding;
pub use features::Features;
pub(super) use features::{Annotations, read_columns};
pub use labels::LabelFile;
pub(super) use stamp::Stamp;
pub use syllables::Syllables;

use std::path::Path;

use formats::hdf5::Writer;

use super::Result;

/// Writes a file whole or not at all, with the stamp of the stage that made it, if one did.
fn write(
    path: &Path,
    stamp: Option<&Stamp>,
    fill: impl FnOnce(&mut Writer) -> Result<()>,
) -> Result<()> {
    crate::files::make_parent(path)?;
    let mut out = Writer::create(path)?;
    fill(&mut out)?;
    if let Some(stamp) = stamp {
        stamp.write(&mut out)?;
    }
    Ok(out.finish()?)
}

/// Copies `from`, which has rows of `width`, into the columns of `to` from `first` on.
fn transpose(from: &[f32], width: usize, to: &mut [f32], first: usize) {
    /// Enough rows to fill whole cache lines of `to`.
    const BAND: usize = 32;
    let stride = to.len() / width;
    for (band, rows) in from.chunks(BAND * width).enumerate() {
        for (column, line) in to.chunks_exact_mut(stride).enumerate() {
            let cells = line[first + band * BAND..].iter_mut().zip(rows.chunks_exact(width));
            cells.for_each(|(cell, row)| *cell = row[column]);
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn transposing_fills_only_its_own_columns() {
        let from: Vec<f32> = (0..70 * 3).map(|at| at as f32).collect();
        let mut to = vec![-1.0; 3 * 75];
        super::transpose(&from, 3, &mut to, 2);
        for (at, &value) in to.iter().enumerate() {
            let (line, cell) = (at / 75, at % 75);
            let expected = if (2..72).contains(&cell) { from[(cell - 2) * 3 + line] } else { -1.0 };
            assert_eq!(value, expected);
        }
    }
}
