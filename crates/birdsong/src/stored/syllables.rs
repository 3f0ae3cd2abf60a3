use std::path::Path;

use super::stage_file::StageFile;
use super::{Annotations, Features, transpose};
use crate::{Error, Result};

const SPECTROGRAMS: &str = "spectrograms";
const OPTIONAL_CHANNELS: [&str; 2] = ["inst_freq", "group_delay"];

/// A stage A file: the syllables of one song, each as a spectrogram.
#[derive(Clone, Debug, PartialEq)]
pub struct Syllables {
    pub(crate) annotations: Annotations,
    /// The frequency bins and the time bins.
    pub(crate) bins: [usize; 2],
    /// The spectrograms, then any optional channels. Each goes syllable after syllable.
    pub(crate) channels: Vec<(&'static str, Vec<f32>)>,
}

impl Syllables {
    /// Reads a file, rounding its channels to `f32`.
    pub fn read(path: impl AsRef<Path>) -> Result<Self> {
        let file = StageFile::open(path.as_ref())?;
        let [len, bins @ ..] = file.shape::<3>(SPECTROGRAMS)?;
        if len == 0 || bins.contains(&0) {
            return Err(file.fault(format!("`{SPECTROGRAMS}` is empty")));
        }
        let annotations = Annotations::of(&file, "manual", len)?;
        let channel = |name: &'static str| {
            let [found, ..] = file.shape::<3>(name)?;
            if found != len {
                return Err(file.fault(format!("`{name}` has {found} entries for {len} syllables")));
            }
            let mut values = Vec::new();
            file.scan(name, |_, slab| values.extend_from_slice(slab))?;
            Ok((name, values))
        };
        let mut channels = vec![channel(SPECTROGRAMS)?];
        for name in OPTIONAL_CHANNELS {
            channels.extend(file.optional(name, |_| channel(name))?);
        }
        Ok(Self { annotations, bins, channels })
    }

    /// Reads only the durations, which is quick.
    pub(crate) fn read_durations(path: &Path) -> Result<Vec<f64>> {
        let file = StageFile::open(path)?;
        let [len, ..] = file.shape::<3>(SPECTROGRAMS)?;
        Ok(Annotations::of(&file, "manual", len)?.durations.unwrap_or_default())
    }

    /// Writes the spectrograms, with what is known of each syllable.
    pub(crate) fn write(&self, path: &Path) -> Result<()> {
        super::write(path, None, |out| {
            let shape = [self.annotations.len(), self.bins[0], self.bins[1]];
            out.array(SPECTROGRAMS, &shape, &self.channels[0].1)?;
            self.annotations.write(out, "manual")
        })
    }

    /// The number of frequency bins and of time bins in a spectrogram.
    pub fn bins(&self) -> [usize; 2] {
        self.bins
    }

    /// The values of `spectrograms`, `inst_freq` or `group_delay`, syllable after syllable.
    pub fn channel(&self, name: &str) -> Option<&[f32]> {
        self.channels.iter().find(|channel| channel.0 == name).map(|channel| &*channel.1)
    }

    /// Each syllable's manual label. `-` and the empty text mean that it has none.
    pub fn labels(&self) -> &[String] {
        &self.annotations.labels
    }

    /// Each syllable's place in the song.
    pub fn positions(&self) -> &[i64] {
        &self.annotations.positions
    }

    /// The key that names each syllable in every stage.
    pub fn hashes(&self) -> &[String] {
        &self.annotations.hashes
    }

    /// Each syllable's length in seconds, if the file has them.
    pub fn durations(&self) -> Option<&[f64]> {
        self.annotations.durations.as_deref()
    }

    /// Makes each syllable one vector: its channels row by row and then, unless the weight is 0 or
    /// there are no durations, its weighted duration once for each frequency bin.
    pub fn flatten(&self, duration_weight: f64) -> Result<Features> {
        self.flatten_with(duration_weight, |seconds| seconds)
    }

    pub(crate) fn flatten_with(&self, weight: f64, scale: impl Fn(f64) -> f64) -> Result<Features> {
        let len = self.annotations.len();
        let durations = self.durations().filter(|_| weight != 0.0).unwrap_or_default();
        let weighted: Vec<f32> = durations.iter().map(|&d| (scale(d) * weight) as f32).collect();
        if let Some(at) = weighted.iter().position(|value| !value.is_finite()) {
            let problem = format!("the duration {} times {weight} is not finite", durations[at]);
            return Err(Error::Parameter(problem));
        }

        let size = self.channels.iter().map(|(_, channel)| channel.len()).sum::<usize>();
        let mut values = Vec::with_capacity(size + weighted.len() * self.bins[0]);
        for (_, channel) in self.channels.iter().filter(|(_, channel)| !channel.is_empty()) {
            let start = values.len();
            values.resize(start + channel.len(), 0.0);
            transpose(channel, channel.len() / len, &mut values[start..], 0);
        }
        (0..self.bins[0]).for_each(|_| values.extend_from_slice(&weighted));
        Ok(Features { annotations: self.annotations.clone(), values })
    }
}
