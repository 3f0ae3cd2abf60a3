//! Faults that users of other clustering tools have reported.

use hdbscan_tree::{Center, Error, Hdbscan, Limits, Model, Ranking, Selection};
use spatial::Space;
use types::{DenseDistances, Labels, Metric, Monitor, PointBuf, Points, SparseDistances};

use crate::data::{assert_close, blobs, cluster, hdbscan, line, reorder, shuffled, single};
use crate::plain;

const BRIDGED: [f64; 7] = [0.0, 1.0, 2.0, 4.0, 6.0, 7.0, 8.0];
const BRIDGED_LABELS: [i32; 7] = [0, 0, 0, -1, 1, 1, 1];

fn model(params: &Hdbscan, points: Points<'_>) -> Model {
    Model::new(points.to_buf(), cluster(params, points)).unwrap()
}

fn duplicates() -> Model {
    let values = [[0.0; 12].as_slice(), &[5.0; 12], &[100.0; 2]].concat();
    model(&hdbscan(5, 4), Points::new(&values, 2).unwrap())
}

fn merged_by_epsilon() -> Model {
    let values = [0.0, 1.0, 2.0, 5.0, 6.0, 7.0, 100.0, 101.0, 102.0];
    model(&hdbscan(3, 1).limits(Limits::new().epsilon(4.0)), line(&values))
}

#[test]
fn duplicates_get_equal_and_bounded_results() {
    let model = duplicates();
    let flat = model.clustering();
    assert_eq!(**flat.labels(), [[0; 6].as_slice(), &[1; 6], &[-1]].concat());
    assert_eq!(flat.probabilities(), [[1.0; 12].as_slice(), &[0.0]].concat());
    assert_close(&flat.tree().outlier_scores(), &[[0.0; 12].as_slice(), &[18.0 / 19.0]].concat());
    assert_eq!(flat.persistence(), [1.0, 1.0]);
}

#[test]
fn heaps_of_duplicates_take_no_quadratic_time() {
    let values: Vec<f64> = (0..30_000).map(|row| f64::from(row % 2)).collect();
    let (model, monitor) = (model(&hdbscan(5, 5), line(&values)), Monitor::new());
    let beside: Vec<f64> = values.iter().map(|value| value + 0.25).collect();
    assert_eq!(
        model.predict(line(&beside), &monitor).unwrap().labels(),
        model.clustering().labels()
    );
    let shares = model.membership(line(&values), &monitor).unwrap().into_vec();
    assert_eq!(shares[..6], [1.0, 0.0, 0.0, 0.0, 1.0, 0.0]);
    let rankings =
        model.clustering().rank_members(line(&values), Metric::Euclidean, Center::Medoid, &monitor);
    assert!(rankings.unwrap().iter().map(Ranking::medoid).eq([Some(0), Some(1)]));
}

#[test]
fn a_tied_point_is_noise_in_any_order() {
    for order in (0..100).map(|seed| shuffled(seed, 7)) {
        let flat = cluster(&hdbscan(3, 1), line(&reorder(&BRIDGED, &order)));
        assert_eq!(flat.labels(), &Labels::from(reorder(&BRIDGED_LABELS, &order)).renumbered());
    }
}

#[test]
fn the_fast_tree_is_minimal() {
    let rounded = blobs(0, 500, 12).view().values().iter().map(|x| x.round() / 10.0).collect();
    let points = PointBuf::new(rounded, 12).unwrap();
    let links = plain::spanning_tree(&Space::new(&points, Metric::Euclidean).unwrap(), 5, 1.0);
    let mut weights: Vec<f64> = links.iter().map(|link| link.2).collect();
    weights.sort_by(f64::total_cmp);

    // Columns of zeros change no distance, but they do change the method of search.
    let padded = points.view().rows().flat_map(|row| row.iter().chain([0.0; 52])).collect();
    for points in [PointBuf::new(padded, 64).unwrap(), points] {
        let tree = Hdbscan::new().tree(&points).unwrap();
        assert_eq!(tree.edges().iter().map(|edge| edge.weight()).collect::<Vec<_>>(), weights);
    }
}

#[test]
fn prediction_heeds_epsilon_before_and_after_saving() {
    let fitted = merged_by_epsilon();
    let mut stored = Vec::new();
    fitted.write(&mut stored).unwrap();
    for model in [Model::read(&stored[..]).unwrap(), fitted] {
        let predict = |points| model.predict(points, &Monitor::new()).unwrap();
        assert_eq!(**model.clustering().labels(), [0, 0, 0, 0, 0, 0, 1, 1, 1]);
        assert_eq!(predict(model.points()).labels(), model.clustering().labels());
        assert_eq!(**predict(line(&[3.5, 6.5, 103.0, 900.0])).labels(), [0, 0, 1, -1]);
    }
}

#[test]
fn a_selected_root_reaches_as_far_as_epsilon() {
    let values = [0.0, 1.0, 2.0, 3.0, 4.0, 9.0];
    for selection in [Selection::ExcessOfMass, Selection::Leaf] {
        let flat =
            |limits| cluster(&hdbscan(3, 1).selection(selection).limits(limits), line(&values));
        assert_eq!(**flat(single().epsilon(100.0)).labels(), [0; 6]);
        assert_eq!(**flat(single()).labels(), [0, 0, 0, 0, 0, -1]);
        assert_eq!(**flat(Limits::new().epsilon(100.0)).labels(), [-1; 6]);
        assert_eq!(flat(single().epsilon(0.5)).cluster_count(), 0);
    }
}

#[test]
fn a_maximum_size_breaks_up_one_huge_cluster() {
    let values = [0.0, 2.0, 4.0, 7.0, 9.0, 11.0, 100.0, 102.0, 104.0];
    let count = |limits| cluster(&hdbscan(3, 1).limits(limits), line(&values)).cluster_count();
    assert_eq!(count(Limits::new()), 2);
    assert_eq!(count(Limits::new().max_cluster_size(3)), 3);
    assert_eq!(count(single().max_cluster_size(3).epsilon(500.0)), 3);
}

#[test]
fn glosh_looks_at_the_whole_subtree() {
    let flat = cluster(&hdbscan(3, 1), line(&[0.0, 1.0, 2.0, 10.0, 10.25, 10.5, 50.0]));
    assert_eq!(flat.tree().outlier_scores()[6], 1.0 - 0.25 / 39.5);
}

#[test]
fn soft_membership_sums_to_one_and_favours_the_label() {
    for model in [duplicates(), merged_by_epsilon()] {
        crate::model::assert_sound_membership(&model, model.points());
    }
}

#[test]
fn a_deep_tree_needs_no_deep_stack() {
    let starts = (0..200_000).map(f64::from).map(|i| i * i + 10.0 * i);
    let values: Vec<f64> = starts.flat_map(|x| [x, x + 1.0]).collect();
    let model = model(&hdbscan(2, 1), line(&values));
    let (flat, tree) = (model.clustering(), model.clustering().tree());
    assert_eq!(flat.cluster_count(), 200_000);
    assert_eq!(tree.outlier_scores().len(), 400_000);
    assert_eq!(tree.hierarchy().linkage().len(), 399_999);
    assert_eq!(tree.table().len(), 400_000 + 399_998);
    assert_eq!(tree.to_graph().node_count(), 399_999);
    flat.write_dot(std::io::sink()).unwrap();

    // Each of these climbs from the deepest leaf to the root.
    let far = model.predict(line(&[-1e9; 20_000]), &Monitor::new()).unwrap();
    assert_eq!(far.labels().noise_count(), 20_000);
}

#[test]
fn cosine_groups_by_direction() {
    let mut values = [1.0, 0.0, 9.0, 0.1, 80.0, 0.0, 0.0, 1.0, 0.1, 9.0, 0.0, 80.0];
    let params = hdbscan(3, 1).metric(Metric::Cosine);
    assert_eq!(**cluster(&params, Points::new(&values, 2).unwrap()).labels(), [0, 0, 0, 1, 1, 1]);
    values[4] = 0.0;
    let error = params.fit(Points::new(&values, 2).unwrap()).unwrap_err();
    assert_eq!(error, Error::Space(spatial::Error::ZeroRow { row: 2 }));
}

#[test]
fn precomputed_distances_cluster_as_points_do() {
    let matrix: Vec<f64> = BRIDGED.iter().flat_map(|a| BRIDGED.map(|b| (a - b).abs())).collect();
    let fit = hdbscan(3, 1).fit(DenseDistances::new(&matrix, 7).unwrap()).unwrap();
    assert_eq!(**fit.labels(), BRIDGED_LABELS);

    let sides = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3)].map(|(a, b)| (a, b, 1.0));
    let triangles = SparseDistances::new(6, sides).unwrap();
    for limits in [Limits::new(), single(), single().epsilon(1e9)] {
        let fit = hdbscan(3, 1).limits(limits).fit(&triangles).unwrap();
        assert_eq!(**fit.labels(), [0, 0, 0, 1, 1, 1]);
    }
}

#[test]
fn tiny_input_is_all_noise() {
    for len in 0..=5 {
        for params in [hdbscan(2, 5), hdbscan(6, 1), hdbscan(2, usize::MAX)] {
            let model = model(&params.limits(single()), line(&BRIDGED[..len]));
            let flat = model.clustering();
            assert_eq!(**flat.labels(), vec![-1; len]);
            assert_eq!(flat.probabilities(), vec![0.0; len]);
            assert!(flat.tree().outlier_scores().iter().all(|score| (0.0..=1.0).contains(score)));
            assert_eq!(flat.tree().hierarchy().linkage().len(), len.saturating_sub(1));
            let membership = model.membership(line(&[0.0, 3.3]), &Monitor::new()).unwrap();
            assert_eq!(membership.into_vec(), [1.0, 1.0]);
        }
    }
}

#[test]
fn extreme_scales_give_the_same_clusters() {
    for scale in [1e-322, 1e-300, 1e300] {
        let values = [0.0, 1.0, 2.0, 40.0, 41.0, 43.0].map(|x| x * scale);
        let model = model(&hdbscan(3, 1).metric(Metric::Manhattan), line(&values));
        assert_eq!(**model.clustering().labels(), [0, 0, 0, 1, 1, 1], "{scale:e}");
        crate::model::assert_sound_membership(&model, model.points());
    }
}
