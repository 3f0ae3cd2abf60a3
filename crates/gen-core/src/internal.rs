//! What the workspace's other crates share with this one. It is no part of the public interface.

use std::fmt::{Debug, Display};
use std::ops::RangeInclusive;

use types::{Cancelled, Monitor};

pub use crate::vector::random_direction;
use crate::{Densired, Distribution, Error};

/// Lengths and factors stay in this range, so that no product or square of them overflows.
const MAGNITUDES: RangeInclusive<f64> = 1e-30..=1e30;

/// The most coordinates that a point may have.
pub const MAX_DIM: usize = 1 << 24;

/// The most coordinates that a generator may hold in order to describe its clusters.
pub const MAX_COORDINATES: usize = 1 << 28;

/// Declares a builder from a table of its parameters, each with its type and default.
/// The setter of one marked `=> into` takes whatever converts to its type.
#[doc(hidden)]
#[macro_export]
macro_rules! parameters {
    (
        $(#[$meta:meta])*
        pub struct $builder:ident {
            $($(#[doc = $doc:literal])* $name:ident: $type:ty = $default:expr $(=> $into:ident)?,)*
        }
    ) => {
        $(#[$meta])*
        #[derive(Clone, Debug)]
        #[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
        #[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
        #[must_use]
        pub struct $builder {
            $(pub(crate) $name: $type,)*
            #[cfg_attr(feature = "serde", serde(skip))]
            pub(crate) monitor: types::Monitor,
        }

        impl Default for $builder {
            fn default() -> Self {
                Self { $($name: $default,)* monitor: types::Monitor::new() }
            }
        }

        impl $builder {
            /// The default parameters.
            pub fn new() -> Self {
                Self::default()
            }

            $(
                $(#[doc = $doc])*
                pub fn $name(mut self, $name: $crate::parameters!(@take $type $(, $into)?)) -> Self {
                    self.$name = $name.into();
                    self
                }
            )*

            /// Reports progress to `monitor`, which may also cancel the work.
            pub fn monitor(self, monitor: types::Monitor) -> Self {
                Self { monitor, ..self }
            }
        }
    };
    (@take $type:ty) => { $type };
    (@take $type:ty, into) => { impl Into<$type> };
}

/// Fails with [`Error::Parameter`] unless the parameter is `valid`.
pub fn require(
    valid: bool,
    name: &'static str,
    value: impl Debug,
    expected: impl Display,
) -> Result<(), Error> {
    if valid {
        return Ok(());
    }
    Err(Error::Parameter { name, value: format!("{value:?}"), expected: expected.to_string() })
}

/// Requires a value in `range`.
pub fn within<T>(name: &'static str, value: T, range: RangeInclusive<T>) -> Result<(), Error>
where
    T: PartialOrd + Debug,
{
    let (low, high) = (range.start(), range.end());
    require(range.contains(&value), name, value, format_args!("from {low:?} to {high:?}"))
}

/// Requires a share or a probability.
pub fn fraction(name: &'static str, value: f64) -> Result<(), Error> {
    within(name, value, 0.0..=1.0)
}

/// Requires a length or factor above 0.
pub fn positive(name: &'static str, value: f64) -> Result<(), Error> {
    require(value > 0.0, name, value, "above 0")?;
    within(name, value, MAGNITUDES)
}

/// Requires a length or factor of 0 or more.
pub fn non_negative(name: &'static str, value: f64) -> Result<(), Error> {
    require(value >= 0.0, name, value, "0 or more")?;
    within(name, value, 0.0..=*MAGNITUDES.end())
}

/// Requires a coordinate.
pub fn coordinate(name: &'static str, value: f64) -> Result<(), Error> {
    within(name, value, -MAGNITUDES.end()..=*MAGNITUDES.end())
}

/// Requires a distribution that can be drawn from.
pub fn drawable(distribution: Distribution) -> Result<(), Error> {
    distribution.check()
}

/// The seed that `params` give for the points alone.
pub fn data_seed(params: &Densired) -> Option<u64> {
    params.data_seed
}

/// `share` of `n`, rounded as Python rounds: halves to even.
pub fn share_of(n: usize, share: f64) -> usize {
    (share * n as f64).round_ties_even() as usize
}

/// Wraps `sink` so that the rows passing through it advance `monitor`.
pub fn with_progress<E: From<Cancelled>>(
    monitor: &Monitor,
    rows: usize,
    mut sink: impl FnMut(&[f64], i32) -> Result<(), E>,
) -> impl FnMut(&[f64], i32) -> Result<(), E> {
    const BATCH: usize = 4096;
    let stage = monitor.stage("generating points", rows);
    let mut done = 0;
    move |point, label| {
        done += 1;
        if done % BATCH == 0 || done == rows {
            stage.advance((done - 1) % BATCH + 1)?;
        }
        sink(point, label)
    }
}
