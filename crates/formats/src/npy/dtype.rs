//! NumPy's types, and their bytes as cells.

use super::PICKLE_REFUSAL;
use super::literal::Literal;
use crate::error::quoted;
use crate::table::{Cells, Texts};
use crate::{Error, ErrorKind, Result, limits};

/// A type with its size in bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Float(usize),
    Signed(usize),
    Unsigned(usize),
    Bytes(usize),
    Unicode(usize),
    Padding(usize),
}

/// A run of cells of one type in each item. A complex number is two floats.
#[derive(Debug)]
pub(super) struct Field {
    pub name: Option<String>,
    pub kind: Kind,
    pub is_big_endian: bool,
    pub count: usize,
    offset: usize,
}

/// The fields of an item, and its size.
pub(super) fn fields(description: &Literal<'_>) -> Result<(Vec<Field>, usize)> {
    let unsupported = || {
        ErrorKind::Unsupported
            .because("its records are nested or have no fields; save a plain array")
    };
    let mut fields = match description {
        Literal::Text(code) => vec![Field::new(None, code, 1)?],
        other => {
            let field = |entry: &Literal<'_>| match entry.items() {
                Some([Literal::Text(name), Literal::Text(code), shape @ ..]) => {
                    let shape = shape.first().map_or(Some(vec![]), Literal::shape);
                    Field::new(Some(name), code, limits::product(&shape.ok_or_else(unsupported)?))
                }
                _ => Err(unsupported()),
            };
            other.items().ok_or_else(unsupported)?.iter().map(field).collect::<Result<_>>()?
        }
    };
    let mut item_bytes = 0_usize;
    for field in &mut fields {
        field.offset = item_bytes;
        item_bytes = item_bytes.saturating_add(field.kind.bytes().saturating_mul(field.count));
    }
    fields.retain(|field| !matches!(field.kind, Kind::Padding(_)) && field.count > 0);
    if fields.is_empty() { Err(unsupported()) } else { Ok((fields, item_bytes)) }
}

impl Kind {
    fn bytes(self) -> usize {
        let (Self::Float(bytes)
        | Self::Signed(bytes)
        | Self::Unsigned(bytes)
        | Self::Bytes(bytes)
        | Self::Unicode(bytes)
        | Self::Padding(bytes)) = self;
        bytes
    }
}

impl Field {
    fn new(name: Option<&str>, code: &str, count: usize) -> Result<Self> {
        let is_big_endian =
            code.starts_with('>') || !code.starts_with('<') && cfg!(target_endian = "big");
        let mut letters = code.trim_start_matches(['<', '>', '|', '=']).chars();
        let (kind, parts) = match (letters.next(), letters.as_str().parse::<usize>()) {
            (Some('O'), _) => return Err(ErrorKind::Unsupported.because(PICKLE_REFUSAL)),
            (Some('f'), Ok(bytes @ (2 | 4 | 8 | 16))) => (Kind::Float(bytes), 1),
            (Some('c'), Ok(bytes @ (8 | 16 | 32))) => (Kind::Float(bytes / 2), 2),
            (Some('i'), Ok(bytes @ (1 | 2 | 4 | 8))) => (Kind::Signed(bytes), 1),
            (Some('u' | 'b'), Ok(bytes @ (1 | 2 | 4 | 8))) => (Kind::Unsigned(bytes), 1),
            (Some('S'), Ok(bytes @ 1..)) => (Kind::Bytes(bytes), 1),
            (Some('U'), Ok(letters @ 1..)) => (Kind::Unicode(letters.saturating_mul(4)), 1),
            (Some('V'), Ok(bytes)) => (Kind::Padding(bytes), 1),
            _ => {
                return Err(ErrorKind::Unsupported.because(format!(
                    "its type {} is neither numbers nor text; convert it with astype(float)",
                    quoted(code)
                )));
            }
        };
        let count = count.saturating_mul(parts);
        Ok(Self { name: name.map(str::to_owned), kind, is_big_endian, count, offset: 0 })
    }

    /// The bytes of each of this field's cells in one item.
    #[inline]
    pub(super) fn cells_of<'a>(
        &self,
        item: &'a [u8],
    ) -> impl Iterator<Item = &'a [u8]> + Clone + use<'a> {
        item[self.offset..].chunks_exact(self.kind.bytes()).take(self.count)
    }

    /// Short integers in a wider array are coordinates, and go straight to single precision.
    pub(super) fn decode<'a>(
        &self,
        cells: impl Iterator<Item = &'a [u8]> + Clone,
        len: usize,
        is_column: bool,
    ) -> Result<Cells> {
        let bits = cells.clone().map(|cell| self.bits(cell));
        let spare_bits = 128_usize.saturating_sub(self.kind.bytes().saturating_mul(8));
        let integers = bits.clone().map(|bits| match self.kind {
            Kind::Signed(_) => (bits << spare_bits) as i128 >> spare_bits,
            _ => bits as i128,
        });
        Ok(match self.kind {
            Kind::Float(2) => Cells::F32(limits::collect(len, bits.map(|x| from_half(x as u16)))?),
            Kind::Float(4) => {
                Cells::F32(limits::collect(len, bits.map(|x| f32::from_bits(x as u32)))?)
            }
            Kind::Float(8) => {
                Cells::F64(limits::collect(len, bits.map(|x| f64::from_bits(x as u64)))?)
            }
            Kind::Float(_) => Cells::F64(limits::collect(len, bits.map(from_long_double))?),
            Kind::Bytes(_) | Kind::Unicode(_) | Kind::Padding(_) => {
                let mut texts = Texts::default();
                for cell in cells {
                    texts.push(self.text(cell)?.trim_end_matches('\0'))?;
                }
                Cells::Texts(texts)
            }
            Kind::Signed(..=2) | Kind::Unsigned(..=2) if !is_column => {
                Cells::F32(limits::collect(len, integers.map(|x| x as i32 as f32))?)
            }
            Kind::Signed(_) | Kind::Unsigned(_) => Cells::of_integers(integers, len, is_column)?,
        })
    }

    #[inline]
    fn bits(&self, cell: &[u8]) -> u128 {
        let append = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        if self.is_big_endian { cell.iter().fold(0, append) } else { cell.iter().rfold(0, append) }
    }

    fn text(&self, cell: &[u8]) -> Result<String> {
        if let Kind::Bytes(_) = self.kind {
            return Ok(crate::encoding::lenient(cell).into_owned());
        }
        let letters = cell.chunks_exact(4).map(|letter| char::from_u32(self.bits(letter) as u32));
        letters
            .collect::<Option<_>>()
            .ok_or_else(|| Error::damaged(".npy", "its text is not Unicode"))
    }
}

/// Widens an IEEE half-precision float, exactly.
pub(crate) fn from_half(bits: u16) -> f32 {
    let (exponent, fraction) = (u32::from(bits >> 10 & 0x1f), u32::from(bits & 0x3ff));
    let magnitude = match exponent {
        0 => fraction as f32 / (1 << 24) as f32,
        0x1f => f32::from_bits(0xff << 23 | fraction << 13),
        _ => f32::from_bits((exponent + 127 - 15) << 23 | fraction << 13),
    };
    if bits >> 15 == 1 { -magnitude } else { magnitude }
}

/// A file does not say which `long double` its machine had. As NumPy does, we take our own: x87's
/// 80 bits on x86, and IEEE's 128 elsewhere.
fn from_long_double(bits: u128) -> f64 {
    let (top, significand) = if cfg!(any(target_arch = "x86", target_arch = "x86_64")) {
        ((bits >> 64) as u16, bits as u64)
    } else {
        ((bits >> 112) as u16, 1 << 63 | (bits >> 49) as u64)
    };
    let magnitude = match i32::from(top & 0x7fff) - 16383 {
        16384 if significand << 1 != 0 => f64::NAN,
        // In two steps, as the power alone may be out of range where the product is not.
        exponent => {
            let power = |exponent: i32| 2_f64.powi(exponent);
            significand as f64 * power(-63) * power(exponent / 2) * power(exponent - exponent / 2)
        }
    };
    if top >> 15 == 1 { -magnitude } else { magnitude }
}
