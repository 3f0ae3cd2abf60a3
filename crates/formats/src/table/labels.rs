//! A column as cluster labels.

use std::collections::HashMap;

use types::Labels;

use super::{Cell, Column};
use crate::Result;
use crate::error::quoted;
use crate::number::{Content, Decimal, FIRST_INEXACT};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Class<'a> {
    Missing,
    Numbered(i64),
    Named(&'a str),
}

const NOISE: Class<'_> = Class::Numbered(Labels::NOISE as i64);

pub(super) fn of(column: Column<'_>) -> Result<Labels> {
    let table = column.table;
    let class = |row| Class::of(column.cell(row), table.spelling.decimal);
    if let Some(row) = (0..table.rows).find(|&row| class(row).is_none())
        && column.is_numeric()
    {
        let value = quoted(&column.text(row));
        let what = format!("{value} is not a label; labels are whole numbers or names");
        return Err(column.fault(row, &what));
    }
    let classes = (0..table.rows).map(|row| match (class(row), column.cell(row)) {
        (None, Cell::Text(text)) => Class::Named(text),
        (class, _) => class.unwrap_or(Class::Missing),
    });

    let missing = classes.clone().filter(|&class| class == Class::Missing).count();
    if missing > 0 {
        let (path, title) = (table.path.display(), column.title());
        log::info!("{path}: {title} has no label in {missing} of its rows, which count as -1");
    }
    let as_written = classes.clone().map(|class| match class {
        Class::Missing => Some(Labels::NOISE),
        Class::Numbered(number) => i32::try_from(number).ok(),
        Class::Named(_) => None,
    });
    Ok(as_written.collect::<Option<_>>().unwrap_or_else(|| {
        mention_stray_name(column, classes.clone());
        numbered(classes)
    }))
}

/// A name among numbers may be a slip, such as `(1)` for −1.
fn mention_stray_name<'a>(column: Column<'_>, mut classes: impl Iterator<Item = Class<'a>>) {
    let is_name = |class| matches!(class, Class::Named(name) if name.parse::<f64>().is_err());
    if let Some(row) = classes.position(is_name).filter(|_| column.is_numeric()) {
        let (path, place) = (column.table.path.display(), column.table.place(row));
        let name = quoted(&column.text(row));
        log::warn!("{path}: {place}: {name} stands among numbers, and is a label of its own");
    }
}

fn numbered<'a>(classes: impl Iterator<Item = Class<'a>>) -> Labels {
    let mut numbers = HashMap::new();
    let number = |class| {
        let next = numbers.len() as i32;
        match class {
            Class::Missing | NOISE => Labels::NOISE,
            _ => *numbers.entry(class).or_insert(next),
        }
    };
    classes.map(number).collect()
}

impl<'a> Class<'a> {
    /// `None` for a number with a fraction, which is a measurement.
    fn of(cell: Cell<'a>, decimal: Decimal) -> Option<Self> {
        let value = match cell {
            Cell::Integer(number) => return Some(Self::Numbered(number)),
            Cell::Text(text) => match decimal.parse(text) {
                Some(value) if value.abs() >= FIRST_INEXACT => return Some(Self::Named(text)),
                Some(value) => value,
                None if text.eq_ignore_ascii_case("noise") => return Some(NOISE),
                None if Content::of(text).is_absent() => f64::NAN,
                None => return Some(Self::Named(text)),
            },
            _ => cell.number(),
        };
        match value {
            _ if value.is_nan() => Some(Self::Missing),
            _ if value as i64 as f64 == value => Some(Self::Numbered(value as i64)),
            _ => None,
        }
    }
}
