//! Holds the crates to the layers of docs/architecture.md.

use std::fs;
use std::path::Path;

use toml::Table;

const BASE: &[&str] = &["types", "spatial"];
const GENERATORS: &[&str] = &["gen-stream", "seed-spreader", "clusgen"];
const ALGORITHMS: &[&str] = &["dbscan-par", "hdbscan-tree", "druhg", "embed", "metrics"];
const EDGES: &[&str] = &["formats", "plots"];
const FRONTS: &[&str] = &["clusterbench", "dbscan-capi", "python"];

/// All that a crate which only computes may take from outside: nothing for files or terminals.
const COMPUTING: &[&str] = &[
    "crc32fast",
    "fearless_simd",
    "libm",
    "log",
    "nalgebra",
    "ndarray",
    "petgraph",
    "rand",
    "rand_distr",
    "rand_mt",
    "rand_pcg",
    "rayon",
    "rstar",
    "self_cell",
    "serde",
    "serde_json",
    "thiserror",
];

fn may_use(name: &str) -> Vec<&'static str> {
    let libraries = [BASE, &["gen-core"], GENERATORS, ALGORITHMS, EDGES].concat();
    match name {
        "types" => vec![],
        "spatial" | "gen-core" => vec!["types"],
        "pipeline" => libraries,
        _ if EDGES.contains(&name) => vec!["types"],
        _ if GENERATORS.contains(&name) => vec!["types", "gen-core"],
        _ if ALGORITHMS.contains(&name) => BASE.to_vec(),
        _ if FRONTS.contains(&name) => [libraries, vec!["pipeline"]].concat(),
        _ => panic!("give {name} a layer, here and in docs/architecture.md"),
    }
}

fn only_computes(name: &str) -> bool {
    name != "pipeline" && !EDGES.contains(&name) && !FRONTS.contains(&name)
}

/// A crate's name, what it depends on, and all its source.
struct Crate {
    name: String,
    dependencies: Vec<String>,
    source: String,
}

fn crates() -> Vec<Crate> {
    let folders = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../crates")).unwrap();
    let read = |folder: &Path| {
        let manifest = fs::read_to_string(folder.join("Cargo.toml")).unwrap();
        let manifest: Table = manifest.parse().unwrap();
        Crate {
            name: folder.file_name().unwrap().display().to_string(),
            dependencies: manifest["dependencies"].as_table().unwrap().keys().cloned().collect(),
            source: code_under(&folder.join("src")),
        }
    };
    folders.map(|entry| read(&entry.unwrap().path())).collect()
}

fn code_under(path: &Path) -> String {
    if let Ok(entries) = fs::read_dir(path) {
        return entries.map(|entry| code_under(&entry.unwrap().path())).collect();
    }
    let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
    text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn crates_depend_on_lower_layers_only() {
    let crates = crates();
    for Crate { name, dependencies, .. } in &crates {
        for dependency in dependencies {
            let is_allowed = match crates.iter().any(|ours| ours.name == *dependency) {
                true => may_use(name).contains(&dependency.as_str()),
                false => !only_computes(name) || COMPUTING.contains(&dependency.as_str()),
            };
            assert!(is_allowed, "{name} must not depend on {dependency}");
        }
    }
}

#[test]
fn crates_that_compute_open_no_file_and_print_nothing() {
    for Crate { name, source, .. } in crates().iter().filter(|one| only_computes(&one.name)) {
        for banned in ["std::fs", "print!", "println!", "build_global"] {
            assert!(!source.contains(banned), "{name} uses {banned}");
        }
    }
}

#[test]
fn every_dependency_is_used() {
    for Crate { name, dependencies, source } in crates() {
        for dependency in dependencies {
            let path = format!("{}::", dependency.replace('-', "_"));
            let is_in_macro = dependency == "serde" && source.contains("parameters! {");
            assert!(source.contains(&path) || is_in_macro, "{name} does not use {dependency}");
        }
    }
}
