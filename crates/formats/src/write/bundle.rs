//! Named arrays, into `.npz` or HDF5 alike.

use std::io;
use std::path::Path;

use crate::format::Format;
use crate::output::{OutputFile, blame};
use crate::safe::{check_file_name, safe_file_name};
use crate::table::{Scalar, Vector, slabs_of};
use crate::{Result, hdf5, npy};

pub(super) struct BundleWriter<'a> {
    path: &'a Path,
    encoder: Encoder,
}

enum Encoder {
    Npz(Box<npy::archive::Writer>),
    Hdf5(hdf5::Writer),
}

impl<'a> BundleWriter<'a> {
    pub(super) fn create(path: &'a Path, format: Format) -> Result<Self> {
        let encoder = match format {
            Format::Hdf5 => Encoder::Hdf5(hdf5::Writer::create(path)?),
            _ => Encoder::Npz(npy::archive::Writer::new(OutputFile::create(path)?).into()),
        };
        Ok(Self { path, encoder })
    }

    /// Adds a column, under a name that leads nowhere when the file is unpacked.
    pub(super) fn vector(&mut self, name: &str, vector: Vector<'_>) -> Result<()> {
        let name = &check_file_name(name).map_or_else(|_| safe_file_name(name), str::to_owned);
        match (vector, &mut self.encoder) {
            (Vector::I32(all), _) => self.array_from(name, &[all.len()], slabs_of(&all)),
            (Vector::I64(all), _) => self.array_from(name, &[all.len()], slabs_of(&all)),
            (Vector::F32(all), _) => self.array_from(name, &[all.len()], slabs_of(&all)),
            (Vector::F64(all), _) => self.array_from(name, &[all.len()], slabs_of(&all)),
            (Vector::Text(all), Encoder::Hdf5(file)) => file.texts(name, &all),
            (Vector::Text(all), Encoder::Npz(file)) => {
                file.texts(name, &all).map_err(|error| blame(error, self.path))
            }
        }
    }

    /// Adds numbers that `fill` hands over a slab at a time.
    pub(super) fn array_from<T: hdf5::Number + Scalar>(
        &mut self,
        name: &str,
        shape: &[usize],
        fill: impl FnMut(&mut [T]) -> io::Result<()>,
    ) -> Result<()> {
        match &mut self.encoder {
            Encoder::Hdf5(file) => file.array_from(name, shape, fill),
            Encoder::Npz(file) => {
                file.array_from(name, shape, fill).map_err(|error| blame(error, self.path))
            }
        }
    }

    pub(super) fn finish(self) -> Result<()> {
        match self.encoder {
            Encoder::Hdf5(file) => file.finish(),
            Encoder::Npz(file) => file.finish().map_err(|error| blame(error, self.path))?.commit(),
        }
    }
}
