//! Parquet's stored values as cells.

use std::fmt::Write;
use std::mem;

use chrono::DateTime;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type as Physical};
use parquet::schema::types::ColumnDescriptor;

use crate::encoding::lenient;
use crate::table::{Cell, CellType, Cells, Declared, Texts};
use crate::{Result, limits, npy};

/// What stored integers and bytes stand for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Meaning {
    Plain,
    Unsigned,
    Decimal {
        scale: i32,
    },
    Half,
    Date,
    Instant {
        per_second: i64,
        is_utc: bool,
    },
    /// A time of day, or an interval.
    OtherTime,
    Text,
    Uuid,
}

impl Meaning {
    pub(super) fn of(about: &ColumnDescriptor) -> Self {
        use ConvertedType as Old;
        let instant = |per_second, is_utc| Self::Instant { per_second, is_utc };
        match (about.logical_type_ref(), about.converted_type()) {
            (Some(LogicalType::Float16), _) => Self::Half,
            (Some(LogicalType::Uuid), _) => Self::Uuid,
            (Some(LogicalType::Timestamp(time)), _) => match time.unit {
                TimeUnit::MILLIS => instant(1000, time.is_adjusted_to_u_t_c),
                TimeUnit::MICROS => instant(1_000_000, time.is_adjusted_to_u_t_c),
                TimeUnit::NANOS => instant(1_000_000_000, time.is_adjusted_to_u_t_c),
            },
            (_, Old::TIMESTAMP_MILLIS) => instant(1000, false),
            (_, Old::TIMESTAMP_MICROS) => instant(1_000_000, false),
            _ if about.physical_type() == Physical::INT96 => instant(1_000_000, false),
            (Some(LogicalType::Time(_)), _)
            | (_, Old::TIME_MILLIS | Old::TIME_MICROS | Old::INTERVAL) => Self::OtherTime,
            (_, Old::DATE) => Self::Date,
            (_, Old::DECIMAL) => Self::Decimal { scale: about.type_scale() },
            (_, Old::UINT_32 | Old::UINT_64) => Self::Unsigned,
            (_, Old::UTF8 | Old::ENUM | Old::JSON) => Self::Text,
            _ => Self::Plain,
        }
    }

    /// The type of the cells, and what the column's own type declares.
    pub(super) fn cells(self, physical: Physical) -> (CellType, Option<Declared>) {
        match (physical, self) {
            (Physical::FLOAT, _) | (_, Self::Half) => (CellType::F32, None),
            (_, Self::Decimal { scale: 0 })
            | (Physical::INT32 | Physical::INT64, Self::Plain | Self::Unsigned) => {
                (CellType::Integer, None)
            }
            (Physical::DOUBLE, _) | (_, Self::Decimal { .. }) => (CellType::F64, None),
            (Physical::BOOLEAN, _) => (CellType::Integer, Some(Declared::Boolean)),
            (_, Self::Date | Self::Instant { .. } | Self::OtherTime) => {
                (CellType::Text, Some(Declared::Time))
            }
            _ => (CellType::Text, Some(Declared::Text)),
        }
    }

    #[inline]
    pub(super) fn push_integer(self, value: i64, to: &mut Cells) -> Result<()> {
        let text = match self {
            Self::Decimal { scale } => return push_decimal(value.into(), scale, to),
            Self::Unsigned if value < 0 => Some(value.cast_unsigned().to_string()),
            Self::Date => DateTime::from_timestamp(value.saturating_mul(86_400), 0)
                .map(|time| time.date_naive().to_string()),
            Self::Instant { per_second, is_utc } => {
                let zone = if is_utc { "+00:00" } else { "" };
                let nanoseconds = value.rem_euclid(per_second) * (1_000_000_000 / per_second);
                DateTime::from_timestamp(value.div_euclid(per_second), nanoseconds as u32)
                    .map(|time| format!("{}{zone}", time.naive_utc()))
            }
            _ => None,
        };
        push(to, Some(text.as_deref().map_or(Cell::Integer(value), Cell::Text)))
    }

    pub(super) fn push_bytes(self, bytes: &[u8], to: &mut Cells) -> Result<()> {
        match (self, bytes) {
            (Self::Half, &[low, high]) => {
                push(to, Some(Cell::F32(npy::from_half(u16::from_le_bytes([low, high])))))
            }
            (Self::Decimal { scale }, [first, rest @ ..]) => {
                let append = |sum: i128, &byte: &u8| Some(sum.checked_mul(256)? | i128::from(byte));
                match rest.iter().try_fold(first.cast_signed().into(), append) {
                    Some(digits) => push_decimal(digits, scale, to),
                    None => push(to, None),
                }
            }
            (Self::Text, _) => push(to, Some(Cell::Text(&lenient(bytes)))),
            // Older writers do not mark their text as such.
            _ => match str::from_utf8(bytes) {
                Ok(text) if self == Self::Plain && !text.contains('\0') => {
                    push(to, Some(Cell::Text(text)))
                }
                _ => push(to, Some(Cell::Text(&hexadecimal(bytes, self == Self::Uuid)))),
            },
        }
    }
}

fn hexadecimal(bytes: &[u8], is_uuid: bool) -> String {
    let mut text = String::from(if is_uuid { "" } else { "0x" });
    for (at, byte) in bytes.iter().enumerate() {
        let dash = if is_uuid && matches!(at, 4 | 6 | 8 | 10) { "-" } else { "" };
        _ = write!(text, "{dash}{byte:02x}");
    }
    text
}

/// Through text, which rounds once and so gives the number that CSV would.
fn push_decimal(digits: i128, scale: i32, to: &mut Cells) -> Result<()> {
    match (scale, i64::try_from(digits)) {
        (0, Ok(value)) => return push(to, Some(Cell::Integer(value))),
        (0, Err(_)) => return push(to, Some(Cell::Text(&digits.to_string()))),
        _ => {}
    }
    push(to, format!("{digits}e{}", -i64::from(scale)).parse().ok().map(Cell::F64))
}

#[inline]
pub(super) fn push(cells: &mut Cells, cell: Option<Cell<'_>>) -> Result<()> {
    let number = || match cell {
        Some(Cell::Text(text)) => text.parse().unwrap_or(f64::NAN),
        cell => cell.map_or(f64::NAN, Cell::number),
    };
    match (&mut *cells, cell) {
        (Cells::F32(values), _) => limits::push(values, number() as f32),
        (Cells::F64(values), _) => limits::push(values, number()),
        (Cells::Integers(values), Some(Cell::Integer(value))) => limits::push(values, value),
        (Cells::Texts(texts), _) => texts.push(&cell.map(Cell::text).unwrap_or_default()),
        // Text can hold a gap, and keeps long identifiers exact where floats would not.
        (Cells::Integers(values), _) => {
            *cells = Cells::Texts(Texts::collect(mem::take(values).iter().map(i64::to_string))?);
            push(cells, cell)
        }
        (Cells::Points(_), _) => unreachable!("points are made after reading"),
    }
}
