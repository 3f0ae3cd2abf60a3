mod metadata;

use std::fs::File;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use embed::Umap;
use rayon::prelude::*;
use types::{Monitor, PointBuf, Points};

use super::corpus::Corpus;
use super::names::python_float;
use super::outcome::Made;
use super::stored::Stamp;
use super::{Bird, Embedding, EmbeddingId, Error, Outcome, Result, distinct, pictures};

/// Stage C: embeds a bird's syllables in the plane by UMAP, once for each pair of `n_neighbors` and
/// `min_dist`. One neighbour search serves them all.
#[derive(Clone, Debug)]
#[must_use]
pub struct Embed {
    n_neighbors: Vec<usize>,
    min_dist: Vec<f64>,
    epochs: Option<usize>,
    seed: u64,
    max_samples: Option<usize>,
    plots: bool,
    overwrite: bool,
    monitor: Monitor,
}

/// One pair of the grid.
struct Cell {
    id: EmbeddingId,
    umap: Umap,
    path: PathBuf,
    stamp: Stamp,
    /// Absent while the cell is waiting.
    result: Option<Result<(PointBuf, Made)>>,
}

impl Default for Embed {
    fn default() -> Self {
        Self {
            n_neighbors: Self::DEFAULT_N_NEIGHBORS.to_vec(),
            min_dist: Self::DEFAULT_MIN_DIST.to_vec(),
            epochs: None,
            seed: 42,
            max_samples: None,
            plots: true,
            overwrite: false,
            monitor: Monitor::new(),
        }
    }
}

impl Embed {
    /// The rows of the default grid.
    pub const DEFAULT_N_NEIGHBORS: &[usize] = &[5, 10, 20, 50, 100];
    /// Its columns.
    pub const DEFAULT_MIN_DIST: &[f64] = &[0.01, 0.05, 0.1, 0.3, 0.5];

    /// The default grid on all the syllables, with seed 42.
    pub fn new() -> Self {
        Self::default()
    }

    /// The values of [`Umap::n_neighbors`] to try.
    pub fn n_neighbors(self, values: impl IntoIterator<Item = usize>) -> Self {
        Self { n_neighbors: distinct(values), ..self }
    }

    /// The values of [`Umap::min_dist`] to try.
    pub fn min_dist(self, values: impl IntoIterator<Item = f64>) -> Self {
        Self { min_dist: distinct(values), ..self }
    }

    /// The length of training, in place of [`Umap::default_epochs`].
    pub fn epochs(self, epochs: impl Into<Option<usize>>) -> Self {
        Self { epochs: epochs.into(), ..self }
    }

    /// The seed of UMAP and of the subsample.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Embeds only a random choice of whole songs, with at most this many syllables.
    pub fn max_samples(self, max_samples: impl Into<Option<usize>>) -> Self {
        Self { max_samples: max_samples.into(), ..self }
    }

    /// Whether to draw the grid of embeddings, as by default.
    pub fn plots(self, plots: bool) -> Self {
        Self { plots, ..self }
    }

    /// Makes even the files that are up to date again.
    pub fn overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    /// Reports progress to `monitor`, and stops when that is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Fails if no pair of the grid could work, whatever the bird.
    pub fn check(&self) -> Result<()> {
        let mut problem = "the grid needs a value of n_neighbors and of min_dist".to_owned();
        for id in self.ids() {
            match self.umap(&id).check() {
                Ok(()) => return Ok(()),
                Err(error) => problem = error.to_string(),
            }
        }
        Err(Error::Parameter(problem))
    }

    /// Embeds the bird's features. A pair that is out of range fails alone.
    pub fn run(&self, bird: &Bird) -> Result<Outcome> {
        self.check()?;
        let mut outcome = Outcome::default();
        let corpus = Corpus::read(bird, self.max_samples, self.seed, &mut outcome, &self.monitor)?;
        if corpus.len() == 0 {
            let folder = bird.features_folder();
            return outcome.give_up(Error::missing("song", &folder, "run `song flatten` first"));
        }
        let revision = revision(&corpus);
        let mut cells: Vec<_> =
            self.ids().map(|id| self.cell(bird, &corpus, id, revision)).collect();
        self.fit(bird, corpus, &mut cells)?;

        let mut panels = Vec::new();
        let known = bird.embeddings()?;
        for Cell { id, path, result, .. } in cells {
            let made = result.and_then(|result| outcome.tolerate(result));
            if let Some((_, how)) = made {
                outcome.count(how);
                if known.iter().any(|(other, newest)| *other == id && *newest != path) {
                    outcome.tolerate(make_newest(&path));
                }
            }
            panels.push((id, made.map(|(points, _)| points)));
        }
        let picture = self.picture_file(bird);
        if self.plots && (outcome.written() > 0 || outcome.reused() > 0 && !picture.exists()) {
            let figure = pictures::grid(bird, self.min_dist.len(), &panels);
            outcome.tolerate(pictures::save(&figure, &picture));
        }
        Ok(outcome)
    }

    fn ids(&self) -> impl Iterator<Item = EmbeddingId> {
        let row = |&k| self.min_dist.iter().map(move |&dist| EmbeddingId::euclidean(k, dist));
        self.n_neighbors.iter().flat_map(row)
    }

    fn umap(&self, id: &EmbeddingId) -> Umap {
        let umap = Umap::new().n_neighbors(id.n_neighbors()).min_dist(id.min_dist());
        umap.epochs(self.epochs).seed(self.seed).monitor(self.monitor.silent())
    }

    /// Settles at once the cells that cannot work or are up to date.
    fn cell(&self, bird: &Bird, corpus: &Corpus, id: EmbeddingId, revision: u32) -> Cell {
        let (umap, len, seed) = (self.umap(&id), corpus.len(), self.seed);
        let path = bird.embeddings_folder().join(match corpus.passed_over {
            0 => format!("{id}_full{len}.h5"),
            _ => format!("{id}_subsample{len}_seed{seed}.h5"),
        });
        let epochs = self.epochs.unwrap_or(Umap::default_epochs(len));
        let stamp =
            Stamp::new(corpus.key, format!("{id} epochs={epochs} seed={seed}")).revised(revision);

        let settle = || {
            let fail = |reason| Error::setting(format_args!("{} {id}", bird.name()), reason);
            umap.check().map_err(|error| fail(error.to_string()))?;
            if id.n_neighbors() > len {
                return Err(fail(format!("there are only {len} syllables; lower --n-neighbors")));
            }
            if self.overwrite {
                return Ok(None);
            }
            let found = Stamp::unless_damaged(Embedding::read(&path))?;
            if found.as_ref().is_some_and(|found| found.stamp.is_none()) {
                log::info!(
                    "replacing {}, which does not say what it was made from",
                    path.display()
                );
            }
            let current = found.filter(|found| found.stamp.as_ref() == Some(&stamp));
            Ok(current.map(|found| (found.points, Made::Reused)))
        };
        Cell { result: settle().transpose(), id, umap, path, stamp }
    }

    /// Makes and writes the embeddings of the cells that are waiting.
    fn fit(&self, bird: &Bird, corpus: Corpus, cells: &mut [Cell]) -> Result<()> {
        let waiting = || cells.iter().filter(|cell| cell.result.is_none());
        let Some(widest) = waiting().max_by_key(|cell| cell.id.n_neighbors()) else {
            return Ok(());
        };
        let metadata = metadata::describe(self, bird, &corpus);
        let Corpus { values, dim, hashes, labels, .. } = corpus;
        let points = Points::new(&values, dim).map_err(sweep::Error::from)?;
        let search = widest.umap.clone().monitor(self.monitor.clone()).search(points);
        drop(values);
        self.monitor.check()?;
        let fail = |error| Error::setting(bird.name(), error);
        let search = search.map_err(fail)?;

        let stage = self.monitor.stage("embedding", waiting().count());
        cells.par_chunks_mut(self.min_dist.len()).try_for_each(|row| {
            let waiting: Vec<_> = row.iter_mut().filter(|cell| cell.result.is_none()).collect();
            let Some(graph) = waiting.first().map(|cell| cell.umap.graph(&search)) else {
                return Ok(());
            };
            self.monitor.check()?;
            let graph = graph.map_err(fail)?;
            waiting.into_par_iter().try_for_each(|cell| {
                cell.result = Some(cell.umap.layout(&graph).map_err(fail).and_then(|points| {
                    let (hashes, labels) = (hashes.clone(), labels.clone());
                    let made =
                        Embedding { points, hashes, labels, stamp: Some(cell.stamp.clone()) };
                    made.write(&cell.path, &metadata)?;
                    Ok((made.points, Made::Written))
                }));
                Ok(stage.advance(1)?)
            })
        })
    }

    fn picture_file(&self, bird: &Bird) -> PathBuf {
        let rows: Vec<_> = self.n_neighbors.iter().map(usize::to_string).collect();
        let columns: Vec<_> = self.min_dist.iter().copied().map(python_float).collect();
        let (name, rows, columns) = (bird.name(), rows.join("_"), columns.join("_"));
        bird.plots_folder().join(format!("umap_grid_{name}_n{rows}_d{columns}.png"))
    }
}

/// Raise it with every change to UMAP's results, so that old embeddings are made again. Those that
/// a change cannot touch keep their revision, since they take long to make.
fn revision(corpus: &Corpus) -> u32 {
    // The first gave equal rows different places.
    if corpus.has_equal_rows() { 2 } else { 1 }
}

/// Makes a reused file the one that stage D takes, among those of its setting.
fn make_newest(path: &Path) -> Result<()> {
    let file = File::options().append(true).open(path);
    file.and_then(|file| file.set_modified(SystemTime::now())).map_err(Error::io(path))
}
