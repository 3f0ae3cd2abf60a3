//! Small files of settings, whose syntax is the caller's business.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::{Error, ErrorKind, Result, encoding, output};

/// Reads a file of settings, such as TOML or JSON, of at most `limit_mib` MiB. It is UTF-8, with or
/// without a byte-order mark, or UTF-16.
pub fn read_text(path: impl AsRef<Path>, limit_mib: u32) -> Result<String> {
    let (path, limit) = (path.as_ref(), u64::from(limit_mib) << 20);
    output::remember_input(path);
    let read = || {
        let (file, mut bytes) = (File::open(path).map_err(Error::reading)?, Vec::new());
        encoding::decode(file, None)?
            .take(limit + 1)
            .read_to_end(&mut bytes)
            .map_err(Error::reading)?;
        if bytes.len() as u64 > limit {
            let message = format!("it is over the limit of {limit_mib} MiB; check the path");
            return Err(ErrorKind::TooLarge.because(message));
        }
        String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = 1 + memchr::memchr_iter(b'\n', valid).count();
            ErrorKind::Unsupported.because(format!("line {line} is not UTF-8; save it as UTF-8"))
        })
    };
    read().map_err(|error| error.at(path))
}
