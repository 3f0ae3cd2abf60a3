//! Hashes that name finished work by everything that it depends on.

use std::fmt;

use types::Values;
use xxhash_rust::xxh3::Xxh3;

use crate::algorithm::Clusterer;
use crate::{Data, Judge};

/// The first release put its version into every key. It stays, so that those keys still match;
/// revisions now say what has changed.
const FIRST_RELEASE: &str = "0.1.0";

/// What stored work calls a revision of an algorithm, a score or a distance. The first has the
/// bare name.
///
/// ```
/// assert_eq!([1, 2].map(|revision| sweep::revised("ari", revision)), ["ari", "ari@2"]);
/// ```
pub fn revised(name: impl fmt::Display, revision: u32) -> String {
    if revision == 1 { name.to_string() } else { format!("{name}@{revision}") }
}

/// A 128-bit hash of what some work depends on. It is the same on every machine and in every
/// release, and prints as 32 hexadecimal digits. The default covers nothing yet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Key(u128);

impl Key {
    /// Covers all of a data set but its name, so that renaming one costs nothing.
    pub fn of_data(data: &Data) -> Self {
        let points = data.points();
        let metric = revised(data.metric(), data.metric().revision());
        let key = Self::default().and(&format!("{metric} {}", points.dim()));
        let key = match points.values() {
            Values::F32(values) => key.and("f32").and_numbers(values, f32::to_le_bytes),
            Values::F64(values) => key.and("f64").and_numbers(values, f64::to_le_bytes),
        };
        data.truth().map_or(key, |truth| key.and_numbers(truth, i32::to_le_bytes))
    }

    /// Covers all that a row depends on, but for its setting.
    pub(crate) fn of_subject(data: Self, judge: &dyn Judge, algorithm: &Clusterer) -> Self {
        data.and(FIRST_RELEASE).and(&judge.identity()).and(&algorithm.identity)
    }

    /// Covers a text too.
    pub fn and(self, text: &str) -> Self {
        self.and_numbers(text.as_bytes(), u8::to_le_bytes)
    }

    /// Covers some numbers too, each as its `bytes`, such as [`f64::to_le_bytes`].
    pub fn and_numbers<T: Copy, const N: usize>(
        self,
        numbers: &[T],
        bytes: impl Fn(T) -> [u8; N],
    ) -> Self {
        let mut hasher = Xxh3::new();
        hasher.update(&self.0.to_le_bytes());
        for chunk in numbers.chunks(4096) {
            hasher.update(chunk.iter().map(|&x| bytes(x)).collect::<Vec<_>>().as_flattened());
        }
        Self(hasher.digest128())
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:032x}", self.0)
    }
}
