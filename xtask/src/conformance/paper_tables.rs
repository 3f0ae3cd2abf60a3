//! The result tables of the DENSIRED paper, beside what `bench paper` gives.

use std::collections::HashMap;
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};
use pipeline::{Bench, Row, Suite};
use serde::Deserialize;

const FAMILIES: [&str; 3] = ["high_data", "low_data", "new_data_scaled"];

/// One setting on one data set. The scores are ARI and NMI.
pub(super) struct Pair {
    pub(super) data: String,
    pub(super) setting: String,
    pub(super) ours: [f64; 2],
    pub(super) published: [f64; 2],
}

#[derive(Deserialize)]
struct Published {
    prefix: String,
    dim: usize,
    epsilon: Option<f64>,
    min_samples: Option<usize>,
    min_cluster_size: Option<usize>,
    ari: f64,
    nmi: f64,
}

impl Published {
    /// As the sweep spells it.
    fn setting(&self) -> String {
        let parts = [
            self.epsilon.map(|eps| format!("eps={eps}")),
            self.min_samples.map(|samples| format!("min_samples={samples}")),
            self.min_cluster_size.map(|size| format!("min_cluster_size={size}")),
        ];
        Vec::from_iter(parts.into_iter().flatten()).join(" ")
    }
}

/// Every row of one algorithm. The suite and the tables must have the very same settings.
pub(super) fn side_by_side(reference: &Path, algorithm: &str) -> Result<Vec<Pair>> {
    let mut published = read(reference, algorithm)?;
    let leaderboard = Bench::new(Suite::built_in("paper")?).algorithms([algorithm]).run()?;
    let pair = |row: &Row| {
        let key = (row.data().name().to_owned(), row.setting().to_string());
        let published =
            published.remove(&key).with_context(|| format!("{key:?} is unpublished"))?;
        let &[Some(ari), Some(nmi)] = row.scores() else {
            bail!("{key:?} has no scores: {}", row.failure().unwrap_or_default())
        };
        Ok(Pair { data: key.0, setting: key.1, ours: [ari, nmi], published })
    };
    let pairs = leaderboard.results().rows().iter().map(pair).collect::<Result<_>>()?;
    ensure!(published.is_empty(), "the suite lacks {} published settings", published.len());
    Ok(pairs)
}

fn read(reference: &Path, algorithm: &str) -> Result<HashMap<(String, String), [f64; 2]>> {
    let mut rows = HashMap::new();
    for family in FAMILIES {
        let name = format!("densired/results/{}_{family}.csv", algorithm.to_uppercase());
        let path = reference.join(name);
        let blame = || path.display().to_string();
        for row in csv::Reader::from_path(&path).with_context(blame)?.into_deserialize() {
            let row: Published = row.with_context(blame)?;
            rows.insert((format!("{}_{}", row.prefix, row.dim), row.setting()), [row.ari, row.nmi]);
        }
    }
    Ok(rows)
}
