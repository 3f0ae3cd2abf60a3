//! NumPy arrays, in and out, through the buffer protocol.

#![allow(unsafe_code, reason = "this is a foreign interface")]

use std::ops::Deref;
use std::ptr::NonNull;

use pyo3::buffer::{Element, PyBuffer};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// A caller's array, borrowed as one row-major slice.
pub(crate) struct View<T>(PyBuffer<T>);

impl<T: Element> View<T> {
    /// The length of the last axis.
    pub(crate) fn columns(&self) -> usize {
        self.0.shape().last().copied().unwrap_or(1)
    }

    fn values(&self) -> NonNull<[T]> {
        self.0.as_slice_ptr().expect("a view is contiguous")
    }
}

impl<T: Element> FromPyObject<'_, '_> for View<T> {
    type Error = PyErr;

    fn extract(array: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let buffer = PyBuffer::get(&array)?;
        match buffer.as_slice_ptr() {
            Some(_) => Ok(Self(buffer)),
            None => Err(PyValueError::new_err("the array must be C-contiguous")),
        }
    }
}

impl<T: Element> Deref for View<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        // SAFETY: the buffer has checked the type and the alignment, and keeps the memory in place.
        // As with NumPy's own functions, no other thread may write to an array during a call.
        unsafe { self.values().as_ref() }
    }
}

/// A type of element, with NumPy's name for it.
pub(crate) trait Number: Element {
    const DTYPE: &str;
}

impl Number for u8 {
    const DTYPE: &str = "uint8";
}

impl Number for i32 {
    const DTYPE: &str = "int32";
}

impl Number for isize {
    const DTYPE: &str = "intp";
}

impl Number for f32 {
    const DTYPE: &str = "float32";
}

impl Number for f64 {
    const DTYPE: &str = "float64";
}

/// Numbers that reach Python as a one-dimensional array.
pub(crate) struct Array<T>(pub(crate) Vec<T>);

impl Array<isize> {
    pub(crate) fn indices(indices: impl IntoIterator<Item = usize>) -> Self {
        indices.into_iter().map(usize::cast_signed).collect()
    }
}

impl<T> FromIterator<T> for Array<T> {
    fn from_iter<I: IntoIterator<Item = T>>(values: I) -> Self {
        Self(Vec::from_iter(values))
    }
}

impl<'py, T: Number> IntoPyObject<'py> for Array<T> {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        filled(py, &[self.0.len()], |values| {
            values.copy_from_slice(&self.0);
            Ok(())
        })
    }
}

/// A new array that `fill` writes in place.
pub(crate) fn filled<'py, T: Number>(
    py: Python<'py>,
    shape: &[usize],
    fill: impl FnOnce(&mut [T]) -> PyResult<()>,
) -> PyResult<Bound<'py, PyAny>> {
    let array = py.import("numpy")?.call_method1("zeros", (shape, T::DTYPE))?;
    let view: View<T> = array.extract()?;
    // SAFETY: the array is initialised and writable, and nothing else refers to it yet.
    fill(unsafe { view.values().as_mut() })?;
    Ok(array)
}
