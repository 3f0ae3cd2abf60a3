//! The DBSCANs that a Rust programmer would otherwise reach for, as peers for `bench-peers`.

use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Context, Result, bail};
use clap::{Parser, ValueEnum};
use linfa::traits::Transformer;
use ndarray::ArrayView2;
use rstar::RTree;
use rstar::primitives::GeomWithData;

#[derive(Clone, Copy, ValueEnum)]
enum Baseline {
    Linfa,
    Rstar,
}

#[derive(Parser)]
struct Args {
    baseline: Baseline,
    input: PathBuf,
    eps: f64,
    min_samples: usize,
}

fn main() -> Result<()> {
    let Args { baseline, input, eps, min_samples } = Args::parse();
    let data = formats::Reader::new().read(input)?;
    let points = data.points().context("the input has no coordinates")?;
    let values = Vec::from_iter(points.rows().flat_map(|row| row.iter()));

    println!("clock: start");
    let labels = match (baseline, points.dim()) {
        (Baseline::Linfa, dim) => {
            let table = ArrayView2::from_shape((points.len(), dim), &values)?;
            linfa_clustering::Dbscan::params(min_samples).tolerance(eps).transform(&table)?.to_vec()
        }
        (Baseline::Rstar, 2) => on_rstar::<2>(&values, eps, min_samples),
        (Baseline::Rstar, 3) => on_rstar::<3>(&values, eps, min_samples),
        (Baseline::Rstar, 5) => on_rstar::<5>(&values, eps, min_samples),
        (Baseline::Rstar, 7) => on_rstar::<7>(&values, eps, min_samples),
        (Baseline::Rstar, 10) => on_rstar::<10>(&values, eps, min_samples),
        (Baseline::Rstar, 50) => on_rstar::<50>(&values, eps, min_samples),
        (Baseline::Rstar, dim) => bail!("the rstar baseline is not compiled for {dim} dimensions"),
    };
    println!("clock: stop");
    black_box(labels);
    Ok(())
}

/// The algorithm as first published: one range query for each point.
fn on_rstar<const D: usize>(values: &[f64], eps: f64, min_samples: usize) -> Vec<Option<usize>> {
    let points = values.as_chunks::<D>().0;
    let entries = points.iter().enumerate().map(|(row, &point)| GeomWithData::new(point, row));
    let tree = RTree::bulk_load(entries.collect());
    let (mut labels, mut is_queued) = (vec![None; points.len()], vec![false; points.len()]);
    let (mut queue, mut near) = (Vec::new(), Vec::new());
    for seed in 0..points.len() {
        queue.extend((!is_queued[seed]).then_some(seed));
        is_queued[seed] = true;
        while let Some(row) = queue.pop() {
            near.clear();
            near.extend(tree.locate_within_distance(points[row], eps * eps).map(|to| to.data));
            if near.len() < min_samples {
                continue;
            }
            for &row in &near {
                labels[row].get_or_insert(seed);
                if !std::mem::replace(&mut is_queued[row], true) {
                    queue.push(row);
                }
            }
        }
    }
    labels
}
