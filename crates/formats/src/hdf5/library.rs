//! The backend over the system's libhdf5.

use std::io;
use std::ops::Range;
use std::path::Path;

use hdf5::dataset::Layout;
use hdf5::types::{
    FixedAscii, FixedUnicode, FloatSize, IntSize, TypeDescriptor as Type, VarLenAscii,
    VarLenUnicode,
};
use hdf5::{Container, H5Type, Hyperslab, LinkType, LocationType, SliceOrIndex};

use super::write::MAX_TEXT_BYTES;
use super::{Kind, Link, Storage, damaged, unsupported};
use crate::Result;
use crate::array::join;
use crate::encoding::lenient;

pub(crate) trait Stored: H5Type + Copy {}

impl<T: H5Type + Copy> Stored for T {}

pub(super) struct OpenFile(hdf5::File);

pub(super) struct NewFile(hdf5::File);

pub(super) struct Dataset(hdf5::Dataset);

/// The bindings fix a string's width when compiled, so each passes through the next one up.
macro_rules! with_width {
    ($width:expr, $function:ident($($argument:expr),*)) => {
        match $width {
            ..=8 => $function::<8>($($argument),*),
            9..=64 => $function::<64>($($argument),*),
            65..=1024 => $function::<1024>($($argument),*),
            1025..=MAX_TEXT_BYTES => $function::<MAX_TEXT_BYTES>($($argument),*),
            _ => Err("a string is longer than 64 KiB".into()),
        }
    };
}

impl OpenFile {
    pub(super) fn open(path: &Path) -> Result<Self> {
        hdf5::File::open(path).map(Self).map_err(damaged)
    }

    pub(super) fn names(&self) -> Result<Vec<String>> {
        let members = self.members().map_err(damaged)?.into_iter();
        Ok(members.filter(|(_, link)| link.is_none()).map(|(name, _)| name).collect())
    }

    pub(super) fn links(&self) -> Result<Vec<(String, Link)>> {
        let members = self.members().map_err(damaged)?.into_iter();
        Ok(members.filter_map(|(name, link)| Some((name, link?))).collect())
    }

    /// The path of every array, and of every link.
    fn members(&self) -> hdf5::Result<Vec<(String, Option<Link>)>> {
        let (mut members, mut groups) = (Vec::new(), vec![String::new()]);
        // Links can form a loop.
        let mut seen = vec![self.0.loc_info()?.token];
        while let Some(group) = groups.pop() {
            let mut links = Vec::new();
            self.0.group(&format!("/{group}"))?.iter_visit_default(|name, about| {
                links.push((join(&group, name), about.link_type));
                Ok(())
            })?;
            for (path, link_type) in links {
                match link_type {
                    LinkType::Hard => {
                        let about = self.0.loc_info_by_name(&path)?;
                        if about.loc_type == LocationType::Dataset {
                            members.push((path, None));
                        } else if about.loc_type == LocationType::Group
                            && !seen.contains(&about.token)
                        {
                            seen.push(about.token);
                            groups.push(path);
                        }
                    }
                    LinkType::Soft => members.push((path, Some(Link::Soft))),
                    _ => members.push((path, Some(Link::External(None)))),
                }
            }
        }
        Ok(members)
    }

    pub(super) fn group_attribute(&self, group: &str, name: &str) -> Option<String> {
        let attribute = self.0.group(group).and_then(|group| group.attr(name));
        attribute.and_then(|attribute| read_texts(&attribute)).ok().map(|texts| texts.concat())
    }

    pub(super) fn attribute(&self, name: &str) -> Result<Option<String>> {
        if !self.0.attr_names().map_err(damaged)?.iter().any(|other| other == name) {
            return Ok(None);
        }
        let texts = self.0.attr(name).and_then(|attribute| read_texts(&attribute));
        Ok(Some(texts.map_err(unsupported)?.concat()))
    }

    pub(super) fn dataset(&self, name: &str) -> Result<(Dataset, Storage)> {
        let dataset = self.0.dataset(name).map_err(damaged)?;
        let (cell, storage) = (dataset.dtype().map_err(damaged)?, dataset.dcpl().map_err(damaged)?);
        let kind = match cell.to_descriptor() {
            Ok(Type::Float(FloatSize::U8)) => Kind::F64,
            Ok(Type::Float(_)) => Kind::F32,
            Ok(Type::Unsigned(IntSize::U8)) => Kind::U64,
            Ok(Type::Integer(_) | Type::Unsigned(_) | Type::Boolean | Type::Enum(_)) => Kind::I64,
            Ok(Type::FixedAscii(_) | Type::FixedUnicode(_)) => Kind::Text,
            Ok(Type::VarLenAscii | Type::VarLenUnicode) => Kind::Text,
            _ => Kind::Other,
        };
        let space = dataset.space().map_err(damaged)?;
        let about = Storage {
            shape: if space.is_null() { vec![0] } else { space.shape() },
            kind,
            item_bytes: cell.size(),
            chunk: dataset.chunk().unwrap_or_default(),
            is_elsewhere: dataset.layout() == Layout::Virtual || !storage.external().is_empty(),
        };
        Ok((Dataset(dataset), about))
    }
}

impl Dataset {
    pub(super) fn rows<T: Stored>(&self, rows: Range<usize>) -> Result<Vec<T>> {
        if self.0.is_scalar() {
            return self.0.read_raw().map_err(unsupported);
        }
        let slab: ndarray::ArrayD<T> =
            self.0.read_slice(self.selection(rows)).map_err(unsupported)?;
        Ok(slab.into_raw_vec_and_offset().0)
    }

    pub(super) fn texts(&self) -> Result<Vec<String>> {
        read_texts(&self.0).map_err(unsupported)
    }

    pub(super) fn has_attribute(&self, name: &str) -> Result<bool> {
        Ok(self.0.attr_names().map_err(damaged)?.iter().any(|other| other == name))
    }

    pub(super) fn attribute(&self, name: &str) -> Option<String> {
        let texts = self.0.attr(name).and_then(|attribute| read_texts(&attribute));
        texts.ok().map(|texts| texts.concat())
    }

    pub(super) fn write_rows<T: Stored>(&self, rows: Range<usize>, values: &[T]) -> io::Result<()> {
        let mut shape = self.0.shape();
        let Some(len) = shape.first_mut() else { return Ok(self.0.write_raw(values)?) };
        *len = rows.len();
        let slab = ndarray::ArrayView::from_shape(shape, values).map_err(io::Error::other)?;
        Ok(self.0.write_slice(slab, self.selection(rows))?)
    }

    fn selection(&self, rows: Range<usize>) -> Hyperslab {
        let mut axes = vec![SliceOrIndex::from(..); self.0.ndim()];
        axes[0] = rows.into();
        axes.into()
    }
}

impl NewFile {
    pub(super) fn create(path: &Path) -> io::Result<Self> {
        let mut builder = hdf5::File::with_options();
        Ok(Self(builder.with_fcpl(|list| list.obj_track_times(false)).create(path)?))
    }

    pub(super) fn numbers<T: Stored>(&self, name: &str, shape: &[usize]) -> io::Result<Dataset> {
        self.dataset(name, &T::type_descriptor(), shape).map(Dataset)
    }

    pub(super) fn texts(&self, name: &str, texts: &[&str], width: usize) -> io::Result<()> {
        let is_ascii = texts.iter().all(|text| text.is_ascii());
        let cell = if is_ascii { Type::FixedAscii(width) } else { Type::FixedUnicode(width) };
        let dataset = self.dataset(name, &cell, &[texts.len()])?;
        Ok(with_width!(width, write_fixed(&dataset, texts, is_ascii))?)
    }

    pub(super) fn attribute(&self, name: &str, text: &str) -> io::Result<()> {
        let text: VarLenUnicode = text.parse().map_err(io::Error::other)?;
        Ok(self.0.new_attr::<VarLenUnicode>().create(name)?.write_scalar(&text)?)
    }

    pub(super) fn close(self) -> io::Result<()> {
        self.0.flush()?;
        Ok(self.0.close()?)
    }

    fn dataset(&self, name: &str, cell: &Type, shape: &[usize]) -> io::Result<hdf5::Dataset> {
        let builder = self.0.new_dataset_builder().obj_track_times(false).no_chunk();
        Ok(builder.empty_as(cell).shape(shape).create(name)?)
    }
}

fn read_texts(container: &Container) -> hdf5::Result<Vec<String>> {
    match container.dtype()?.to_descriptor()? {
        Type::FixedAscii(width) => with_width!(width, read_fixed(container, true)),
        Type::FixedUnicode(width) => with_width!(width, read_fixed(container, false)),
        Type::VarLenAscii => decode(container, VarLenAscii::as_bytes),
        _ => decode(container, VarLenUnicode::as_bytes),
    }
}

fn read_fixed<const N: usize>(container: &Container, is_ascii: bool) -> hdf5::Result<Vec<String>> {
    match is_ascii {
        true => decode(container, FixedAscii::<N>::as_bytes),
        false => decode(container, FixedUnicode::<N>::as_bytes),
    }
}

fn decode<T: H5Type>(container: &Container, bytes: fn(&T) -> &[u8]) -> hdf5::Result<Vec<String>> {
    Ok(container.read_raw()?.iter().map(|cell| lenient(bytes(cell)).into_owned()).collect())
}

fn write_fixed<const N: usize>(to: &Container, texts: &[&str], is_ascii: bool) -> hdf5::Result<()> {
    let unfit = |error: hdf5::types::StringError| error.to_string();
    if is_ascii {
        let cells = texts.iter().map(FixedAscii::<N>::from_ascii);
        to.write_raw(&cells.collect::<Result<Vec<_>, _>>().map_err(unfit)?)
    } else {
        let cells = texts.iter().map(|text| text.parse::<FixedUnicode<N>>());
        to.write_raw(&cells.collect::<Result<Vec<_>, _>>().map_err(unfit)?)
    }
}
