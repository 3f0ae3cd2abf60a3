//! A model in a file, with what it takes to read new points as the fitted ones were read.

use std::fs::File;
use std::path::Path;

use embed::{Scaling, UmapModel};
use formats::{Data, ErrorKind, Reader};
use hdbscan_tree::{Model, ReadError};
use serde::{Deserialize, Serialize};
use types::{Metric, Monitor, PointBuf, Points};

use super::stored_umap::StoredUmap;
use crate::Error;

/// Starts the metadata that is written here, and tells it from that of the library's other users.
const TAG: &[u8] = b"clusterbench ";
/// A model is written in the oldest version that can hold it, so that older releases can read it.
const PLAIN_VERSION: u32 = 1;
const UMAP_VERSION: u32 = 2;

const DAMAGED: ReadError = ReadError::Damaged("its account of its input is unsound");

/// A [`Model`] that knows the file that it was fitted on.
#[derive(Clone, Debug)]
pub struct SavedModel {
    model: Model,
    origin: Origin,
    /// What made the model's points of the input's rows, if they were embedded.
    umap: Option<UmapModel>,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[serde(default)]
struct Origin {
    version: u32,
    /// The names of the coordinates, if the file had them.
    columns: Option<Vec<String>>,
    scaling: Option<Scaling>,
    /// The rows of the file that were left out, in rising order.
    skipped: Vec<usize>,
    /// This is only here on its way to or from the file.
    #[serde(skip_serializing_if = "Option::is_none")]
    umap: Option<StoredUmap>,
}

impl SavedModel {
    /// A model of the points of `data`, to which `scaling` was applied before the fit.
    pub fn new(model: Model, data: &Data, scaling: Option<Scaling>) -> Self {
        Self::with_origin(model, Origin::new(data, scaling), None)
    }

    /// A model of the embedding that `umap` made of the points of `data`.
    pub fn embedded(model: Model, data: &Data, umap: UmapModel) -> Result<Self, Error> {
        if model.points().values() != umap.embedding().values() {
            return Err(Error::OtherEmbedding);
        }
        let origin = Origin {
            version: UMAP_VERSION,
            umap: Some(StoredUmap::of(&umap)),
            ..Origin::new(data, umap.scaling().cloned())
        };
        Ok(Self::with_origin(model, origin, Some(umap)))
    }

    fn with_origin(model: Model, origin: Origin, umap: Option<UmapModel>) -> Self {
        let mut metadata = TAG.to_vec();
        serde_json::to_writer(&mut metadata, &origin).expect("the keys are text");
        Self { model: model.with_metadata(metadata), origin: Origin { umap: None, ..origin }, umap }
    }

    /// Reads a file that [`save`](Self::save) or [`Model::write`] wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let blame = |cause| match cause {
            ReadError::Io(cause) => Error::reading(path)(cause),
            cause => Error::Model { path: path.to_owned(), cause },
        };
        let model = Model::read(File::open(path).map_err(Error::reading(path))?).map_err(blame)?;
        Self::from_metadata(model).map_err(blame)
    }

    fn from_metadata(model: Model) -> Result<Self, ReadError> {
        let mut origin = Origin::of(&model)?;
        let restore = |stored: StoredUmap| stored.restore(origin.scaling.clone(), model.points());
        let umap = origin.umap.take().map(restore).transpose()?;
        let saved = Self { model, origin, umap };
        if saved.is_sound() { Ok(saved) } else { Err(DAMAGED) }
    }

    fn is_sound(&self) -> bool {
        let Origin { version, columns, skipped, .. } = &self.origin;
        (*version == UMAP_VERSION) == self.is_embedded()
            && columns.as_ref().is_none_or(|names| names.len() == self.rows().dim())
            && skipped.is_sorted_by(|a, b| a < b)
            && skipped.last().is_none_or(|&row| row < self.input_len())
    }

    /// Writes the file, whole or not at all.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        Ok(formats::write_file(path, |out| self.model.write(out))?)
    }

    /// The model itself, whose points are scaled and embedded if the fit did that.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The distance between rows of the input. That of an embedding is the [model](Self::model)'s.
    pub fn metric(&self) -> Metric {
        self.umap.as_ref().map_or(self.model.metric(), UmapModel::metric)
    }

    /// The fitted rows, after any scaling and before any embedding.
    pub(super) fn rows(&self) -> Points<'_> {
        self.umap.as_ref().map_or(self.model.points(), UmapModel::rows)
    }

    pub(super) fn is_embedded(&self) -> bool {
        self.umap.is_some()
    }

    /// Whether the tree, or the embedding that it is of, comes from approximate neighbours.
    pub fn is_approximate(&self) -> bool {
        self.model.clustering().tree().hierarchy().recall().is_some()
            || self.umap.as_ref().is_some_and(UmapModel::is_approximate)
    }

    /// The names of the coordinates, if they had any.
    pub fn columns(&self) -> Option<&[String]> {
        self.origin.columns.as_deref()
    }

    /// Whether the points were standardised.
    pub fn is_scaled(&self) -> bool {
        self.origin.scaling.is_some()
    }

    /// Reads new points by the names of the fitted coordinates, in whatever order they stand. If
    /// either file has no names, `reader` chooses the columns.
    pub fn read_points(&self, reader: &Reader, path: &Path) -> Result<Data, Error> {
        let Some(names) = self.columns() else {
            return Ok(reader.clone().metric(self.metric()).read(path)?);
        };
        reader.clone().columns_if_named(names).read(path).map_err(|error| match error.kind() {
            ErrorKind::Missing => Error::OtherColumns(error),
            _ => error.into(),
        })
    }

    /// The points of `data`, scaled and embedded as the fitted ones were.
    pub fn prepare(&self, data: &Data) -> Result<PointBuf, Error> {
        self.prepare_with(data, &Monitor::new())
    }

    /// As [`prepare`](Self::prepare), with a `monitor` for the progress of embedding.
    pub fn prepare_with(&self, data: &Data, monitor: &Monitor) -> Result<PointBuf, Error> {
        let points = data.points().ok_or(Error::NoCoordinates)?;
        match (&self.umap, &self.origin.scaling) {
            (Some(umap), _) => Ok(umap.transform(points, monitor)?),
            (None, Some(scaling)) => Ok(scaling.apply(points)?),
            (None, None) => Ok(points.to_buf()),
        }
    }

    /// The number of rows in the fitted file.
    pub(super) fn input_len(&self) -> usize {
        self.model.points().len() + self.origin.skipped.len()
    }

    /// For each point, its row in the fitted file.
    pub(super) fn input_rows(&self) -> Vec<usize> {
        let is_kept = |row: &usize| self.origin.skipped.binary_search(row).is_err();
        (0..self.input_len()).filter(is_kept).collect()
    }
}

impl Origin {
    fn new(data: &Data, scaling: Option<Scaling>) -> Self {
        let is_kept = data.spread(&vec![true; data.len()], false);
        Self {
            version: PLAIN_VERSION,
            columns: data.has_coordinate_names().then(|| data.coordinate_names()),
            scaling,
            skipped: (0..is_kept.len()).filter(|&row| !is_kept[row]).collect(),
            umap: None,
        }
    }

    fn of(model: &Model) -> Result<Self, ReadError> {
        /// All that a newer version is sure to have.
        #[derive(Deserialize)]
        struct Head {
            version: Option<u64>,
        }
        let Some(json) = model.metadata().strip_prefix(TAG) else { return Ok(Self::default()) };
        let Head { version } = serde_json::from_slice(json).or(Err(DAMAGED))?;
        if let Some(version) = version.filter(|&found| found > UMAP_VERSION.into()) {
            return Err(ReadError::Version(version.try_into().unwrap_or(u32::MAX)));
        }
        serde_json::from_slice(json).or(Err(DAMAGED))
    }
}
