//! The birdsong stages, on made-up birds.

mod clearing;
mod failures;
mod golden;
mod layouts;
mod ranking;
mod reuse;
mod revisions;

use std::fs;
use std::path::{Path, PathBuf};

use birdsong::{Bird, Embed, Example, Flatten, Label, Outcome, Project, Table};
use sweep::Grid;
use tempfile::TempDir;

const RUN: &str = "robin/default";
const EMBEDDING: &str = "stages/03_embeddings/euclidean_8neighbors_0.1dist_full60.h5";
const LABELS: &str = "stages/04_labels/euclidean_8neighbors_0.1dist/hdbscan/\
                      hdbscan_min_cluster_size5_min_samples3_labels.h5";

/// A project with one bird, `robin`, of 3 songs of 20 syllables.
struct Lab {
    root: TempDir,
    bird: Bird,
}

impl Lab {
    fn new() -> Self {
        let root = TempDir::new().unwrap();
        let bird = example().write(&Project::new(root.path()), "robin").unwrap();
        Self { root, bird }
    }

    fn labelled() -> Self {
        let lab = Self::new();
        assert_eq!(run(&lab.bird), [[3, 0, 0], [1, 0, 0], [1, 0, 0]]);
        lab
    }

    fn project(&self) -> Project {
        Project::new(self.root.path())
    }

    /// A path in the bird's run.
    fn path(&self, name: &str) -> PathBuf {
        self.root.path().join(RUN).join(name)
    }

    fn summary(&self) -> Table {
        Table::read(self.bird.summary_file()).unwrap()
    }
}

fn example() -> Example {
    Example::new().songs(3).syllables(20).bins(12, 6)
}

fn embed() -> Embed {
    Embed::new().n_neighbors([8]).min_dist([0.1]).epochs(60).plots(false)
}

fn grid(algorithm: &str, axes: &[(&str, &[f64])]) -> Grid {
    let axis =
        |grid: Grid, (name, values): &(&str, &[f64])| grid.axis(name, values.to_vec()).unwrap();
    axes.iter().fold(Grid::new(algorithm).unwrap(), axis)
}

fn label() -> Label {
    let grid = grid("hdbscan", &[("min_cluster_size", &[5.0]), ("min_samples", &[3.0])]);
    Label::new().grids([grid]).plots(false)
}

/// The counts of each stage in turn.
fn run(bird: &Bird) -> [[usize; 3]; 3] {
    [Flatten::new().run(bird), embed().run(bird), label().run(bird)].map(|it| counts(&it.unwrap()))
}

/// Written, reused and failed.
fn counts(outcome: &Outcome) -> [usize; 3] {
    [outcome.written(), outcome.reused(), outcome.failures().len()]
}

/// Every file under a folder, by its path from there.
fn files(folder: &Path) -> Vec<String> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        match entry.file_type().unwrap().is_dir() {
            true => found.extend(files(&entry.path()).iter().map(|it| format!("{name}/{it}"))),
            false => found.push(name),
        }
    }
    found.sort();
    found
}

fn write(path: &Path, contents: impl AsRef<[u8]>) {
    fs::create_dir_all(path.parent().unwrap()).unwrap();
    fs::write(path, contents).unwrap();
}

/// Adds a stage A file of 20 syllables, which is sound if `value` is finite and `hashes` is 20.
fn write_song(lab: &Lab, name: &str, bins: [usize; 2], value: f32, hashes: usize) {
    let path = lab.path(&format!("stages/01_specs/syllables_{name}.h5"));
    let mut file = formats::hdf5::Writer::create(path).unwrap();
    let values = vec![value; 20 * bins[0] * bins[1]];
    file.array("spectrograms", &[20, bins[0], bins[1]], &values).unwrap();
    file.array("position_idxs", &[20], &[0_i64; 20]).unwrap();
    file.texts("hashes", &Vec::from_iter((0..hashes).map(|at| format!("{name}{at}")))).unwrap();
    file.finish().unwrap();
}
