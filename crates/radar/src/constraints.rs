//! Cluster-level constraints over the named columns of a file.

use std::collections::BTreeMap;
use std::path::Path;

use formats::{Data, Reader};
use hdbscan_tree::CondensedTree;
use hdbscan_tree::constraint::{Agreement, Radar, Violations};
use serde::Deserialize;

use crate::Error;

const VERSION: u32 = 1;
const MAX_FILE_MIB: u32 = 4;

/// Rules for when two sibling clusters must stay apart. Breaking any one of them is a conflict.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Constraints(Rules);

#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Rules {
    version: Option<u32>,
    same_mode: Vec<String>,
    max_gap: BTreeMap<String, f64>,
    radar: Option<Radar>,
    radar_columns: RadarColumns,
}

#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct RadarColumns {
    x: String,
    y: String,
    velocity: String,
    motion: String,
}

impl Default for RadarColumns {
    fn default() -> Self {
        let [x, y, velocity, motion] = ["x", "y", "velocity", "motion"].map(String::from);
        Self { x, y, velocity, motion }
    }
}

impl Constraints {
    /// The radar constraint at its default thresholds, over `x`, `y`, `velocity` and `motion`.
    pub fn radar() -> Self {
        Self(Rules { radar: Some(Radar::new()), ..Rules::default() })
    }

    /// The word `radar`, or the path of a TOML file.
    pub fn load(source: impl AsRef<Path>) -> Result<Self, Error> {
        let path = source.as_ref();
        if path == "radar" {
            return Ok(Self::radar());
        }
        let rules = Rules::parse(&formats::read_text(path, MAX_FILE_MIB)?);
        rules.map(Self).map_err(|problem| Error::Constraints { path: path.to_owned(), problem })
    }

    /// Whether the radar constraint is among the rules.
    pub fn has_radar(&self) -> bool {
        self.0.radar.is_some()
    }

    /// The columns that hold a radar detection's position and velocity.
    pub fn radar_coordinates(&self) -> [&str; 3] {
        let RadarColumns { x, y, velocity, .. } = &self.0.radar_columns;
        [x, y, velocity]
    }

    /// Keeps the columns of categories out of the coordinates that `reader` finds for itself.
    pub fn set_aside_categories(&self, mut reader: Reader) -> Reader {
        if self.has_radar() {
            reader = reader.set_aside_numbers(&self.0.radar_columns.motion);
        }
        self.0.same_mode.iter().fold(reader, Reader::set_aside)
    }

    /// Requires every column that the rules name, of a `reader` whose coordinates are given.
    pub fn set_aside_all(&self, reader: Reader) -> Reader {
        let radar = self.0.radar.iter().flat_map(|_| self.radar_coordinates());
        let numbers = self.0.max_gap.keys().map(String::as_str).chain(radar);
        self.set_aside_categories(numbers.fold(reader, Reader::set_aside_numbers))
    }

    /// Takes from `data` the columns that the rules name.
    pub fn attributes(&self, data: &Data) -> Result<Attributes, Error> {
        let Rules { same_mode, max_gap, radar, radar_columns: names, .. } = &self.0;
        let gap = |(column, &gap): (&String, _)| Ok((data.numbers(column)?, gap));
        let detections = |thresholds| -> Result<_, Error> {
            Ok(Detections {
                thresholds,
                x: data.numbers(&names.x)?,
                y: data.numbers(&names.y)?,
                velocity: data.numbers(&names.velocity)?,
                motion: motion_codes(data, &names.motion)?,
            })
        };
        Ok(Attributes {
            rows: data.len(),
            gaps: max_gap.iter().map(gap).collect::<Result<_, Error>>()?,
            categories: (same_mode.iter().map(|column| categories(data, column)))
                .collect::<Result<_, _>>()?,
            radar: radar.map(detections).transpose()?,
        })
    }
}

impl Rules {
    fn parse(text: &str) -> Result<Self, String> {
        #[derive(Deserialize)]
        struct Header {
            version: Option<u32>,
        }

        // The version comes first, as a newer file may have keys that are unknown here.
        let explain = |error: toml::de::Error| error.to_string().trim_end().to_owned();
        let Header { version } = toml::from_str(text).map_err(explain)?;
        if let Some(version) = version.filter(|&version| version > VERSION) {
            return Err(format!(
                "it has version {version}, but this release reads up to {VERSION}; \
                 upgrade clusterbench"
            ));
        }
        let rules: Self = toml::from_str(text).map_err(explain)?;
        rules.check().map(|()| rules)
    }

    fn check(&self) -> Result<(), String> {
        if let Some((column, gap)) = self.max_gap.iter().find(|(_, gap)| !(0.0..).contains(*gap)) {
            return Err(format!("the max_gap of `{column}` is {gap}; it must be 0 or more"));
        }
        match self.radar {
            Some(radar) => radar.check().map_err(|error| error.to_string()),
            None if self.same_mode.is_empty() && self.max_gap.is_empty() => {
                Err("it has no rule; add same_mode, [max_gap] or [radar]".into())
            }
            None => Ok(()),
        }
    }
}

/// [`Constraints`] with the values of their columns, for one input.
#[derive(Clone, Debug)]
pub struct Attributes {
    rows: usize,
    gaps: Vec<(Vec<f64>, f64)>,
    categories: Vec<Vec<i64>>,
    radar: Option<Detections>,
}

#[derive(Clone, Debug)]
struct Detections {
    thresholds: Radar,
    x: Vec<f64>,
    y: Vec<f64>,
    velocity: Vec<f64>,
    motion: Vec<i64>,
}

impl Attributes {
    /// The splits of `tree` that break some rule.
    pub fn violations(&self, tree: &CondensedTree) -> Result<Violations, hdbscan_tree::Error> {
        let mut agreement = match &self.radar {
            Some(Detections { thresholds, x, y, velocity, motion }) => {
                thresholds.frame(x, y, velocity, motion)?
            }
            None => Agreement::new(self.rows),
        };
        for (values, gap) in &self.gaps {
            agreement = agreement.max_gap(values, *gap)?;
        }
        for codes in &self.categories {
            agreement = agreement.same_mode(codes)?;
        }
        tree.violations(&agreement)
    }
}

fn motion_codes(data: &Data, column: &str) -> Result<Vec<i64>, Error> {
    let code = |value: f64| match value.fract() {
        0.0 => Ok(value as i64),
        _ => Err(Error::MotionCode { column: column.to_owned(), value }),
    };
    data.numbers(column)?.into_iter().map(code).collect()
}

/// Numbers the categories in sorted order, so that no tie between two depends on the rows' order.
fn categories(data: &Data, name: &str) -> Result<Vec<i64>, Error> {
    let column = data.table().column(name)?;
    let numbers = data.numbers(name).ok();
    // The text tells apart the long identifiers that are one and the same as floats.
    let key = |point: usize| {
        let number = numbers.as_ref().map_or(0.0, |numbers| numbers[point]);
        let is_exact = numbers.is_some() && number.abs() < 1e15;
        (number, (!is_exact).then(|| column.text(data.input_row(point))))
    };
    let keys: Vec<_> = (0..data.len()).map(key).collect();
    let mut distinct: Vec<_> = keys.iter().collect();
    distinct.sort_by(|a, b| a.partial_cmp(b).expect("the numbers are finite"));
    distinct.dedup();
    Ok(keys.iter().map(|key| distinct.partition_point(|&other| other < key) as i64).collect())
}
