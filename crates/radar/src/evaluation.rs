use std::num::NonZeroU32;

use hdbscan_tree::{Clustering, CondensedTree, Hdbscan, Limits, Method as By, Selection, Selector};
use metrics::{Noise, Score, Scorer};
use rayon::prelude::*;
use types::{Labels, Monitor};

use crate::method::Kind;
use crate::{Error, Frame, Method, Scene, Scores};

/// The most divisible clusters whose every subset is tried for the best alternative.
const MOST_DIVISIBLE: usize = 16;

/// The settings that the methods share. The defaults are Malzer and Baum's.
#[derive(Clone, Debug)]
#[must_use]
pub struct Evaluation {
    min_cluster_size: usize,
    min_samples: usize,
    epsilon: f64,
    cut: f64,
    seed: u32,
    draws: NonZeroU32,
    monitor: Monitor,
}

impl Default for Evaluation {
    fn default() -> Self {
        Self {
            min_cluster_size: 2,
            min_samples: 2,
            epsilon: 1.5,
            cut: 4.0,
            seed: 0,
            draws: NonZeroU32::new(100).expect("it is not 0"),
            monitor: Monitor::new(),
        }
    }
}

/// What one method made of one frame.
#[derive(Clone, Debug)]
pub struct Labelling {
    clustering: Clustering,
    ari: f64,
}

impl Labelling {
    /// The cluster of each detection.
    pub fn labels(&self) -> &Labels {
        self.clustering.labels()
    }

    /// The adjusted Rand index against the truth.
    pub fn ari(&self) -> f64 {
        self.ari
    }

    fn of(frame: &Frame, clustering: Clustering) -> Result<Self, Error> {
        let scorer = Scorer::new().truth(&frame.truth).noise(Noise::Singletons);
        let ari = scorer.score(clustering.labels(), &[Score::Ari])?.get(Score::Ari);
        Ok(Self { clustering, ari: ari.ok_or_else(|| Error::EmptyFrame(frame.name().into()))? })
    }

    /// The best of this and its alternatives. The earlier wins a tie.
    fn or_better(self, frame: &Frame) -> Result<Self, Error> {
        let divisible = self.clustering.divisible().len();
        if divisible > MOST_DIVISIBLE {
            return Err(Error::TooManyAlternatives { frame: frame.name().into(), divisible });
        }
        self.clustering.alternatives().try_fold(self.clone(), |best, alternative| {
            let other = Self::of(frame, alternative)?;
            Ok(if other.ari > best.ari { other } else { best })
        })
    }
}

impl Evaluation {
    /// The published settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// The fewest detections that make an object. The default is 2.
    pub fn min_cluster_size(self, min_cluster_size: usize) -> Self {
        Self { min_cluster_size, ..self }
    }

    /// The other detections that a core distance reaches. The default is 2.
    pub fn min_samples(self, min_samples: usize) -> Self {
        Self { min_samples, ..self }
    }

    /// The epsilon of `constraint+e` and `e+constraint`. The default is 1.5.
    pub fn epsilon(self, epsilon: f64) -> Self {
        Self { epsilon, ..self }
    }

    /// The distance at which `dbscan_star` cuts. The default is 4.
    pub fn cut(self, cut: f64) -> Self {
        Self { cut, ..self }
    }

    /// The seed of the first draw of prelabels. The default is 0.
    pub fn seed(self, seed: u32) -> Self {
        Self { seed, ..self }
    }

    /// The draws of prelabels, from consecutive seeds, that a score averages. The default is 100.
    pub fn draws(self, draws: NonZeroU32) -> Self {
        Self { draws, ..self }
    }

    /// Reports progress to `monitor`, and stops when it is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Clusters one frame. Prelabels are those of the first draw.
    pub fn label(&self, frame: &Frame, method: Method) -> Result<Labelling, Error> {
        self.select(frame, &self.tree(frame)?, method, self.seed)
    }

    /// Scores every method on every frame.
    pub fn run(&self, scenes: &[Scene], methods: &[Method]) -> Result<Scores, Error> {
        let total = scenes.iter().map(|scene| scene.frames().len()).sum::<usize>();
        let stage = self.monitor.stage("clustering frames", total);
        let of_frame = |frame| {
            let tree = self.tree(frame)?;
            stage.advance(1)?;
            methods.iter().map(|&method| self.mean_ari(frame, &tree, method)).collect()
        };
        // Gathered in order, so that the error is the first one on any number of threads.
        let of_scene = |scene| {
            let frames: Vec<Result<_, Error>> =
                Scene::frames(scene).par_iter().map(of_frame).collect();
            frames.into_iter().collect()
        };
        Ok(Scores::new(scenes, methods, scenes.iter().map(of_scene).collect::<Result<_, _>>()?))
    }

    fn tree(&self, frame: &Frame) -> Result<CondensedTree, Error> {
        let hierarchy = Hdbscan::new().min_samples(self.min_samples).tree(&frame.points)?;
        Ok(hierarchy.condense(self.min_cluster_size)?)
    }

    fn mean_ari(&self, frame: &Frame, tree: &CondensedTree, method: Method) -> Result<f64, Error> {
        let is_random = matches!(method.0, Kind::Prelabelled { percent: 1..100 });
        let draws = if is_random { self.draws.get() } else { 1 };
        let ari = |draw| Ok(self.select(frame, tree, method, self.seed.wrapping_add(draw))?.ari);
        Ok((0..draws).map(ari).sum::<Result<f64, Error>>()? / f64::from(draws))
    }

    fn select(
        &self,
        frame: &Frame,
        tree: &CondensedTree,
        method: Method,
        seed: u32,
    ) -> Result<Labelling, Error> {
        let limits = Limits::new().allow_single_cluster(true);
        let selector = |method| Selector::new(method).limits(limits);
        let clustering = match method.0 {
            Kind::ExcessOfMass => selector(By::Shape(Selection::ExcessOfMass)).select(tree),
            Kind::Cut => selector(By::Cut(self.cut)).select(tree),
            Kind::Prelabelled { percent } => {
                selector(By::Prelabels).prelabels(&frame.prelabels(percent, seed)).select(tree)
            }
            Kind::Constrained { epsilon: order, .. } => Selector::new(By::Constraints(order))
                .limits(limits.epsilon(self.epsilon))
                .violations(&frame.attributes.violations(tree)?)
                .select(tree),
        };
        let labelling = Labelling::of(frame, clustering?)?;
        match method.0 {
            Kind::Constrained { best: true, .. } => labelling.or_better(frame),
            _ => Ok(labelling),
        }
    }
}
