//! The README, the pages under docs/, and what the command says about itself.

use std::fs;
use std::path::{Path, PathBuf};

use crate::sandbox::Sandbox;

fn root() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

fn pages() -> Vec<(PathBuf, String)> {
    let paths = fs::read_dir(root().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let paths = paths.filter(|path| path.extension().is_some_and(|ending| ending == "md"));
    let with_text = |path: PathBuf| (path.clone(), fs::read_to_string(path).unwrap());
    paths.chain([root().join("README.md")]).map(with_text).collect()
}

/// Runs the `clusterbench` lines of a page's `sh` blocks in one folder, and counts them. A block
/// with a `title="NAME"` is saved there under that name.
#[cfg(unix)]
fn follow(page: &Path, text: &str) -> usize {
    let (sandbox, mut count) = (Sandbox::new(), 0);
    let folder = Path::new(env!("CARGO_BIN_EXE_clusterbench")).parent().unwrap();
    let search_path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
    for block in text.split("\n```").skip(1).step_by(2) {
        let (kind, body) = block.split_once('\n').unwrap();
        if let Some((_, name)) = kind.split_once("title=") {
            sandbox.write(name.trim_matches('"'), format!("{body}\n"));
        }
        let script = body.replace("\\\n", " ");
        for line in script.lines().filter(|line| kind == "sh" && line.starts_with("clusterbench "))
        {
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", line]).current_dir(sandbox.path("")).env("PATH", &search_path);
            let output = shell.output().unwrap();
            let errors = String::from_utf8_lossy(&output.stderr);
            // The status of a pipeline is only that of its last part.
            let is_fine =
                output.status.success() && !errors.lines().any(|l| l.starts_with("error"));
            assert!(is_fine, "{}: {line}\n{errors}", page.display());
            count += 1;
        }
    }
    count
}

#[cfg(unix)]
#[test]
fn the_commands_of_every_page_work() {
    use rayon::prelude::*;

    let count: usize = pages().par_iter().map(|(page, text)| follow(page, text)).sum();
    assert!(count > 0, "no commands were found");
}

#[test]
fn links_lead_somewhere_and_the_readme_lists_every_page() {
    let readme = fs::read_to_string(root().join("README.md")).unwrap();
    for (page, text) in pages() {
        let prose = String::from_iter(text.split("\n```").step_by(2));
        for link in prose.split("](").skip(1).filter(|link| !link.starts_with("http")) {
            let file = link.split([')', '#']).next().unwrap();
            assert!(page.parent().unwrap().join(file).exists(), "{}: {file}", page.display());
        }
        let name = page.file_name().unwrap().to_str().unwrap();
        assert!(name == "README.md" || readme.contains(&format!("(docs/{name})")), "{name}");
    }
}

#[test]
fn the_man_page_and_completions_know_the_flags_of_inner_commands() {
    let sandbox = Sandbox::new();
    let man = sandbox.run("man").replace("\\-", "-");
    assert!(man.contains(".SH \"CLUSTERBENCH CLUSTER DBSCAN\"") && man.contains("--min-samples"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(sandbox.run(&format!("completions {shell}")).contains("min-samples"), "{shell}");
    }
}
