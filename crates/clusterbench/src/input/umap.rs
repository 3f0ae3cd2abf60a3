use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use embed::Umap;
use formats::Sheet;

use super::Loaded;

const HEADING: &str = "UMAP first";

/// The flags that put an embedding in the place of the input's points.
#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct UmapArgs {
    /// Work on an embedding in this many dimensions; --metric then measures the input, and the
    /// embedding is Euclidean
    #[arg(long, value_name = "DIM", help_heading = HEADING)]
    umap: Option<usize>,

    /// The size of a row's neighbourhood, itself included [default: 15]
    #[arg(long, value_name = "N", requires = "umap", help_heading = HEADING)]
    umap_n_neighbors: Option<usize>,

    /// How closely the points may pack, from 0 to 1 [default: 0.1]
    #[arg(long, value_name = "DISTANCE", requires = "umap", help_heading = HEADING)]
    #[arg(allow_negative_numbers = true)]
    umap_min_dist: Option<f64>,

    /// The length of training [default: 500 up to 10,000 rows, 200 above, or 100 with
    /// --approximate in 5 or more dimensions]
    #[arg(long, value_name = "N", requires = "umap", help_heading = HEADING)]
    umap_epochs: Option<usize>,

    /// Seeds the embedding [default: 42]
    #[arg(long, value_name = "SEED", requires = "umap", help_heading = HEADING)]
    umap_seed: Option<u64>,

    /// Write the embedding as a table, with a row for each of the input's
    #[arg(long, value_name = "FILE", requires = "umap", help_heading = HEADING)]
    save_embedding: Option<PathBuf>,
}

impl UmapArgs {
    pub(super) fn is_wanted(&self) -> bool {
        self.umap.is_some()
    }

    /// Refuses, before the input is read, an embedding that cannot be written.
    pub(super) fn check(&self, input: &Path) -> Result<()> {
        let check = |path| formats::check_table_output(path, &[input]);
        Ok(self.save_embedding.iter().try_for_each(check)?)
    }

    /// Writes the embedding, if that was asked for.
    pub(super) fn save(&self, loaded: &Loaded) -> Result<()> {
        if let (Some(path), Some(embedding)) = (&self.save_embedding, loaded.points()) {
            Sheet::new().points(embedding).rows_of(&loaded.data).write(path)?;
        }
        Ok(())
    }

    /// The flags that give the same embedding.
    pub(super) fn flags(&self) -> impl Iterator<Item = String> {
        let values = [
            ("--umap", self.umap.map(|dim| dim.to_string())),
            ("--umap-n-neighbors", self.umap_n_neighbors.map(|count| count.to_string())),
            ("--umap-min-dist", self.umap_min_dist.map(|distance| distance.to_string())),
            ("--umap-epochs", self.umap_epochs.map(|count| count.to_string())),
            ("--umap-seed", self.umap_seed.map(|seed| seed.to_string())),
        ];
        values.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?])).flatten()
    }

    pub(super) fn parameters(&self) -> Option<Umap> {
        let mut umap = Umap::new().n_components(self.umap?).epochs(self.umap_epochs);
        if let Some(n_neighbors) = self.umap_n_neighbors {
            umap = umap.n_neighbors(n_neighbors);
        }
        if let Some(min_dist) = self.umap_min_dist {
            umap = umap.min_dist(min_dist);
        }
        if let Some(seed) = self.umap_seed {
            umap = umap.seed(seed);
        }
        Some(umap)
    }
}

/// The error, with the flag in the place of the parameter's name.
pub(super) fn in_flags(error: embed::Error) -> anyhow::Error {
    match error {
        embed::Error::Parameter { name: "n_components", value, allowed } => {
            anyhow!("--umap is {value}; it must be {allowed}")
        }
        embed::Error::Parameter { name, value, allowed } => {
            anyhow!("--umap-{} is {value}; it must be {allowed}", name.replace('_', "-"))
        }
        embed::Error::TooFewRows { n_neighbors, rows } => {
            anyhow!("--umap-n-neighbors is {n_neighbors}, but there are only {rows} rows; lower it")
        }
        other => other.into(),
    }
}
