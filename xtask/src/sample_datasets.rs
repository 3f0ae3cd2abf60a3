//! The small data sets that are kept in the repository.

use std::path::PathBuf;

use anyhow::Result;
use pipeline::Suite;
use types::Dataset;

use crate::paper_datasets::{datasets_folder, generate};

/// Write datasets/samples again, from the recipes in datasets/samples.toml
#[derive(clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        for (path, dataset) in samples()? {
            formats::write_dataset(&path, &dataset)?;
            println!("{}", path.display());
        }
        Ok(())
    }
}

fn samples() -> Result<Vec<(PathBuf, Dataset)>> {
    let folder = datasets_folder();
    let datasets = generate(&Suite::read(folder.join("samples.toml"))?)?;
    let place = |(name, dataset)| (folder.join(format!("samples/{name}.csv")), dataset);
    Ok(datasets.into_iter().map(place).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::paper_datasets::compare;

    #[test]
    fn the_samples_are_what_their_recipes_give() {
        let samples = samples().unwrap();
        assert_eq!(samples.len(), datasets_folder().join("samples").read_dir().unwrap().count());
        for (path, dataset) in samples {
            assert_eq!(compare(&dataset, &path).unwrap(), 0.0);
        }
    }
}
