//! The keys of a `[[dataset]]` that standardise and embed it. They are the command's flags.

use embed::{Approximate, Preparation, PrepareError, Umap};
use serde::Deserialize;
use toml::Table;
use types::Metric;

use super::recipe::from_table;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Keys {
    #[serde(default)]
    standardize: bool,
    umap: Option<usize>,
    umap_n_neighbors: Option<usize>,
    umap_min_dist: Option<f64>,
    umap_epochs: Option<usize>,
    umap_seed: Option<u64>,
    #[serde(default)]
    approximate: bool,
    recall: Option<f64>,
    approximate_seed: Option<u64>,
}

/// Takes these keys out of `table`, and leaves those of the generator or the file.
pub(super) fn take(table: &mut Table, metric: Metric) -> Result<Preparation, String> {
    let needs_umap =
        |key: &str| key.starts_with("umap_") || key.starts_with("approximate") || key == "recall";
    let is_ours =
        |(key, _): &(String, _)| key == "standardize" || key.starts_with("umap") || needs_umap(key);
    let (ours, rest): (Table, Table) = std::mem::take(table).into_iter().partition(is_ours);
    *table = rest;
    if let Some(key) = ours.keys().find(|key| needs_umap(key))
        && !ours.contains_key("umap")
    {
        return Err(format!("`{key}` needs `umap`, the dimension of the embedding"));
    }
    let keys: Keys = from_table(ours)?;
    if !keys.approximate && (keys.recall.is_some() || keys.approximate_seed.is_some()) {
        return Err("`recall` and `approximate_seed` need `approximate = true`".to_owned());
    }
    let preparation =
        Preparation::new().metric(metric).standardize(keys.standardize).umap(keys.umap());
    preparation.check().map_err(in_keys)?;
    Ok(preparation)
}

impl Keys {
    fn umap(&self) -> Option<Umap> {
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
        let request = Approximate::new().recall(self.recall);
        let request = self.approximate_seed.map_or(request, |seed| request.seed(seed));
        Some(umap.approximate(self.approximate.then_some(request)))
    }
}

/// The error, with the key in the place of the parameter's name.
pub(super) fn in_keys(error: PrepareError) -> String {
    use embed::Error::{Parameter, TooFewRows};
    match error {
        PrepareError::Umap(Parameter { name: "n_components", value, allowed }) => {
            format!("umap is {value}; it must be {allowed}")
        }
        // These messages begin with the parameter's name.
        PrepareError::Umap(Parameter { .. } | TooFewRows { .. }) => format!("umap_{error}"),
        _ => error.to_string(),
    }
}
