use std::path::Path;

use formats::hdf5::{Array, File};

use super::Stamp;
use crate::{Error, Result};

/// About the most numbers that are read at a time, so that no second copy of a large array is held.
const SLAB: usize = 1 << 22;

/// An open file of one of the stages, whose nodes are checked as they are read.
pub(super) struct StageFile<'a> {
    path: &'a Path,
    file: File,
    pub(super) stamp: Option<Stamp>,
}

impl<'a> StageFile<'a> {
    pub(super) fn open(path: &'a Path) -> Result<Self> {
        let file = File::open(path)?;
        Ok(Self { path, stamp: Stamp::of(&file, path)?, file })
    }

    pub(super) fn names(&self) -> &[String] {
        self.file.names()
    }

    pub(super) fn array(&self, name: &str) -> Result<Array<'_>> {
        Ok(self.file.array(name)?)
    }

    /// The shape of a node, which must have `N` axes.
    pub(super) fn shape<const N: usize>(&self, name: &str) -> Result<[usize; N]> {
        let array = self.array(name)?;
        let shape = array.shape();
        let fault =
            |_| self.fault(format!("`{name}` must have {N} axes, but its shape is {shape:?}"));
        shape.try_into().map_err(fault)
    }

    /// A node with one entry for each of `len` syllables.
    pub(super) fn list(&self, name: &str, len: usize) -> Result<Array<'_>> {
        match self.shape(name)? {
            [found] if found == len => self.array(name),
            [found] => Err(self.fault(format!("`{name}` has {found} entries for {len} syllables"))),
        }
    }

    /// As [`Self::list`], as text. Some labs number their labels.
    pub(super) fn texts(&self, name: &str, len: usize) -> Result<Vec<String>> {
        let array = self.list(name, len)?;
        Ok(match array.is_text() {
            _ if len == 0 => Vec::new(),
            true => array.read_texts()?,
            false => array.read::<f64>()?.iter().map(f64::to_string).collect(),
        })
    }

    pub(super) fn optional<T>(
        &self,
        name: &str,
        read: impl FnOnce(&str) -> Result<T>,
    ) -> Result<Option<T>> {
        self.file.contains(name).then(|| read(name)).transpose()
    }

    /// Shows `visit` a node in slabs along its first axis, each with its first index there.
    pub(super) fn scan(&self, name: &str, mut visit: impl FnMut(usize, &[f32])) -> Result<()> {
        let array = self.array(name)?;
        let [len, inner @ ..] = array.shape() else { return Ok(()) };
        let width = inner.iter().product::<usize>().max(1);
        let step = SLAB.div_ceil(width);
        for first in (0..*len).step_by(step) {
            let slab = array.read_rows::<f32>(first..(first + step).min(*len))?;
            if slab.iter().fold(false, |bad, value| bad | !value.is_finite()) {
                return Err(self.fault(format!("`{name}` holds a number that is not finite")));
            }
            visit(first, &slab);
        }
        Ok(())
    }

    pub(super) fn fault(&self, problem: impl std::fmt::Display) -> Error {
        Error::content(self.path, problem)
    }
}
