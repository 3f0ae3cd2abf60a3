//! Checks against other people's data and results, which are kept outside the project.

mod dbscan_tables;
mod densired_files;
mod druhg_cases;
mod hdbscan_tables;
mod intrinsic_dim;
mod paper_tables;
mod radar;
mod song;

use std::path::{Path, PathBuf};
use std::time::Instant;

use anyhow::{Result, ensure};

/// Takes the reference folder, and says in a line what it found to agree.
type Check = fn(&Path) -> Result<String>;

const CHECKS: &[(&str, Check)] = &[
    ("densired-files", densired_files::check),
    ("intrinsic-dim", intrinsic_dim::check),
    ("dbscan-tables", dbscan_tables::check),
    ("hdbscan-tables", hdbscan_tables::check),
    ("radar", radar::check),
    ("druhg", druhg_cases::check),
    ("song", song::check),
];

/// Check our results against reference data
#[derive(clap::Args)]
pub(crate) struct Args {
    /// The folder that holds densired/, druhg/, radar/ and song/
    dir: PathBuf,

    /// Run only these checks
    #[arg(long, value_delimiter = ',', value_parser = CHECKS.iter().map(|check| check.0).collect::<Vec<_>>())]
    only: Vec<String>,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        ensure!(self.dir.is_dir(), "{} is not a folder of reference data", self.dir.display());
        let is_chosen =
            |name: &str| self.only.is_empty() || self.only.iter().any(|one| one == name);
        let (mut passed, mut failed) = (0, 0);
        for (name, check) in CHECKS.iter().filter(|check| is_chosen(check.0)) {
            let started = Instant::now();
            match check(&self.dir) {
                Ok(agreement) => {
                    passed += 1;
                    println!("ok      {name} ({:.1?}): {agreement}", started.elapsed());
                }
                Err(error) => {
                    failed += 1;
                    println!("FAILED  {name}: {error:#}");
                }
            }
        }
        println!("{passed} passed, {failed} failed");
        ensure!(failed == 0, "our results differ from the reference");
        Ok(())
    }
}
