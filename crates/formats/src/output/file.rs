use std::fs::File;
use std::io::{self, BufWriter, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

use super::draft::Draft;
use super::target::{blame, folder_of, replaceable_target};
use crate::location::is_standard_stream;
use crate::{Error, Result};

const BUFFER_BYTES: usize = 64 << 10;

/// Writes a file whole or not at all. See [`OutputFile`].
///
/// ```
/// # let folder = tempfile::tempdir()?;
/// # let path = folder.path().join("note.txt");
/// use std::io::Write;
///
/// formats::write_file(&path, |out| writeln!(out, "done"))?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn write_file(
    path: impl AsRef<Path>,
    write: impl FnOnce(&mut OutputFile) -> io::Result<()>,
) -> Result<()> {
    let mut output = OutputFile::create(path)?;
    write(&mut output).map_err(|error| output.blame(error))?;
    output.commit()
}

/// A buffered output that appears under its name, whole, only when it is committed.
///
/// Dropping it leaves an older file as it was, and nothing else behind. A symbolic link stays, and
/// its target is replaced. `-`, pipes and devices cannot be replaced, and are written as they go.
#[derive(Debug)]
pub struct OutputFile {
    path: PathBuf,
    buffer: BufWriter<Sink>,
    /// The stream that a draft is copied to at the end, for a format that has to seek.
    destination: Option<Box<Sink>>,
}

#[derive(Debug)]
enum Sink {
    Stdout(io::Stdout),
    Stream(File),
    Draft { draft: Draft, target: PathBuf },
}

impl OutputFile {
    /// Starts a file. Its folder must exist.
    pub fn create(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let sink = Sink::open(path).map_err(|error| blame(error, path))?;
        let buffer = BufWriter::with_capacity(BUFFER_BYTES, sink);
        Ok(Self { path: path.to_owned(), buffer, destination: None })
    }

    /// Finishes the file, and gives it its name.
    pub fn commit(self) -> Result<()> {
        let Self { path, buffer, destination } = self;
        let finish = || match (buffer.into_inner()?, destination) {
            (Sink::Draft { draft, .. }, Some(mut stream)) => {
                draft.file().rewind()?;
                io::copy(&mut draft.file(), &mut stream)?;
                stream.flush()
            }
            (Sink::Draft { draft, target }, None) => draft.publish(&target),
            (mut stream, _) => stream.flush(),
        };
        finish().map_err(|error| blame(error, &path))
    }

    /// Starts a file that can be [patched](Self::patch_start) even if it is bound for a pipe.
    pub(crate) fn patchable(path: &Path) -> Result<Self> {
        let mut output = Self::create(path)?;
        if !matches!(output.buffer.get_ref(), Sink::Draft { .. }) {
            let draft =
                Draft::new(&output.scratch_folder()).map_err(|error| output.blame(error))?;
            let spool = Sink::Draft { draft, target: PathBuf::new() };
            output.destination = Some(std::mem::replace(output.buffer.get_mut(), spool).into());
        }
        Ok(output)
    }

    /// Starts a file that a library fills through the returned path.
    pub(crate) fn named(path: &Path) -> Result<(Self, PathBuf)> {
        let mut output = Self::patchable(path)?;
        let named = Draft::named(&output.scratch_folder()).map_err(|error| output.blame(error))?;
        let draft_path = named.path().map(Path::to_owned).unwrap_or_default();
        if let Sink::Draft { draft, .. } = output.buffer.get_mut() {
            *draft = named;
        }
        Ok((output, draft_path))
    }

    /// Overwrites the first bytes.
    pub(crate) fn patch_start(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.flush()?;
        let Sink::Draft { draft, .. } = self.buffer.get_ref() else {
            return Err(io::ErrorKind::NotSeekable.into());
        };
        let mut file = draft.file();
        file.rewind()?;
        file.write_all(bytes)?;
        file.seek(SeekFrom::End(0)).map(drop)
    }

    /// Where data can wait: beside the output, as the system's temporary folder may be in memory.
    pub(crate) fn scratch_folder(&self) -> PathBuf {
        match (self.buffer.get_ref(), &self.destination) {
            (Sink::Draft { target, .. }, None) => folder_of(target).to_owned(),
            _ => std::env::temp_dir(),
        }
    }

    pub(crate) fn blame(&self, error: io::Error) -> Error {
        blame(error, &self.path)
    }

    /// An error of the same kind that names the file, through whoever's hands it passes.
    fn explain(&self, error: io::Error) -> io::Error {
        io::Error::new(error.kind(), self.blame(error))
    }
}

impl Write for OutputFile {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.buffer.write(bytes).map_err(|error| self.explain(error))
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.buffer.write_all(bytes).map_err(|error| self.explain(error))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.buffer.flush().map_err(|error| self.explain(error))
    }
}

impl Sink {
    fn open(path: &Path) -> io::Result<Self> {
        Ok(match replaceable_target(path)? {
            Some(target) => Self::Draft { draft: Draft::new(folder_of(&target))?, target },
            None if is_standard_stream(path) || path == "/dev/stdout" => Self::Stdout(io::stdout()),
            None => Self::Stream(File::options().append(true).open(path)?),
        })
    }
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Stdout(stdout) => stdout.write(bytes),
            Self::Stream(file) => file.write(bytes),
            Self::Draft { draft, .. } => draft.file().write(bytes),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        if let Self::Stdout(stdout) = self { stdout.flush() } else { Ok(()) }
    }
}
