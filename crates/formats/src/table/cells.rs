use std::borrow::Cow;

use types::{PointBuf, Values};

use crate::number::is_long;
use crate::{Result, limits};

/// Values of one type, row after row.
#[derive(Clone, Debug)]
pub(crate) enum Cells {
    F32(Vec<f32>),
    F64(Vec<f64>),
    Integers(Vec<i64>),
    Texts(Texts),
    /// Floats that have been checked, and serve as the coordinates without a copy.
    Points(PointBuf),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Cell<'a> {
    F32(f32),
    F64(f64),
    Integer(i64),
    Text(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum CellType {
    F32,
    F64,
    Integer,
    Text,
}

impl Cells {
    /// A lone column may hold labels or identifiers, and stays whole. A wider array holds
    /// coordinates, and goes straight to floats unless some value is too long for them.
    pub(crate) fn of_integers(
        values: impl Iterator<Item = i128> + Clone,
        len: usize,
        is_column: bool,
    ) -> Result<Self> {
        if !is_column && !values.clone().any(is_long) {
            limits::collect(len, values.map(|value| value as i64 as f64)).map(Self::F64)
        } else if values.clone().all(|value| i64::try_from(value).is_ok()) {
            limits::collect(len, values.map(|value| value as i64)).map(Self::Integers)
        } else {
            Texts::collect(values.map(|value| value.to_string())).map(Self::Texts)
        }
    }

    /// The cells at these positions.
    pub(crate) fn select(&self, positions: impl ExactSizeIterator<Item = usize>) -> Result<Self> {
        let len = positions.len();
        match (self, self.floats()) {
            (_, Some(Values::F32(all))) => {
                limits::collect(len, positions.map(|at| all[at])).map(Self::F32)
            }
            (_, Some(Values::F64(all))) => {
                limits::collect(len, positions.map(|at| all[at])).map(Self::F64)
            }
            (Self::Integers(all), _) => {
                limits::collect(len, positions.map(|at| all[at])).map(Self::Integers)
            }
            _ => Texts::collect(positions.map(|at| self.get(at).text())).map(Self::Texts),
        }
    }

    pub(crate) fn floats(&self) -> Option<Values<'_>> {
        match self {
            Self::F32(values) => Some(Values::F32(values)),
            Self::F64(values) => Some(Values::F64(values)),
            Self::Points(points) => Some(points.view().values()),
            Self::Integers(_) | Self::Texts(_) => None,
        }
    }

    pub(crate) fn cell_type(&self) -> CellType {
        match (self, self.floats()) {
            (_, Some(Values::F32(_))) => CellType::F32,
            (_, Some(Values::F64(_))) => CellType::F64,
            (Self::Integers(_), _) => CellType::Integer,
            _ => CellType::Text,
        }
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> Cell<'_> {
        match self {
            Self::F32(values) => Cell::F32(values[index]),
            Self::F64(values) => Cell::F64(values[index]),
            Self::Integers(values) => Cell::Integer(values[index]),
            Self::Texts(texts) => Cell::Text(texts.get(index)),
            Self::Points(points) => Cell::of(points.view().values(), index),
        }
    }
}

impl<'a> Cell<'a> {
    #[inline]
    pub(crate) fn of(values: Values<'_>, index: usize) -> Self {
        match values {
            Values::F32(values) => Self::F32(values[index]),
            Values::F64(values) => Self::F64(values[index]),
        }
    }

    /// The value of a number, and NaN for text.
    #[inline]
    pub(crate) fn number(self) -> f64 {
        match self {
            Self::F32(value) => value.into(),
            Self::F64(value) => value,
            Self::Integer(value) => value as f64,
            Self::Text(_) => f64::NAN,
        }
    }

    pub(crate) fn text(self) -> Cow<'a, str> {
        match self {
            Self::F32(value) => value.to_string().into(),
            Self::F64(value) => value.to_string().into(),
            Self::Integer(value) => value.to_string().into(),
            Self::Text(text) => text.into(),
        }
    }
}

/// Many strings in one allocation.
#[derive(Clone, Debug, Default)]
pub(crate) struct Texts {
    joined: String,
    ends: Vec<usize>,
}

impl Texts {
    pub(crate) fn collect(all: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut texts = Self::default();
        all.into_iter().try_for_each(|text| texts.push(text.as_ref()))?;
        Ok(texts)
    }

    /// The memory that it fills.
    pub(crate) fn bytes(&self) -> usize {
        self.joined.len() + size_of_val(&self.ends[..])
    }

    #[inline]
    pub(crate) fn push(&mut self, text: &str) -> Result<()> {
        self.joined.try_reserve(text.len()).map_err(|_| limits::out_of_memory())?;
        limits::reserve(&mut self.ends, 1)?;
        self.joined.push_str(text);
        self.ends.push(self.joined.len());
        Ok(())
    }

    pub(crate) fn append(&mut self, more: &mut Self) -> Result<()> {
        self.joined.try_reserve(more.joined.len()).map_err(|_| limits::out_of_memory())?;
        limits::reserve(&mut self.ends, more.ends.len())?;
        self.ends.extend(more.ends.drain(..).map(|end| self.joined.len() + end));
        self.joined.push_str(&more.joined);
        more.joined.clear();
        Ok(())
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.joined[start..self.ends[index]]
    }
}
