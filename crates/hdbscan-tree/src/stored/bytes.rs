//! The envelope and the fields of the stored forms. Numbers are little-endian.

use std::io::{self, Read, Write};

use super::{ReadError, VERSION, require};

pub(super) type Magic = [u8; 8];

const SHORT: ReadError = ReadError::Damaged("it ends too soon");

/// Checks the magic, the version and the checksum, and has `parse` read all that lies between,
/// given the version.
pub(super) fn read<T>(
    mut input: impl Read,
    magic: &Magic,
    parse: impl FnOnce(&mut ByteReader<'_>, u32) -> Result<T, ReadError>,
) -> Result<T, ReadError> {
    let mut bytes = Vec::new();
    input.by_ref().take(magic.len() as u64).read_to_end(&mut bytes)?;
    if bytes != magic {
        return Err(ReadError::NotAModel);
    }
    input.read_to_end(&mut bytes)?;
    let mut reader = ByteReader(&bytes[magic.len()..]);
    let version = u32::from_le_bytes(reader.array()?);
    if !(1..=VERSION).contains(&version) {
        return Err(ReadError::Version(version));
    }
    let (body, checksum) = reader.0.split_last_chunk().ok_or(SHORT)?;
    let summed = &bytes[..bytes.len() - checksum.len()];
    let intact = crc32fast::hash(summed) == u32::from_le_bytes(*checksum);
    require(intact, "it is cut short or altered, as its checksum shows")?;

    let mut reader = ByteReader(body);
    let parsed = parse(&mut reader, version)?;
    require(reader.0.is_empty(), "it has bytes to spare").map(|()| parsed)
}

/// The bytes that are yet to be read.
pub(super) struct ByteReader<'a>(&'a [u8]);

impl<'a> ByteReader<'a> {
    pub(super) fn take(&mut self, len: usize) -> Result<&'a [u8], ReadError> {
        self.0.split_off(..len).ok_or(SHORT)
    }

    fn array<const N: usize>(&mut self) -> Result<[u8; N], ReadError> {
        self.take(N)?.try_into().or(Err(SHORT))
    }

    pub(super) fn count(&mut self) -> Result<usize, ReadError> {
        u64::from_le_bytes(self.array()?).try_into().or(Err(SHORT))
    }

    pub(super) fn row(&mut self, rows: usize) -> Result<usize, ReadError> {
        let row = u32::from_le_bytes(self.array()?) as usize;
        require(row < rows, "it names a row that it does not have").map(|()| row)
    }

    pub(super) fn float(&mut self) -> Result<f64, ReadError> {
        self.array().map(f64::from_le_bytes)
    }

    pub(super) fn weight(&mut self) -> Result<f64, ReadError> {
        let weight = self.float()?;
        require(weight >= 0.0, "a distance is negative or not a number").map(|()| weight.abs())
    }

    pub(super) fn blob(&mut self) -> Result<&'a [u8], ReadError> {
        let len = self.count()?;
        self.take(len)
    }
}

/// Writes in large chunks, and ends with their checksum.
pub(super) struct ByteWriter<W> {
    out: W,
    pending: Vec<u8>,
    checksum: crc32fast::Hasher,
}

impl<W: Write> ByteWriter<W> {
    const CHUNK: usize = 1 << 16;

    pub(super) fn new(out: W, magic: &Magic, version: u32) -> Self {
        let pending = [&magic[..], &version.to_le_bytes()].concat();
        Self { out, pending, checksum: crc32fast::Hasher::new() }
    }

    #[inline]
    pub(super) fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.pending.extend_from_slice(bytes);
        if self.pending.len() < Self::CHUNK { Ok(()) } else { self.drain() }
    }

    pub(super) fn count(&mut self, count: usize) -> io::Result<()> {
        self.put(&(count as u64).to_le_bytes())
    }

    pub(super) fn row(&mut self, row: usize) -> io::Result<()> {
        self.put(&(row as u32).to_le_bytes())
    }

    pub(super) fn float(&mut self, value: f64) -> io::Result<()> {
        self.put(&value.to_le_bytes())
    }

    pub(super) fn blob(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.count(bytes.len())?;
        self.put(bytes)
    }

    fn drain(&mut self) -> io::Result<()> {
        self.checksum.update(&self.pending);
        self.out.write_all(&self.pending)?;
        self.pending.clear();
        Ok(())
    }

    pub(super) fn finish(mut self) -> io::Result<()> {
        self.drain()?;
        self.out.write_all(&self.checksum.finalize().to_le_bytes())?;
        self.out.flush()
    }
}
