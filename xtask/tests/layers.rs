//! Holds the crates to the table of layers in docs/architecture.md.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use toml::Table;

const PAGE: &str = include_str!("../../docs/architecture.md");

const COMPUTING_LAYERS: [&str; 4] = ["base", "make", "cluster", "judge"];

/// All that a crate which only computes may take from outside: nothing for files or terminals.
const COMPUTING: &[&str] = &[
    "crc32fast",
    "fearless_simd",
    "libm",
    "linfa",
    "linfa-clustering",
    "linfa-nn",
    "log",
    "nalgebra",
    "ndarray",
    "petgraph",
    "rand",
    "rand_distr",
    "rand_mt",
    "rand_pcg",
    "rand_xoshiro",
    "rayon",
    "rstar",
    "self_cell",
    "serde",
    "serde_json",
    "thiserror",
    "xxhash-rust",
];

/// A crate as the page describes it, and as it is.
struct Crate {
    name: &'static str,
    layer: &'static str,
    may_use: Vec<&'static str>,
    manifest: Table,
    source: String,
}

impl Crate {
    fn only_computes(&self) -> bool {
        COMPUTING_LAYERS.contains(&self.layer)
    }

    fn dependencies(&self) -> impl Iterator<Item = &str> {
        self.manifest["dependencies"].as_table().unwrap().keys().map(String::as_str)
    }

    fn is_optional(&self, dependency: &str) -> bool {
        self.manifest["dependencies"][dependency].get("optional").is_some()
    }
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().unwrap()
}

fn crates() -> Vec<Crate> {
    let rows = PAGE.lines().skip_while(|line| !line.starts_with("| layer |")).skip(2);
    let names = |cell: &'static str| cell.split(", ").map(|name| name.trim_matches('`'));
    let (mut crates, mut layer) = (Vec::<Crate>::new(), "");
    for row in rows.take_while(|line| line.starts_with('|')) {
        let cells: Vec<_> = row.split('|').map(str::trim).collect();
        if !cells[1].is_empty() {
            layer = cells[1];
        }
        let is_named = |above: &&Crate| {
            names(cells[4]).any(|word| ["all above", above.layer, above.name].contains(&word))
        };
        let may_use: Vec<_> = crates.iter().filter(is_named).map(|above| above.name).collect();
        for name in names(cells[2]) {
            let folder = root().join(if name == "xtask" { "" } else { "crates" }).join(name);
            let manifest = fs::read_to_string(folder.join("Cargo.toml")).expect(name);
            let (manifest, source) = (manifest.parse().unwrap(), code_under(&folder.join("src")));
            crates.push(Crate { name, layer, may_use: may_use.clone(), manifest, source });
        }
    }
    crates
}

fn code_under(path: &Path) -> String {
    if let Ok(entries) = fs::read_dir(path) {
        return entries.map(|entry| code_under(&entry.unwrap().path())).collect();
    }
    let text = String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned();
    text.split_inclusive('\n').filter(|line| !line.trim_start().starts_with("//")).collect()
}

#[test]
fn the_page_lists_every_crate() {
    let folders = fs::read_dir(root().join("crates")).unwrap();
    let folders = folders.map(|entry| entry.unwrap().file_name().into_string().unwrap());
    assert_eq!(
        BTreeSet::from_iter(crates().iter().map(|one| one.name.to_owned())),
        BTreeSet::from_iter(folders.chain(["xtask".to_owned()]))
    );
}

#[test]
fn crates_depend_on_lower_layers_only() {
    let crates = crates();
    for one in &crates {
        for dependency in one.dependencies() {
            let is_allowed = match crates.iter().any(|ours| ours.name == dependency) {
                true => one.may_use.contains(&dependency),
                false => !one.only_computes() || COMPUTING.contains(&dependency),
            };
            assert!(is_allowed, "{} must not depend on {dependency}", one.name);
        }
    }
}

#[test]
fn the_engine_alone_builds_no_file_format_font_or_linfa() {
    let crates = crates();
    let mut waiting = vec!["sweep"];
    while let Some(name) = waiting.pop() {
        let Some(ours) = crates.iter().find(|ours| ours.name == name) else {
            assert!(COMPUTING.contains(&name) && !name.starts_with("linfa"), "sweep builds {name}");
            continue;
        };
        let defaults = ours.manifest.get("features").and_then(|features| features.get("default"));
        assert!(defaults.is_none(), "{name} has default features");
        waiting.extend(ours.dependencies().filter(|dependency| !ours.is_optional(dependency)));
    }
}

#[test]
fn crates_that_compute_open_no_file_and_print_nothing() {
    for Crate { name, source, .. } in crates().iter().filter(|one| one.only_computes()) {
        for banned in ["std::fs", "print!", "println!", "build_global"] {
            assert!(!source.contains(banned), "{name} uses {banned}");
        }
    }
}

#[test]
fn every_dependency_is_used() {
    for one @ Crate { name, source, .. } in &crates() {
        for dependency in one.dependencies() {
            let import = dependency.replace('-', "_");
            let is_used =
                [format!("{import}::"), format!("use {import};"), format!("use {import} as ")]
                    .iter()
                    .any(|text| source.contains(text));
            let is_in_macro = dependency == "serde" && source.contains("parameters! {");
            assert!(is_used || is_in_macro, "{name} does not use {dependency}");
        }
    }
}
