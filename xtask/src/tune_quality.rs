use anyhow::{Result, bail};

#[derive(clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        bail!("this command is not available yet")
    }
}
