//! The data sets of the DENSIRED paper, and its study of their intrinsic dimensionality.

mod fingerprint;
pub(crate) mod intrinsic_dim;

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use pipeline::Suite;
use types::{Dataset, Monitor};

use self::fingerprint::Fingerprints;

/// Write the 12 data sets of the DENSIRED paper, checked against the published ones' fingerprints
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder for the files [default: datasets/paper]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Also repeat the paper's figure 5, as intrinsic_dim.csv and intrinsic_dim.png
    #[arg(long)]
    intrinsic_dim: bool,

    /// The runs of each setting in that figure
    #[arg(long, value_name = "N", default_value_t = 10, requires = "intrinsic_dim")]
    #[arg(value_parser = clap::value_parser!(u64).range(1..=1000))]
    seeds: u64,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let out = self.out.unwrap_or_else(|| datasets_folder().join("paper"));
        fs::create_dir_all(&out).with_context(|| format!("cannot make {}", out.display()))?;
        for (name, dataset) in checked()? {
            let path = out.join(format!("{name}.npy"));
            formats::write_dataset(&path, &dataset)?;
            println!("{} matches its fingerprint", path.display());
        }
        if self.intrinsic_dim {
            intrinsic_dim::write(self.seeds, &out)?;
        }
        Ok(())
    }
}

/// The paper's data sets by name, all of which have the fingerprints of the published ones.
pub(crate) fn checked() -> Result<Vec<(String, Dataset)>> {
    let (fingerprints, datasets) = (Fingerprints::stored()?, generate(&Suite::built_in("paper")?)?);
    let (found, expected) = (datasets.len(), fingerprints.len());
    ensure!(found == expected, "there are {found} recipes, but {expected} fingerprints");
    datasets.iter().try_for_each(|(name, dataset)| fingerprints.check(name, dataset))?;
    Ok(datasets)
}

/// The data sets of a suite of recipes, by name.
pub(crate) fn generate(suite: &Suite) -> Result<Vec<(String, Dataset)>> {
    let generate = |source: &pipeline::Source| {
        let data = source.load(&Monitor::new())?;
        let truth = data.truth().with_context(|| format!("{} has no labels", source.name()))?;
        Ok((source.name().to_owned(), Dataset::new(data.points().to_buf(), truth.clone())?))
    };
    suite.sources().iter().map(generate).collect()
}

/// The numbers of a data set as its file holds them: row by row, each with its label last.
pub(crate) fn cells(dataset: &Dataset) -> impl Iterator<Item = f64> {
    let rows = dataset.points().rows().zip(dataset.labels().iter());
    rows.flat_map(|(point, &label)| point.iter().chain([f64::from(label)]))
}

/// Fails unless the file at `path` holds `dataset` to 1e-9, and returns the largest difference.
pub(crate) fn compare(dataset: &Dataset, path: &Path) -> Result<f64> {
    let data = formats::Reader::new().truth_column("last").read(path)?;
    let truth = data.truth()?.context("the file has no labels")?;
    let stored = Dataset::new(data.into_points().context("the file has no points")?, truth)?;
    let shape = |dataset: &Dataset| (dataset.points().len(), dataset.points().dim());
    let (path, ours, theirs) = (path.display(), shape(dataset), shape(&stored));
    ensure!(ours == theirs, "{path} has the shape {theirs:?}, but ours has {ours:?}");

    cells(dataset).zip(cells(&stored)).enumerate().try_fold(0.0, |largest, (at, (a, b))| {
        let (row, difference) = (at / (ours.1 + 1), (a - b).abs());
        ensure!(difference <= 1e-9, "row {row} of {path} has {b}, but ours has {a}");
        Ok(difference.max(largest))
    })
}

pub(crate) fn datasets_folder() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("datasets")
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_recipes_give_the_published_files() {
        assert_eq!(super::checked().unwrap().len(), 12);
    }
}
