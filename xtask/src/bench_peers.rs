//! Sets up and starts the timings in `peers/timing`.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

/// Time clusterbench beside its peers, which are installed from PyPI into target/peers
#[derive(clap::Args)]
#[command(disable_help_flag = true)]
pub(crate) struct Args {
    /// The parts to run, and their options: see `cargo xtask bench-peers --help`
    #[arg(allow_hyphen_values = true, trailing_var_arg = true)]
    options: Vec<String>,
}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let sources = Path::new(env!("CARGO_MANIFEST_DIR")).join("peers");
        let this_program = env::current_exe()?;
        let target = this_program.ancestors().nth(2).context("xtask is not in a target folder")?;
        let (release, home) = (target.join("release"), target.join("peers"));

        // With xtask among the packages, the libraries are built with the features they have now.
        let build = || {
            let mut cargo = Command::new(env!("CARGO"));
            cargo.args(["build", "--release", "--package", "xtask"]);
            cargo
        };
        run(build().args(["--package", "clusterbench", "--bin", "clusterbench"]))?;
        run(build().args(["--examples"]))?;
        let python = install_peers(&home.join("venv"), &sources.join("timing/requirements.txt"))?;
        run(Command::new(python)
            .args(["-m", "timing"])
            .args(&self.options)
            .current_dir(&home)
            .env("PYTHONPATH", &sources)
            .env("CLUSTERBENCH", release.join("clusterbench"))
            .env("CLUSTERBENCH_XTASK", &this_program)
            .env("CLUSTERBENCH_EXAMPLES", release.join("examples")))
    }
}

/// Returns the Python of an environment that has the `requirements`.
fn install_peers(environment: &Path, requirements: &Path) -> Result<PathBuf> {
    let (python, installed) = (environment.join("bin/python"), environment.join("installed.txt"));
    if fs::read(&installed).ok() != Some(fs::read(requirements)?) {
        run(Command::new("python3").args(["-m", "venv"]).arg(environment))?;
        run(Command::new(&python)
            .args(["-m", "pip", "install", "--quiet", "-r"])
            .arg(requirements))?;
        fs::copy(requirements, installed)?;
    }
    Ok(python)
}

fn run(command: &mut Command) -> Result<()> {
    let program = command.get_program().display().to_string();
    let status = command.status().with_context(|| format!("cannot start {program}"))?;
    ensure!(status.success(), "{program} ended with {status}");
    Ok(())
}
