//! One leaf column, from its physical values and levels to cells.

use std::mem;

use chrono::DateTime;
use parquet::basic::{ConvertedType, LogicalType, TimeUnit, Type as Physical};
use parquet::column::reader::get_typed_column_reader;
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type,
    Int64Type, Int96Type,
};
use parquet::file::reader::FileReader;
use parquet::schema::types::ColumnDescriptor;
use types::Stage;

use super::{damaged, unreadable};
use crate::table::{Cell, Cells, Texts, names};
use crate::text::lenient;
use crate::{Result, limits, npy};

const BATCH_ROWS: usize = 1024;

pub(super) struct Column {
    pub name: String,
    pub cells: Cells,
    /// For a column of lists, the number of cells in each row.
    pub lengths: Option<Vec<usize>>,
    pub is_annotation: bool,
}

/// What stored integers and bytes stand for.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    Plain,
    Unsigned,
    Decimal { scale: i32 },
    Half,
    Date,
    Instant { per_second: i64 },
    TimeOfDay,
}

pub(super) fn read(
    file: &dyn FileReader,
    index: usize,
    rows: usize,
    stage: &Stage<'_>,
) -> Result<Column> {
    let about = file.metadata().file_metadata().schema_descr().column(index);
    let (physical, meaning) = (about.physical_type(), Meaning::of(&about));
    let (name, is_list) = (name_of(&about), about.max_rep_level() > 0);
    let cells =
        match (physical, meaning) {
            (Physical::FLOAT, _) | (_, Meaning::Half) => Cells::F32(Vec::new()),
            (Physical::DOUBLE, _) | (_, Meaning::Decimal { .. }) => Cells::F64(Vec::new()),
            (Physical::BOOLEAN, _)
            | (Physical::INT32 | Physical::INT64, Meaning::Plain | Meaning::Unsigned) => {
                if is_list { Cells::F64(Vec::new()) } else { Cells::Integers(Vec::new()) }
            }
            _ => Cells::Texts(Texts::default()),
        };
    let is_annotation = matches!(cells, Cells::Texts(_))
        || physical == Physical::BOOLEAN && !is_list
        || is_list && names::means_label(&name);
    let mut column = Column { name, cells, lengths: is_list.then(Vec::new), is_annotation };

    let scan = Scan { file, index, about: &about, stage, column: &mut column };
    let found = match physical {
        Physical::FLOAT => scan.run::<FloatType>(|&x, to| push(to, Some(Cell::F32(x)))),
        Physical::DOUBLE => scan.run::<DoubleType>(|&x, to| push(to, Some(Cell::F64(x)))),
        Physical::BOOLEAN => scan.run::<BoolType>(|&x, to| meaning.push_integer(x.into(), to)),
        Physical::INT32 => scan.run::<Int32Type>(|&x, to| match meaning {
            Meaning::Unsigned => meaning.push_integer(x.cast_unsigned().into(), to),
            _ => meaning.push_integer(x.into(), to),
        }),
        Physical::INT64 => scan.run::<Int64Type>(|&x, to| meaning.push_integer(x, to)),
        Physical::INT96 => scan.run::<Int96Type>(|x, to| {
            Meaning::Instant { per_second: 1_000_000 }.push_integer(x.to_micros(), to)
        }),
        Physical::BYTE_ARRAY => scan.run::<ByteArrayType>(|x, to| meaning.push_bytes(x.data(), to)),
        Physical::FIXED_LEN_BYTE_ARRAY => {
            scan.run::<FixedLenByteArrayType>(|x, to| meaning.push_bytes(x.data(), to))
        }
    }?;
    if found != rows {
        return Err(damaged(format!("it claims {rows} rows, and a column has {found}")));
    }
    Ok(column)
}

/// The path of a column, without the levels that only spell out a list.
fn name_of(about: &ColumnDescriptor) -> String {
    let is_filler = |part: &str| {
        about.max_rep_level() > 0 && matches!(part, "list" | "element" | "item" | "array" | "bag")
    };
    let parts = about.path().parts().iter().enumerate();
    let kept = parts.filter(|&(depth, part)| depth == 0 || !is_filler(part));
    kept.map(|(_, part)| part.as_str()).collect::<Vec<_>>().join(".")
}

struct Scan<'a> {
    file: &'a dyn FileReader,
    index: usize,
    about: &'a ColumnDescriptor,
    stage: &'a Stage<'a>,
    column: &'a mut Column,
}

impl Scan<'_> {
    /// Hands each value to `take`, marks the missing ones, and returns the number of rows.
    fn run<T: DataType>(self, take: impl Fn(&T::T, &mut Cells) -> Result<()>) -> Result<usize> {
        let Column { cells, lengths, .. } = self.column;
        let (has_value, has_cell) =
            (self.about.max_def_level(), self.about.repeated_ancestor_def_level());
        let (mut definitions, mut repetitions, mut values) = (Vec::new(), Vec::new(), Vec::new());
        let mut rows = 0;
        for group in 0..self.file.num_row_groups() {
            let group = self.file.get_row_group(group).map_err(unreadable)?;
            let reader = group.get_column_reader(self.index).map_err(unreadable)?;
            let mut reader = get_typed_column_reader::<T>(reader);
            let mut unread_levels = group.metadata().column(self.index).num_values() as usize;
            loop {
                definitions.clear();
                repetitions.clear();
                let (defined, repeated) = (Some(&mut definitions), Some(&mut repetitions));
                let (batch_rows, _, levels) = reader
                    .read_records(BATCH_ROWS, defined, repeated, &mut values)
                    .map_err(unreadable)?;
                if levels == 0 {
                    break;
                }
                let too_many = || damaged("a column has more values than it claims");
                unread_levels = unread_levels.checked_sub(levels).ok_or_else(too_many)?;
                let mut values = values.drain(..);
                for level in 0..levels {
                    let definition = definitions.get(level).map_or(has_value, |&found| found);
                    if let Some(lengths) = lengths {
                        if repetitions.get(level) == Some(&0) {
                            limits::push(lengths, 0)?;
                        }
                        let length = lengths.last_mut().ok_or_else(too_many)?;
                        *length += usize::from(definition >= has_cell);
                    }
                    if definition == has_value {
                        take(&values.next().ok_or_else(|| damaged("a value is lost"))?, cells)?;
                    } else if definition >= has_cell {
                        push(cells, None)?;
                    }
                }
                rows += batch_rows;
                self.stage.advance(batch_rows)?;
            }
        }
        Ok(lengths.as_ref().map_or(rows, Vec::len))
    }
}

impl Meaning {
    fn of(about: &ColumnDescriptor) -> Self {
        use ConvertedType as Old;
        match (about.logical_type_ref(), about.converted_type()) {
            (Some(LogicalType::Float16), _) => Self::Half,
            (Some(LogicalType::Timestamp(time)), _) if time.unit == TimeUnit::NANOS => {
                Self::Instant { per_second: 1_000_000_000 }
            }
            (_, Old::TIMESTAMP_MICROS) => Self::Instant { per_second: 1_000_000 },
            (_, Old::TIMESTAMP_MILLIS) => Self::Instant { per_second: 1000 },
            (Some(LogicalType::Time(_)), _) | (_, Old::TIME_MILLIS | Old::TIME_MICROS) => {
                Self::TimeOfDay
            }
            (_, Old::DATE) => Self::Date,
            (_, Old::DECIMAL) => Self::Decimal { scale: about.type_scale() },
            (_, Old::UINT_32 | Old::UINT_64) => Self::Unsigned,
            _ => Self::Plain,
        }
    }

    #[inline]
    fn push_integer(self, value: i64, to: &mut Cells) -> Result<()> {
        let text = match self {
            Self::Decimal { scale } => return push_decimal(value.into(), scale, to),
            Self::Unsigned if value < 0 => Some(value.cast_unsigned().to_string()),
            Self::Date => DateTime::from_timestamp(value.saturating_mul(86_400), 0)
                .map(|time| time.date_naive().to_string()),
            Self::Instant { per_second } => {
                let nanoseconds = value.rem_euclid(per_second) * (1_000_000_000 / per_second);
                DateTime::from_timestamp(value.div_euclid(per_second), nanoseconds as u32)
                    .map(|time| time.naive_utc().to_string())
            }
            _ => None,
        };
        push(to, Some(text.as_deref().map_or(Cell::Integer(value), Cell::Text)))
    }

    fn push_bytes(self, bytes: &[u8], to: &mut Cells) -> Result<()> {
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
            _ => push(to, Some(Cell::Text(&lenient(bytes)))),
        }
    }
}

/// Through text, which rounds once and so gives the number that CSV would.
fn push_decimal(digits: i128, scale: i32, to: &mut Cells) -> Result<()> {
    push(to, format!("{digits}e{}", -i64::from(scale)).parse().ok().map(Cell::F64))
}

#[inline]
fn push(cells: &mut Cells, cell: Option<Cell<'_>>) -> Result<()> {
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
            let mut texts = Texts::default();
            mem::take(values).iter().try_for_each(|value| texts.push(&value.to_string()))?;
            *cells = Cells::Texts(texts);
            push(cells, cell)
        }
        (Cells::Points(_), _) => unreachable!("points are made after reading"),
    }
}
