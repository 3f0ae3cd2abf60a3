//! New rows in a fitted embedding.

use embed::{Error, Preparation, PrepareError, Umap, UmapModel};
use spatial::{Index, Space};
use types::{Metric, Monitor, PointBuf, Points};

use crate::sheets;

fn fit(preparation: Preparation, rows: &PointBuf) -> UmapModel {
    let prepared = preparation.umap(Umap::new().epochs(100)).run(rows).unwrap();
    let model = prepared.model(rows.view()).unwrap();
    assert_eq!(prepared.into_points().unwrap(), model.embedding().to_buf());
    model
}

fn transform(model: &UmapModel, rows: &PointBuf) -> PointBuf {
    model.transform(rows.view(), &Monitor::new()).unwrap()
}

#[test]
fn a_fitted_row_gets_its_fitted_point() {
    let rows = sheets(90).view().select((0..90).flat_map(|row| [row, row / 3]));
    for (metric, standardize) in [(Metric::Cosine, false), (Metric::Manhattan, true)] {
        let model = fit(Preparation::new().metric(metric).standardize(standardize), &rows);
        assert!(transform(&model, &rows) == model.embedding().to_buf(), "{metric}");
    }
}

#[test]
fn new_rows_land_among_their_neighbours() {
    let all = sheets(800);
    let (rows, new) = (all.view().select(0..600), all.view().select(600..800));
    let model = fit(Preparation::new(), &rows);
    let nearest = |fitted: Points<'_>, new: &PointBuf, k| {
        let index = Index::new(Space::new(fitted, Metric::Euclidean).unwrap());
        index.neighbours_of(new.view(), k, &Monitor::new()).unwrap()
    };
    let before = nearest(rows.view(), &new, 20);
    let after = nearest(model.embedding(), &transform(&model, &new), 10);
    let kept = |row| after.rows(row).iter().filter(|to| before.rows(row).contains(to)).count();
    let share = (0..200).map(kept).sum::<usize>() as f64 / 2000.0;
    assert!(share > 0.9, "{share}");
}

#[test]
fn neither_the_batch_nor_the_threads_change_a_result() {
    let all = sheets(300);
    let model = fit(Preparation::new().standardize(true), &all.view().select(0..150));
    let on = |threads, rows: &[usize]| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| transform(&model, &all.view().select(rows.iter().copied())))
    };
    let whole = on(1, &Vec::from_iter(0..300));
    for rows in [vec![], vec![299], vec![200, 3, 200], Vec::from_iter((100..300).rev())] {
        assert!(on(3, &rows) == whole.view().select(rows.iter().copied()), "{rows:?}");
    }
    // Every CPU gives these bits.
    assert_eq!(
        Vec::from_iter(whole.view().row(299).iter().map(|x| x as f32)),
        [11.856055, 6.7126102]
    );
}

#[test]
fn fewer_distinct_rows_than_neighbours_are_enough() {
    let model = fit(Preparation::new(), &sheets(1).view().select([0; 20]));
    let point = transform(&model, &sheets(2).view().select([1]));
    let fitted = model.embedding().row(0);
    assert!(point.view().row(0).iter().zip(fitted.iter()).all(|(a, b)| (a - b).abs() < 3.0));
}

#[test]
fn mistakes_are_named() {
    let rows = sheets(20);
    let unembedded = Preparation::new().standardize(true).run(&rows).unwrap();
    assert_eq!(unembedded.model(rows.view()).unwrap_err(), PrepareError::NoEmbedding);
    let prepared = Preparation::new().umap(Umap::new()).run(&rows).unwrap();
    let error = prepared.model(sheets(19).view()).unwrap_err();
    assert_eq!(error, PrepareError::OtherRows { found: 19, embedded: 20 });

    let model = prepared.model(rows.view()).unwrap();
    let error = |values: &[f64]| {
        model.transform(Points::new(values, values.len()).unwrap(), &Monitor::new()).unwrap_err()
    };
    assert_eq!(error(&[1e300; 12]), Error::UnconnectedRow { row: 0 }.into());
    let narrow = spatial::Error::Dimension { expected: 12, found: 2 };
    assert_eq!(error(&[0.0; 2]), Error::Space(narrow).into());
}
