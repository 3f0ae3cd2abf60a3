use std::path::{Path, PathBuf};

use anyhow::{Result, anyhow};
use embed::Umap;
use formats::Sheet;
use types::{Metric, Monitor};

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

    /// The length of training [default: 500 up to 10,000 rows, 200 above]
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

    /// Refuses, before the input is read, what could work on none.
    pub(super) fn check(&self, input: &Path) -> Result<()> {
        self.parameters().iter().try_for_each(|umap| umap.check().map_err(in_flags))?;
        let check = |path| formats::check_table_output(path, &[input]);
        Ok(self.save_embedding.iter().try_for_each(check)?)
    }

    /// Embeds the input, if that was asked for. Rows at no finite distance from any other have no
    /// place in an embedding, so they are skipped as invalid rows are, and get the label -1.
    pub(super) fn apply(&self, mut loaded: Loaded, monitor: &Monitor) -> Result<Loaded> {
        let Some(umap) = self.parameters() else { return Ok(loaded) };
        let umap = umap.metric(loaded.metric).monitor(monitor.clone());
        let graph = umap.graph(&umap.search(loaded.input()).map_err(in_flags)?)?;
        let mut embedding = umap.layout(&graph)?;
        let unconnected = graph.unconnected_rows();
        if !unconnected.is_empty() {
            log::warn!(
                "{} of {} rows are infinitely far from all others; they are left out as noise",
                unconnected.len(),
                loaded.data.len()
            );
            let is_connected = |row: &usize| unconnected.binary_search(row).is_err();
            let connected: Vec<usize> = (0..loaded.data.len()).filter(is_connected).collect();
            embedding = embedding.view().select(connected.iter().copied());
            loaded.data = loaded.data.with_points(&connected, embedding.clone());
        }
        log::debug!("embedded the rows in {} dimensions", embedding.view().dim());
        if let Some(path) = &self.save_embedding {
            Sheet::new().points(embedding.view()).rows_of(&loaded.data).write(path)?;
        }
        let replacement = Some(embedding);
        Ok(Loaded { metric: Metric::Euclidean, scaling: None, replacement, ..loaded })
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

    fn parameters(&self) -> Option<Umap> {
        let umap = Umap::new().n_components(self.umap?).epochs(self.umap_epochs);
        let umap = self.umap_n_neighbors.into_iter().fold(umap, Umap::n_neighbors);
        let umap = self.umap_min_dist.into_iter().fold(umap, Umap::min_dist);
        Some(self.umap_seed.into_iter().fold(umap, Umap::seed))
    }
}

/// The error, with the flag in the place of the parameter's name.
fn in_flags(error: embed::Error) -> anyhow::Error {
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
