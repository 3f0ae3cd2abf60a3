//! Puts rows of scores in order. It works on plain numbers, so it serves any table.

mod criterion;
mod standings;

use std::fmt;

pub use criterion::{Criterion, Penalty};
use standings::descending;
pub use standings::{Standings, mean_ranks};

use crate::Error;

/// What a [`Ranking`] needs to know of one clustering.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Entry<'a> {
    scores: &'a [Option<f64>],
    n_clusters: usize,
    noise_share: f64,
}

impl<'a> Entry<'a> {
    /// `scores` are in the order of the criteria. Missing and non-finite ones count as absent.
    pub fn new(scores: &'a [Option<f64>], n_clusters: usize, noise_share: f64) -> Self {
        Self { scores, n_clusters, noise_share }
    }

    fn score(&self, column: usize) -> Option<f64> {
        self.scores.get(column).copied().flatten().filter(|score| score.is_finite())
    }
}

/// A rule for putting clusterings in order by several scores at once.
///
/// Each score is normalised over the entries, from 0 for the worst to 1 for the best. The composite
/// is their weighted mean, in which an absent score counts as 0.
///
/// ```
/// use sweep::{Criterion, Entry, Ranking};
///
/// let scores = [[Some(0.2), Some(1.0)], [Some(0.6), Some(2.0)], [None, Some(3.0)]];
/// let ranking = Ranking::new([Criterion::higher("silhouette").weight(3.0), Criterion::lower("dbi")]);
/// let standings = ranking.rank(scores.iter().map(|scores| Entry::new(scores, 2, 0.0)))?;
/// assert_eq!(standings.order(), [1, 0, 2]);
/// assert_eq!(standings.composite(1), Some(0.875));
/// # Ok::<(), sweep::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Ranking {
    criteria: Vec<Criterion>,
    penalty: Option<Penalty>,
    normalize: bool,
    lenient_on_absent: bool,
}

impl Ranking {
    /// Ranks by these columns.
    pub fn new(criteria: impl IntoIterator<Item = Criterion>) -> Self {
        let criteria = criteria.into_iter().collect();
        Self { criteria, penalty: None, normalize: true, lenient_on_absent: false }
    }

    /// Makes clusterings pay for having many clusters.
    #[must_use]
    pub fn penalty(self, penalty: Penalty) -> Self {
        Self { penalty: Some(penalty), ..self }
    }

    /// With `false`, scores are taken as they are, which suits those that already share a scale,
    /// such as ARI and NMI. A composite then does not depend on the other entries, and is absent if
    /// one of its scores is.
    #[must_use]
    pub fn normalize(self, normalize: bool) -> Self {
        Self { normalize, ..self }
    }

    /// Gives an absent score the normalised value 1 where all the present ones are equal, and an
    /// entry without any score the composite 0, as the Python tool `song_phenotyping` does.
    #[must_use]
    pub fn lenient_on_absent(self, lenient_on_absent: bool) -> Self {
        Self { lenient_on_absent, ..self }
    }

    /// The columns, in order.
    pub fn criteria(&self) -> &[Criterion] {
        &self.criteria
    }

    /// Ranks the entries among themselves.
    pub fn rank<'a>(
        &self,
        entries: impl IntoIterator<Item = Entry<'a>>,
    ) -> Result<Standings, Error> {
        self.check()?;
        let entries: Vec<_> = entries.into_iter().collect();
        let (mut normalized, mut ranks) = (Vec::new(), Vec::new());
        for (column, criterion) in self.criteria.iter().enumerate() {
            let scores: Vec<_> = (entries.iter())
                .map(|entry| entry.score(column).map(|score| criterion.oriented(score)))
                .collect();
            let mut values = if self.normalize { self.rescale(&scores) } else { scores.clone() };
            if criterion.blind_to_noise {
                for (value, entry) in values.iter_mut().zip(&entries) {
                    *value = value.map(|value| discount(value, 1.0 - entry.noise_share));
                }
            }
            ranks.push(mean_ranks(if criterion.blind_to_noise { &values } else { &scores }));
            normalized.push(values);
        }
        let composites: Vec<_> = (entries.iter().enumerate())
            .map(|(row, entry)| {
                let factor = self.penalty.map_or(1.0, |penalty| penalty.factor(entry.n_clusters));
                Some(discount(self.weighted_mean(&normalized, row)?, factor))
            })
            .collect();
        Ok(Standings {
            criteria: self.criteria.clone(),
            normalized,
            ranks,
            order: descending(&composites),
            composite_ranks: mean_ranks(&composites),
            composites,
        })
    }

    /// The one score that the composite is equal to, if there is such a score.
    pub fn sole_criterion(&self) -> Option<&Criterion> {
        let mut counted = self.criteria.iter().filter(|criterion| criterion.counts());
        let only = counted.next().filter(|_| counted.next().is_none())?;
        let is_altered = self.normalize || self.penalty.is_some() || only.blind_to_noise;
        (only.higher_is_better && !is_altered).then_some(only)
    }

    /// Fails if a weight or the penalty is out of range, whatever the entries.
    pub fn check(&self) -> Result<(), Error> {
        let is_amount = |amount: f64| (0.0..f64::INFINITY).contains(&amount);
        let problem =
            match self.penalty {
                _ if !self.criteria.iter().all(|criterion| is_amount(criterion.weight)) => {
                    "each weight must be a finite number, 0 or more"
                }
                _ if !self.criteria.iter().any(Criterion::counts) => {
                    "give at least one score a weight above 0"
                }
                Some(
                    Penalty::Gentle { rate: amount, .. } | Penalty::Steep { decay: amount, .. },
                ) if !is_amount(amount) => "the penalty's rate must be a finite number, 0 or more",
                _ => return Ok(()),
            };
        Err(Error::Ranking(problem))
    }

    fn rescale(&self, scores: &[Option<f64>]) -> Vec<Option<f64>> {
        let present = || scores.iter().flatten().copied();
        let worst = present().fold(f64::INFINITY, f64::min);
        let best = present().fold(f64::NEG_INFINITY, f64::max);
        // Halved, so that the range cannot overflow.
        let share = |score: f64| (score / 2.0 - worst / 2.0) / (best / 2.0 - worst / 2.0);
        let rescale = |score: &Option<f64>| match *score {
            _ if worst / 2.0 != best / 2.0 => score.map(share),
            None if !self.lenient_on_absent => None,
            _ => Some(1.0),
        };
        scores.iter().map(rescale).collect()
    }

    fn weighted_mean(&self, columns: &[Vec<Option<f64>>], row: usize) -> Option<f64> {
        let terms = (self.criteria.iter().zip(columns))
            .filter(|(criterion, _)| criterion.counts())
            .map(|(criterion, column)| (criterion.weight, column[row]));
        let mut present = terms.clone().map(|(_, value)| value.is_some());
        let is_defined = match (self.normalize, self.lenient_on_absent) {
            (false, _) => present.all(|present| present),
            (true, false) => present.any(|present| present),
            (true, true) => columns.iter().flatten().any(Option::is_some),
        };
        let sum: f64 = terms.clone().map(|(weight, value)| weight * value.unwrap_or(0.0)).sum();
        is_defined.then(|| sum / terms.map(|(weight, _)| weight).sum::<f64>())
    }
}

/// Says in words what it ranks by.
impl fmt::Display for Ranking {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(criterion) = self.sole_criterion() {
            return f.write_str(&criterion.name);
        }
        let counted = self.criteria.iter().filter(|criterion| criterion.counts());
        let terms = counted.map(|Criterion { name, weight, blind_to_noise, .. }| {
            let weight = if *weight == 1.0 { String::new() } else { format!(" (weight {weight})") };
            let noise = if *blind_to_noise { " (times the share of points kept)" } else { "" };
            format!("{name}{weight}{noise}")
        });
        let scaled = if self.normalize { "normalised " } else { "" };
        let terms: Vec<_> = terms.collect();
        let mean = if terms.len() > 1 { "the mean of " } else { "" };
        write!(f, "{mean}{scaled}{}", terms.join(" and "))?;
        match self.penalty {
            Some(Penalty::Gentle { target, .. } | Penalty::Steep { target, .. }) => {
                write!(f, ", with a penalty on more than {target} clusters")
            }
            None => Ok(()),
        }
    }
}

/// `value` times `factor`, except that a negative value gets worse by as much, not better.
fn discount(value: f64, factor: f64) -> f64 {
    value * if value < 0.0 { 2.0 - factor } else { factor }
}
