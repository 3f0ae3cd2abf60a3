//! Hashes that name finished work by everything that it depends on.

use std::fmt;

use types::Values;
use xxhash_rust::xxh3::Xxh3;

use super::{Data, Judge};
use crate::algorithms::Algorithm;

/// A 128-bit hash, the same on every machine. It prints as 32 hexadecimal digits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Key(u128);

impl Key {
    /// Covers all of a data set but its name, so that renaming one costs nothing.
    pub(crate) fn of_data(data: &Data) -> Self {
        let points = data.points();
        let key = Self::default().and(&format!("{} {}", data.metric(), points.dim()));
        let key = match points.values() {
            Values::F32(values) => key.and("f32").and_numbers(values, f32::to_le_bytes),
            Values::F64(values) => key.and("f64").and_numbers(values, f64::to_le_bytes),
        };
        data.truth().map_or(key, |truth| key.and_numbers(truth, i32::to_le_bytes))
    }

    /// Covers all that a row depends on, but for its setting.
    pub(super) fn of_subject(data: Self, judge: &dyn Judge, algorithm: &dyn Algorithm) -> Self {
        data.and(env!("CARGO_PKG_VERSION")).and(&judge.identity()).and(&algorithm.identity())
    }

    pub(crate) fn and(self, text: &str) -> Self {
        self.and_numbers(text.as_bytes(), u8::to_le_bytes)
    }

    pub(crate) fn and_numbers<T: Copy, const N: usize>(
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
