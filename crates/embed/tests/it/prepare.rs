use embed::{Preparation, PrepareError, Scaling, Umap};
use types::{DenseDistances, Metric};

use crate::sheets;

#[test]
fn the_chain_is_its_steps_in_order() {
    let (rows, umap) = (sheets(80), Umap::new().epochs(20));
    let scaling = Scaling::of(rows.view());
    let scaled = scaling.apply(rows.view()).unwrap();
    let embed = |points| Some(umap.clone().metric(Metric::Manhattan).fit(points).unwrap());
    for (standardize, embeds, points, metric) in [
        (false, false, None, Metric::Manhattan),
        (true, false, Some(scaled.clone()), Metric::Manhattan),
        (false, true, embed(&rows), Metric::Euclidean),
        (true, true, embed(&scaled), Metric::Euclidean),
    ] {
        let preparation = Preparation::new().metric(Metric::Manhattan).standardize(standardize);
        let prepared = preparation.umap(embeds.then(|| umap.clone())).run(&rows).unwrap();
        assert_eq!((prepared.metric(), prepared.kept_rows()), (metric, None));
        assert_eq!(prepared.scaling(), standardize.then_some(&scaling));
        assert_eq!(prepared.into_points(), points);
    }
}

#[test]
fn a_row_that_nothing_connects_gets_no_point() {
    let far = f64::INFINITY;
    let distances = [0.0, far, 1.0, far, 0.0, far, 1.0, far, 0.0];
    let preparation = Preparation::new().umap(Umap::new().n_neighbors(2).epochs(5));
    let prepared = preparation.run(DenseDistances::new(&distances, 3).unwrap()).unwrap();
    assert_eq!((prepared.points().unwrap().len(), prepared.kept_rows()), (2, Some(&[0, 2][..])));
}

#[test]
fn only_plain_coordinates_are_scaled() {
    let scaling = Preparation::new().standardize(true);
    let distances = DenseDistances::new(&[0.0, 1.0, 1.0, 0.0], 2).unwrap();
    assert_eq!(scaling.run(distances), Err(PrepareError::ScalingOfDistances));
    assert_eq!(scaling.metric(Metric::Haversine).check(), Err(PrepareError::ScalingOfDegrees));
}
