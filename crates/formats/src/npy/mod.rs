//! NumPy's `.npy`: a Python literal that describes an array, then its bytes.

pub(crate) mod archive;
mod dtype;
pub(crate) mod file;
mod header;
mod literal;

use std::io::{self, Read};

use bytemuck::Pod;
pub(crate) use dtype::from_half;
pub(crate) use header::{HEADER_BYTES, encode_header};

use self::dtype::{Field, Kind};
use self::header::Header;
use crate::array::{Array, Part};
use crate::table::Cells;
use crate::{Error, Result, limits};

const MAGIC: &[u8] = b"\x93NUMPY";
pub(crate) const PICKLE_REFUSAL: &str = "this holds pickled Python objects, which could run code \
    when loaded; save plain numbers with numpy.save(file, array.astype(float))";

/// Reads one array from a source that, if known, is `size` bytes long.
fn read(source: &mut impl Read, size: Option<u64>) -> Result<Array> {
    read_with(source, size, fill)
}

/// As [`read`], with another way to `fill` memory with the bytes that follow the header.
fn read_with<R: Read>(
    source: &mut R,
    size: Option<u64>,
    fill: impl FnOnce(&mut R, &mut [u8]) -> Result<()>,
) -> Result<Array> {
    let header = Header::read(source)?;
    let Header { shape, fields, item_bytes, .. } = &header;
    let (items, items_per_row) =
        (limits::product(shape), limits::product(shape.get(1..).unwrap_or(&[])));
    let cells_per_item = fields.iter().fold(0, |sum, field| field.count.saturating_add(sum));
    limits::check_shape(
        shape.first().map_or(1, |&rows| rows),
        items_per_row.saturating_mul(cells_per_item),
    )?;
    let bytes = items.saturating_mul(*item_bytes);
    if let Some(size) = size.filter(|&size| size < bytes as u64) {
        let detail = format!("the shape {shape:?} needs {bytes} bytes, but it has {size}");
        return Err(Error::damaged(".npy", detail));
    }

    let fill = |bytes: &mut [u8]| fill(source, bytes);
    let part = |field: &Field, cells| Part {
        name: field.name.clone(),
        cells,
        width: items_per_row * field.count,
        declared: None,
    };
    let parts = match &fields[..] {
        [field] if header.is_native_floats() => {
            let cells = match field.kind {
                Kind::Float(4) => Cells::F32(read_values(items, fill)?),
                _ => Cells::F64(read_values(items, fill)?),
            };
            vec![part(field, cells)]
        }
        _ => {
            let bytes: Vec<u8> = read_values(bytes, fill)?;
            let decode = |field: &Field| {
                let cells = header
                    .item_order()
                    .flat_map(|item| field.cells_of(&bytes[item * item_bytes..]));
                let is_column = items_per_row * field.count == 1;
                Ok(part(field, field.decode(cells, items * field.count, is_column)?))
            };
            fields.iter().map(decode).collect::<Result<_>>()?
        }
    };
    Ok(Array { shape: header.shape, parts, unread: Vec::new() })
}

/// Reads straight into the vector that the caller keeps.
fn read_values<T: Pod>(len: usize, fill: impl FnOnce(&mut [u8]) -> Result<()>) -> Result<Vec<T>> {
    let mut values = limits::zeroed(len)?;
    fill(bytemuck::cast_slice_mut(&mut values))?;
    Ok(values)
}

fn fill(source: &mut impl Read, buffer: &mut [u8]) -> Result<()> {
    source.read_exact(buffer).map_err(fault)
}

fn fault(error: io::Error) -> Error {
    match error.kind() {
        io::ErrorKind::UnexpectedEof => Error::damaged(".npy", "it ends before its last value"),
        io::ErrorKind::InvalidData | io::ErrorKind::InvalidInput => Error::damaged(".npy", error),
        _ => Error::reading(error),
    }
}
