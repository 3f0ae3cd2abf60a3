use anyhow::{Result, bail};
use types::Monitor;

#[derive(clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self, _: &Monitor) -> Result<()> {
        bail!("this command is not available yet")
    }
}
