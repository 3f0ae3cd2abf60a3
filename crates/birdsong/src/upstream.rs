//! The scores as the Python tool `song_phenotyping` defines them.

use metrics::{Noise, Score, Scorer};
use sweep::{Data, group_by};
use types::{Labels, Monitor, Points};

use crate::scoring::against_manual_labels;

/// The eight that it has.
pub(crate) const SCORES: [Score; 8] = [
    Score::Silhouette,
    Score::Dbi,
    Score::Ch,
    Score::Dunn,
    Score::Nmi,
    Score::Aic,
    Score::Bic,
    Score::LogLikelihood,
];

/// The number of distinct labels, noise among them.
pub(crate) fn group_count(labels: &Labels) -> usize {
    labels.cluster_count() + usize::from(labels.noise_count() > 0)
}

pub(crate) fn score(
    data: &Data,
    labels: &Labels,
    score: Score,
    monitor: &Monitor,
) -> Result<Option<f64>, String> {
    let (groups, clusters) = (group_count(labels), labels.cluster_count() as f64);
    let measured = |noise| {
        let scorer = Scorer::new().input(data.points()).noise(noise).monitor(monitor.clone());
        Ok(scorer.score(labels, &[score]).map_err(|error| error.to_string())?.get(score))
    };
    let fit = || (clusters >= 2.0).then(|| log_likelihood(data.points(), labels));
    match score {
        _ if groups <= 1 => Ok(None),
        Score::Nmi => against_manual_labels(data, labels, score, Noise::Label),
        Score::Dunn => measured(Noise::Drop),
        Score::LogLikelihood => Ok(fit()),
        Score::Aic => Ok(fit().map(|fit| 2.0 * clusters - 2.0 * fit)),
        Score::Bic => Ok(fit().map(|fit| clusters * libm::log(labels.len() as f64) - 2.0 * fit)),
        _ if groups == labels.len() => Err(format!("{score} needs a cluster of two syllables")),
        _ => measured(Noise::Label),
    }
}

/// Minus half the squared distances to the clusters' centres, over the number of all the points.
fn log_likelihood(points: Points<'_>, labels: &Labels) -> f64 {
    let clustered = points.rows().zip(labels.iter()).filter(|(_, label)| **label != Labels::NOISE);
    let mut within = 0.0;
    for members in group_by(clustered, |(_, label)| **label) {
        for axis in 0..points.dim() {
            let values = members.iter().map(|(point, _)| point.get(axis));
            let centre = values.clone().sum::<f64>() / members.len() as f64;
            within += values.map(|value| (value - centre) * (value - centre)).sum::<f64>();
        }
    }
    -within / (2.0 * points.len() as f64)
}
