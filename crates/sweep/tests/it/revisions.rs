//! A store knows an algorithm, a score or a distance by its name and revision. These tests fail
//! when results change under a revision that `revisions.txt` has on record.

use metrics::{Noise, Score, Scorer};
use spatial::Space;
use sweep::{Data, Grid, Key, ScoreSet, Sweep, algorithm_names, revised};
use types::{Labels, Metric, PointBuf};

use crate::support::{grid, winding};

const RECORD: &str = include_str!("revisions.txt");

/// Holds each name, with its revision, to its recorded fingerprint.
#[track_caller]
fn check(found: impl Iterator<Item = (String, Key)>) {
    let mut problems = Vec::new();
    for (name, fingerprint) in found {
        let line = format!("{name} {fingerprint}");
        match RECORD.lines().find(|line| line.split(' ').next() == Some(&name)) {
            Some(recorded) if recorded == line => {}
            Some(_) => problems.push(format!("{name} gives other results now: raise its revision")),
            None => problems.push(format!("add to revisions.txt: {line}")),
        }
    }
    assert!(problems.is_empty(), "\n{}", problems.join("\n"));
}

/// Plain data, and data with many ties and copies.
fn data_sets() -> [Data; 2] {
    let fine = winding(2, 200, 3);
    let rounded = fine.points().values().iter().map(|value| (value * 2.0).round() as f32 / 2.0);
    let rounded = Data::new("rounded", PointBuf::new(rounded.collect(), 3).unwrap());
    [winding(1, 300, 2), rounded.with_truth(fine.truth().unwrap().clone()).unwrap()]
}

/// The defaults, and each parameter away from its default.
fn grids(name: &str) -> Vec<Grid> {
    let flag = |grid: Grid, name| grid.axis(name, [false, true]).unwrap();
    let mut grids = match name {
        "dbscan" => {
            let sizes = grid(name, &[("eps", &[0.5, 1.0]), ("min_samples", &[3.0, 8.0])]);
            vec![sizes.axis("border", ["first", "nearest", "noise"]).unwrap()]
        }
        "hdbscan" => {
            let sizes =
                grid(name, &[("min_cluster_size", &[4.0, 150.0]), ("epsilon", &[0.0, 1.0])]);
            let tree = grid(name, &[("min_samples", &[3.0]), ("alpha", &[1.0, 1.5])]);
            vec![
                flag(sizes, "allow_single_cluster").axis("selection", ["eom", "leaf"]).unwrap(),
                flag(tree, "count_self"),
                grid(name, &[("max_cluster_size", &[30.0])]),
            ]
        }
        "druhg" => {
            let axes: [(_, &[f64]); 3] =
                [("max_ranking", &[12.0]), ("min_size", &[5.0]), ("max_size", &[0.2, 0.8])];
            vec![flag(flag(grid(name, &axes), "connect"), "fix_outliers")]
        }
        "kmeans" => vec![grid(name, &[("k", &[5.0]), ("n_init", &[1.0]), ("seed", &[1.0, 2.0])])],
        "gmm" => vec![grid(name, &[("k", &[2.0]), ("seed", &[1.0, 2.0])])],
        "optics" => vec![grid(
            name,
            &[("min_samples", &[8.0]), ("min_cluster_size", &[15.0]), ("xi", &[0.02, 0.1])],
        )],
        _ => Vec::new(),
    };
    grids.push(Grid::new(name).unwrap());
    grids
}

#[test]
fn labels_change_only_with_the_algorithms_revision() {
    check(algorithm_names().into_iter().map(|name| {
        let mut sweep = Sweep::new(ScoreSet::new([])).keep_labels(true);
        for data in data_sets() {
            sweep = sweep.data_with(data, grids(name));
        }
        let results = sweep.run().unwrap();
        let all = (0..results.rows().len()).map(|row| results.labels(row).unwrap());
        let key =
            all.fold(Key::default(), |key, labels| key.and_numbers(&labels, i32::to_le_bytes));
        (Grid::new(name).unwrap().identity().to_owned(), key)
    }));
}

#[test]
fn values_change_only_with_the_scores_revision() {
    check(Score::ALL.iter().map(|&score| {
        let mut values = Vec::new();
        for data in data_sets() {
            let truth = data.truth().unwrap();
            let mistaken = |(row, &label): (i32, _)| if row % 9 == 0 { row % 4 - 1 } else { label };
            let labels: Labels = (0..).zip(truth.iter()).map(mistaken).collect();
            let scorer = || Scorer::new().input(data.points()).truth(truth);
            let policies = [Noise::Label, Noise::Drop, Noise::Singletons];
            let scorers = policies.map(|noise| scorer().noise(noise));
            for scorer in scorers.into_iter().chain([scorer(), scorer().sample(100, 0)]) {
                let value = scorer.score(&labels, &[score]).unwrap().get(score);
                // A change in the last digits alters no ranking, and needs no new revision.
                values.push(value.map(|value| format!("{value:.9e}")));
            }
        }
        assert!(values.iter().any(Option::is_some), "{score}");
        (revised(score, score.revision()), Key::default().and(&format!("{values:?}")))
    }));
}

#[test]
fn distances_change_only_with_the_metrics_revision() {
    let names = [
        "euclidean",
        "manhattan",
        "chebyshev",
        "minkowski:3",
        "minkowski:200",
        "cosine",
        "haversine",
    ];
    check(names.into_iter().map(|name| {
        let metric: Metric = name.parse().unwrap();
        let mut distances = Vec::new();
        for unit in [1e-5, 1.0] {
            let values = (1..=40).map(|at| f64::from(at * at % 89) * unit);
            let points = PointBuf::new(values.collect(), 2).unwrap();
            let space = Space::new(&points, metric).unwrap();
            distances.extend(
                (0..20)
                    .flat_map(|a| (0..a).map(move |b| (a, b)))
                    .map(|(a, b)| space.distance(a, b)),
            );
        }
        (
            revised(metric, metric.revision()),
            Key::default().and_numbers(&distances, f64::to_le_bytes),
        )
    }));
}
