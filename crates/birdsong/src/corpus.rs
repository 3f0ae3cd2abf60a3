//! All of a bird's features as one table, with no second copy of it in memory.

use std::cmp::Reverse;
use std::path::PathBuf;

use gen_core::Random;
use rayon::prelude::*;
use sweep::{Key, group_by};
use types::Monitor;

use crate::stored::{Annotations, read_columns};
use crate::{Bird, Error, Outcome, Result};

/// The syllables that are embedded, song after song.
#[derive(Default)]
pub(crate) struct Corpus {
    pub(crate) values: Vec<f32>,
    pub(crate) dim: usize,
    pub(crate) hashes: Vec<String>,
    pub(crate) labels: Vec<String>,
    /// The number of syllables that subsampling left out.
    pub(crate) passed_over: usize,
    pub(crate) key: Key,
}

struct Song {
    path: PathBuf,
    annotations: Annotations,
    dim: usize,
}

impl Corpus {
    /// Reads whole songs, up to `max_samples` syllables. Those that cannot be used go into
    /// `outcome`.
    pub(crate) fn read(
        bird: &Bird,
        max_samples: Option<usize>,
        seed: u64,
        outcome: &mut Outcome,
        monitor: &Monitor,
    ) -> Result<Self> {
        let songs = usable_songs(bird, outcome)?;
        let sizes: Vec<_> = songs.iter().map(|song| song.annotations.len()).collect();
        let chosen = subsample(&sizes, max_samples.unwrap_or(usize::MAX), seed);
        let songs: Vec<_> = chosen.into_iter().map(|at| &songs[at]).collect();
        let Some(dim) = songs.first().map(|song| song.dim) else { return Ok(Self::default()) };

        let len: usize = songs.iter().map(|song| song.annotations.len()).sum();
        let mut values = zeros(len, dim).ok_or_else(|| {
            let need = format!("{len} syllables of {dim} features do not fit in memory");
            Error::setting(bird.name(), format_args!("{need}; use --max-samples"))
        })?;
        let mut rest = &mut values[..];
        let mut part =
            |song: &&Song| rest.split_off_mut(..song.annotations.len() * dim).expect("sized");
        let parts: Vec<_> = songs.iter().map(&mut part).collect();
        let stage = monitor.stage("reading features", songs.len());
        let read = |(song, rows): (&&Song, &mut [f32])| {
            read_columns(&song.path, dim, rows)?;
            stage.advance(1)?;
            Ok(Key::default().and_numbers(rows, f32::to_le_bytes))
        };
        let keys: Vec<Result<Key>> = songs.par_iter().zip(parts).map(read).collect();
        monitor.check()?;

        let passed_over = sizes.iter().sum::<usize>() - len;
        let mut corpus = Self { values, dim, passed_over, ..Self::default() };
        let mut start = 0;
        for (song, key) in songs.iter().zip(keys) {
            if let Some(key) = outcome.tolerate(key) {
                corpus.keep(song, key, start);
            }
            start += song.annotations.len() * dim;
        }
        corpus.values.truncate(corpus.len() * dim);
        Ok(corpus)
    }

    pub(crate) fn len(&self) -> usize {
        self.hashes.len()
    }

    pub(crate) fn has_equal_rows(&self) -> bool {
        let mut rows = Vec::from_iter(self.values.chunks_exact(self.dim));
        rows.par_sort_unstable_by(|a, b| a.partial_cmp(b).expect("features are finite"));
        rows.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// Adds a song whose values lie at `start`, closing the gap that failed songs have left.
    fn keep(&mut self, song: &Song, key: Key, start: usize) {
        let Annotations { hashes, labels, .. } = &song.annotations;
        let end = self.len() * self.dim;
        if start != end {
            self.values.copy_within(start..start + hashes.len() * self.dim, end);
        }
        self.key = self.key.and(&key.to_string()).and(&hashes.join("\0")).and(&labels.join("\0"));
        self.hashes.extend_from_slice(hashes);
        self.labels.extend_from_slice(labels);
    }
}

/// The songs that can be opened and have the number of features that most syllables have.
fn usable_songs(bird: &Bird, outcome: &mut Outcome) -> Result<Vec<Song>> {
    let open = |path: PathBuf| {
        Annotations::read(&path).map(|(annotations, dim, _)| Song { path, annotations, dim })
    };
    let opened: Vec<_> = bird.feature_files()?.into_par_iter().map(open).collect();
    let songs = opened.into_iter().filter_map(|song| outcome.tolerate(song));
    let mut alike = group_by(songs, |song| song.dim);
    alike.sort_by_key(|songs| {
        Reverse(songs.iter().map(|song| song.annotations.len()).sum::<usize>())
    });
    let mut alike = alike.into_iter();
    let usable = alike.next().unwrap_or_default();
    for Song { path, dim, .. } in alike.flatten() {
        let problem = format!(
            "its syllables have {dim} features, but most have {}; \
             make all songs with the same spectrogram size and channels",
            usable[0].dim
        );
        outcome.tolerate::<()>(Err(Error::content(&path, problem)));
    }
    Ok(usable)
}

/// Goes through the songs in NumPy's random order and takes each that still fits, and the first
/// even if it does not.
fn subsample(sizes: &[usize], limit: usize, seed: u64) -> Vec<usize> {
    let (mut chosen, mut total) = (Vec::new(), 0);
    for song in Random::new(seed).permutation(sizes.len()) {
        if chosen.is_empty() || total + sizes[song] <= limit {
            chosen.push(song);
            total += sizes[song];
        }
    }
    chosen.sort_unstable();
    chosen
}

/// Asks for the memory first, because `vec!` would end the process if there is none. Unlike
/// `resize`, it then leaves the pages untouched until the threads fill them.
fn zeros(len: usize, dim: usize) -> Option<Vec<f32>> {
    let size = len.checked_mul(dim)?;
    Vec::<f32>::new().try_reserve_exact(size).ok()?;
    Some(vec![0.0; size])
}

#[cfg(test)]
mod tests {
    use super::subsample;

    #[test]
    fn whole_songs_are_taken_in_numpys_order_while_they_fit() {
        // The order is 5 6 0 7 3 2 4 9 1 8.
        let sizes = [50, 10, 10, 10, 10, 20, 20, 10, 10, 10];
        assert_eq!(subsample(&sizes, 65, 42), [3, 5, 6, 7]);
        assert_eq!(subsample(&sizes, 1, 42), [5]);
        assert_eq!(subsample(&sizes, 160, 42).len(), 10);
    }
}
