//! Centroids, medoids and the members ranked by them.

use hdbscan_tree::{Center, Clustering, Error, Ranking};
use spatial::Space;
use types::{DenseDistances, Input, Metric, Monitor, PointBuf, SparseDistances};

use crate::data::{assert_close, blobs, cluster, hdbscan, line, shuffled};

fn rank<'a>(
    flat: &Clustering,
    input: impl Into<Input<'a>>,
    metric: Metric,
    center: Center,
) -> Vec<Ranking> {
    flat.rank_members(input, metric, center, &Monitor::new()).unwrap()
}

#[test]
fn members_rank_by_distance_to_the_weighted_centroid() {
    let points = line(&[0.0, 1.0, 5.0, 50.0, 51.0, 500.0]);
    let flat = cluster(&hdbscan(2, 1), points);
    let rankings = rank(&flat, points, Metric::Euclidean, Center::Centroid);
    assert_close(rankings[0].center().unwrap(), &[(1.0 + 5.0 / 4.0) / 2.25]);
    assert_eq!(rankings[0].closest(2).map(|member| member.row()).collect::<Vec<_>>(), [1, 0]);
    let furthest: Vec<f64> = rankings[0].furthest(9).map(|member| member.distance()).collect();
    assert_close(&furthest, &[4.0, 1.0, 0.0]);
    assert_eq!((rankings.len(), rankings[1].members().len()), (2, 2));
}

#[test]
fn the_medoid_has_the_least_weighted_sum() {
    let cases = [(Metric::Euclidean, 2), (Metric::Manhattan, 3), (Metric::Haversine, 2)];
    let cases = cases.into_iter().chain([(Metric::Cosine, 4), (Metric::Euclidean, 20)]);
    for (seed, (metric, dim)) in (0..10).zip(cases.cycle()) {
        let points = blobs(seed, 400, dim);
        let flat = cluster(&hdbscan(20, 5), points.view());
        let (space, weights) = (Space::new(&points, metric).unwrap(), flat.probabilities());
        for (rows, ranking) in
            flat.members().iter().zip(rank(&flat, &points, metric, Center::Medoid))
        {
            let sum =
                |&a: &usize| rows.iter().map(|&b| weights[b] * space.distance(a, b)).sum::<f64>();
            let medoid = ranking.medoid().unwrap();
            assert_close(&[sum(&medoid)], &[rows.iter().map(sum).fold(f64::INFINITY, f64::min)]);
            assert_eq!(ranking.members().len(), rows.len());
            assert!(ranking.members().is_sorted_by_key(|member| member.distance()));
            assert!(
                ranking.members().iter().all(|m| m.distance() == space.distance(medoid, m.row()))
            );
        }
    }
}

#[test]
fn shuffling_the_rows_changes_no_representative() {
    for (seed, center) in (0..8).zip(
        [Center::Centroid, Center::Centroid, Center::Medoid, Center::Medoid].into_iter().cycle(),
    ) {
        let described = |points: &PointBuf| {
            let flat = cluster(&hdbscan(5, 3), points.view());
            let describe = |ranking: Ranking| {
                let members =
                    ranking.members().iter().flat_map(|m| points.view().row(m.row()).iter());
                let all = ranking.center().unwrap().iter().copied().chain(members);
                all.map(f64::to_bits).collect::<Vec<_>>()
            };
            let mut all: Vec<_> =
                rank(&flat, points, Metric::Euclidean, center).into_iter().map(describe).collect();
            all.sort();
            all
        };
        let points = blobs(seed, 300, 2);
        assert_eq!(described(&points), described(&points.view().select(shuffled(seed, 300))));
    }
}

#[test]
fn a_full_matrix_has_medoids_and_nothing_else_does_without_coordinates() {
    let values = [0.0_f64, 1.0, 2.0, 10.0, 12.0, 11.0];
    let entries: Vec<f64> = values.iter().flat_map(|a| values.map(|b| (a - b).abs())).collect();
    let matrix = DenseDistances::new(&entries, 6).unwrap();
    let flat = hdbscan(3, 1).fit(matrix).unwrap();
    let rankings = rank(&flat, matrix, Metric::Euclidean, Center::Medoid);
    assert_eq!([rankings[0].medoid(), rankings[1].medoid()], [Some(1), Some(5)]);

    let error = |input: Input, metric, center| {
        flat.rank_members(input, metric, center, &Monitor::new()).unwrap_err()
    };
    let (sparse, cosine) = (SparseDistances::new(6, []).unwrap(), Metric::Cosine);
    assert_eq!(error(matrix.into(), cosine, Center::Centroid), Error::CentroidOfDistances);
    assert_eq!(error((&sparse).into(), cosine, Center::Medoid), Error::MedoidOfSparse);
    assert_eq!(
        error(line(&values).into(), cosine, Center::Centroid),
        Error::CentroidMetric(cosine)
    );
    assert!(matches!(error(line(&[]).into(), cosine, Center::Medoid), Error::Length { .. }));
}
