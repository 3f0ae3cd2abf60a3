use std::fmt;
use std::ops::Range;
use std::path::{Path, PathBuf};

use types::Monitor;

use super::{Kind, Link, Number, SLAB_BYTES, Storage, backend};
use crate::array::is_within;
use crate::error::{contained, listed, quoted};
use crate::table::{Cells, Texts};
use crate::unpack::{Context, UnpackLimit};
use crate::{Error, ErrorKind, Result, limits};

/// An HDF5 file that is open for reading.
pub struct File {
    pub(super) source: backend::OpenFile,
    path: PathBuf,
    bytes: u64,
    names: Vec<String>,
    pub(super) links: Vec<(String, Link)>,
    monitor: Monitor,
    limit: UnpackLimit,
}

/// One array of a [`File`].
pub struct Array<'a> {
    file: &'a File,
    name: String,
    pub(super) dataset: backend::Dataset,
    pub(super) about: Storage,
}

impl File {
    /// Opens a file, and finds its arrays.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::open_as(path, path, &Context::default())
    }

    /// Opens a file that messages call `title`.
    pub(crate) fn open_as(path: &Path, title: &Path, context: &Context) -> Result<Self> {
        let open = || {
            let about = std::fs::File::open(path).and_then(|file| file.metadata());
            let bytes = about.map_err(Error::reading)?.len();
            let source = backend::OpenFile::open(path)?;
            let mut names = source.names()?;
            let links = source.links()?;
            let soft = links.iter().filter(|(_, link)| matches!(link, Link::Soft));
            names
                .extend(soft.map(|(name, _)| name.clone()).filter(|it| source.dataset(it).is_ok()));
            names.sort();
            names.dedup();
            let (monitor, limit) = (context.monitor.clone(), context.limit);
            Ok(Self { source, path: title.to_owned(), bytes, names, links, monitor, limit })
        };
        contained("HDF5", open).map_err(|error| error.at(title))
    }

    /// The path of every array, sorted and without a leading slash, as in `group/name`.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Whether there is an array at this path.
    pub fn contains(&self, name: &str) -> bool {
        self.names.binary_search_by(|other| other[..].cmp(name.trim_start_matches('/'))).is_ok()
    }

    /// The text of an attribute of the root group, if there is one of that name.
    pub fn attribute(&self, name: &str) -> Result<Option<String>> {
        self.attempt(|| self.source.attribute(name))
    }

    /// The array at this path.
    pub fn array(&self, name: &str) -> Result<Array<'_>> {
        self.attempt(|| {
            let name = name.trim_start_matches('/');
            let link = self.links.iter().find(|(link, _)| name == link || is_within(name, link));
            if let Some((_, Link::External(target))) = link {
                return Err(super::in_another_file(target.as_deref()).in_array(name));
            }
            if !self.contains(name) && link.is_none_or(|_| self.source.dataset(name).is_err()) {
                let present = listed(self.names.iter().map(|name| quoted(name)));
                let present = if present.is_empty() { "none" } else { &present };
                let message = format!("there is no array {}; it has {present}", quoted(name));
                return Err(ErrorKind::Missing.because(message));
            }
            let (dataset, about) = self.source.dataset(name)?;
            Ok(Array { file: self, name: name.to_owned(), dataset, about })
        })
    }

    pub(super) fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        contained("HDF5", work).map_err(|error| error.at(&self.path))
    }
}

impl Array<'_> {
    /// The length of each axis. A scalar has none.
    pub fn shape(&self) -> &[usize] {
        &self.about.shape
    }

    /// Whether it holds text.
    pub fn is_text(&self) -> bool {
        self.about.kind == Kind::Text
    }

    /// Every number, in row-major order.
    pub fn read<T: Number>(&self) -> Result<Vec<T>> {
        self.read_rows(0..self.rows())
    }

    /// The numbers in a range of the first axis, in row-major order.
    pub fn read_rows<T: Number>(&self, rows: Range<usize>) -> Result<Vec<T>> {
        self.attempt(|| match self.about.kind {
            Kind::F32 => self.convert(rows, |value: f32| T::from_float(value.into())),
            Kind::F64 => self.convert(rows, T::from_float),
            Kind::I64 => self.convert(rows, |value: i64| T::from_integer(value.into())),
            Kind::U64 => self.convert(rows, |value: u64| T::from_integer(value.into())),
            Kind::Text => Err(ErrorKind::Invalid.because("it holds text where numbers are needed")),
            Kind::Other => Err(super::neither_numbers_nor_text()),
        })
    }

    /// Every string, in row-major order and without its padding.
    pub fn read_texts(&self) -> Result<Vec<String>> {
        self.attempt(|| match self.check(&(0..self.rows()))? {
            0 => Ok(Vec::new()),
            _ if self.is_text() => self.dataset.texts(),
            _ => Err(ErrorKind::Invalid.because("it holds no text")),
        })
    }

    /// Every value, in a type that holds it exactly.
    pub(super) fn cells(&self) -> Result<Cells> {
        limits::check_shape(self.rows(), self.row_len())?;
        let (all, is_column) = (0..self.rows(), self.row_len() == 1);
        match self.about.kind {
            Kind::Text => Texts::collect(self.read_texts()?).map(Cells::Texts),
            Kind::F32 => self.read().map(Cells::F32),
            Kind::I64 if is_column || self.about.item_bytes > 4 => {
                let values = self.read::<i64>()?;
                Cells::of_integers(values.iter().map(|&it| it.into()), values.len(), is_column)
            }
            Kind::U64 => {
                let values = self.attempt(|| self.convert::<u64, u64>(all, Some))?;
                Cells::of_integers(values.iter().map(|&it| it.into()), values.len(), is_column)
            }
            _ => self.read().map(Cells::F64),
        }
    }

    pub(super) fn rows(&self) -> usize {
        self.shape().first().map_or(1, |&rows| rows)
    }

    pub(super) fn row_len(&self) -> usize {
        limits::product(self.shape().get(1..).unwrap_or_default())
    }

    /// The number of values in these rows, if the file can really have them.
    fn check(&self, rows: &Range<usize>) -> Result<usize> {
        if self.about.is_elsewhere {
            let message = "its values are kept in other files; copy them into this one";
            return Err(ErrorKind::Unsupported.because(message));
        } else if rows.start > rows.end || rows.end > self.rows() {
            let message = format!("it has {} rows, and so no rows {rows:?}", self.rows());
            return Err(ErrorKind::Missing.because(message));
        }
        limits::check_shape(self.rows(), 0)?;
        // A chunk may be larger than its array.
        let items = limits::product(self.shape()).max(limits::product(&self.about.chunk));
        let bytes = items.saturating_mul(self.about.item_bytes);
        self.file.limit.check(self.file.bytes, bytes as u64)?;
        Ok(rows.len().saturating_mul(self.row_len()))
    }

    fn convert<S: backend::Stored, T: bytemuck::Zeroable>(
        &self,
        rows: Range<usize>,
        convert: impl Fn(S) -> Option<T>,
    ) -> Result<Vec<T>> {
        let (mut values, row_len) = (limits::zeroed(self.check(&rows)?)?, self.row_len());
        if values.is_empty() {
            return Ok(values);
        }
        let step = (SLAB_BYTES / size_of::<S>() / row_len).max(1);
        let chunk_rows = self.about.chunk.first().map_or(1, |&rows| rows.clamp(1, self.rows()));
        let step = step.next_multiple_of(chunk_rows);
        let stage = self.file.monitor.stage("reading", rows.len());
        for (start, slab) in rows.step_by(step).zip(values.chunks_mut(step * row_len)) {
            let stored = self.dataset.rows::<S>(start..start + slab.len() / row_len)?;
            if stored.len() != slab.len() {
                return Err(super::damaged("its size is not that of its shape"));
            }
            let unfit = || ErrorKind::Invalid.because("a value is not whole, or is too large");
            for (value, stored) in slab.iter_mut().zip(stored) {
                *value = convert(stored).ok_or_else(unfit)?;
            }
            stage.advance(slab.len() / row_len)?;
        }
        Ok(values)
    }

    fn attempt<T>(&self, work: impl FnOnce() -> Result<T>) -> Result<T> {
        self.file.attempt(work).map_err(|error| error.in_array(&self.name))
    }
}

impl fmt::Debug for File {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("File").field("path", &self.path).finish_non_exhaustive()
    }
}

impl fmt::Debug for Array<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Array").field("name", &self.name).field("shape", &self.shape()).finish()
    }
}
