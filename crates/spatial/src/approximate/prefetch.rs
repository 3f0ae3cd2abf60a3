//! Hints to the cache. The search reads rows and lists from all over, and would mostly wait.

use fearless_simd::Level;

/// Starts to load `len` values from `start`, which need not be readable.
#[inline(always)]
#[cfg_attr(not(target_arch = "x86_64"), expect(unused_variables))]
pub(super) fn prefetch<T>(level: Level, start: *const T, len: usize) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = level.as_avx2() {
        lines(avx2, start.cast(), len * size_of::<T>());
    }
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    #[inline]
    fn lines(_avx2: Avx2, start: *const i8, bytes: usize) {
        use std::arch::x86_64::{_MM_HINT_T1, _mm_prefetch};

        const LINE: usize = 64;
        for offset in (0..bytes + start.addr() % LINE).step_by(LINE) {
            _mm_prefetch::<_MM_HINT_T1>(start.wrapping_add(offset));
        }
    }
);
