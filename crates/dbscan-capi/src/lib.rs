//! DBSCAN for C and C++, under the signature of Wang, Gu and Shun's library.
//!
//! The headers are in `include/dbscan`. From Rust, use `dbscan-par` instead.
//!
//! ```
//! let mut points = [0.0, 0.0, 0.2, 0.0, 0.4, 0.0, 9.0, 9.0];
//! let (mut core, mut cluster) = ([false; 4], [0; 4]);
//! let (input, flags, labels) = (points.as_mut_ptr(), core.as_mut_ptr(), cluster.as_mut_ptr());
//!
//! // SAFETY: there are four points of two coordinates, and room for four of each result.
//! let status = unsafe { dbscan_capi::DBSCAN(2, 4, input, 0.3, 3, flags, labels) };
//! assert_eq!((status, core, cluster), (0, [false, true, false, false], [0, 0, 0, -1]));
//! ```

#![allow(unsafe_code, reason = "this is a foreign interface")]

use std::ffi::c_int;
use std::panic::{self, UnwindSafe};
use std::slice;

use dbscan_par::{Dbscan, Error, Fit, Points};
use rayon::{ThreadBuilder, ThreadPoolBuilder};

/// With fewer coordinates than this in all, starting more threads costs more than it saves.
const SMALL: usize = 4096;

/// The error codes of `capi.h`.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Failure {
    Dimension = 1,
    Count = 2,
    Pointer = 3,
    Epsilon = 4,
    MinPoints = 5,
    NotFinite = 6,
    Internal = 7,
}

/// Clusters `n` points of `dim` coordinates each. Returns 0, or one of the error codes of `capi.h`,
/// in which case nothing has been written.
///
/// # Safety
///
/// Unless a pointer is null, `points` must be readable for `n * dim` values, and `core_flag` and
/// `cluster` writable for `n` each. No other thread may change any of them during the call.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn DBSCAN(
    dim: c_int,
    n: c_int,
    points: *mut f64,
    epsilon: f64,
    min_pts: c_int,
    core_flag: *mut bool,
    cluster: *mut c_int,
) -> c_int {
    status(|| {
        let dim = usize::try_from(dim).ok().filter(|&dim| dim > 0).ok_or(Failure::Dimension)?;
        let n = usize::try_from(n).or(Err(Failure::Count))?;
        let min_pts = usize::try_from(min_pts).or(Err(Failure::MinPoints))?;
        if n == 0 {
            return fit(&[], dim, epsilon, min_pts).map(drop);
        }
        let addressable = |&len: &usize| len <= isize::MAX as usize / size_of::<f64>();
        let len = n.checked_mul(dim).filter(addressable).ok_or(Failure::Count)?;
        if !(is_usable(points) && is_usable(core_flag) && is_usable(cluster)) {
            return Err(Failure::Pointer);
        }

        // SAFETY: the pointer is aligned and not null, and the caller vouches for `len` values.
        let fit = fit(unsafe { slice::from_raw_parts(points, len) }, dim, epsilon, min_pts)?;
        // SAFETY: a fit has `n` of each result, and the caller vouches for room for as many. No
        // slice is made of that room, since it may be uninitialised.
        unsafe {
            core_flag.copy_from_nonoverlapping(fit.core_mask().as_ptr(), n);
            cluster.copy_from_nonoverlapping(fit.labels().as_ptr(), n);
        }
        Ok(())
    })
}

fn is_usable<T>(pointer: *mut T) -> bool {
    !pointer.is_null() && pointer.is_aligned()
}

/// The threads end with the call, so the caller is free to fork, or to unload the library.
fn fit(values: &[f64], dim: usize, epsilon: f64, min_pts: usize) -> Result<Fit, Failure> {
    let points = Points::new(values, dim).or(Err(Failure::NotFinite))?;
    let dbscan = Dbscan::new(epsilon).min_samples(min_pts);
    let pool = ThreadPoolBuilder::new();
    let pool = if values.len() < SMALL { pool.num_threads(1) } else { pool };
    match pool.build_scoped(ThreadBuilder::run, |pool| pool.install(|| dbscan.fit(points))) {
        Ok(Ok(fit)) => Ok(fit),
        Ok(Err(Error::Eps { .. })) => Err(Failure::Epsilon),
        Ok(Err(Error::MinSamples)) => Err(Failure::MinPoints),
        _ => Err(Failure::Internal),
    }
}

fn status(work: impl FnOnce() -> Result<(), Failure> + UnwindSafe) -> c_int {
    match panic::catch_unwind(work).unwrap_or(Err(Failure::Internal)) {
        Ok(()) => 0,
        Err(failure) => failure as c_int,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_code() {
        assert_eq!(status(|| panic!("a fault of ours")), Failure::Internal as c_int);
    }

    #[test]
    fn many_points_get_the_results_of_the_rust_interface() {
        let mut values: Vec<f64> = (0..9000).map(|i| f64::from(i * i % 10_007)).collect();
        let expected = Dbscan::new(450.0).fit(Points::new(&values, 3).unwrap()).unwrap();
        assert!(expected.labels().cluster_count() > 1 && expected.labels().noise_count() > 0);

        let (mut core, mut cluster) = (vec![false; 3000], vec![0; 3000]);
        // SAFETY: the three vectors have the sizes that the call states.
        let status = unsafe {
            DBSCAN(3, 3000, values.as_mut_ptr(), 450.0, 5, core.as_mut_ptr(), cluster.as_mut_ptr())
        };
        assert_eq!((status, (cluster.into(), core)), (0, expected.into_parts()));
    }
}
