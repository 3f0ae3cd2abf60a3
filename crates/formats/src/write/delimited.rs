//! Rows of text, with or without gzip.

use std::io::{self, Write};

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::format::Format;
use crate::output::OutputFile;
use crate::safe::spreadsheet_safe;
use crate::table::Cell;

const BATCH_BYTES: usize = 64 << 10;

pub(super) struct Delimited {
    sink: Sink,
    delimiter: u8,
    batch: Vec<u8>,
}

enum Sink {
    Plain(OutputFile),
    Gzip(Box<GzEncoder<OutputFile>>),
}

impl Delimited {
    pub(super) fn new(output: OutputFile, format: Format, gzip: bool) -> Self {
        let sink = match gzip {
            true => Sink::Gzip(Box::new(GzEncoder::new(output, Compression::new(3)))),
            false => Sink::Plain(output),
        };
        let delimiter = match format {
            Format::Tsv => b'\t',
            Format::Txt => b' ',
            _ => b',',
        };
        Self { sink, delimiter, batch: Vec::new() }
    }

    #[inline]
    pub(super) fn row<'a>(&mut self, cells: impl Iterator<Item = Cell<'a>>) -> io::Result<()> {
        let start = self.batch.len();
        for cell in cells {
            let before = self.batch.len();
            self.cell(cell);
            if self.delimiter == b' ' && self.batch.len() == before {
                self.batch.extend_from_slice(b"\"\"");
            }
            self.batch.push(self.delimiter);
        }
        self.batch.truncate(start.max(self.batch.len().saturating_sub(1)));
        // A bare empty line would be skipped as blank, and its row lost.
        self.batch.extend_from_slice(if self.batch.len() == start { b"\"\"\n" } else { b"\n" });
        if self.batch.len() >= BATCH_BYTES { self.send() } else { Ok(()) }
    }

    /// Floats get the fewest digits that read back as the same value, and NaN gets none.
    #[inline]
    fn cell(&mut self, cell: Cell<'_>) {
        let mut put = |text: &str| self.batch.extend_from_slice(text.as_bytes());
        match cell {
            Cell::Integer(value) => put(itoa::Buffer::new().format(value)),
            Cell::F32(value) if !value.is_nan() => put(zmij::Buffer::new().format(value)),
            Cell::F64(value) if !value.is_nan() => put(zmij::Buffer::new().format(value)),
            Cell::F32(_) | Cell::F64(_) => {}
            Cell::Text(text) => {
                let text = spreadsheet_safe(text);
                // Semicolons and tabs too, where a spreadsheet might split and find a formula.
                let is_special = |byte| byte == self.delimiter || b"\",;\t\n\r".contains(&byte);
                if text.starts_with('#') || text.bytes().any(is_special) {
                    put(&format!("\"{}\"", text.replace('"', "\"\"")));
                } else {
                    put(&text);
                }
            }
        }
    }

    fn send(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Plain(output) => output.write_all(&self.batch)?,
            Sink::Gzip(encoder) => encoder.write_all(&self.batch)?,
        }
        self.batch.clear();
        Ok(())
    }

    /// Hands on every row so far, unless they are being compressed.
    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.send()?;
        if let Sink::Plain(output) = &mut self.sink { output.flush() } else { Ok(()) }
    }

    pub(super) fn finish(mut self) -> io::Result<OutputFile> {
        self.send()?;
        match self.sink {
            Sink::Plain(output) => Ok(output),
            Sink::Gzip(encoder) => encoder.finish(),
        }
    }
}
