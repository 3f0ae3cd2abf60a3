//! An HDF5 file as the input of a command.

use std::collections::HashMap;
use std::path::Path;

use super::{Array, File, Kind, damaged};
use crate::error::{listed, quoted};
use crate::read::Request;
use crate::read::arrays::{self, Part};
use crate::read::bundle::{self, Bundle, Outline};
use crate::table::{Cells, Texts};
use crate::{ErrorKind, Result, Table, limits};

pub(crate) fn read(path: &Path, wanted: Option<&str>, request: &Request<'_>) -> Result<Table> {
    let mut file = File::open_as(path, request.title(), request.monitor().clone())?;
    let scope = wanted.unwrap_or_default().trim_matches('/');
    let frames = file.names().iter().filter_map(|name| name.strip_suffix("/block0_items"));
    let frames: Vec<_> = frames.filter(|&frame| scope.is_empty() || frame == scope).collect();
    match frames[..] {
        [] => bundle::read(&mut file, wanted, request),
        [frame] => read_frame(&file, frame, request),
        _ => Err(ErrorKind::Ambiguous.because(format!(
            "it holds the data frames {}; name one after a colon, as FILE:NAME",
            listed(frames.iter().map(|frame| quoted(frame)))
        ))),
    }
}

impl Bundle for File {
    fn outlines(&mut self) -> Vec<(String, Result<Outline>)> {
        let outline = |name: &String| {
            let array = self.array(name)?;
            match array.about.kind {
                Kind::Other => Err(super::neither_numbers_nor_text().in_array(name)),
                _ => Ok(Outline::of(array.shape())),
            }
        };
        self.names().iter().map(|name| (name.clone(), outline(name))).collect()
    }

    fn load(&mut self, name: &str) -> Result<arrays::Array> {
        let array = self.array(name)?;
        let part = Part { name: None, cells: cells(&array)?, width: array.row_len() };
        Ok(arrays::Array { shape: array.about.shape, parts: vec![part] })
    }
}

/// As with `.npy`, a lone column of integers stays exact, and wider arrays are coordinates.
fn cells(array: &Array<'_>) -> Result<Cells> {
    limits::check_shape(array.rows(), array.row_len())?;
    Ok(match array.about.kind {
        Kind::Text => {
            let mut texts = Texts::default();
            array.read_texts()?.iter().try_for_each(|text| texts.push(text))?;
            Cells::Texts(texts)
        }
        Kind::F32 => Cells::F32(array.read()?),
        Kind::I64 | Kind::U64 if array.row_len() == 1 => {
            array.read().map(Cells::Integers).or_else(|_| array.read().map(Cells::F64))?
        }
        _ => Cells::F64(array.read()?),
    })
}

/// `DataFrame.to_hdf` stores the columns of each type as a block, and their order in `axis0`.
fn read_frame(file: &File, frame: &str, request: &Request<'_>) -> Result<Table> {
    let names = |array: &str| {
        let array = file.array(&format!("{frame}/{array}"))?;
        match array.is_text() {
            true => array.read_texts(),
            false => Ok(array.read::<f64>()?.iter().map(f64::to_string).collect()),
        }
    };
    let mut table = Table::with_rows(file.array(&format!("{frame}/axis1"))?.rows());
    let mut unread = Vec::new();
    for block in (0..).take_while(|block| file.contains(&format!("{frame}/block{block}_items"))) {
        let names = names(&format!("block{block}_items"))?;
        let values = file.array(&format!("{frame}/block{block}_values"))?;
        // Times are integers with this attribute, and text is pickled.
        if values.about.kind == Kind::Other || values.dataset.has_attribute("value_type")? {
            unread.extend(names.iter().map(|name| quoted(name)));
            continue;
        } else if values.shape() != [table.len(), names.len()] {
            return Err(damaged("a block of its data frame has the wrong shape"));
        }
        table.push(None, cells(&values)?, names.len())?;
        for (field, name) in table.fields.iter_mut().rev().zip(names.into_iter().rev()) {
            field.name = Some(name.into());
        }
    }
    if !unread.is_empty() {
        request.note(format_args!(
            "left out {} (times, or pickled text); to keep them, save the frame as Parquet",
            listed(unread)
        ));
    }
    let order: HashMap<_, _> = names("axis0")?.into_iter().zip(0_usize..).collect();
    table.fields.sort_by_key(|field| order.get(field.name.as_deref().unwrap_or_default()).copied());
    Ok(table)
}
