use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use crate::paper_datasets;

/// The published files up to 10 dimensions. The larger ones may be there too.
const FEWEST_FILES: usize = 8;

pub(super) fn check(reference: &Path) -> Result<String> {
    let folder = reference.join("densired/datasets");
    let datasets = paper_datasets::checked()?;
    let (mut files, mut largest) = (0, 0.0_f64);
    for entry in fs::read_dir(&folder).with_context(|| folder.display().to_string())? {
        let path = entry?.path();
        let ours = datasets.iter().find(|(name, _)| path.ends_with(format!("{name}.npy")));
        let (_, dataset) = ours.with_context(|| format!("{} has no recipe", path.display()))?;
        largest = largest.max(paper_datasets::compare(dataset, &path)?);
        files += 1;
    }
    ensure!(files >= FEWEST_FILES, "{} has only {files} files", folder.display());
    let all = datasets.len();
    Ok(format!("{files} published files differ by {largest:.1e} at most; {all} fingerprints match"))
}
