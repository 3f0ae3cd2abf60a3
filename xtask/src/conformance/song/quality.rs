//! How good our own embeddings and labels of the real birds are, with the default grids.

use anyhow::{Context, Result, ensure};
use birdsong::{Bird, Embed, Embedding, Features, Label, Project, Rules, Scoring, Table};
use metrics::Score;
use spatial::{Neighbours, Space};
use types::{Metric, Monitor, Points};

use super::flawless;

struct Target {
    bird: &'static str,
    /// That of fully trained `umap-learn` 0.6.1 with `min_dist` 0.1, the best of seeds 42, 1 and 2
    /// with 10 and 30 neighbours.
    trustworthiness: f64,
    nmi: f64,
}

const TARGETS: [Target; 2] = [
    Target { bird: "gy6or6", trustworthiness: 0.993, nmi: 0.94 },
    Target { bird: "bl26lb16", trustworthiness: 0.983, nmi: 0.81 },
];

const SHORTFALL: f64 = 0.005;
/// The neighbours that trustworthiness looks at.
const K: usize = 15;

/// Returns a line for each bird. The features must have been made.
pub(super) fn check(project: &Project) -> Result<String> {
    let line = |target: &Target| {
        let found = check_bird(&project.bird(target.bird)?, target).context(target.bird)?;
        Ok(format!("\n          {}: {found}", target.bird))
    };
    TARGETS.iter().map(line).collect()
}

fn check_bird(bird: &Bird, target: &Target) -> Result<String> {
    flawless(Embed::new().n_neighbors([10, 30]).min_dist([0.1]).plots(false).run(bird)?)?;
    let (values, dim) = syllables(bird)?;
    let in_data = nearest(Points::new(&values, dim)?, values.len() / dim - 1)?;
    let mut trust: f64 = 1.0;
    for path in bird.embedding_files()? {
        trust =
            trust.min(trustworthiness(&in_data, &nearest(Embedding::read(&path)?.points(), K)?));
        std::fs::remove_file(path)?;
    }
    ensure!(trust >= target.trustworthiness - SHORTFALL, "trustworthiness is {trust:.4}");

    flawless(Embed::new().plots(false).run(bird)?)?;
    let judged = summary(bird, Scoring::new(Rules::Upstream).scores([Score::Nmi]))?;
    let best = judged.number(0, "nmi").context("no row has an NMI")?;
    ensure!(best >= target.nmi, "the best NMI is {best:.3}");

    // Neither ranking sees the manual labels, and both winners are measured alike.
    let winner = |rules| {
        let ranked = summary(bird, Scoring::new(rules))?;
        let row = (0..judged.len()).find(|&row| judged.setting(row) == ranked.setting(0));
        row.and_then(|row| judged.number(row, "nmi")).context("the winner has no NMI")
    };
    let (corrected, upstream) = (winner(Rules::Corrected)?, winner(Rules::Upstream)?);
    let firsts = format!("the first row's {corrected:.3} (upstream scoring: {upstream:.3})");
    ensure!(corrected >= upstream, "NMI: {firsts}");
    Ok(format!("trustworthiness at least {trust:.4}; best NMI {best:.3}, {firsts}"))
}

fn summary(bird: &Bird, scoring: Scoring) -> Result<Table> {
    flawless(Label::new().scoring(scoring).plots(false).run(bird)?)?;
    Ok(Table::read(bird.summary_file())?)
}

/// The features, syllable after syllable, and their number.
fn syllables(bird: &Bird) -> Result<(Vec<f32>, usize)> {
    let (mut values, mut dim) = (Vec::new(), 0);
    for path in bird.feature_files()? {
        let song = Features::read(path)?;
        let len;
        [dim, len] = song.shape();
        values.extend((0..len).flat_map(|column| song.values()[column..].iter().step_by(len)));
    }
    Ok((values, dim))
}

fn nearest(points: Points<'_>, count: usize) -> Result<Neighbours> {
    Ok(Neighbours::of(&Space::new(points, Metric::Euclidean)?, count, &Monitor::new())?)
}

/// Venna and Kaski 2001: each of a row's `K` nearest in the embedding costs as many places as it
/// lies beyond the `K` nearest in the data.
fn trustworthiness(in_data: &Neighbours, in_embedding: &Neighbours) -> f64 {
    let cost = |row: usize| {
        let beyond = (1..).zip(&in_data.rows(row)[K..]);
        let intruders = beyond.filter(|(_, other)| in_embedding.rows(row).contains(other));
        intruders.map(|(places, _)| f64::from(places)).sum::<f64>()
    };
    let total: f64 = (0..in_data.len()).map(cost).sum();
    let (n, k) = (in_data.len() as f64, K as f64);
    1.0 - 2.0 * total / (n * k * (2.0 * n - 3.0 * k - 1.0))
}
