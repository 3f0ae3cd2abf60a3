//! The files that stand in for a generator's flags.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use serde::de::DeserializeOwned;

const MAX_CONFIG_MIB: u32 = 4;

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
    limit: u32,
    parse: impl FnOnce(&str) -> Result<T>,
) -> Result<T> {
    parse(&formats::read_text(path, limit)?)
        .with_context(|| format!("cannot use {}", path.display()))
}
