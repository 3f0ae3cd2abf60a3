//! The data frames that pandas' `to_hdf` writes.
//!
//! In the `fixed` layout, the columns of each type are a block, and `axis0` has their order.

use std::collections::HashMap;

use super::{File, Kind, damaged};
use crate::array::{Array, Entry, EntryKind, Part, Status, is_within, join, parent};
use crate::error::quoted;
use crate::{ErrorKind, Result};

/// Adds an entry for each frame, and marks the arrays that it is stored in.
pub(super) fn mark_frames(file: &File, entries: &mut Vec<Entry>) {
    let is_part = |entry: &&Entry| matches!(entry.leaf(), "block0_values" | "table" | "values");
    let groups = entries.iter().filter(is_part).map(|entry| parent(&entry.name));
    let frames: Vec<_> = groups.filter_map(|group| frame(file, group)).collect();
    for entry in &mut *entries {
        if frames.iter().any(|frame| is_within(&entry.name, &frame.name)) {
            entry.status = Status::Auxiliary;
        }
    }
    entries.extend(frames);
}

fn frame(file: &File, name: &str) -> Option<Entry> {
    let array = |leaf| file.array(&join(name, leaf)).ok();
    let refuse = |what: &str, remedy: &str| {
        let message = format!("{} is a pandas {what}, which is not read; {remedy}", quoted(name));
        let error = ErrorKind::Unsupported.because(format!("{message}, or use Parquet"));
        Some(Entry::unreadable(name, None, "pandas data frame", error))
    };
    let rows = match &file.source.group_attribute(name, "pandas_type")?[..] {
        "frame" => match array("axis0").map(|names| names.about.kind) {
            None => return refuse("frame with MultiIndex columns", "flatten the column names"),
            Some(Kind::Other) => {
                return refuse("frame with pickled column names", "make all the names text");
            }
            Some(_) => row_count(file, name).ok()?,
        },
        "series" => array("values")?.rows(),
        _ => return refuse("frame in the `table` layout", "save it with format=\"fixed\""),
    };
    Some(Entry::new(name, Some(vec![rows]), EntryKind::Records))
}

/// A MultiIndex has a vector of codes for each level, and an index of objects is one pickle.
fn row_count(file: &File, frame: &str) -> Result<usize> {
    let arrays = ["axis1", "axis1_label0"].into_iter().map(str::to_owned);
    let blocks = (0..).map(|block| format!("block{block}_values"));
    let arrays = arrays.chain(blocks.take_while(|leaf| file.contains(&join(frame, leaf))));
    let mut arrays = arrays.filter_map(|leaf| file.array(&join(frame, &leaf)).ok());
    let plain = arrays.find(|array| array.about.kind != Kind::Other);
    plain.map(|array| array.rows()).ok_or_else(|| damaged("its data frame has no rows"))
}

pub(super) fn read_frame(file: &File, frame: &str) -> Result<Array> {
    let array = |leaf: &str| file.array(&join(frame, leaf));
    if file.contains(&join(frame, "values")) {
        let values = array("values")?;
        return Ok(Array::plain(values.shape().to_vec(), values.cells()?));
    }
    let names = |leaf: &str| {
        let names = array(leaf)?;
        match names.is_text() {
            true => names.read_texts(),
            false => Ok(names.read::<f64>()?.iter().map(f64::to_string).collect()),
        }
    };
    let rows = row_count(file, frame)?;
    let (mut parts, mut unread) = (Vec::new(), Vec::new());
    for block in (0..).take_while(|block| file.contains(&format!("{frame}/block{block}_items"))) {
        let names = names(&format!("block{block}_items"))?;
        let values = array(&format!("block{block}_values"))?;
        // Times are integers with this attribute, and text is pickled.
        if values.about.kind == Kind::Other || values.dataset.has_attribute("value_type")? {
            unread.extend(names);
            continue;
        } else if values.shape() != [rows, names.len()] {
            return Err(damaged("a block of its data frame has the wrong shape"));
        }
        let (cells, width) = (values.cells()?, names.len());
        for (offset, name) in names.into_iter().enumerate() {
            let cells = cells.select((0..rows).map(|row| row * width + offset))?;
            parts.push(Part { name: Some(name), cells, width: 1, declared: None });
        }
    }
    let order: HashMap<_, _> = names("axis0")?.into_iter().zip(0_usize..).collect();
    parts.sort_by_key(|part| part.name.as_ref().and_then(|name| order.get(name).copied()));
    Ok(Array { shape: vec![rows], parts, unread })
}
