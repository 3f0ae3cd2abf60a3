//! The backend in pure Rust.

use std::collections::HashSet;
use std::io;
use std::ops::Range;
use std::path::Path;

use rust_hdf5::format::messages::datatype::fixed_string_content;
use rust_hdf5::format::messages::filter::{self, FILTER_FLETCHER32};
use rust_hdf5::{
    DatatypeMessage as Type, FilterPipeline, H5Dataset, H5File, H5Type, Hdf5Error, LibverBound,
    LinkClass, ReadNumeric, StorageLayout,
};

use super::{Kind, Link, Storage, damaged, unsupported};
use crate::array::join;
use crate::encoding::lenient;
use crate::{Error, Result, limits};

pub(crate) trait Stored: H5Type + ReadNumeric {}

impl<T: H5Type + ReadNumeric> Stored for T {}

pub(super) struct OpenFile(H5File);

/// Empty once it is closed.
pub(super) struct NewFile(Option<H5File>);

pub(super) struct Dataset(H5Dataset);

impl OpenFile {
    pub(super) fn open(path: &Path) -> Result<Self> {
        H5File::options().best_effort_locking().open(path).map(Self).map_err(unreadable)
    }

    pub(super) fn names(&self) -> Result<Vec<String>> {
        let names = self.0.dataset_names();
        Ok(names.iter().map(|name| name.trim_start_matches('/').to_owned()).collect())
    }

    pub(super) fn links(&self) -> Result<Vec<(String, Link)>> {
        let (mut links, mut groups) = (Vec::new(), vec![(String::new(), self.0.root_group())]);
        let mut seen = HashSet::new();
        while let Some((path, group)) = groups.pop() {
            for name in group.link_names().map_err(unreadable)? {
                let link = match group.link_class(&name) {
                    Ok(LinkClass::Soft { .. }) => Link::Soft,
                    Ok(LinkClass::External { file, path }) => {
                        Link::External(Some(format!("{file}:{path}")))
                    }
                    _ => {
                        // Links can form a loop, and a group knows its first name.
                        let inner = group.group(&name).ok();
                        let inner = inner.filter(|inner| seen.insert(inner.name().to_owned()));
                        groups.extend(inner.map(|inner| (join(&path, &name), inner)));
                        continue;
                    }
                };
                links.push((join(&path, &name), link));
            }
        }
        Ok(links)
    }

    pub(super) fn group_attribute(&self, group: &str, name: &str) -> Option<String> {
        self.0.root_group().group(group).and_then(|group| group.attr_string(name)).ok()
    }

    pub(super) fn attribute(&self, name: &str) -> Result<Option<String>> {
        let is_present = self.0.attr_names().map_err(unreadable)?.iter().any(|other| other == name);
        is_present.then(|| self.0.attr_string(name)).transpose().map_err(unreadable)
    }

    pub(super) fn dataset(&self, name: &str) -> Result<(Dataset, Storage)> {
        let dataset = self.0.dataset(name).map_err(unreadable)?;
        let kind = match dataset.datatype().map_err(unreadable)? {
            Type::FloatingPoint { size: 2 | 4, .. } => Kind::F32,
            Type::FloatingPoint { size: 8, .. } => Kind::F64,
            Type::FixedPoint { size: 8, signed: false, .. } => Kind::U64,
            Type::FixedPoint { .. } | Type::Enum { .. } => Kind::I64,
            Type::FixedString { size: 1.., .. } | Type::VarLenString { .. } => Kind::Text,
            _ => Kind::Other,
        };
        let about = Storage {
            shape: if dataset.is_null() { vec![0] } else { dataset.shape() },
            kind,
            item_bytes: dataset.element_size(),
            chunk: dataset.chunk_dims().unwrap_or_default(),
            is_elsewhere: dataset.storage_layout().map_err(unreadable)? == StorageLayout::Virtual
                || !dataset.external_files().map_err(unreadable)?.is_empty(),
        };
        Ok((Dataset(dataset), about))
    }
}

impl Dataset {
    pub(super) fn rows<T: Stored>(&self, rows: Range<usize>) -> Result<Vec<T>> {
        self.verify_checksums(rows.clone())?;
        match self.selection(rows) {
            Some((starts, counts)) => self.0.read_numeric_slice_as(&starts, &counts),
            None => self.0.read_numeric_as(),
        }
        .map_err(unreadable)
    }

    pub(super) fn texts(&self) -> Result<Vec<String>> {
        self.verify_checksums(0..self.0.shape().first().map_or(1, |&rows| rows))?;
        let text = |bytes: &[u8]| lenient(bytes).into_owned();
        let Type::FixedString { size, padding, .. } = self.0.datatype().map_err(unreadable)? else {
            let cells = self.0.read_vlen_bytes().map_err(unreadable)?;
            return limits::collect(cells.len(), cells.iter().map(|cell| text(cell)));
        };
        let bytes = self.0.read_raw_bytes().map_err(unreadable)?;
        let cells = bytes.chunks_exact(size as usize);
        let unpadded = |cell| text(fixed_string_content(cell, padding).unwrap_or(cell));
        limits::collect(cells.len(), cells.map(unpadded))
    }

    pub(super) fn has_attribute(&self, name: &str) -> Result<bool> {
        Ok(self.0.attr_names().map_err(unreadable)?.iter().any(|other| other == name))
    }

    pub(super) fn attribute(&self, name: &str) -> Option<String> {
        self.0.attr(name).and_then(|attribute| attribute.read_string()).ok()
    }

    pub(super) fn write_rows<T: Stored>(&self, rows: Range<usize>, values: &[T]) -> io::Result<()> {
        match self.selection(rows) {
            Some((starts, counts)) => self.0.write_slice(&starts, &counts, values),
            None => self.0.write_raw(values),
        }
        .map_err(unwritable)
    }

    /// The start and length on each axis. `None` for a scalar.
    fn selection(&self, rows: Range<usize>) -> Option<(Vec<usize>, Vec<usize>)> {
        let (mut starts, mut counts) = (vec![0; self.0.ndims()], self.0.shape());
        (*starts.first_mut()?, counts[0]) = (rows.start, rows.len());
        Some((starts, counts))
    }

    /// `rust-hdf5` strips Fletcher-32 sums without looking at them.
    fn verify_checksums(&self, rows: Range<usize>) -> Result<()> {
        let filters = self.0.filters().map_err(unreadable)?;
        let position = filters.iter().position(|filter| filter.id == FILTER_FLETCHER32);
        let (Some(position), Some(chunk)) = (position, self.0.chunk_dims()) else { return Ok(()) };
        let shape = self.0.shape();
        if chunk.contains(&0) || chunk.is_empty() || chunk.len() != shape.len() {
            return Err(damaged("its chunks do not suit its shape"));
        }
        let summing = FilterPipeline { filters: filters[position..=position].to_vec() };
        let later = FilterPipeline { filters: filters[position + 1..].to_vec() };
        let most_bytes = limits::product(&chunk).saturating_mul(2 * self.0.element_size()) | 1024;

        let mut grid: Vec<_> =
            shape.iter().zip(&chunk).map(|(n, &step)| n.div_ceil(step)).collect();
        let first = rows.start / chunk[0];
        grid[0] = rows.end.div_ceil(chunk[0]) - first;
        for mut index in 0..limits::product(&grid) {
            let mut place = vec![0; grid.len()];
            for (coordinate, len) in place.iter_mut().zip(&grid).rev() {
                (*coordinate, index) = (index % len, index / len);
            }
            place[0] += first;
            // A chunk that was never written has no sum, and any other fault recurs on reading.
            let Ok((stored, skipped)) = self.0.read_chunk_raw_at(&place) else { continue };
            let skipped = skipped.unbounded_shr(position as u32);
            if skipped & 1 == 1 {
                continue;
            }
            let summed =
                filter::reverse_filters_masked_bounded(&later, &stored, skipped >> 1, most_bytes)
                    .map_err(damaged)?;
            let content = &summed[..summed.len().saturating_sub(4)];
            if filter::apply_filters(&summing, content).map_err(damaged)? != summed {
                return Err(damaged("a checksum is wrong"));
            }
        }
        Ok(())
    }
}

impl NewFile {
    pub(super) fn create(path: &Path) -> io::Result<Self> {
        let options = H5File::options().no_locking().track_times(false).libver(LibverBound::V18);
        options.create(path).map(Some).map(Self).map_err(unwritable)
    }

    pub(super) fn numbers<T: Stored>(&self, name: &str, shape: &[usize]) -> io::Result<Dataset> {
        let builder = self.file().new_dataset::<T>();
        let builder = if shape.is_empty() { builder.scalar() } else { builder.shape(shape) };
        builder.create(name).map(Dataset).map_err(unwritable)
    }

    pub(super) fn texts(&self, name: &str, texts: &[&str], width: usize) -> io::Result<()> {
        const NUL_PADDED: u8 = 1;
        let mut bytes =
            limits::zeroed(texts.len().saturating_mul(width)).map_err(io::Error::other)?;
        for (cell, text) in bytes.chunks_exact_mut(width).zip(texts) {
            cell[..text.len()].copy_from_slice(text.as_bytes());
        }
        let charset = u8::from(!bytes.is_ascii());
        let cell = Type::FixedString { size: width as u32, padding: NUL_PADDED, charset };
        let builder = self.file().new_dataset::<u8>().datatype(cell).shape([texts.len()]);
        let dataset = builder.create(name).map_err(unwritable)?;
        if bytes.is_empty() { Ok(()) } else { dataset.write_raw_bytes(&bytes).map_err(unwritable) }
    }

    pub(super) fn attribute(&self, name: &str, text: &str) -> io::Result<()> {
        self.file().set_attr_string(name, text).map_err(unwritable)
    }

    pub(super) fn close(mut self) -> io::Result<()> {
        self.0.take().map_or(Ok(()), H5File::close_no_sync).map_err(unwritable)
    }

    fn file(&self) -> &H5File {
        self.0.as_ref().expect("closing uses the sink up")
    }
}

/// Left to itself, an abandoned file would wait for the disk, and print any failure.
impl Drop for NewFile {
    fn drop(&mut self) {
        _ = self.0.take().map(H5File::close_no_sync);
    }
}

fn unreadable(error: Hdf5Error) -> Error {
    match error {
        Hdf5Error::Io(error) if error.kind() == io::ErrorKind::WouldBlock => Error::reading(error),
        Hdf5Error::Unsupported(detail) | Hdf5Error::TypeMismatch(detail) => unsupported(detail),
        Hdf5Error::Format(rust_hdf5::format::FormatError::UnsupportedFeature(detail)) => {
            unsupported(detail)
        }
        other => damaged(other),
    }
}

fn unwritable(error: Hdf5Error) -> io::Error {
    if let Hdf5Error::Io(error) = error { error } else { io::Error::other(error.to_string()) }
}
