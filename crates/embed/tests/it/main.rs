//! UMAP as its users see it.

mod duplicates;
mod model;
mod prepare;

use embed::{Approximate, Error, Umap};
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use spatial::{Neighbours, Space};
use types::{DenseDistances, Metric, Monitor, PointBuf, Points};

/// Rows that take turns among four far-apart sheets, each of which is flat in 12 dimensions.
fn sheets(rows: usize) -> PointBuf {
    let mut rng = Pcg64::seed_from_u64(1);
    let point = |row: usize| {
        let along: [f64; 2] = rng.random();
        (0..12).map(move |axis| along[axis % 2] + if axis / 3 == row % 4 { 9.0 } else { 0.0 })
    };
    PointBuf::new((0..rows).flat_map(point).collect(), 12).unwrap()
}

fn nearest(points: &PointBuf, k: usize) -> Neighbours {
    Neighbours::of(&Space::new(points, Metric::Euclidean).unwrap(), k, &Monitor::new()).unwrap()
}

/// The share of each row's 10 nearest in the embedding that are among its 20 nearest in the data.
fn faithfulness(data: &PointBuf, embedding: &PointBuf) -> f64 {
    let (before, after) = (nearest(data, 20), nearest(embedding, 10));
    let kept =
        |row| after.rows(row).iter().filter(|other| before.rows(row).contains(other)).count();
    (0..after.len()).map(kept).sum::<usize>() as f64 / (10 * after.len()) as f64
}

#[test]
fn neighbours_stay_neighbours_and_sheets_stay_apart() {
    let data = sheets(600);
    for n_components in [2, 5] {
        let embedding = Umap::new().n_components(n_components).fit(&data).unwrap();
        assert_eq!(embedding.view().dim(), n_components);
        let (share, after) = (faithfulness(&data, &embedding), nearest(&embedding, 30));
        assert!(share > 0.93, "{share} in {n_components} dimensions");
        assert!((0..600).all(|row| after.rows(row).iter().all(|&to| to as usize % 4 == row % 4)));
    }
}

#[test]
fn a_larger_min_dist_packs_less_closely() {
    let data = sheets(300);
    let [tight, loose] = [0.0, 0.8].map(|min_dist| {
        let after = nearest(&Umap::new().min_dist(min_dist).fit(&data).unwrap(), 1);
        (0..300).map(|row| after.distances(row)[0]).sum::<f64>()
    });
    assert!(loose > 3.0 * tight, "{tight} and {loose}");
}

#[test]
fn the_seed_alone_decides_the_result() {
    let data = sheets(4500);
    let on = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| Umap::new().n_neighbors(5).epochs(10).seed(seed).fit(&data).unwrap())
    };
    let alone = on(1, 7);
    assert!(on(5, 7) == alone);
    assert!(on(1, 8) != alone);
}

#[test]
fn every_cpu_gives_these_bits() {
    let embedding = Umap::new().fit(&sheets(100)).unwrap();
    let last: Vec<f32> = embedding.view().row(99).iter().map(|x| x as f32).collect();
    assert_eq!(last, [15.595094, 10.833438]);
}

#[test]
fn regional_training_is_as_faithful_and_as_repeatable() {
    let (data, umap) = (sheets(10_001), Umap::new().n_neighbors(10).n_components(5));
    let search = umap.search(&data).unwrap();
    let on = |threads, umap: &Umap| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| umap.layout(&umap.graph(&search).unwrap()).unwrap())
    };
    let approximate = umap.clone().approximate(Approximate::new());
    let (full, short) = (on(2, &umap), on(1, &approximate));
    assert!(short != full && short == on(5, &approximate.clone().epochs(100)));
    let [of_full, of_short] = [&full, &short].map(|embedding| faithfulness(&data, embedding));
    assert!(of_short > of_full - 0.01, "{of_short} against {of_full}");
    assert_eq!(
        Vec::from_iter(short.view().row(10_000).iter().map(|x| x as f32)),
        [2.4851975, 10.118098, 0.29800454, 8.24454, 6.8029337]
    );

    let few = sheets(100);
    assert!(approximate.fit(&few) == umap.fit(&few));
}

#[test]
fn a_shared_search_gives_the_result_of_a_fresh_fit() {
    let data = sheets(200);
    let search = Umap::new().n_neighbors(60).search(&data).unwrap();
    for n_neighbors in [2, 17, 60] {
        let umap = Umap::new().n_neighbors(n_neighbors).epochs(20);
        assert!(umap.layout(&umap.graph(&search).unwrap()) == umap.fit(&data));
    }
    let error = Umap::new().n_neighbors(61).graph(&search).unwrap_err();
    assert_eq!(error, Error::NarrowSearch { wanted: 61, searched: 60 });
}

#[test]
fn a_matrix_embeds_like_its_points() {
    let data = sheets(80);
    let space = Space::new(&data, Metric::Manhattan).unwrap();
    let matrix: Vec<f64> = (0..6400).map(|at| space.distance(at / 80, at % 80)).collect();
    let umap = Umap::new().metric(Metric::Manhattan).epochs(20);
    assert!(umap.fit(DenseDistances::new(&matrix, 80).unwrap()) == umap.fit(&data));
}

#[test]
fn degenerate_data_is_embedded() {
    let huge = [-1e308, -1e200, 0.0, 1e-310, 1e200, 1e308];
    for values in [&[3.0; 70][..], &[0.0, 1.0], &huge, &[0.0, 0.0, 0.0, 5e-324]] {
        for n_components in [1, 2, 30] {
            let umap = Umap::new().n_neighbors(2).n_components(n_components).epochs(30);
            let embedding = umap.fit(Points::new(values, 1).unwrap()).unwrap();
            assert_eq!(embedding.view().len(), values.len());
            assert!(embedding.view().values().iter().all(|x| x.abs() < 1e3));
        }
    }
}

#[test]
fn mistakes_are_named() {
    let data = sheets(20);
    for (umap, name) in [
        (Umap::new().n_neighbors(1), "n_neighbors is 1;"),
        (Umap::new().n_neighbors(21), "only 20 rows"),
        (Umap::new().min_dist(-0.1), "min_dist"),
        (Umap::new().min_dist(1.5), "min_dist"),
        (Umap::new().min_dist(f64::NAN), "min_dist"),
        (Umap::new().spread(0.0), "spread is 0;"),
        (Umap::new().n_components(0), "n_components"),
        (Umap::new().epochs(0), "epochs"),
    ] {
        assert!(umap.fit(&data).unwrap_err().to_string().contains(name), "{name}");
    }
}

#[test]
fn training_can_be_cancelled() {
    let graph = Umap::new().graph(&Umap::new().search(&sheets(50)).unwrap()).unwrap();
    let monitor = Monitor::new();
    let handle = monitor.clone();
    let umap = Umap::new().monitor(monitor.on_progress(move |_| handle.cancel()));
    assert!(matches!(umap.layout(&graph), Err(Error::Cancelled(_))));
}

#[test]
fn given_neighbours_give_the_result_of_our_own_search() {
    let (data, umap) = (sheets(200), Umap::new().n_neighbors(10).epochs(20));
    let fit = |neighbours| umap.layout(&umap.graph(&umap.search_from(&data, neighbours)?)?);
    let ours = nearest(&data, 12);
    let rows = Vec::from_iter((0..200).flat_map(|row| ours.rows(row)).copied());
    let distances = Vec::from_iter((0..200).flat_map(|row| ours.distances(row)).copied());
    let given = Neighbours::new(12, &rows, &distances).unwrap();
    assert!(fit(&given) == umap.fit(&data));

    let (short, foreign) = (nearest(&data, 8), nearest(&sheets(100), 12));
    let too_few = spatial::Error::TooFewNeighbours { wanted: 9, listed: 8 };
    assert_eq!(fit(&short), Err(too_few.into()));
    assert_eq!(fit(&foreign), Err(spatial::Error::ForeignNeighbours { rows: 200 }.into()));
}

#[test]
fn a_search_can_be_cancelled() {
    let monitor = Monitor::new();
    monitor.cancel();
    assert!(matches!(Umap::new().monitor(monitor).search(&sheets(50)), Err(Error::Cancelled(_))));
}
