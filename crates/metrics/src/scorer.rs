use std::cell::OnceCell;
use std::sync::Arc;

use rand::SeedableRng;
use rand_pcg::Pcg64;
use spatial::Space;
use types::{Input, Metric, Monitor, Points};

use crate::contingency::Contingency;
use crate::groups::Groups;
use crate::members::Members;
use crate::mixture::Mixture;
use crate::{Error, Noise, Score, Scores, centroids, dbcv, dunn, silhouette};

/// Scores any number of clusterings of one data set. Threads may share it.
///
/// Keep one for a whole sweep: it and its clones remember DBCV's work on each cluster.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Scorer<'a> {
    input: Option<Input<'a>>,
    truth: Option<&'a [i32]>,
    metric: Metric,
    noise: Option<Noise>,
    dimension: Option<usize>,
    /// The number of rows to draw, and the seed.
    sample: Option<(usize, u64)>,
    monitor: Monitor,
    cache: Arc<dbcv::Cache>,
}

impl<'a> Scorer<'a> {
    /// A scorer that still needs [true labels](Self::truth), [the data](Self::input) or both.
    pub fn new() -> Self {
        Self::default()
    }

    /// The points or distances that were clustered, for the scores that need no truth.
    pub fn input(self, input: impl Into<Input<'a>>) -> Self {
        Self { input: Some(input.into()), cache: Arc::default(), ..self }
    }

    /// The true label of each row, -1 being noise.
    pub fn truth(self, truth: &'a [i32]) -> Self {
        Self { truth: Some(truth), ..self }
    }

    /// The distance of the silhouette, Dunn's index and DBCV. The default is Euclidean.
    pub fn metric(self, metric: Metric) -> Self {
        Self { metric, cache: Arc::default(), ..self }
    }

    /// One policy for all scores, in place of [each one's default](Score::default_noise).
    pub fn noise(self, noise: impl Into<Option<Noise>>) -> Self {
        Self { noise: noise.into(), ..self }
    }

    /// The dimension in DBCV's density estimate. The default is the number of coordinates, so
    /// distances need it.
    pub fn dimension(self, dimension: usize) -> Self {
        Self { dimension: Some(dimension), cache: Arc::default(), ..self }
    }

    /// Computes the silhouette, Dunn's index and DBCV, whose time is quadratic, on at most `rows`
    /// random rows. Every clustering is scored on the same ones.
    pub fn sample(self, rows: usize, seed: u64) -> Self {
        Self { sample: Some((rows, seed)), ..self }
    }

    /// Reports progress to `monitor`, and stops when that is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Fails if `score` needs something that this scorer was not given.
    pub fn check(&self, score: Score) -> Result<(), Error> {
        match score {
            _ if score.needs_truth() => self.truth.map(drop).ok_or(Error::NeedsTruth(score)),
            _ if score.needs_coordinates() => self.points(score).map(drop),
            Score::Dbcv => self.dbcv_dimension().map(drop),
            _ => self.data(score).map(drop),
        }
    }

    /// Scores one clustering. Scores that are asked for together share their work.
    pub fn score(&self, labels: &[i32], wanted: &[Score]) -> Result<Scores, Error> {
        wanted.iter().try_for_each(|&score| self.check(score))?;
        let job = Job::new(self, labels)?;
        let entry = |&score: &Score| Ok((score, job.value(score)?.filter(|v| v.is_finite())));
        wanted.iter().map(entry).collect::<Result<_, Error>>().map(Scores)
    }

    /// The silhouette of each row, unless the row is left out or the score is undefined.
    pub fn silhouettes(&self, labels: &[i32]) -> Result<Vec<Option<f64>>, Error> {
        let job = Job::new(self, labels)?;
        let values = job.silhouettes()?.unwrap_or_default();
        let mut of_row = vec![None; labels.len()];
        for (&row, value) in job.sampled_members().rows().iter().zip(values) {
            of_row[row as usize] = Some(value);
        }
        Ok(of_row)
    }

    fn data(&self, score: Score) -> Result<Input<'a>, Error> {
        self.input.ok_or(Error::NeedsInput(score))
    }

    fn points(&self, score: Score) -> Result<Points<'a>, Error> {
        self.data(score)?.points().ok_or(Error::NeedsCoordinates(score))
    }

    fn space(&self, score: Score) -> Result<Space<'a>, Error> {
        Ok(Space::new(self.data(score)?, self.metric)?)
    }

    fn dbcv_dimension(&self) -> Result<usize, Error> {
        let own = self.data(Score::Dbcv)?.points().map(Points::dim);
        self.dimension.or(own).filter(|&dim| dim > 0).ok_or(Error::NeedsDimension)
    }
}

/// The scoring of one clustering, with the parts that several scores share.
struct Job<'a> {
    scorer: &'a Scorer<'a>,
    labels: &'a [i32],
    table: OnceCell<Option<Contingency>>,
    members: OnceCell<Members>,
    sampled_members: OnceCell<Members>,
    mixture: OnceCell<Result<Option<Mixture>, Error>>,
}

impl<'a> Job<'a> {
    fn new(scorer: &'a Scorer<'a>, labels: &'a [i32]) -> Result<Self, Error> {
        let count = labels.len();
        match (scorer.input.map(Input::len), scorer.truth.map(<[i32]>::len)) {
            (Some(rows), _) if rows != count => Err(Error::LabelCount { labels: count, rows }),
            (_, Some(truth)) if truth != count => Err(Error::TruthCount { labels: count, truth }),
            _ => Ok(Self {
                scorer,
                labels,
                table: OnceCell::new(),
                members: OnceCell::new(),
                sampled_members: OnceCell::new(),
                mixture: OnceCell::new(),
            }),
        }
    }

    fn value(&self, score: Score) -> Result<Option<f64>, Error> {
        let (scorer, monitor) = (self.scorer, &self.scorer.monitor);
        monitor.check()?;
        Ok(match score {
            Score::Ari => self.table().map(Contingency::adjusted_rand_index),
            Score::Nmi | Score::VMeasure => {
                self.table().map(Contingency::normalized_mutual_information)
            }
            Score::Ami => self.table().map(Contingency::adjusted_mutual_information),
            Score::Fmi => self.table().map(Contingency::fowlkes_mallows),
            Score::B3f => self.table().map(Contingency::b_cubed_f),
            Score::Silhouette => {
                self.silhouettes()?.map(|all| all.iter().sum::<f64>() / all.len() as f64)
            }
            Score::Dbi => {
                centroids::davies_bouldin(scorer.points(score)?, self.members(), monitor)?
            }
            Score::Ch => centroids::calinski_harabasz(scorer.points(score)?, self.members()),
            Score::Dunn => dunn::dunn(&scorer.space(score)?, self.sampled_members(), monitor)?,
            Score::Dbcv => {
                let (space, dim) = (scorer.space(score)?, scorer.dbcv_dimension()?);
                dbcv::total_validity(&space, self.sampled_members(), dim, &scorer.cache, monitor)?
                    .map(|total| total / self.sample_size() as f64)
            }
            Score::LogLikelihood => self.mixture(score)?.map(Mixture::log_likelihood),
            Score::Aic => self.mixture(score)?.map(Mixture::aic),
            Score::Bic => self.mixture(score)?.map(Mixture::bic),
        })
    }

    fn table(&self) -> Option<&Contingency> {
        let build = || {
            let noise = self.scorer.noise.unwrap_or(Noise::Label);
            let true_noise = if noise == Noise::Drop { Noise::Label } else { noise };
            let classes = Groups::new(self.scorer.truth?, true_noise);
            Contingency::new(&classes, &Groups::new(self.labels, noise))
        };
        self.table.get_or_init(build).as_ref()
    }

    fn groups(&self) -> Groups {
        Groups::new(self.labels, self.scorer.noise.unwrap_or(Noise::Drop))
    }

    fn members(&self) -> &Members {
        self.members.get_or_init(|| Members::new(&self.groups(), 0..self.labels.len() as u32))
    }

    fn sample_size(&self) -> usize {
        self.scorer.sample.map_or(usize::MAX, |(rows, _)| rows).min(self.labels.len())
    }

    fn sampled_members(&self) -> &Members {
        let Some((_, seed)) = self.scorer.sample else { return self.members() };
        self.sampled_members.get_or_init(|| {
            let mut rng = Pcg64::seed_from_u64(seed);
            let sample = rand::seq::index::sample(&mut rng, self.labels.len(), self.sample_size());
            let mut rows: Vec<u32> = sample.into_iter().map(|row| row as u32).collect();
            rows.sort_unstable();
            Members::new(&self.groups(), rows.into_iter())
        })
    }

    fn silhouettes(&self) -> Result<Option<Vec<f64>>, Error> {
        let space = self.scorer.space(Score::Silhouette)?;
        Ok(silhouette::silhouettes(&space, self.sampled_members(), &self.scorer.monitor)?)
    }

    fn mixture(&self, score: Score) -> Result<Option<Mixture>, Error> {
        let fit =
            || Ok(Mixture::fit(self.scorer.points(score)?, self.members(), &self.scorer.monitor)?);
        self.mixture.get_or_init(fit).clone()
    }
}
