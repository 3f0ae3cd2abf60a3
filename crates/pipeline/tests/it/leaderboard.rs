use std::fs;

use metrics::Score;
use pipeline::{Bench, Data, Grid, Judge, Leaderboard, Ranking, ScoreSet, Sweep};
use sweep::{Algorithm, FitError, Parameter, Work};
use tempfile::tempdir;
use types::PointBuf;

use crate::suite::golden;
use crate::support::{grid, winding};

fn ranked(sweep: impl FnOnce(Sweep) -> Sweep) -> Leaderboard {
    let scores = ScoreSet::new([Score::Ari, Score::Silhouette]);
    let ranking = Ranking::new(scores.criteria()).normalize(false);
    Leaderboard::new("title", sweep(Sweep::new(scores)).run().unwrap(), &ranking).unwrap()
}

fn pairs(name: &str) -> Leaderboard {
    let points = PointBuf::new(vec![0.0, 0.0, 4.0, 4.0], 1).unwrap();
    let data = Data::new(name, points).with_truth(vec![0, 0, 1, 1].into()).unwrap();
    let dbscan = grid("dbscan", &[("eps", &[5.0, 1e-7]), ("min_samples", &[2.0])]);
    ranked(|sweep| sweep.data(data).grid(dbscan).grid(grid("kmeans", &[("k", &[9.0])])))
}

#[test]
fn the_tables_are_as_documented() {
    let (leaderboard, folder) = (pairs("pairs"), tempdir().unwrap());
    let mut results = leaderboard.results_csv();
    for seconds in leaderboard.results().rows().iter().filter_map(|row| row.seconds()) {
        results = results.replace(&format!("{seconds:.6}"), "0.25");
    }
    assert_eq!(results, include_str!("../golden/results.csv"));

    assert_eq!(leaderboard.ranking_csv(), include_str!("../golden/ranking.csv"));

    leaderboard.write_best_labels(folder.path()).unwrap();
    let labels = fs::read_to_string(folder.path().join("labels/pairs/dbscan.csv")).unwrap();
    assert_eq!(labels, "label\n0\n0\n1\n1\n");
    assert!(!folder.path().join("labels/pairs/kmeans.csv").exists());
}

#[test]
fn a_name_stays_text_and_in_its_folder() {
    let name = "=1+1,\"/../../<script>\u{1b}";
    let (leaderboard, folder) = (pairs(name), tempdir().unwrap());
    let path = folder.path().join("results.csv");
    leaderboard.write_tables(folder.path()).unwrap();
    let first = csv::Reader::from_path(path).unwrap().into_records().next().unwrap().unwrap();
    assert_eq!(first[0], format!("'{name}"));

    leaderboard.write_best_labels(folder.path()).unwrap();
    let mut entries = fs::read_dir(folder.path().join("labels")).unwrap();
    assert!(entries.next().unwrap().unwrap().path().join("dbscan.csv").exists());
    let html = leaderboard.report().unwrap().html();
    assert!(html.contains("&lt;script&gt;") && !html.contains("/<script>"));
}

#[test]
fn an_algorithm_of_ones_own_gets_its_columns_and_its_labels() {
    #[derive(Debug)]
    struct Threshold;

    impl Algorithm for Threshold {
        fn name(&self) -> &str {
            "threshold"
        }

        fn revision(&self) -> u32 {
            1
        }

        fn parameters(&self) -> &'static [Parameter] {
            const { &[Parameter::real("at")] }
        }

        fn fit(&self, work: &mut Work<'_, '_>) -> Result<(), FitError> {
            let values = work.data().points().values();
            work.fit_each(|setting| {
                Ok(values.iter().map(|x| i32::from(Some(x) > setting.real("at"))).collect())
            })
        }
    }

    let points = PointBuf::new(vec![0.0, 1.0, 8.0, 9.0], 1).unwrap();
    let data = Data::new("line", points).with_truth(vec![0, 0, 1, 1].into()).unwrap();
    let grid = Grid::of(Threshold).axis("at", [0.5, 4.0]).unwrap();
    let (leaderboard, folder) = (ranked(|sweep| sweep.data(data).grid(grid)), tempdir().unwrap());
    let ranking = leaderboard.ranking_csv();
    assert!(
        ranking.starts_with("dataset,algorithm,at,rank") && ranking.contains("line,threshold,4,1,")
    );
    assert!(leaderboard.report().unwrap().html().contains("at=4"));
    leaderboard.write_best_labels(folder.path()).unwrap();
    let labels = fs::read_to_string(folder.path().join("labels/line/threshold.csv")).unwrap();
    assert_eq!(labels, "label\n0\n0\n1\n1\n");
}

#[test]
fn seeds_are_averaged_so_that_luck_does_not_win() {
    let kmeans = grid("kmeans", &[("k", &[7.0]), ("n_init", &[1.0])]);
    let leaderboard = ranked(|sweep| sweep.data(winding(1, 100, 2)).grid(kmeans).seeds([1, 2]));
    let [first, second] = leaderboard.results().rows() else { panic!("a row for each seed") };
    let (first, second) = (first.scores()[0].unwrap(), second.scores()[0].unwrap());
    assert_ne!(first, second);
    let candidates: Vec<_> = leaderboard.ranked("winding_1").collect();
    assert_eq!((candidates.len(), candidates[0].scores()[0]), (1, Some((first + second) / 2.0)));
}

#[test]
fn the_reports_tell_of_shared_times_and_failures() {
    let leaderboard = Bench::new(golden()).run().unwrap();
    let html = leaderboard.report().unwrap().html();
    for part in ["shared out", "Failed settings", "only 6 points", "Quality against time", "truth"]
    {
        assert!(html.contains(part), "{part}");
    }
    assert!(leaderboard.to_string().contains("shared out"));
    assert!(!pairs("pairs").to_string().contains("shared out"));
    let top = leaderboard.top_report(2).unwrap().html();
    assert!(top.contains("#2: ") && !top.contains("#3: "));
}
