//! The stored form of a skeleton.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::index::Cores;
use crate::internal::{fraction, require, within};
use crate::noise::{Bounds, Noise};
use crate::random::{Engine, Legacy};
use crate::{Distribution, Edition, Error, Group, Random, Skeleton};

const FORMAT: &str = "clusterbench-skeleton";
const VERSION: u64 = 1;
/// Beyond what any valid parameters lead to, yet small enough for the index to multiply.
const LARGEST: f64 = 1e100;
/// Resuming replays the words, so their number must be bounded.
const MAX_WORDS: u64 = 1 << 33;

/// What every version of the format begins with.
#[derive(Deserialize)]
struct Header {
    format: String,
    version: u64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Stored {
    format: String,
    version: u64,
    edition: Edition,
    seed: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    resume: Option<Resume>,
    dim: usize,
    ratio_noise: f64,
    ratio_con: f64,
    noise: StoredNoise,
    groups: Vec<StoredGroup>,
}

/// Where the paper edition's random source stood when the skeleton was finished.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Resume {
    words: u64,
    spare_normal: Option<f64>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredNoise {
    low: Vec<f64>,
    high: Vec<f64>,
    square: bool,
    clearance: f64,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct StoredGroup {
    label: i32,
    #[serde(skip_serializing_if = "Option::is_none")]
    ends: Option<(usize, usize)>,
    weight: f64,
    radius: f64,
    distribution: Distribution,
    centres: Vec<Vec<f64>>,
}

impl Skeleton {
    /// Writes the skeleton as versioned JSON. Read back, it gives exactly the same points.
    pub fn write_json(&self, mut writer: impl Write) -> io::Result<()> {
        serde_json::to_writer_pretty(&mut writer, &Stored::new(self))?;
        writeln!(writer)
    }

    /// Reads and checks what [`write_json`](Self::write_json) wrote.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let Header { format, version } = serde_json::from_str(json).map_err(invalid)?;
        require(format == FORMAT, "format", format, format_args!("{FORMAT:?}")).map_err(invalid)?;
        if version > VERSION {
            return Err(Error::NewerSkeleton { found: version, supported: VERSION });
        }
        let stored: Stored = serde_json::from_str(json).map_err(invalid)?;
        stored.check().map_err(invalid)?;
        let skeleton = stored.into_skeleton();
        if skeleton.ratio_noise > 0.0 {
            let room = skeleton.noise.check_room(&skeleton.cores);
            room.map_err(|_| invalid("its cores leave no room for its noise"))?;
        }
        Ok(skeleton)
    }
}

fn invalid(reason: impl ToString) -> Error {
    Error::InvalidSkeleton { reason: reason.to_string() }
}

impl Stored {
    fn new(skeleton: &Skeleton) -> Self {
        let &Skeleton { edition, seed, dim, ratio_noise, ratio_con, .. } = skeleton;
        let Noise { bounds: Bounds { low, high }, cube, clearance } = skeleton.noise.clone();
        let resume = match &skeleton.random.0 {
            Engine::Legacy(at) => Some(Resume { words: at.words, spare_normal: at.spare_normal }),
            Engine::Pcg(_) => None,
        };
        let store = |group: &Group| {
            let &Group { label, ends, weight, radius, distribution, .. } = group;
            let centres = group.centres().map(<[f64]>::to_vec).collect();
            StoredGroup { label, ends, weight, radius, distribution, centres }
        };
        Self {
            format: FORMAT.to_owned(),
            version: VERSION,
            edition,
            seed,
            resume,
            dim,
            ratio_noise,
            ratio_con,
            noise: StoredNoise { low, high, square: cube.is_some(), clearance },
            groups: skeleton.groups().iter().map(store).collect(),
        }
    }

    fn check(&self) -> Result<(), Error> {
        require(self.version > 0, "version", self.version, "at least 1")?;
        require(self.dim > 0, "dim", self.dim, "at least 1")?;
        self.edition.check_seed("seed", self.seed)?;
        let state = if self.resume.is_some() { "present" } else { "missing" };
        let as_edition = self.resume.is_some() == (self.edition == Edition::Paper);
        require(as_edition, "resume", format_args!("{state}"), "in the paper edition alone")?;
        if let Some(Resume { words, spare_normal }) = self.resume {
            within("words", words, 0..=MAX_WORDS)?;
            within("spare_normal", spare_normal.unwrap_or(0.0), -40.0..=40.0)?;
        }
        fraction("ratio_noise", self.ratio_noise)?;
        fraction("ratio_con", self.ratio_con)?;
        within("clearance", self.noise.clearance, 0.0..=LARGEST)?;
        self.check_position("low", &self.noise.low)?;
        self.check_position("high", &self.noise.high)?;
        self.check_labels()?;
        self.check_weights()?;
        self.groups.iter().try_for_each(|group| {
            within("radius", group.radius, 1.0 / LARGEST..=LARGEST)?;
            group.distribution.check()?;
            require(!group.centres.is_empty(), "centres", &group.centres, "one place or more")?;
            group.centres.iter().try_for_each(|centre| self.check_position("a centre", centre))
        })
    }

    fn check_position(&self, name: &'static str, position: &[f64]) -> Result<(), Error> {
        if position.len() != self.dim {
            let (found, expected) = (position.len(), self.dim);
            return Err(Error::ListLength { name, found, expected, each: "dimension" });
        }
        position.iter().try_for_each(|&x| within("a coordinate", x, -LARGEST..=LARGEST))
    }

    fn clusters_and_connections(&self) -> (&[StoredGroup], &[StoredGroup]) {
        self.groups.split_at(self.groups.iter().take_while(|group| group.ends.is_none()).count())
    }

    fn check_labels(&self) -> Result<(), Error> {
        let (clusters, connections) = self.clusters_and_connections();
        require(!clusters.is_empty(), "the number of clusters", 0, "at least 1")?;
        for (number, cluster) in (0..).zip(clusters) {
            require(cluster.label == number, "a cluster's label", cluster.label, number)?;
        }
        let mut previous = -1;
        for &StoredGroup { label, ends, .. } in connections {
            let expected = format_args!("below {previous}");
            require(label < previous, "a connection's label", label, expected)?;
            let valid = ends.is_some_and(|(from, to)| from != to && from.max(to) < clusters.len());
            require(valid, "ends", Vec::from_iter(ends), "two different clusters")?;
            previous = label;
        }
        Ok(())
    }

    fn check_weights(&self) -> Result<(), Error> {
        self.groups
            .iter()
            .try_for_each(|group| within("weight", group.weight, 0.0..=1.0 + 1e-9))?;
        let check_sum = |name, groups: &[StoredGroup], expected: f64| {
            let sum: f64 = groups.iter().map(|group| group.weight).sum();
            require(groups.is_empty() || (sum - expected).abs() <= 1e-9, name, sum, expected)
        };
        let (clusters, connections) = self.clusters_and_connections();
        let share = 1.0 - self.ratio_con - self.ratio_noise;
        require(share > 0.0, "ratio_noise + ratio_con", 1.0 - share, "below 1")?;
        check_sum("the clusters' total weight", clusters, share)?;
        check_sum("the connections' total weight", connections, self.ratio_con)
    }

    fn into_skeleton(self) -> Skeleton {
        let Self { edition, seed, dim, ratio_noise, ratio_con, .. } = self;
        let random = match self.resume {
            None => edition.random(seed),
            Some(Resume { words, spare_normal }) => {
                let mut legacy = Legacy::new(seed as u32);
                (0..words).for_each(|_| _ = legacy.word());
                legacy.spare_normal = spare_normal;
                Random(Engine::Legacy(Box::new(legacy)))
            }
        };
        let mut cores = Cores::default();
        for StoredGroup { label, ends, weight, radius, distribution, centres } in self.groups {
            let centres = centres.concat();
            cores.push(Group { label, ends, weight, radius, distribution, dim, centres });
        }
        let StoredNoise { low, high, square, clearance } = self.noise;
        let noise = Noise::new(Bounds { low, high }, clearance, square);
        Skeleton { edition, seed, dim, ratio_noise, ratio_con, cores, noise, random }
    }
}
