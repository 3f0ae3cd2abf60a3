use std::path::Path;

use anyhow::{Result, bail};

pub(super) fn check(_: &Path) -> Result<String> {
    bail!("this check is not available yet")
}
