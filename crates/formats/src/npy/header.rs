use std::io::Read;

use super::dtype::{self, Field, Kind};
use super::literal::Literal;
use super::{MAGIC, fill};
use crate::array::column_major_order;
use crate::{Error, Result, limits};

const MAX_HEADER_BYTES: usize = 1 << 20;
const MAX_RANK: usize = 64;

/// The size of every header that we write, so that one can be corrected in place.
pub(crate) const HEADER_BYTES: usize = 128;

pub(super) struct Header {
    pub shape: Vec<usize>,
    pub fields: Vec<Field>,
    pub item_bytes: usize,
    /// Whether the first axis varies fastest, where that makes a difference.
    is_transposed: bool,
}

impl Header {
    pub(super) fn read(source: &mut impl Read) -> Result<Self> {
        let damaged = |detail| Error::damaged(".npy", detail);
        let (mut start, mut length) = ([0; 8], [0; 4]);
        fill(source, &mut start)?;
        match start.strip_prefix(MAGIC) {
            Some([1, _]) => fill(source, &mut length[..2])?,
            Some([2 | 3, _]) => fill(source, &mut length)?,
            _ => return Err(damaged("it does not start as one of version 1, 2 or 3")),
        }
        let length = u32::from_le_bytes(length) as usize;
        if length > MAX_HEADER_BYTES {
            return Err(damaged("its header is over the limit of 1 MiB"));
        }
        let mut bytes = vec![0; length];
        fill(source, &mut bytes)?;
        let text = String::from_utf8(bytes)
            .unwrap_or_else(|latin1| latin1.as_bytes().iter().copied().map(char::from).collect());

        let garbled = || damaged("its header is garbled");
        let entries = Literal::parse(&text).ok_or_else(garbled)?;
        let shape = entries.get("shape").and_then(Literal::shape);
        let shape = shape.filter(|shape| shape.len() <= MAX_RANK).ok_or_else(garbled)?;
        let is_transposed = match entries.get("fortran_order") {
            Some(Literal::Word("True")) => shape.iter().filter(|&&len| len > 1).count() > 1,
            Some(Literal::Word("False")) => false,
            _ => return Err(garbled()),
        };
        let (fields, item_bytes) = dtype::fields(entries.get("descr").ok_or_else(garbled)?)?;
        Ok(Self { shape, fields, item_bytes, is_transposed })
    }

    /// Whether the bytes on disk are already those of our vector.
    pub(super) fn is_native_floats(&self) -> bool {
        !self.is_transposed
            && matches!(self.fields[..], [Field { kind: Kind::Float(bytes @ (4 | 8)), is_big_endian, .. }]
                if bytes == self.item_bytes && is_big_endian == cfg!(target_endian = "big"))
    }

    /// Where each item is stored, in row-major order.
    pub(super) fn item_order(&self) -> impl Iterator<Item = usize> + Clone {
        // A vector is the same in either order.
        let flat = vec![limits::product(&self.shape)];
        column_major_order(if self.is_transposed { self.shape.clone() } else { flat })
    }
}

/// The header of a vector or matrix in this machine's byte order, with a type such as `f8`.
pub(crate) fn encode_header(dtype: &str, rows: usize, columns: Option<usize>) -> Vec<u8> {
    let order = if cfg!(target_endian = "big") { '>' } else { '<' };
    let shape = columns.map_or(format!("({rows},)"), |columns| format!("({rows}, {columns})"));
    let text = format!("{{'descr': '{order}{dtype}', 'fortran_order': False, 'shape': {shape}, }}");
    let length = HEADER_BYTES - MAGIC.len() - 4;
    let padded = format!("{text:<width$}\n", width = length - 1);
    [MAGIC, &[1, 0], &(length as u16).to_le_bytes(), padded.as_bytes()].concat()
}
