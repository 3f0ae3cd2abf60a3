//! Parquet, through the column interface of the `parquet` crate, which needs no Arrow arrays.

mod arrow;
mod column;
mod copy;
mod declared;
mod lists;
mod parts;
mod values;
mod write;

use std::fmt::Display;

pub(crate) use copy::Extended;
pub(crate) use lists::Uneven;
use parquet::errors::ParquetError;
pub(crate) use parts::Parts;
pub(crate) use write::Writer;

use self::column::Column;
use crate::error::contained;
use crate::table::{Cells, Declared, Table, Texts};
use crate::unpack::Context;
use crate::{Error, ErrorKind, Result};

/// The rows of all parts as one table, and the lists in it of which some have another length.
pub(crate) fn read(parts: &Parts, context: &Context) -> Result<(Table, Vec<Uneven>)> {
    contained("Parquet", || {
        let rows = parts.check_sizes(context.limit)?;
        let mut columns = Column::all_of(parts)?;
        let stage = context.monitor.stage("reading", rows.saturating_mul(columns.len()));
        for (position, part) in parts.iter().enumerate() {
            let mut read = || {
                let file = part.open()?;
                columns.iter_mut().try_for_each(|it| it.append(position, part, &file, &stage))
            };
            read().map_err(|error| parts.blame(part, error))?;
        }
        let (mut table, mut uneven) = (Table::with_rows(rows), Vec::new());
        for mut column in columns {
            let width = lists::align(&mut column, &mut uneven)?;
            let declared =
                parts.is_key(&column.name).then_some(Declared::Partition).or(column.declared);
            table.push(Some(&column.name), column.cells, width, declared)?;
        }
        for key in parts.partition_keys() {
            let values =
                parts.iter().flat_map(|part| std::iter::repeat_n(part.partition(key), part.rows));
            let cells = Cells::Texts(Texts::collect(values)?);
            table.push(Some(key), cells, 1, Some(Declared::Partition))?;
        }
        Ok((table, uneven))
    })
}

fn damaged(detail: impl Display) -> Error {
    Error::damaged("Parquet", detail)
}

fn unreadable(error: ParquetError) -> Error {
    match error {
        ParquetError::NYI(detail) => ErrorKind::Unsupported.because(format!(
            "this Parquet file uses what is not read ({detail}); save it plainly"
        )),
        // Some writers put fields of their own under numbers that the standard has since taken.
        ParquetError::General(detail)
            if detail.contains(" element type") || detail.contains(" field type") =>
        {
            ErrorKind::Unsupported.because(format!(
                "this Parquet file's footer has unsupported or garbled fields ({detail}); \
                 save it again, as with pyarrow"
            ))
        }
        ParquetError::General(detail) | ParquetError::EOF(detail) => damaged(detail),
        other => damaged(other),
    }
}
