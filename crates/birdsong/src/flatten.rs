use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use sweep::Key;
use types::Monitor;

use crate::outcome::Made;
use crate::stored::{Annotations, Stamp};
use crate::{Bird, Error, Outcome, Result, Syllables};

/// Raise it with every change to the features that a song gives, so that old files are made again.
const REVISION: u32 = 1;

/// The most songs that are in memory together. One can take hundreds of megabytes.
const SONGS_AT_ONCE: usize = 4;

/// Stage B: turns each song's spectrograms into vectors, as [`Syllables::flatten`] does.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Flatten {
    duration_weight: f64,
    scale_durations: bool,
    overwrite: bool,
    monitor: Monitor,
}

impl Flatten {
    /// Leaves the durations out.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds each syllable's duration, times this, once for each frequency bin.
    pub fn duration_weight(self, duration_weight: f64) -> Self {
        Self { duration_weight, ..self }
    }

    /// Takes durations from 0 for the bird's shortest syllable to 1 for its longest, not in
    /// seconds. With weight 1 they then count about as much as one time bin.
    pub fn scale_durations(self, scale_durations: bool) -> Self {
        Self { scale_durations, ..self }
    }

    /// Makes even the files that are up to date again.
    pub fn overwrite(self, overwrite: bool) -> Self {
        Self { overwrite, ..self }
    }

    /// Reports progress to `monitor`, and stops when that is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Fails if the settings make no sense, whatever the bird.
    pub fn check(&self) -> Result<()> {
        let problem = match self.duration_weight {
            weight if !weight.is_finite() => "--duration-weight must be a finite number",
            0.0 if self.scale_durations => "--scale-durations needs a --duration-weight above 0",
            _ => return Ok(()),
        };
        Err(Error::Parameter(problem.to_owned()))
    }

    /// Flattens all of a bird's songs. It may have none.
    pub fn run(&self, bird: &Bird) -> Result<Outcome> {
        self.run_on(bird, &bird.syllable_files()?)
    }

    /// Flattens these stage A files into the bird's folder.
    pub fn run_on(&self, bird: &Bird, files: &[PathBuf]) -> Result<Outcome> {
        self.check()?;
        let range = self.scale_durations.then(|| duration_range(bird)).transpose()?.flatten();
        let (mut outcome, stage) =
            (Outcome::default(), self.monitor.stage("flattening", files.len()));
        for files in files.chunks(SONGS_AT_ONCE) {
            let results: Vec<_> =
                files.par_iter().map(|file| self.song(bird, file, range)).collect();
            for result in results {
                if let Some(made) = outcome.tolerate(result) {
                    outcome.count(made);
                }
            }
            stage.advance(files.len())?;
        }
        Ok(outcome)
    }

    fn song(&self, bird: &Bird, input: &Path, range: Option<[f64; 2]>) -> Result<Made> {
        let (output, weight) = (bird.feature_file(input)?, self.duration_weight);
        let scaling = range.map(|[low, high]| format!(" durations={low}..{high}"));
        let settings = format!("duration_weight={weight}{}", scaling.unwrap_or_default());
        let stamp =
            Stamp::new(hash_file(input).map_err(Error::io(input))?, settings).revised(REVISION);
        if !self.overwrite
            && let Some((.., Some(found))) = Stamp::unless_damaged(Annotations::read(&output))?
            && found == stamp
        {
            return Ok(Made::Reused);
        }

        let syllables = Syllables::read(input)?;
        if weight != 0.0 && syllables.durations().is_none() {
            log::warn!("{} has no durations to weigh", input.display());
        }
        let scale = |seconds: f64| match range {
            Some([low, high]) => (seconds - low) / (high - low).max(f64::MIN_POSITIVE),
            None => seconds,
        };
        let features =
            syllables.flatten_with(weight, scale).map_err(|e| Error::content(input, e))?;
        drop(syllables);
        features.write_stamped(&output, Some(&stamp))?;
        Ok(Made::Written)
    }
}

/// The shortest and the longest duration. Files that cannot be read are reported in their turn.
fn duration_range(bird: &Bird) -> Result<Option<[f64; 2]>> {
    let files = bird.syllable_files()?;
    let durations = files.iter().flat_map(|file| Syllables::read_durations(file)).flatten();
    let ranges = durations.filter(|seconds| seconds.is_finite()).map(|seconds| [seconds; 2]);
    Ok(ranges.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]))
}

fn hash_file(path: &Path) -> io::Result<Key> {
    const BLOCK: u64 = 1 << 20;
    let (mut file, mut key, mut block) = (File::open(path)?, Key::default(), Vec::new());
    while file.by_ref().take(BLOCK).read_to_end(&mut block)? > 0 {
        key = key.and_numbers(&block, u8::to_le_bytes);
        block.clear();
    }
    Ok(key)
}
