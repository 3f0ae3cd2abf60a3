//! `.npz`: a zip archive of `.npy` files.

use std::fs::File;
use std::io::{self, BufReader, Write};
use std::path::Path;

use bytemuck::Pod;
use zip::read::ZipFile;
use zip::result::ZipError;
use zip::write::{SimpleFileOptions, StreamWriter};
use zip::{CompressionMethod, ZipArchive, ZipWriter};

use super::dtype::Kind;
use super::header::Header;
use super::{encode_header, fault};
use crate::array::{self, Array, Container, Entry, EntryKind};
use crate::output::OutputFile;
use crate::table::Scalar;
use crate::unpack::{Context, Watched};
use crate::{Error, ErrorKind, Result, limits};

const SLAB_BYTES: usize = 256 << 10;

pub(crate) fn open<'a>(path: &Path, context: &'a Context) -> Result<Archive<'a>> {
    let file = File::open(path).map_err(Error::reading)?;
    let bytes = file.metadata().map_err(Error::reading)?.len();
    let zip = ZipArchive::new(BufReader::new(file)).map_err(unreadable)?;
    let members: Vec<_> = zip.file_names().collect::<Result<_, _>>().map_err(unreadable)?;
    let names: Vec<_> =
        members.iter().filter_map(|name| name.strip_suffix(".npy")).map(str::to_owned).collect();
    if names.len() < members.len() && names.is_empty() {
        let is_workbook = members.iter().any(|name| name.starts_with("xl/") || name == "mimetype");
        return Err(ErrorKind::Unsupported.because(match is_workbook {
            true => "this is a spreadsheet workbook; save it as CSV",
            false if members.iter().any(|name| name.ends_with(".pkl")) => super::PICKLE_REFUSAL,
            false => "this zip archive holds no .npy arrays; unpack it first",
        }));
    }
    Ok(Archive { zip, names, bytes, unpacked: 0, context })
}

pub(crate) struct Archive<'a> {
    zip: ZipArchive<BufReader<File>>,
    names: Vec<String>,
    bytes: u64,
    unpacked: u64,
    context: &'a Context,
}

impl Container for Archive<'_> {
    fn entries(&mut self) -> Result<Vec<Entry>> {
        let entry = |name: &String| {
            let header = member(&mut self.zip, name).and_then(|mut it| Header::read(&mut it));
            let Header { shape, fields, .. } = match header {
                Ok(header) => header,
                Err(error) => {
                    return Entry::unreadable(name, None, "not read", error.in_array(name));
                }
            };
            let kind = match (&fields[0].name, fields[0].kind) {
                (Some(_), _) => EntryKind::Records,
                (None, Kind::Bytes(_) | Kind::Unicode(_)) => EntryKind::Text,
                (None, _) => EntryKind::Numbers,
            };
            Entry::new(name, Some(shape), kind)
        };
        let mut entries = self.names.iter().map(entry).collect();
        array::mark_sparse(&mut entries);
        Ok(entries)
    }

    fn load(&mut self, entry: &Entry) -> Result<Array> {
        let name = &entry.name;
        let mut load = || -> Result<_> {
            let member = member(&mut self.zip, name)?;
            let size = member.size();
            self.unpacked = self.unpacked.saturating_add(size);
            self.context.limit.check(self.bytes, self.unpacked)?;
            let mut source = Watched::new(member, size, &self.context.monitor);
            let array = super::read(&mut source, Some(size))?;
            // The checksum is compared at the end.
            let mut rest = io::Read::take(source, size);
            io::copy(&mut rest, &mut io::sink()).map_err(fault)?;
            Ok(array)
        };
        load().map_err(|error| error.in_array(name))
    }
}

fn member<'a>(
    zip: &'a mut ZipArchive<BufReader<File>>,
    name: &str,
) -> Result<ZipFile<'a, BufReader<File>>> {
    zip.by_name(&format!("{name}.npy")).map_err(unreadable)
}

fn unreadable(error: ZipError) -> Error {
    Error::damaged(".npz", error)
}

/// Writes arrays one after another, uncompressed, as `numpy.savez` does.
pub(crate) struct Writer(ZipWriter<StreamWriter<Fuse>>);

impl Writer {
    pub(crate) fn new(output: OutputFile) -> Self {
        Self(ZipWriter::new_stream(Fuse { output, is_blown: false }))
    }

    /// Adds a vector or matrix that `fill` hands over a slab at a time.
    pub(crate) fn array_from<T: Scalar + Pod>(
        &mut self,
        name: &str,
        shape: &[usize],
        mut fill: impl FnMut(&mut [T]) -> io::Result<()>,
    ) -> io::Result<()> {
        self.start(name, T::DTYPE, shape)?;
        let (len, step) = (limits::product(shape), SLAB_BYTES / size_of::<T>());
        let mut buffer = vec![T::zeroed(); step.min(len)];
        for start in (0..len).step_by(step) {
            let slab = &mut buffer[..step.min(len - start)];
            fill(slab)?;
            self.0.write_all(bytemuck::cast_slice(slab))?;
        }
        Ok(())
    }

    pub(crate) fn texts(&mut self, name: &str, texts: &[impl AsRef<str>]) -> io::Result<()> {
        let width = texts.iter().map(|text| text.as_ref().chars().count()).fold(1, usize::max);
        self.start(name, &format!("U{width}"), &[texts.len()])?;
        let mut letters = Vec::new();
        texts.iter().try_for_each(|text| {
            letters.clear();
            letters.extend(text.as_ref().chars().map(u32::from));
            letters.resize(width, 0);
            self.0.write_all(bytemuck::cast_slice(&letters))
        })
    }

    pub(crate) fn finish(self) -> io::Result<OutputFile> {
        Ok(self.0.finish().map_err(unwritable)?.into_inner().output)
    }

    fn start(&mut self, name: &str, dtype: &str, shape: &[usize]) -> io::Result<()> {
        let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
        self.0.start_file(format!("{name}.npy"), stored.large_file(true)).map_err(unwritable)?;
        self.0.write_all(&encode_header(dtype, shape[0], shape.get(1).copied()))
    }
}

fn unwritable(error: ZipError) -> io::Error {
    if let ZipError::Io(error) = error { error } else { io::Error::other(error) }
}

/// Fails only once. A dropped `ZipWriter` tries to finish, and prints a second failure itself.
struct Fuse {
    output: OutputFile,
    is_blown: bool,
}

impl Write for Fuse {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if !self.is_blown {
            self.output.write_all(bytes).inspect_err(|_| self.is_blown = true)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
