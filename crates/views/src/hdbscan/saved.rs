//! A model in a file, with what it takes to read new points as the fitted ones were read.

use std::fs::File;
use std::path::Path;

use embed::Scaling;
use formats::{Data, ErrorKind, Reader};
use hdbscan_tree::{Model, ReadError};
use serde::{Deserialize, Serialize};
use types::PointBuf;

use crate::Error;

/// Starts the metadata that is written here, and tells it from that of the library's other users.
const TAG: &[u8] = b"clusterbench ";
const VERSION: u32 = 1;

/// A [`Model`] that knows the file that it was fitted on.
#[derive(Clone, Debug)]
pub struct SavedModel {
    model: Model,
    origin: Origin,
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
}

impl SavedModel {
    /// A model of the points of `data`, to which `scaling` was applied before the fit.
    pub fn new(model: Model, data: &Data, scaling: Option<Scaling>) -> Self {
        let is_kept = data.spread(&vec![true; data.len()], false);
        let origin = Origin {
            version: VERSION,
            columns: data.has_coordinate_names().then(|| data.coordinate_names()),
            scaling,
            skipped: (0..is_kept.len()).filter(|&row| !is_kept[row]).collect(),
        };
        let json = serde_json::to_vec(&origin).expect("the keys are text");
        Self { model: model.with_metadata([TAG, &json].concat()), origin }
    }

    /// Reads a file that [`save`](Self::save) or [`Model::write`] wrote.
    pub fn load(path: &Path) -> Result<Self, Error> {
        let blame = |cause| match cause {
            ReadError::Io(cause) => Error::reading(path)(cause),
            cause => Error::Model { path: path.to_owned(), cause },
        };
        let model = Model::read(File::open(path).map_err(Error::reading(path))?).map_err(blame)?;
        let origin = Origin::of(&model).map_err(blame)?;
        Ok(Self { model, origin })
    }

    /// Writes the file, whole or not at all.
    pub fn save(&self, path: &Path) -> Result<(), Error> {
        Ok(formats::write_file(path, |out| self.model.write(out))?)
    }

    /// The model itself, whose points are scaled if the fit scaled them.
    pub fn model(&self) -> &Model {
        &self.model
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
        let Some(names) = self.columns() else { return Ok(reader.read(path)?) };
        reader.clone().columns_if_named(names).read(path).map_err(|error| match error.kind() {
            ErrorKind::Missing => Error::OtherColumns(error),
            _ => error.into(),
        })
    }

    /// The points of `data`, scaled as the fitted ones were.
    pub fn prepare(&self, data: &Data) -> Result<PointBuf, Error> {
        let points = data.points().ok_or(Error::NoCoordinates)?;
        match &self.origin.scaling {
            Some(scaling) => Ok(scaling.apply(points)?),
            None => Ok(points.to_buf()),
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
    fn of(model: &Model) -> Result<Self, ReadError> {
        const DAMAGED: ReadError = ReadError::Damaged("its account of its input is unsound");
        let Some(json) = model.metadata().strip_prefix(TAG) else { return Ok(Self::default()) };
        let json: serde_json::Value = serde_json::from_slice(json).or(Err(DAMAGED))?;
        if let Some(version) = json["version"].as_u64().filter(|&found| found > VERSION.into()) {
            return Err(ReadError::Version(version.try_into().unwrap_or(u32::MAX)));
        }
        let origin: Self = serde_json::from_value(json).or(Err(DAMAGED))?;
        let (points, skipped) = (model.points(), &origin.skipped);
        let is_sound = origin.columns.as_ref().is_none_or(|names| names.len() == points.dim())
            && skipped.is_sorted_by(|a, b| a < b)
            && skipped.last().is_none_or(|&row| row < points.len() + skipped.len());
        if is_sound { Ok(origin) } else { Err(DAMAGED) }
    }
}
