//! Prediction and soft membership.

use hdbscan_tree::{Error, Limits, Model, Selection};
use spatial::Space;
use types::{DenseDistances, Metric, Monitor, PointBuf, Points};

use crate::data::{assert_close, blobs, cluster, hdbscan, line, shuffled, single};

/// Models of the same points under each kind of selection.
pub(crate) fn models(points: &PointBuf, metric: Metric) -> Vec<Model> {
    let tree = hdbscan(5, 3).metric(metric).tree(points).unwrap().condense(5).unwrap();
    let edges = tree.hierarchy().edges();
    let weight = edges[edges.len() * 9 / 10].weight();
    let flats = [
        tree.select(Selection::ExcessOfMass),
        tree.select(Selection::Leaf),
        tree.select_within(Selection::Leaf, Limits::new().epsilon(weight)).unwrap(),
        tree.select_within(Selection::Leaf, single().epsilon(1e12)).unwrap(),
        tree.cut(weight).unwrap(),
    ];
    flats.into_iter().map(|flat| Model::new(points.clone(), flat).unwrap()).collect()
}

#[track_caller]
pub(crate) fn assert_sound_membership(model: &Model, points: Points<'_>) {
    let membership = model.membership(points, &Monitor::new()).unwrap();
    let prediction = model.predict(points, &Monitor::new()).unwrap();
    assert_eq!(membership.columns(), model.clustering().cluster_count() + 1);
    assert_eq!(membership.rows().len(), points.len());
    for (at, row) in membership.rows().enumerate() {
        assert_close(&[row.iter().sum()], &[1.0]);
        assert!(row.iter().all(|share| (0.0..=1.0).contains(share)), "{row:?}");
        let (noise, shares) = row.split_last().unwrap();
        if let Ok(label) = usize::try_from(prediction.labels()[at]) {
            assert_eq!(shares.iter().filter(|&&share| share >= shares[label]).count(), 1);
            assert_close(&[1.0 - noise], &[prediction.probabilities()[at]]);
        }
    }
}

/// The same blobs, split into points to fit and new ones.
fn old_and_new(seed: u64, dim: usize) -> (PointBuf, PointBuf) {
    let all = blobs(seed, 260, dim);
    (all.view().select(0..200), all.view().select(200..260))
}

#[test]
fn fitted_points_get_their_fitted_results() {
    let metrics = [Metric::Euclidean, Metric::Cosine, Metric::Haversine, Metric::Minkowski(3.0)];
    for (seed, (metric, dim)) in (0..).zip(metrics.into_iter().zip([40, 3, 2, 2])) {
        for model in models(&blobs(seed, 200, dim), metric) {
            let (flat, found) =
                (model.clustering(), model.predict(model.points(), &Monitor::new()).unwrap());
            assert_eq!(found.labels(), flat.labels());
            assert_eq!(found.probabilities(), flat.probabilities());
            assert_eq!(found.outlier_scores(), flat.tree().outlier_scores());
        }
    }
}

#[test]
fn a_new_point_follows_its_nearest_neighbour_by_mutual_reachability() {
    for seed in [0, 2, 4] {
        let (all, (old, new)) = (blobs(seed, 260, 2), old_and_new(seed, 2));
        let space = Space::new(&all, Metric::Euclidean).unwrap();
        for model in &models(&old, Metric::Euclidean)[..3] {
            let (flat, tree) = (model.clustering(), model.clustering().tree());
            let expected = (200..260).map(|query| {
                let distance = |row| space.distance(query, row);
                let mut near: Vec<usize> = (0..200).collect();
                near.sort_by(|&a, &b| distance(a).total_cmp(&distance(b)));
                let cores = tree.hierarchy().core_distances();
                let weight = |row: usize| distance(row).max(distance(near[2])).max(cores[row]);
                let &anchor =
                    near[..6].iter().min_by(|&&a, &&b| weight(a).total_cmp(&weight(b))).unwrap();
                let label = flat.labels()[anchor];
                let born = |label: usize| tree.nodes()[flat.selected()[label]].birth();
                if label >= 0 && weight(anchor) < born(label as usize) { label } else { -1 }
            });
            let found = model.predict(new.view(), &Monitor::new()).unwrap();
            assert_eq!(found.labels(), &expected.collect());
        }
    }
}

#[test]
fn a_new_point_scores_by_where_it_would_leave() {
    let points = line(&[0.0, 1.0, 2.0, 12.0, 12.5, 13.0]);
    let model = Model::new(points.to_buf(), cluster(&hdbscan(3, 1), points)).unwrap();
    let found = model.predict(line(&[0.5, -4.0, -10.0, 33.0]), &Monitor::new()).unwrap();
    assert_eq!(**found.labels(), [0, 0, -1, -1]);
    assert_eq!(found.probabilities(), [1.0, 0.25, 0.0, 0.0]);
    assert_eq!(found.outlier_scores(), [0.0, 0.75, 1.0 - 0.5 / 10.0, 1.0 - 0.5 / 20.0]);

    // At 6 the exit is 4, the branches part at 10, and the exemplars are 4 and 6 away.
    let (own, other) = ((4.0_f64 / 3.0).exp() / 4.0, (10.0_f64 / 9.0).exp() / 6.0);
    let shares = model.membership(line(&[6.0]), &Monitor::new()).unwrap().into_vec();
    assert_close(&shares, &[0.25 * own / (own + other), 0.25 * other / (own + other), 0.75]);
}

#[test]
fn membership_is_sound_for_old_and_new_points() {
    for seed in 0..4 {
        let (old, new) = old_and_new(seed, 2);
        for model in models(&old, Metric::Euclidean) {
            assert_sound_membership(&model, old.view());
            assert_sound_membership(&model, new.view());
        }
    }
}

#[test]
fn the_order_of_the_fitted_rows_changes_no_bit() {
    for seed in [1, 3, 5] {
        let (old, new) = old_and_new(seed, 2);
        let mixed = old.view().select(shuffled(seed, 200));
        let results = |model: &Model| {
            let prediction = model.predict(new.view(), &Monitor::new()).unwrap();
            let mut shares = model.membership(new.view(), &Monitor::new()).unwrap().into_vec();
            shares.sort_by(f64::total_cmp);
            (prediction.labels().renumbered(), prediction.outlier_scores().to_vec(), shares)
        };
        for (a, b) in models(&old, Metric::Euclidean).iter().zip(&models(&mixed, Metric::Euclidean))
        {
            assert_eq!(results(a), results(b));
        }
    }
}

#[test]
fn mismatched_input_is_refused() {
    let model = models(&blobs(0, 50, 3), Metric::Cosine).remove(0);
    let predict =
        |values: &[f64], dim| model.predict(Points::new(values, dim).unwrap(), &Monitor::new());
    assert_eq!(predict(&[1.0, 2.0], 2), Err(Error::Dimension { given: 2, fitted: 3 }));
    assert_eq!(predict(&[0.0; 3], 3), Err(Error::Space(spatial::Error::ZeroRow { row: 0 })));
    let fewer = Model::new(blobs(0, 49, 3), model.clustering().clone());
    assert!(matches!(fewer, Err(Error::Length { len: 49, rows: 50, .. })));

    let fit = hdbscan(2, 1).fit(DenseDistances::new(&[0.0], 1).unwrap()).unwrap();
    assert_eq!(Model::new(blobs(0, 1, 1), fit).unwrap_err(), Error::ModelOfDistances);
}
