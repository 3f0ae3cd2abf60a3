//! The part of a saved model that places new rows in its embedding.

use base64::prelude::{BASE64_STANDARD, Engine};
use embed::{Scaling, UmapModel, UmapSettings};
use hdbscan_tree::ReadError;
use serde::{Deserialize, Serialize};
use types::{PointBuf, Points, Values};

/// All of a [`UmapModel`] but its scaling and its embedding, which the saved model has already.
#[derive(Clone, Debug, Deserialize, Serialize)]
pub(super) struct StoredUmap {
    settings: UmapSettings,
    dim: usize,
    bytes_per_value: usize,
    /// Little-endian values, row after row, in Base64. Release 1 can only say that the version is
    /// too new if all the metadata is JSON.
    rows: String,
}

impl StoredUmap {
    pub(super) fn of(umap: &UmapModel) -> Self {
        let (bytes_per_value, bytes): (_, Vec<u8>) = match umap.rows().values() {
            Values::F32(values) => (4, values.iter().flat_map(|x| x.to_le_bytes()).collect()),
            Values::F64(values) => (8, values.iter().flat_map(|x| x.to_le_bytes()).collect()),
        };
        let rows = BASE64_STANDARD.encode(bytes);
        Self { settings: umap.settings(), dim: umap.rows().dim(), bytes_per_value, rows }
    }

    pub(super) fn restore(
        self,
        scaling: Option<Scaling>,
        embedding: Points<'_>,
    ) -> Result<UmapModel, ReadError> {
        let settings = self.settings;
        let rows = self.into_rows();
        let rows = rows.ok_or(ReadError::Damaged("its rows are not a table of finite numbers"))?;
        UmapModel::new(settings, scaling, rows, embedding.to_buf())
            .or(Err(ReadError::Damaged("its embedding does not suit its rows")))
    }

    fn into_rows(self) -> Option<PointBuf> {
        let bytes = BASE64_STANDARD.decode(self.rows).ok()?;
        let rows = match (self.bytes_per_value, bytes.as_chunks(), bytes.as_chunks()) {
            (4, (values, []), _) => {
                PointBuf::new(values.iter().map(|&x| f32::from_le_bytes(x)).collect(), self.dim)
            }
            (8, _, (values, [])) => {
                PointBuf::new(values.iter().map(|&x| f64::from_le_bytes(x)).collect(), self.dim)
            }
            _ => return None,
        };
        rows.ok()
    }
}
