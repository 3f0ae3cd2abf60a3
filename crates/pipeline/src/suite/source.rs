//! One `[[dataset]]` of a suite.

use std::path::{Path, PathBuf};

use embed::Preparation;
use formats::Reader;
use serde::Deserialize;
use toml::{Table, Value as Toml};
use types::{InputError, Labels, Metric, Monitor, PointBuf};

use super::reading::FileOptions;
use super::recipe::{Recipe, from_table};
use super::{axis, preparation};
use crate::{Data, Error, Grid, algorithm_names, in_data};

pub(super) const MAX_SOURCES: usize = 10_000;

/// Where one data set of a [`Suite`](crate::Suite) comes from: a generator's recipe, or a file.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    /// The name as written, before `vary` added its values.
    family: String,
    origin: Origin,
    preparation: Preparation,
    imports: Vec<Import>,
    pub(crate) step: Option<Step>,
    pub(crate) is_swept: bool,
}

#[derive(Clone, Debug)]
enum Origin {
    Generated { recipe: Recipe, scaled: bool },
    File { path: PathBuf, reader: Box<Reader>, truth: Option<PathBuf> },
}

/// A data set's place in a family that varies one number.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Step {
    pub(crate) family: String,
    pub(crate) parameter: String,
    pub(crate) value: f64,
}

#[derive(Deserialize)]
pub(super) struct Entry {
    name: Option<String>,
    generator: Option<String>,
    file: Option<PathBuf>,
    #[serde(default)]
    metric: Metric,
    #[serde(default)]
    scaled: bool,
    #[serde(default)]
    vary: Table,
    #[serde(default)]
    labels: Vec<Import>,
    sweep: Option<bool>,
    /// The generator's parameters or how to read the file, and how to prepare the rows.
    #[serde(flatten)]
    rest: Table,
}

#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Import {
    tool: String,
    file: PathBuf,
    seconds: Option<f64>,
}

impl Entry {
    pub(super) fn name(&self) -> String {
        let stem = || Some(self.file.as_ref()?.file_prefix()?.to_string_lossy().into_owned());
        self.name.clone().or_else(stem).or(self.generator.clone()).unwrap_or_default()
    }

    /// A source for each combination of the values in `vary`. Paths are relative to `folder`.
    pub(super) fn expand(&self, folder: &Path) -> Result<Vec<Source>, String> {
        let imports = self.imports(folder)?;
        let family = self.name();
        let source = |changes: Vec<(&String, Toml)>| {
            let step = match &changes[..] {
                [(parameter, value)] => (value.as_float())
                    .or(value.as_integer().map(|whole| whole as f64))
                    .map(|value| Step {
                        family: family.clone(),
                        parameter: parameter.to_string(),
                        value,
                    }),
                _ => None,
            };
            let (mut name, mut keys) = (family.clone(), self.rest.clone());
            for (key, value) in changes {
                name = format!("{name}_{}", value.as_str().map_or(value.to_string(), String::from));
                keys.insert(key.clone(), value);
            }
            let is_standardized = keys.get("standardize") == Some(&Toml::Boolean(true));
            Ok(Source {
                name,
                family: family.clone(),
                preparation: preparation::take(&mut keys, self.metric)?,
                origin: self.origin(keys, is_standardized, folder)?,
                imports: imports.clone(),
                step,
                is_swept: self.sweep.unwrap_or(true),
            })
        };
        self.combinations()?.into_iter().map(source).collect()
    }

    fn combinations(&self) -> Result<Vec<Vec<(&String, Toml)>>, String> {
        let mut varied: Vec<_> = self.vary.iter().collect();
        varied.sort_by_key(|(key, _)| *key);
        let mut combinations = vec![Vec::new()];
        for (key, written) in varied {
            let values = axis::list(written.clone()).map_err(|why| format!("vary.{key}: {why}"))?;
            if !(1..=MAX_SOURCES).contains(&(combinations.len() * values.len())) {
                return Err(format!("`vary` must make from 1 to {MAX_SOURCES} data sets"));
            }
            let extend =
                |start: &Vec<_>, value: &Toml| [start, &[(key, value.clone())][..]].concat();
            combinations = (combinations.iter())
                .flat_map(|start| values.iter().map(move |value| extend(start, value)))
                .collect();
        }
        Ok(combinations)
    }

    fn origin(&self, keys: Table, is_standardized: bool, folder: &Path) -> Result<Origin, String> {
        match (&self.generator, &self.file) {
            (Some(generator), None) => {
                Ok(Origin::Generated { recipe: Recipe::new(generator, keys)?, scaled: self.scaled })
            }
            (None, Some(_)) if self.scaled => {
                Err("`scaled` is for generators; a file takes `standardize`".to_owned())
            }
            (None, Some(file)) => {
                let options: FileOptions = from_table(keys)?;
                let reader = options.reader().map_err(|error| error.to_string())?;
                let reader = reader.metric(self.metric).standardized(is_standardized).into();
                let truth = options.truth.map(|truth| folder.join(truth));
                Ok(Origin::File { path: folder.join(file), reader, truth })
            }
            _ => Err("give either `generator` or `file`".to_owned()),
        }
    }

    fn imports(&self, folder: &Path) -> Result<Vec<Import>, String> {
        let mut taken = algorithm_names();
        for Import { tool, seconds, .. } in &self.labels {
            if tool.is_empty() || taken.iter().any(|name| name.eq_ignore_ascii_case(tool)) {
                return Err(format!("the name `{tool}` is taken; give each tool one of its own"));
            }
            if seconds.is_some_and(|seconds| !(0.0..f64::INFINITY).contains(&seconds)) {
                return Err(format!(
                    "the `seconds` of `{tool}` must be a finite number, 0 or more"
                ));
            }
            taken.push(tool);
        }
        let locate = |import: &Import| Import { file: folder.join(&import.file), ..import.clone() };
        Ok(self.labels.iter().map(locate).collect())
    }
}

impl Source {
    /// The data set's name, which no other in its suite has.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Generates the data set or reads it, and then standardises and embeds it if the suite says
    /// so.
    pub fn load(&self, monitor: &Monitor) -> Result<Data, Error> {
        let (points, truth) = match &self.origin {
            Origin::Generated { recipe, scaled } => {
                let dataset = recipe.generate(monitor);
                monitor.check()?;
                let dataset = dataset.map_err(in_data(&self.name))?;
                let dataset = if *scaled { gen_core::scale_to_unit(&dataset) } else { dataset };
                let (points, truth) = dataset.into_parts();
                (points, Some(truth))
            }
            Origin::File { path, reader, truth } => self.with_truth(
                reader.clone().monitor(monitor.clone()).read(path)?,
                truth.as_deref(),
            )?,
        };
        let data = self.prepare(points, monitor)?;
        match truth {
            Some(truth) => data.with_truth(truth).map_err(in_data(&self.name)),
            None => Ok(data),
        }
    }

    /// The points of a file, with the truth from another file or else its own.
    fn with_truth(
        &self,
        file: formats::Data,
        truth: Option<&Path>,
    ) -> Result<(PointBuf, Option<Labels>), Error> {
        let truth = match truth {
            Some(path) => Some(self.read_labels(path, file.len())?),
            None => file.truth()?,
        };
        let points = file.into_points().ok_or("it has no coordinates");
        Ok((points.map_err(in_data(&self.name))?, truth))
    }

    fn prepare(&self, points: PointBuf, monitor: &Monitor) -> Result<Data, Error> {
        let prepared = self.preparation.clone().monitor(monitor.clone()).run(&points);
        monitor.check()?;
        let prepared = prepared.map_err(preparation::in_keys).map_err(in_data(&self.name))?;
        if let Some(kept) = prepared.kept_rows() {
            let count = points.view().len() - kept.len();
            let problem = format!("{count} rows are infinitely far from all others; remove them");
            return Err(in_data(&self.name)(problem));
        }
        let metric = prepared.metric();
        Ok(Data::new(&self.name, prepared.into_points().unwrap_or(points)).with_metric(metric))
    }

    /// The labels that other tools made for `data`.
    pub(crate) fn imported(&self, data: &Data) -> Result<Vec<Grid>, Error> {
        let read = |Import { tool, file, seconds }: &Import| {
            let labels = self.read_labels(file, data.points().len())?;
            Ok(Grid::imported(tool, labels, *seconds))
        };
        self.imports.iter().map(read).collect()
    }

    fn read_labels(&self, path: &Path, rows: usize) -> Result<Labels, Error> {
        let labels = Reader::new().read_labels(path)?;
        if labels.len() != rows {
            let error = InputError::LabelCount { labels: labels.len(), rows };
            return Err(in_data(&self.name)(format!("{}: {error}", path.display())));
        }
        Ok(labels)
    }

    pub(crate) fn tools(&self) -> impl Iterator<Item = &str> {
        self.imports.iter().map(|import| import.tool.as_str())
    }

    pub(super) fn answers_to(&self, name: &str) -> bool {
        self.name == name || self.family == name
    }
}
