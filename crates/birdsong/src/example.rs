use gen_core::Random;
use sweep::Key;
use types::Monitor;

use crate::stored::Annotations;
use crate::{Bird, Error, Project, Result, Syllables};

/// The most numbers in one song, which then takes 1 GB.
const LARGEST_SONG: usize = 1 << 28;
/// The time that a whole spectrogram covers, in seconds.
const WINDOW: f64 = 0.12;
/// The share of that time over which a syllable dies away.
const FADE: f64 = 0.15;

/// A kind of syllable: a stack of harmonics that glides. Figures are shares of the spectrogram.
struct Kind {
    label: &'static str,
    pitch: f64,
    glide: f64,
    harmonics: u32,
    length: f64,
}

const KINDS: [Kind; 5] = [
    Kind { label: "a", pitch: 0.20, glide: 0.00, harmonics: 4, length: 0.85 },
    Kind { label: "b", pitch: 0.75, glide: -0.45, harmonics: 1, length: 0.60 },
    Kind { label: "c", pitch: 0.15, glide: 0.25, harmonics: 2, length: 0.70 },
    Kind { label: "d", pitch: 0.60, glide: 0.05, harmonics: 1, length: 0.35 },
    Kind { label: "e", pitch: 0.32, glide: -0.10, harmonics: 3, length: 0.45 },
];

/// A made-up bird to try the pipeline on: stage A files with five kinds of syllable, labelled `a`
/// to `e`.
#[derive(Clone, Debug)]
#[must_use]
pub struct Example {
    songs: usize,
    syllables: usize,
    bins: [usize; 2],
    seed: u64,
    monitor: Monitor,
}

impl Default for Example {
    fn default() -> Self {
        Self { songs: 8, syllables: 50, bins: [32, 24], seed: 0, monitor: Monitor::new() }
    }
}

impl Example {
    /// 8 songs of 50 syllables, each of 32 frequency bins by 24 time bins.
    pub fn new() -> Self {
        Self::default()
    }

    /// The number of songs.
    pub fn songs(self, songs: usize) -> Self {
        Self { songs, ..self }
    }

    /// The number of syllables in each.
    pub fn syllables(self, syllables: usize) -> Self {
        Self { syllables, ..self }
    }

    /// The size of a spectrogram.
    pub fn bins(self, frequency: usize, time: usize) -> Self {
        Self { bins: [frequency, time], ..self }
    }

    /// The seed of all that varies from one syllable to the next.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Reports progress to `monitor`, and stops when that is cancelled.
    pub fn monitor(self, monitor: Monitor) -> Self {
        Self { monitor, ..self }
    }

    /// Adds the bird to a project, whose folder is made if need be. The name must be free.
    pub fn write(&self, project: &Project, name: &str) -> Result<Bird> {
        let size = self.bins.into_iter().fold(self.syllables, usize::saturating_mul);
        if self.songs == 0 || !(1..=LARGEST_SONG).contains(&size) {
            let problem =
                format!("a bird needs a song, and a song from 1 to {LARGEST_SONG} numbers");
            return Err(Error::Parameter(problem));
        }
        let (bird, mut random) = (project.new_bird(name)?, Random::new(self.seed));
        let stage = self.monitor.stage("making up songs", self.songs);
        for song in 1..=self.songs {
            let id = format!("{name}_010100_{song:04}");
            let path = bird.syllables_folder().join(format!("syllables_{id}.h5"));
            self.song(&id, &mut random).write(&path)?;
            stage.advance(1)?;
        }
        Ok(bird)
    }

    fn song(&self, id: &str, random: &mut Random) -> Syllables {
        let kinds: Vec<_> = KINDS.iter().cycle().take(self.syllables).collect();
        let mut values = Vec::new();
        let durations = kinds.iter().map(|kind| self.sing(kind, random, &mut values)).collect();
        let hash = |at: usize| {
            let key = Key::default().and(&format!("{id} {at}"));
            format!("{key}{}", key.and(""))
        };
        let annotations = Annotations {
            labels: kinds.iter().map(|kind| kind.label.to_owned()).collect(),
            positions: (0..self.syllables as i64).collect(),
            hashes: (0..self.syllables).map(hash).collect(),
            durations: Some(durations),
        };
        Syllables { annotations, bins: self.bins, channels: vec![("spectrograms", values)] }
    }

    /// Adds one rendition's spectrogram to `values`, and gives its duration.
    fn sing(&self, kind: &Kind, random: &mut Random, values: &mut Vec<f32>) -> f64 {
        let mut vary = |value: f64, by: f64| value * (1.0 + by * random.normal());
        let (pitch, length) = (vary(kind.pitch, 0.02), vary(kind.length, 0.06));
        let (glide, volume) = (vary(kind.glide, 0.05), vary(0.8, 0.1));
        let [frequencies, times] = self.bins.map(|n| (0..n).map(move |at| at as f64 / n as f64));
        for frequency in frequencies {
            values.extend(times.clone().map(|time| {
                let fundamental = pitch + glide * time / length;
                let harmonic = (frequency / fundamental).round().clamp(1.0, kind.harmonics.into());
                let off = (frequency - harmonic * fundamental) / 0.035;
                // An abrupt end would sort the renditions into kinds, by the bin that it falls in.
                let fade = ((length - time) / FADE).clamp(0.0, 1.0);
                let tone = volume * fade / (1.0 + off * off);
                (tone + 0.2 * random.unit()) as f32
            }));
        }
        length * WINDOW
    }
}
