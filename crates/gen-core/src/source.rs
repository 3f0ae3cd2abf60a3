use types::{Cancelled, Dataset, PointBuf};

use crate::Error;

/// Labelled points that are made one by one, so that any number of them fits in constant memory.
/// Every pass over them gives the same points.
pub trait Source {
    /// The number of coordinates of each point.
    fn dim(&self) -> usize;

    /// The number of points.
    fn rows(&self) -> usize;

    /// Passes each point and its label to `sink`, and stops at its first error.
    fn try_for_each<E: From<Cancelled>>(
        &self,
        sink: impl FnMut(&[f64], i32) -> Result<(), E>,
    ) -> Result<(), E>;

    /// Collects the points in memory.
    fn to_dataset(&self) -> Result<Dataset, Error> {
        let (rows, dim) = (self.rows(), self.dim());
        let (mut values, mut labels) = (Vec::new(), Vec::new());
        values
            .try_reserve_exact(rows.saturating_mul(dim))
            .and_then(|()| labels.try_reserve_exact(rows))
            .map_err(|_| Error::OutOfMemory { rows, dim })?;
        self.try_for_each(|point, label| {
            values.extend_from_slice(point);
            labels.push(label);
            Ok::<(), Cancelled>(())
        })?;
        Ok(Dataset::new(PointBuf::new(values, dim)?, labels.into())?)
    }
}
