//! The trees and labels that the Python package `druhg` 1.7.2 made.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use druhg::{Druhg, Edge, Selection, Tree};
use formats::Reader;
use serde::Deserialize;
use types::{Metric, PointBuf, Points};

const SETTINGS: usize = 56;

#[derive(Deserialize)]
struct Index {
    cases: Vec<Case>,
}

#[derive(Deserialize)]
struct Case {
    name: String,
    points: String,
    dim: usize,
    settings: Vec<Setting>,
}

#[derive(Deserialize)]
struct Setting {
    name: String,
    params: Params,
    resolved_size_limits: [usize; 2],
    labels: String,
    tree: String,
    components: usize,
    /// False where equal distances let the package's neighbour search decide the edges' ends.
    edge_rows_reproducible: bool,
}

#[derive(Deserialize)]
struct Params {
    max_ranking: usize,
    metric: Metric,
    size_range: Option<[f64; 2]>,
    exclude: Vec<usize>,
    fix_outliers: bool,
}

pub(super) fn check(reference: &Path) -> Result<String> {
    let folder = reference.join("druhg");
    let index = fs::read(folder.join("cases.json")).context("cannot read druhg/cases.json")?;
    let Index { cases } = serde_json::from_slice(&index)?;
    let (mut identical, mut tied) = (0, 0);
    for case in &cases {
        let points = read_matrix(&folder.join(&case.points), case.dim)?;
        for setting in &case.settings {
            (setting.check(&folder, points.view()))
                .with_context(|| format!("{}, {}", case.name, setting.name))?;
            *if setting.edge_rows_reproducible { &mut identical } else { &mut tied } += 1;
        }
    }
    ensure!(identical + tied == SETTINGS, "found {} settings, not {SETTINGS}", identical + tied);
    check_connect(&folder)?;
    Ok(format!(
        "{identical} settings with identical edges, weights and node numbers; {tied} with ties have \
         identical sorted weights and partitions; connect finds the 3 separated groups"
    ))
}

impl Setting {
    fn check(&self, folder: &Path, points: Points<'_>) -> Result<()> {
        let Params { max_ranking, metric, size_range, ref exclude, fix_outliers } = self.params;
        let selection = Selection::new().exclude(exclude.clone()).fix_outliers(fix_outliers);
        let selection = size_range.into_iter().fold(selection, |s, [lo, hi]| s.size_range(lo, hi));
        let [low, high] = self.resolved_size_limits;
        ensure!(selection.sizes(points.len())? == (low..=high), "the size limits differ");

        let theirs = Tree::new(points.len(), read_edges(&folder.join(&self.tree))?)?;
        let labels = Reader::new().read_labels(folder.join(&self.labels))?;
        ensure!(
            theirs.relabel(&selection)?.node_labels() == labels,
            "their tree gives other labels"
        );

        let ours = Druhg::new().max_ranking(max_ranking).metric(metric).tree(points)?;
        let found = ours.relabel(&selection)?;
        ensure!(ours.components() == self.components, "the number of trees differs");
        ensure!(sorted_weights(&ours) == sorted_weights(&theirs), "the sorted weights differ");
        ensure!(*found.labels() == labels.renumbered(), "the partition differs");
        if self.edge_rows_reproducible {
            ensure!(ours.edges() == theirs.edges(), "the edges or their order differ");
            ensure!(found.node_labels() == labels, "the node numbers differ");
        }
        Ok(())
    }
}

/// The case is three groups of 200 points. Connecting them must give what the package finds when it
/// ranks 250 neighbours, enough to reach from one group to the next.
fn check_connect(folder: &Path) -> Result<()> {
    let points = read_matrix(&folder.join("separated.points.npy"), 2)?;
    let ours = Druhg::new().connect(true).fit(&points)?.into_labels();
    let theirs = Reader::new().read_labels(folder.join("separated.k250.labels.npy"))?;
    ensure!(
        ours.cluster_count() == 3 && ours == theirs.renumbered(),
        "separated, connected: the clusters are not the three groups"
    );
    Ok(())
}

fn sorted_weights(tree: &Tree) -> Vec<u64> {
    let mut bits: Vec<_> = tree.edges().iter().map(|edge| edge.weight().to_bits()).collect();
    bits.sort_unstable();
    bits
}

fn read_matrix(path: &Path, columns: usize) -> Result<PointBuf> {
    let reader = Reader::new().columns((0..columns).map(|column| column.to_string()));
    reader.read(path)?.into_points().context("a matrix of numbers")
}

fn read_edges(path: &Path) -> Result<Vec<Edge>> {
    let table = read_matrix(path, 3)?;
    let rows = table.view().rows();
    Ok(rows.map(|row| Edge::new(row.get(0) as usize, row.get(1) as usize, row.get(2))).collect())
}
