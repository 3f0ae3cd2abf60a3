use std::ops::{Deref, DerefMut};

pub(crate) const CACHE_LINE: usize = 64;

/// Zeroed numbers that start on a cache line, so that no vector load straddles two.
///
/// An over-aligned element type would do that too, but would have to be zeroed by one thread.
/// This gets untouched pages, which the threads that fill them then fault in side by side.
pub(crate) struct Aligned<T> {
    padded: Vec<T>,
    start: usize,
}

impl<T: Copy + Default> Aligned<T> {
    pub(crate) fn zeroed(len: usize) -> Self {
        let padding = CACHE_LINE / size_of::<T>();
        let mut padded = vec![T::default(); len + padding];
        let start = padded.as_ptr().align_offset(CACHE_LINE).min(padding);
        padded.truncate(start + len);
        Self { padded, start }
    }
}

impl<T> Deref for Aligned<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.padded[self.start..]
    }
}

impl<T> DerefMut for Aligned<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.padded[self.start..]
    }
}
