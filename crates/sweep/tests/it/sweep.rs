use baselines::{GaussianMixture, KMeans, Optics};
use dbscan_par::Dbscan;
use hdbscan_tree::{Hdbscan, Limits};
use metrics::{Score, Scorer};
use sweep::{Data, Error, Grid, Row, ScoreSet, Shard, Sweep, algorithm_names};
use types::{Labels, Metric, PointBuf};

use crate::support::{MIXED_ROWS, grid, mixed_sweep, on_threads, table, winding};

fn ari_sweep() -> Sweep {
    Sweep::new(ScoreSet::new([Score::Ari]))
}

/// The row's setting, fitted without the engine.
fn fresh_fit(row: &Row) -> Labels {
    let (points, metric) = (row.data().points(), row.data().metric());
    let text = |name| row.setting().get(name).map(ToString::to_string);
    let real = |name| text(name).unwrap().parse::<f64>().unwrap();
    let count = |name| real(name) as usize;
    match row.algorithm() {
        "dbscan" => {
            let dbscan = Dbscan::new(real("eps")).min_samples(count("min_samples")).metric(metric);
            let border = text("border").unwrap().parse().unwrap();
            dbscan.border(border).fit(points).unwrap().labels().clone()
        }
        "hdbscan" => {
            let mut hdbscan = Hdbscan::new().min_cluster_size(count("min_cluster_size"));
            if text("min_samples").is_some() {
                hdbscan = hdbscan.min_samples(count("min_samples")).alpha(real("alpha"));
                hdbscan = hdbscan.selection(text("selection").unwrap().parse().unwrap());
                hdbscan = hdbscan.count_self(text("count_self").unwrap() == "true");
                hdbscan = hdbscan.limits(Limits::new().epsilon(real("epsilon")));
            }
            hdbscan.metric(metric).fit(points).unwrap().labels().clone()
        }
        "optics" => {
            let optics = Optics::new().min_samples(count("min_samples")).metric(metric);
            optics.reachability(points).unwrap().labels(real("xi"), None).unwrap()
        }
        "kmeans" => KMeans::new(4).n_init(1).seed(count("seed") as u64).fit(points).unwrap(),
        _ => GaussianMixture::new(2).seed(count("seed") as u64).fit(points).unwrap(),
    }
}

#[test]
fn shared_work_gives_the_labels_and_scores_of_fresh_fits() {
    let dbscan = grid("dbscan", &[("eps", &[0.3, 0.7, 2.0]), ("min_samples", &[1.0, 4.0, 130.0])]);
    let hdbscan = grid(
        "hdbscan",
        &[
            ("min_cluster_size", &[4.0, 15.0]),
            ("min_samples", &[2.0, 6.0]),
            ("alpha", &[1.0, 1.5]),
            ("epsilon", &[0.0, 1.0]),
        ],
    );
    let hdbscan = hdbscan.axis("selection", ["eom", "leaf"]).unwrap();
    let optics = grid("optics", &[("min_samples", &[3.0, 7.0]), ("xi", &[0.05, 0.2])]);
    let centroids =
        [grid("kmeans", &[("k", &[4.0]), ("n_init", &[1.0])]), grid("gmm", &[("k", &[2.0])])];
    let sweep = ari_sweep()
        .data_with(winding(1, 100, 2), centroids.into_iter().chain([optics]))
        .data(winding(2, 150, 5).with_metric(Metric::Manhattan))
        .grid(dbscan.axis("border", ["first", "nearest", "noise"]).unwrap())
        .grid(hdbscan.axis("count_self", [false, true]).unwrap())
        .grid(grid("hdbscan", &[("min_cluster_size", &[3.0, 9.0])]))
        .seeds([5, 6]);

    let results = sweep.keep_labels(true).run().unwrap();
    assert_eq!(results.rows().len(), 2 * (27 + 64 + 2) + 4 + 4);
    for (index, row) in results.rows().iter().enumerate() {
        let labels = fresh_fit(row);
        assert_eq!(results.labels(index).unwrap(), labels, "{} {}", row.algorithm(), row.setting());
        let ari = Scorer::new().truth(row.data().truth().unwrap()).score(&labels, &[Score::Ari]);
        assert_eq!(row.scores(), [ari.unwrap().get(Score::Ari)]);
        assert_eq!(row.n_clusters(), labels.cluster_count());
        assert_eq!(row.noise_share(), labels.noise_share());
    }
}

#[test]
fn labels_that_were_not_kept_are_fitted_again() {
    let run = |keep| mixed_sweep().data(winding(1, 200, 2)).keep_labels(keep).run().unwrap();
    let (kept, refitted) = (run(true), run(false));
    for row in 2..MIXED_ROWS {
        assert_eq!(kept.labels(row).unwrap(), refitted.labels(row).unwrap());
    }
    assert!(matches!(refitted.labels(0), Err(Error::Failed { .. })));
}

#[test]
fn a_failed_setting_keeps_its_row_and_stops_no_other() {
    let results = ari_sweep()
        .data(winding(1, 60, 2))
        .grid(grid(
            "dbscan",
            &[("eps", &[-1.0, 1.0, 2.0, 3.0, 4.0, 5.0]), ("min_samples", &[0.0, 3.0])],
        ))
        .grid(grid("hdbscan", &[("min_cluster_size", &[1.0, 5.0]), ("min_samples", &[3.0])]))
        .grid(grid("kmeans", &[("k", &[61.0, 2.0])]))
        .run()
        .unwrap();
    assert_eq!(results.rows().len(), 16);
    for row in results.rows() {
        let setting = row.setting().to_string();
        let culprits = ["eps=-1", "min_samples=0", "min_cluster_size=1", "k=61"];
        let should_fail = culprits.iter().any(|culprit| setting.contains(culprit));
        assert_eq!(row.failure().is_some(), should_fail, "{setting}");
        assert_eq!(row.scores().is_empty(), should_fail);
    }
    assert!(results.rows()[14].failure().unwrap().contains("only 60 points"));
}

#[test]
fn a_failed_preparation_fails_all_that_share_it() {
    let zero_row = Data::new("zero", PointBuf::new(vec![0.0, 0.0, 1.0, 1.0], 2).unwrap());
    let results = mixed_sweep().data(zero_row.with_metric(Metric::Cosine)).run().unwrap();
    assert_eq!(results.rows().len(), MIXED_ROWS);
    assert!(results.rows().iter().all(|row| row.failure().is_some()));
}

#[test]
fn every_algorithm_gives_a_row_on_tiny_input() {
    for rows in 0..3 {
        let data = Data::new("tiny", PointBuf::new(vec![1.0; rows], 1).unwrap());
        let grids = algorithm_names().into_iter().map(|name| Grid::new(name).unwrap());
        let sweep = Sweep::new(ScoreSet::new(Score::ALL.iter().copied())).data_with(data, grids);
        let results = sweep.run().unwrap();
        assert_eq!(results.rows().len(), algorithm_names().len());
        assert!(results.rows().iter().all(|row| row.n_clusters() == 0));
    }
}

#[test]
fn the_table_is_the_same_however_it_is_scheduled() {
    let sweep = || mixed_sweep().data(winding(1, 300, 2)).data(winding(2, 300, 3));
    let alone = on_threads(1, || table(&sweep().run().unwrap()));
    assert_eq!(alone, on_threads(3, || table(&sweep().run().unwrap())));
    assert_eq!(alone, on_threads(3, || table(&sweep().side_by_side(false).run().unwrap())));
}

#[test]
fn shards_divide_the_rows_and_keep_shared_work_together() {
    let sweep = || mixed_sweep().data(winding(1, 100, 2)).data(winding(2, 100, 2));
    let mut whole = table(&sweep().run().unwrap());
    whole.sort();
    for count in [2, 3, 50] {
        let mut parts = Vec::new();
        for number in 1..=count {
            let results = sweep().shard(Shard::new(number, count).unwrap()).run().unwrap();
            let dbscan = results.rows().iter().filter(|row| row.algorithm() == "dbscan");
            assert_eq!(dbscan.count() % 8, 0);
            parts.extend(table(&results));
        }
        parts.sort();
        assert_eq!(parts, whole);
    }
    assert!(["0/2", "3/2", "1", "a/b", "1/0"].iter().all(|text| text.parse::<Shard>().is_err()));
}

#[test]
fn only_times_of_shared_work_are_marked() {
    let results = mixed_sweep().data(winding(1, 100, 2)).run().unwrap();
    for row in results.rows().iter().filter(|row| row.failure().is_none()) {
        assert_eq!(row.time_is_shared(), row.algorithm() != "kmeans");
        assert!(row.seconds().unwrap() > 0.0);
    }
}

#[test]
fn a_setting_in_two_grids_gets_one_row() {
    let whole = Grid::new("dbscan").unwrap().axis("eps", [1, 2]).unwrap();
    let sweep = ari_sweep().grid(whole).grid(grid("dbscan", &[("eps", &[2.0, 3.0])]));
    let results = sweep.data(winding(1, 50, 2)).run().unwrap();
    let settings: Vec<_> = results.rows().iter().map(|row| row.setting().to_string()).collect();
    assert_eq!(settings, ["eps=1", "eps=2", "eps=3"]);
}

#[test]
fn a_bad_grid_is_refused_with_its_remedy() {
    let message = |grid: Result<Grid, Error>| grid.unwrap_err().to_string();
    let dbscan = || Grid::new("dbscan").unwrap();
    assert!(message(Grid::new("dbsan")).contains("use dbscan, hdbscan"));
    assert!(message(dbscan().axis("epsilon", [1])).contains("it takes eps, min_samples"));
    assert!(message(dbscan().axis("min_samples", [2.5])).contains("a whole number"));
    assert!(message(dbscan().axis("min_samples", [-2])).contains("not `-2`"));
    assert!(message(dbscan().axis("eps", [f64::NAN])).contains("a finite number"));
    assert!(message(dbscan().axis("border", ["last"])).contains("one of first, nearest"));
    assert!(message(dbscan().axis("eps", [0; 0])).contains("an empty list"));
}

#[test]
fn too_many_rows_are_refused_before_any_is_made() {
    let wide = Grid::new("dbscan").unwrap().axis("eps", 1..=1000).unwrap();
    assert!(matches!(wide.clone().axis("min_samples", 1..=1001), Err(Error::TooManyRows)));
    let sweep = ari_sweep().grid(wide.axis("min_samples", 1..=600).unwrap());
    let sweep = sweep.data(winding(1, 50, 2)).data(winding(2, 50, 2));
    assert!(matches!(sweep.run(), Err(Error::TooManyRows)));
}
