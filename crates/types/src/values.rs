use std::ops::Range;

/// A number type that coordinates and distances may be stored in: `f32` or `f64`.
pub trait Scalar: sealed::Sealed + Copy + Into<f64> + Send + Sync + 'static {}

impl Scalar for f32 {}
impl Scalar for f64 {}

/// Numbers in the precision that the caller stored them in.
///
/// Hot loops match on this once and then run on a plain slice.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Values<'a> {
    /// Single precision.
    F32(&'a [f32]),
    /// Double precision.
    F64(&'a [f64]),
}

impl<'a> Values<'a> {
    /// How many numbers there are.
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Self::F32(values) => values.len(),
            Self::F64(values) => values.len(),
        }
    }

    /// Whether there are none.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The number at `index`, widened. Panics if there is none.
    #[inline]
    pub fn get(self, index: usize) -> f64 {
        match self {
            Self::F32(values) => values[index].into(),
            Self::F64(values) => values[index],
        }
    }

    /// The numbers in `range`. Panics if it is out of bounds.
    #[inline]
    pub fn slice(self, range: Range<usize>) -> Self {
        match self {
            Self::F32(values) => Self::F32(&values[range]),
            Self::F64(values) => Self::F64(&values[range]),
        }
    }

    /// All the numbers, widened.
    #[inline]
    pub fn iter(self) -> impl ExactSizeIterator<Item = f64> + Clone + use<'a> {
        (0..self.len()).map(move |index| self.get(index))
    }

    /// Widens all the numbers into `out`. Panics if its length differs.
    #[inline]
    pub fn widen_into(self, out: &mut [f64]) {
        assert_eq!(self.len(), out.len());
        match self {
            Self::F32(values) => out.iter_mut().zip(values).for_each(|(to, &x)| *to = x.into()),
            Self::F64(values) => out.copy_from_slice(values),
        }
    }

    pub(crate) fn first_non_finite(self) -> Option<usize> {
        match self {
            Self::F32(values) => first_non_finite(values),
            Self::F64(values) => first_non_finite(values),
        }
    }
}

impl<'a, T: Scalar> From<&'a [T]> for Values<'a> {
    fn from(values: &'a [T]) -> Self {
        T::view(values)
    }
}

fn first_non_finite<T: Scalar>(values: &[T]) -> Option<usize> {
    const CHUNK: usize = 1024;
    let is_bad = |&x: &T| !x.into().is_finite();
    // A fold has no early exit, so it vectorises where `position` alone would not.
    let chunk =
        values.chunks(CHUNK).position(|xs| xs.iter().fold(false, |bad, x| bad | is_bad(x)))?;
    let start = chunk * CHUNK;
    values[start..].iter().position(is_bad).map(|offset| start + offset)
}

pub(crate) mod sealed {
    use super::Values;

    /// The owned counterpart of [`Values`].
    #[derive(Clone, Debug, PartialEq)]
    pub enum ValueBuf {
        F32(Vec<f32>),
        F64(Vec<f64>),
    }

    pub trait Sealed: Sized {
        fn view(values: &[Self]) -> Values<'_>;
        fn own(values: Vec<Self>) -> ValueBuf;
    }

    impl Sealed for f32 {
        fn view(values: &[Self]) -> Values<'_> {
            Values::F32(values)
        }

        fn own(values: Vec<Self>) -> ValueBuf {
            ValueBuf::F32(values)
        }
    }

    impl Sealed for f64 {
        fn view(values: &[Self]) -> Values<'_> {
            Values::F64(values)
        }

        fn own(values: Vec<Self>) -> ValueBuf {
            ValueBuf::F64(values)
        }
    }
}
