//! The files that stand in for a generator's flags.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::de::DeserializeOwned;

const MAX_CONFIG_MIB: u64 = 4;

#[derive(clap::Args)]
#[command(about = None, long_about = None)]
pub(super) struct Config {
    /// Parameters in TOML, named as the flags but with underscores; flags overrule them
    #[arg(long, value_name = "FILE.toml")]
    config: Option<PathBuf>,
}

impl Config {
    pub(super) fn path(&self) -> Option<&Path> {
        self.config.as_deref()
    }

    /// The file's parameters, or the defaults if there is no file.
    pub(super) fn read<T: DeserializeOwned + Default>(&self) -> Result<T> {
        let Some(path) = self.path() else { return Ok(T::default()) };
        read_with(path, MAX_CONFIG_MIB, |text| Ok(toml::from_str(text)?))
    }
}

/// Parses a text file of at most `limit` MiB, and names it in any error.
pub(super) fn read_with<T>(
    path: &Path,
    limit: u64,
    parse: impl FnOnce(&str) -> Result<T>,
) -> Result<T> {
    let read = || {
        let mut text = String::new();
        let bytes = File::open(path)?.take((limit << 20) + 1).read_to_string(&mut text)?;
        ensure!(bytes as u64 <= limit << 20, "it is over the limit of {limit} MiB");
        parse(text.trim_start_matches('\u{feff}'))
    };
    read().with_context(|| format!("cannot use {}", path.display()))
}
