//! Checks that every dependency can be shipped inside a program under the MIT licence.

use std::process::Command;

use anyhow::{Result, ensure};
use serde::Deserialize;

const PERMISSIVE: &[&str] = &[
    "0BSD",
    "Apache-2.0",
    "Apache-2.0 WITH LLVM-exception",
    "BSD-2-Clause",
    "BSD-3-Clause",
    "BSL-1.0",
    "CC0-1.0",
    // It asks for a line in the docs, which the README has.
    "IJG",
    "ISC",
    "MIT",
    "MIT-0",
    "Unicode-3.0",
    "Unlicense",
    "Zlib",
    "bzip2-1.0.6",
];

#[derive(Deserialize)]
struct Metadata {
    packages: Vec<Package>,
}

#[derive(Deserialize)]
struct Package {
    name: String,
    license: Option<String>,
}

/// Check that no dependency's licence conflicts with MIT
#[derive(clap::Args)]
pub(crate) struct Args {}

impl Args {
    pub(crate) fn run(self) -> Result<()> {
        let flags = ["metadata", "--locked", "--all-features", "--format-version=1"];
        let output = Command::new(env!("CARGO")).args(flags).output()?;
        ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        let Metadata { packages } = serde_json::from_slice(&output.stdout)?;
        let doubtful = Vec::from_iter(packages.iter().filter_map(|Package { name, license }| {
            let license = license.as_deref().unwrap_or("none stated");
            (!is_permissive(license)).then(|| format!("{name}: {license}"))
        }));
        ensure!(doubtful.is_empty(), "look into these licences:\n{}", doubtful.join("\n"));
        println!("all {} packages have permissive licences", packages.len());
        Ok(())
    }
}

/// Evaluates an SPDX expression, innermost brackets first.
fn is_permissive(expression: &str) -> bool {
    if let Some((before, rest)) = expression.rsplit_once('(')
        && let Some((inner, after)) = rest.split_once(')')
    {
        let stand_in = if is_permissive(inner) { "MIT" } else { "other" };
        return is_permissive(&format!("{before}{stand_in}{after}"));
    }
    let mut choices = expression.split(" OR ").flat_map(|choice| choice.split('/'));
    choices.any(|choice| choice.split(" AND ").all(|name| PERMISSIVE.contains(&name.trim())))
}

#[cfg(test)]
mod tests {
    use super::is_permissive;

    #[test]
    fn a_choice_needs_one_good_licence_and_a_pair_needs_two() {
        for good in ["MIT", "GPL-3.0 OR MIT", "MIT / Apache-2.0", "(GPL-3.0 OR MIT) AND Zlib"] {
            assert!(is_permissive(good), "{good}");
        }
        for bad in ["AGPL-3.0", "MIT AND GPL-3.0", "(MIT OR Zlib) AND GPL-3.0", ""] {
            assert!(!is_permissive(bad), "{bad}");
        }
    }
}
