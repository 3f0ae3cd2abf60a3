//! The flags that say how to read an input file.

mod approximate;
mod file;
mod umap;

use std::path::{Path, PathBuf};
use std::str::FromStr;

use anyhow::{Result, anyhow, ensure};
use approximate::ApproximateArgs;
use embed::{Preparation, PrepareError, Prepared, Scaling, UmapModel};
pub(crate) use file::FileArgs;
use formats::{Data, Reader};
use spatial::{Approximate, Space};
use types::{Input, Metric, Monitor, Points};
use umap::UmapArgs;

#[derive(clap::Args)]
#[group(id = "input_args")]
pub(crate) struct Args {
    /// A point in each row: a text table, ARFF, NumPy, HDF5 or Parquet. FILE:NAME picks an array,
    /// and - is standard input. `clusterbench describe` shows how it is read
    #[arg(value_name = "INPUT")]
    input: PathBuf,

    /// euclidean, manhattan, chebyshev, minkowski:P, cosine, haversine (latitude and longitude to
    /// metres), or precomputed (INPUT is a square matrix, or a list of i,j,distance)
    #[arg(long, default_value = "euclidean", help_heading = "Input")]
    metric: Measure,

    /// Scale each coordinate to mean 0 and standard deviation 1 first
    #[arg(long, help_heading = "Input")]
    standardize: bool,

    #[command(flatten)]
    file: FileArgs,

    #[command(flatten)]
    umap: UmapArgs,

    #[command(flatten)]
    approximate: ApproximateArgs,
}

/// The value of `--metric`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Measure {
    Metric(Metric),
    Precomputed,
}

impl Measure {
    /// The reader, knowing what its rows are for.
    pub(crate) fn tell(self, reader: Reader) -> Reader {
        match self {
            Self::Metric(metric) => reader.metric(metric),
            Self::Precomputed => reader.precomputed(true),
        }
    }
}

impl FromStr for Measure {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        if text.eq_ignore_ascii_case("precomputed") {
            return Ok(Self::Precomputed);
        }
        text.parse().map(Self::Metric).map_err(|error| format!("{error}, or precomputed"))
    }
}

impl Args {
    pub(crate) fn path(&self) -> &Path {
        &self.input
    }

    pub(crate) fn has_columns(&self) -> bool {
        self.file.has_columns()
    }

    pub(crate) fn is_precomputed(&self) -> bool {
        self.metric == Measure::Precomputed
    }

    /// Takes `--approximate` for a command's own search, unless it is for `--umap`. Loading
    /// refuses the flag if neither has a use for it.
    pub(crate) fn take_approximate(&mut self) -> Result<Option<Approximate>> {
        if self.umap.parameters().is_some() {
            return Ok(None);
        }
        let request = std::mem::take(&mut self.approximate).request();
        request.iter().try_for_each(Approximate::check)?;
        Ok(request)
    }

    pub(crate) fn load(&self, monitor: &Monitor) -> Result<Loaded> {
        self.load_with(monitor, |reader| reader)
    }

    /// As [`Self::load`], for a command that sets columns aside.
    pub(crate) fn load_with(
        &self,
        monitor: &Monitor,
        adjust: impl FnOnce(Reader) -> Reader,
    ) -> Result<Loaded> {
        let metric = match self.metric {
            Measure::Precomputed if self.standardize => {
                return Err(in_flags(PrepareError::ScalingOfDistances));
            }
            Measure::Precomputed => Metric::default(),
            Measure::Metric(metric) => metric,
        };
        let approximate = self.approximate.request();
        ensure!(
            approximate.is_none() || self.umap.parameters().is_some(),
            "--approximate would do nothing here: it serves `cluster hdbscan`, `cluster druhg` \
             and --umap; leave it out, or add --umap"
        );
        let preparation = Preparation::new()
            .metric(metric)
            .standardize(self.standardize)
            .umap(self.umap.parameters().map(|umap| umap.approximate(approximate)))
            .monitor(monitor.clone());
        preparation.check().map_err(in_flags)?;
        self.umap.check(&self.input)?;
        let reader = self.metric.tell(self.file.reader(monitor)).standardized(self.standardize);
        let mut data = adjust(reader).read(&self.input)?;
        log::debug!("read {} rows from {}", data.len(), self.input.display());

        let prepared = preparation.run(data.input()).map_err(|error| match error {
            PrepareError::Umap(embed::Error::Space(error)) => in_input_rows(error, &data).into(),
            error => in_flags(error),
        })?;
        if let (Some(kept), Some(points)) = (prepared.kept_rows(), prepared.points()) {
            log::warn!(
                "{} of {} rows are infinitely far from all others; they are left out as noise",
                data.len() - kept.len(),
                data.len()
            );
            let rows = data.points().map(|rows| rows.select(kept.iter().copied()));
            data = data.with_points(kept, rows.unwrap_or_else(|| points.to_buf()));
        }
        let scaling = prepared.scaling().filter(|_| !self.umap.is_wanted()).cloned();
        let loaded = Loaded { data, metric: prepared.metric(), scaling, prepared };
        loaded.check_rows()?;
        self.umap.save(&loaded)?;
        Ok(loaded)
    }

    /// The flags that make another command read the input in the same way.
    pub(crate) fn flags(&self) -> Vec<String> {
        let mut flags = self.file.flags();
        match self.metric {
            Measure::Metric(Metric::Euclidean) => {}
            Measure::Metric(metric) => flags.extend(["--metric".into(), metric.to_string()]),
            Measure::Precomputed => flags.extend(["--metric".into(), "precomputed".into()]),
        }
        flags.extend(self.standardize.then(|| "--standardize".into()));
        flags.extend(self.umap.flags());
        flags.extend(self.approximate.flags());
        flags
    }
}

/// An input that is ready to be clustered.
pub(crate) struct Loaded {
    /// The file as it was read, with its other columns.
    pub data: Data,
    pub metric: Metric,
    /// What `--standardize` did, for applying it to new points.
    pub scaling: Option<Scaling>,
    /// Its points, if any, stand in for the file's, row for row.
    prepared: Prepared,
}

impl Loaded {
    pub(crate) fn input(&self) -> Input<'_> {
        self.prepared.points().map_or_else(|| self.data.input(), Input::from)
    }

    /// The coordinates that are clustered, unless the input is distances.
    pub(crate) fn points(&self) -> Option<Points<'_>> {
        self.prepared.points().or_else(|| self.data.points())
    }

    /// What those coordinates are called.
    pub(crate) fn coordinate_names(&self) -> Vec<String> {
        match self.embedding() {
            Some(embedding) => views::embedding_names(embedding.dim()),
            None => self.data.coordinate_names(),
        }
    }

    /// What `--umap` did, for applying it to new points.
    pub(crate) fn umap_model(&self) -> Result<Option<UmapModel>> {
        let rows = self.embedding().and(self.data.points());
        Ok(rows.map(|rows| self.prepared.model(rows)).transpose()?)
    }

    fn embedding(&self) -> Option<Points<'_>> {
        self.prepared.points().filter(|_| self.scaling.is_none())
    }

    /// An algorithm would count only the rows that were kept, and so blame the wrong one.
    fn check_rows(&self) -> Result<(), spatial::Error> {
        let Some(points) = self.points().filter(|_| self.data.len() < self.data.table().len())
        else {
            return Ok(());
        };
        Space::new(points, self.metric).map(drop).map_err(|error| in_input_rows(error, &self.data))
    }
}

/// The error, with any row numbered as in the file.
fn in_input_rows(mut error: spatial::Error, data: &Data) -> spatial::Error {
    use spatial::Error::{Latitude, Longitude, ZeroRow};
    if let ZeroRow { row } | Latitude { row, .. } | Longitude { row, .. } = &mut error {
        *row = data.input_row(*row);
    }
    error
}

/// The error, with the flag in the place of the parameter's name.
fn in_flags(error: PrepareError) -> anyhow::Error {
    match error {
        PrepareError::Umap(error) => umap::in_flags(error),
        PrepareError::ScalingOfDistances | PrepareError::ScalingOfDegrees => {
            anyhow!(error.to_string().replace("standardize", "--standardize"))
        }
        other => other.into(),
    }
}
