/// One column of scores, and how it counts in a [`Ranking`](super::Ranking).
#[derive(Clone, Debug, PartialEq)]
pub struct Criterion {
    pub(super) name: String,
    pub(super) higher_is_better: bool,
    pub(super) weight: f64,
    pub(super) blind_to_noise: bool,
}

impl Criterion {
    /// A score of which more is better, with weight 1.
    pub fn higher(name: impl Into<String>) -> Self {
        Self { name: name.into(), higher_is_better: true, weight: 1.0, blind_to_noise: false }
    }

    /// A score of which less is better, with weight 1.
    pub fn lower(name: impl Into<String>) -> Self {
        Self { higher_is_better: false, ..Self::higher(name) }
    }

    /// Sets its weight in the composite. With 0 it is shown, but ranks nothing.
    #[must_use]
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    /// Marks a score that leaves noise out, and so rewards throwing points away. Its normalised
    /// value is multiplied by the share of the points that were kept.
    #[must_use]
    pub fn blind_to_noise(self) -> Self {
        Self { blind_to_noise: true, ..self }
    }

    /// The name of its column.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it has a part in the composite, which takes a weight above 0.
    pub fn counts(&self) -> bool {
        self.weight > 0.0
    }

    pub(crate) fn merit(&self, score: f64) -> f64 {
        self.weight * self.oriented(score)
    }

    pub(super) fn oriented(&self, score: f64) -> f64 {
        if self.higher_is_better { score } else { -score }
    }
}

/// A factor on the composite of a clustering with more than `target` clusters.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
#[allow(missing_docs, reason = "the formulas document the fields")]
pub enum Penalty {
    /// exp(−`rate` · excess).
    Gentle { target: usize, rate: f64 },
    /// 0.8 · exp(−excess / `decay`), as the Python tool `song_phenotyping` has it.
    Steep { target: usize, decay: f64 },
}

impl Penalty {
    pub(super) fn factor(self, n_clusters: usize) -> f64 {
        let (Self::Gentle { target, .. } | Self::Steep { target, .. }) = self;
        let excess = n_clusters.saturating_sub(target) as f64;
        match self {
            _ if n_clusters <= target => 1.0,
            Self::Gentle { rate, .. } => libm::exp(-rate * excess),
            Self::Steep { decay, .. } => 0.8 * libm::exp(-excess / decay),
        }
    }
}
