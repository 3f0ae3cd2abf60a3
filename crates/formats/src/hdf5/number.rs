use bytemuck::Pod;

use super::backend::Stored;

/// What an array is read as or written from: `f32`, `f64`, `i32` or `i64`.
///
/// Floats take the nearest value. Integers take only whole numbers that they can hold.
#[expect(private_bounds, reason = "this seals the trait")]
pub trait Number: Convert {}

pub(crate) trait Convert: Stored + Pod {
    fn from_float(value: f64) -> Option<Self>;
    fn from_integer(value: i128) -> Option<Self>;
}

macro_rules! floats {
    ($($float:ty),*) => {$(
        impl Number for $float {}

        impl Convert for $float {
            #[inline]
            fn from_float(value: f64) -> Option<Self> {
                Some(value as Self)
            }

            #[inline]
            fn from_integer(value: i128) -> Option<Self> {
                Some(value as Self)
            }
        }
    )*};
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl Number for $integer {}

        impl Convert for $integer {
            #[inline]
            fn from_float(value: f64) -> Option<Self> {
                Self::from_integer(value as i128).filter(|_| value.fract() == 0.0)
            }

            #[inline]
            fn from_integer(value: i128) -> Option<Self> {
                value.try_into().ok()
            }
        }
    )*};
}

floats!(f32, f64);
integers!(i32, i64);
