//! One setting on one embedding, from the look at its old file to its row of the summary.

use std::path::PathBuf;
use std::sync::Arc;

use metrics::Score;
use sweep::{Data, Grid, Judge, Key, Results, Setting};
use types::Labels;

use super::Label;
use super::edges::Edges;
use crate::names::{cluster_id, python_parameters};
use crate::outcome::Made;
use crate::stored::Stamp;
use crate::table::Record;
use crate::table::column::{EDGE_NOISE_SHARE, LABELS, N_SYLS, NOISE_SHARE, PICTURE, SAMPLE_SIZE};
use crate::{Bird, Embedding, EmbeddingId, Error, LabelFile, Result, pictures, upstream};

/// How closely the Python tool's scores, which it works out in `f32`, agree with ours.
const AGREEMENT: f64 = 1e-4;

/// An embedding that is being labelled.
pub(super) struct Subject {
    id: EmbeddingId,
    embedding: Embedding,
    data: Arc<Data>,
    /// Absent under the upstream rules, which do not measure the noise.
    edges: Option<Edges>,
    /// Covers all that a label file holds, but for the scores.
    key: Key,
    scoring: String,
}

impl Subject {
    pub(super) fn read(id: EmbeddingId, path: PathBuf, stage: &Label) -> Result<Self> {
        let (embedding, scoring) = (Embedding::read(path)?, &stage.scoring);
        let edges = || Edges::of(embedding.points(), &stage.monitor.silent());
        let edges = (!scoring.is_upstream()).then(edges).transpose()?;
        let bare = Data::new("", embedding.points.clone());
        let key = Key::of_data(&bare).and(&embedding.hashes().join("\0"));
        let manual = Key::default().and(&embedding.labels().join("\0"));
        let data = Arc::new(scoring.data(id.to_string(), &embedding));
        let scoring = format!("{}; manual labels {manual}", scoring.identity());
        Ok(Self { id, embedding, data, edges, key, scoring })
    }
}

pub(super) struct Job<'a> {
    stage: &'a Label,
    bird: &'a Bird,
    subject: &'a Subject,
    /// The grid that the setting is from.
    grid: &'a Grid,
    setting: &'a Setting,
    /// Absent while the job waits for the sweep.
    found: Option<Result<Found>>,
}

struct Found {
    labels: Labels,
    scores: Vec<Option<f64>>,
    origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
enum Origin {
    Swept,
    /// Our own file, as it should be.
    Current,
    /// Our own file, with other scores.
    Rescored,
    /// The Python tool's file.
    Adopted,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        stage: &'a Label,
        bird: &'a Bird,
        subject: &'a Subject,
        grid: &'a Grid,
        setting: &'a Setting,
    ) -> Self {
        let job = Self { stage, bird, subject, grid, setting, found: None };
        Self { found: if stage.overwrite { None } else { job.look().transpose() }, ..job }
    }

    pub(super) fn is_waiting(&self) -> bool {
        self.found.is_none()
    }

    pub(super) fn is_adopted(&self) -> bool {
        matches!(self.found, Some(Ok(Found { origin: Origin::Adopted, .. })))
    }

    pub(super) fn data(&self) -> &Arc<Data> {
        &self.subject.data
    }

    /// The grid of this one setting.
    pub(super) fn grid(&self) -> Result<Grid, sweep::Error> {
        let with = |grid: Grid, (name, value): (_, &sweep::Value)| grid.axis(name, [value.clone()]);
        self.setting.iter().try_fold(self.grid.clone(), with)
    }

    /// Takes its row of a sweep.
    pub(super) fn take(&mut self, results: &Results, at: usize) -> Result<()> {
        let row = &results.rows()[at];
        self.found = Some(match row.failure() {
            Some(reason) => Err(self.failure(reason)),
            None => {
                let (labels, scores) = (results.labels(at)?, row.scores().to_vec());
                Ok(Found { labels, scores, origin: Origin::Swept })
            }
        });
        Ok(())
    }

    /// Writes what is new, and gives the summary's row. A job that failed has only its parameters.
    pub(super) fn finish(mut self) -> (Record, Result<Made>) {
        let Subject { id, embedding, .. } = self.subject;
        let mut record = Record::default();
        record.text(SAMPLE_SIZE, embedding.hashes().len()).text("n_neighbors", id.n_neighbors());
        record.number("min_dist", Some(id.min_dist()));
        record.text("metric", formats::spreadsheet_safe(id.metric()));
        for (name, value) in python_parameters(self.setting) {
            record.text(name, value);
        }

        let found = self.found.take().expect("the sweep has run");
        let saved = found.and_then(|found| Ok((self.save(&found)?, found)));
        let (found, scoring) = (saved.as_ref().ok().map(|saved| &saved.1), &self.stage.scoring);
        for (at, score) in scoring.picked().iter().enumerate() {
            record.number(score.name(), found.and_then(|found| found.scores[at]));
        }
        if let Some(Found { labels, .. }) = found {
            let picture = Some(self.picture()).filter(|path| path.exists()).unwrap_or_default();
            record.text(N_SYLS, scoring.syllable_types(labels));
            record.text(PICTURE, picture.display()).text(LABELS, self.path().display());
            if let Some(edges) = &self.subject.edges {
                record.number(NOISE_SHARE, Some(labels.noise_share()));
                record.number(EDGE_NOISE_SHARE, Some(edges.noise_share(labels)));
            }
        }
        (record, saved.map(|saved| saved.0))
    }

    /// The labels in the job's file, if they were made from this embedding and setting.
    fn look(&self) -> Result<Option<Found>> {
        let Some(file) = Stamp::unless_damaged(LabelFile::read(self.path()))? else {
            return Ok(None);
        };
        let origin = match &file.stamp {
            _ if file.hashes() != self.subject.embedding.hashes() => return Ok(None),
            Some(stamp) if *stamp == self.stamp() => Origin::Current,
            Some(stamp) if stamp.has_labels_of(&self.stamp()) => Origin::Rescored,
            None if self.fits_embedding(&file) => Origin::Adopted,
            _ => return Ok(None),
        };
        let (scoring, labels) = (&self.stage.scoring, file.labels().clone());
        let scores = match origin {
            Origin::Current => scoring.picked().iter().map(|s| file.score(s.name())).collect(),
            _ => scoring.prepare(self.data(), &self.stage.monitor.silent())(&labels)
                .map_err(|reason| self.failure(reason))?,
        };
        Ok(Some(Found { labels, scores, origin }))
    }

    /// The Python tool does not record which embedding it clustered, but its scores show it.
    /// Without any, the labels are believed only if the embedding is that tool's too.
    fn fits_embedding(&self, file: &LabelFile) -> bool {
        let geometric = upstream::SCORES.into_iter().filter(|score| !score.needs_truth());
        let stored: Vec<_> = geometric.filter_map(|s| Some((s, file.score(s.name())?))).collect();
        let monitor = self.stage.monitor.silent();
        let agrees = |&(score, stored): &(Score, f64)| {
            let ours = upstream::score(self.data(), file.labels(), score, &monitor).ok().flatten();
            ours.is_some_and(|ours| (ours - stored).abs() <= AGREEMENT * stored.abs().max(0.1))
        };
        if stored.is_empty() {
            self.subject.embedding.stamp.is_none()
        } else {
            stored.iter().all(agrees)
        }
    }

    /// The picture goes first, so that a label file which is up to date vouches for it.
    fn save(&self, Found { labels, scores, origin }: &Found) -> Result<Made> {
        let (embedding, picture) = (&self.subject.embedding, self.picture());
        let lacks_picture = *origin == Origin::Swept || !picture.exists();
        if lacks_picture && self.stage.plots {
            let title = format!("{}  {}", self.subject.id, cluster_id(self.setting));
            pictures::save(&pictures::scatter(embedding.points(), labels).title(title), &picture)?;
        } else if lacks_picture && picture.exists() {
            std::fs::remove_file(&picture).map_err(Error::io(&picture))?;
        }
        if matches!(origin, Origin::Current | Origin::Adopted) {
            return Ok(Made::Reused);
        }
        let scores = self.stage.scoring.picked().iter().zip(scores);
        let scores = scores.filter_map(|(score, value)| Some((score.name(), (*value)?)));
        let mut file = LabelFile::new(labels.clone(), embedding.hashes().to_vec(), scores)?;
        file.stamp = Some(self.stamp());
        file.write(self.path()).map(|()| Made::Written)
    }

    fn stamp(&self) -> Stamp {
        let settings = format!("{} {}", self.grid.identity(), self.setting);
        Stamp::new(self.subject.key, settings).scored(self.subject.scoring.clone())
    }

    fn path(&self) -> PathBuf {
        let folder = self.bird.labels_folder().join(self.data().name()).join(self.grid.algorithm());
        folder.join(format!("{}_{}_labels.h5", self.grid.algorithm(), cluster_id(self.setting)))
    }

    fn picture(&self) -> PathBuf {
        let name = format!("{}_{}_clusters.jpg", self.subject.id, cluster_id(self.setting));
        self.bird.scatters_folder().join(name)
    }

    fn failure(&self, reason: impl std::fmt::Display) -> Error {
        let Self { bird, subject, grid, setting, .. } = self;
        let algorithm = grid.algorithm();
        Error::setting(format_args!("{} {} {algorithm} {setting}", bird.name(), subject.id), reason)
    }
}
