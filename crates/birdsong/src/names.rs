//! File names, spelled as the Python tool spells them.

use std::fmt;
use std::path::Path;

use sweep::{Setting, Value};

use crate::{Error, Result};

/// Our parameters that the Python libraries, and so file names and summaries, call otherwise.
const PYTHON_PARAMETERS: [(&str, &str); 4] = [
    ("k", "n_clusters"),
    ("seed", "random_state"),
    ("selection", "cluster_selection_method"),
    ("epsilon", "cluster_selection_epsilon"),
];

/// The name of a song: that of its stage A file, without `syllables_` and the extension.
pub fn song_id(path: impl AsRef<Path>) -> Result<String> {
    let path = path.as_ref();
    let stem = path.file_stem().and_then(|stem| stem.to_str());
    let id = stem.filter(|stem| stem.contains("syllables_")).map(|s| s.replace("syllables_", ""));
    id.ok_or_else(|| Error::content(path, "a song's file must be named syllables_<song>.h5"))
}

/// The setting of UMAP that an embedding's name tells. It prints as
/// `euclidean_10neighbors_0.1dist`.
#[derive(Clone, Debug, PartialEq, PartialOrd)]
pub struct EmbeddingId {
    metric: String,
    n_neighbors: usize,
    min_dist: f64,
}

impl EmbeddingId {
    pub(crate) fn euclidean(n_neighbors: usize, min_dist: f64) -> Self {
        Self { metric: "euclidean".to_owned(), n_neighbors, min_dist }
    }

    /// Reads a name such as `euclidean_10neighbors_0.1dist_full956.h5`.
    pub fn parse(file_name: &str) -> Option<Self> {
        let stem = file_name.strip_suffix(".h5").unwrap_or(file_name);
        let id = stem.split("_full").next()?.split("_subsample").next()?;
        let [metric, neighbors, dist] = id.split('_').collect::<Vec<_>>()[..] else { return None };
        Some(Self {
            metric: metric.to_owned(),
            n_neighbors: neighbors.strip_suffix("neighbors")?.parse().ok()?,
            min_dist: dist.strip_suffix("dist")?.parse().ok().filter(|d: &f64| d.is_finite())?,
        })
    }

    /// The distance between syllables.
    pub fn metric(&self) -> &str {
        &self.metric
    }

    /// The size of a neighbourhood.
    pub fn n_neighbors(&self) -> usize {
        self.n_neighbors
    }

    /// How closely the embedding packs its points.
    pub fn min_dist(&self) -> f64 {
        self.min_dist
    }
}

impl fmt::Display for EmbeddingId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { metric, n_neighbors, min_dist } = self;
        write!(f, "{metric}_{n_neighbors}neighbors_{}dist", python_float(*min_dist))
    }
}

/// Each parameter's name and value, as Python has them.
pub(crate) fn python_parameters(setting: &Setting) -> Vec<(&'static str, String)> {
    let rename = |name| PYTHON_PARAMETERS.iter().find(|pair| pair.0 == name).map_or(name, |p| p.1);
    let spell = |value: &Value| match *value {
        Value::Flag(flag) => python_bool(flag).to_owned(),
        Value::Real(real) => python_float(real),
        _ => value.to_string(),
    };
    setting.iter().map(|(name, value)| (rename(name), spell(value))).collect()
}

/// Such as `min_cluster_size20_min_samples5`.
pub(crate) fn cluster_id(setting: &Setting) -> String {
    let parts =
        python_parameters(setting).into_iter().map(|(name, value)| format!("{name}{value}"));
    parts.collect::<Vec<_>>().join("_")
}

pub(crate) fn python_bool(flag: bool) -> &'static str {
    if flag { "True" } else { "False" }
}

/// Python's `repr`. Rust's `Debug` has the same digits and thresholds, but a barer exponent.
pub(crate) fn python_float(value: f64) -> String {
    let text = format!("{value:?}");
    match text
        .split_once('e')
        .and_then(|(digits, power)| Some((digits, power.parse::<i32>().ok()?)))
    {
        Some((digits, power)) => format!("{digits}e{power:+03}"),
        None => text,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_spelled_as_in_python() {
        let spelled = [0.0, 1.0, 0.1, 1e-4, 1e-5, -2.5e-7, 1e15, 1e16, 1e100].map(python_float);
        assert_eq!(
            spelled.join(" "),
            "0.0 1.0 0.1 0.0001 1e-05 -2.5e-07 1000000000000000.0 1e+16 1e+100"
        );
    }

    #[test]
    fn every_form_of_an_embeddings_name_is_read() {
        for ending in [".h5", "_full956.h5", "_subsample50_seed42.h5"] {
            let id = EmbeddingId::parse(&format!("euclidean_5neighbors_1e-05dist{ending}"));
            assert_eq!(id, Some(EmbeddingId::euclidean(5, 1e-5)));
        }
        for name in ["notes.h5", "a_b_c.h5", "my_euclidean_5neighbors_0.1dist.h5"] {
            assert_eq!(EmbeddingId::parse(name), None);
        }
    }

    #[test]
    fn a_song_is_named_by_its_file() {
        assert_eq!(song_id("in/syllables_b_syllables_1.2.h5").unwrap(), "b_1.2");
        assert!(song_id("syllables/song.h5").is_err());
    }
}
