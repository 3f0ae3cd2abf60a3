//! What keeps a false header from taking the machine down.

use bytemuck::Zeroable;
use types::MAX_ROWS;

use crate::{Error, ErrorKind, Result};

pub(crate) const MAX_COLUMNS: usize = 2_000_000;
pub(crate) const MAX_LINE_BYTES: usize = 64 << 20;

pub(crate) fn check_shape(rows: usize, columns: usize) -> Result<()> {
    let beyond = |what, count, limit| {
        Err(ErrorKind::TooLarge.because(format!(
            "it has or claims {count} {what}, and the limit is {limit}; \
             if the file is not damaged, use a part of it"
        )))
    };
    match (rows > MAX_ROWS, columns > MAX_COLUMNS) {
        (true, _) => beyond("rows", rows, MAX_ROWS),
        (_, true) => beyond("columns", columns, MAX_COLUMNS),
        _ => Ok(()),
    }
}

/// The number of values in an array. A count that overflows is more than any limit.
pub(crate) fn product(shape: &[usize]) -> usize {
    shape.iter().fold(1, |count, &len| count.saturating_mul(len))
}

/// Zeros in pages that the system hands over only as they are filled.
pub(crate) fn zeroed<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    bytemuck::allocation::try_zeroed_vec(len).map_err(|()| out_of_memory())
}

/// Makes room for `more` values, in smaller steps once doubling no longer fits.
#[inline]
pub(crate) fn reserve<T>(values: &mut Vec<T>, more: usize) -> Result<()> {
    values
        .try_reserve(more)
        .or_else(|_| values.try_reserve_exact(more.max(values.len() / 8)))
        .map_err(|_| out_of_memory())
}

#[inline]
pub(crate) fn push<T>(values: &mut Vec<T>, value: T) -> Result<()> {
    reserve(values, 1).map(|()| values.push(value))
}

/// Collects `len` values, or fails if they do not fit in memory.
pub(crate) fn collect<T>(len: usize, values: impl Iterator<Item = T>) -> Result<Vec<T>> {
    let mut all = Vec::new();
    reserve(&mut all, len)?;
    values.for_each(|value| all.push(value));
    Ok(all)
}

pub(crate) fn out_of_memory() -> Error {
    ErrorKind::TooLarge.because("it does not fit in memory; use a part of it, or allow more memory")
}
