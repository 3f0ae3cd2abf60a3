//! Asks for memory that is about to be read, so that its cache misses overlap.

use fearless_simd::Level;

/// Does nothing where the instruction set has no safe way to ask.
#[inline(always)]
pub(crate) fn prefetch<T>(level: Level, values: &[T]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = level.as_avx2() {
        lines(avx2, values.as_ptr().cast(), size_of_val(values));
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = (level, values);
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline]
    fn lines(_avx2: Avx2, start: *const i8, bytes: usize) {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        for offset in (0..bytes).step_by(crate::aligned::CACHE_LINE) {
            _mm_prefetch::<_MM_HINT_T0>(start.wrapping_add(offset));
        }
    }
);
