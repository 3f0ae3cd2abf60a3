use std::fs;

use metrics::Score;
use pipeline::{Bench, Data, Judge, Leaderboard, Ranking, ScoreSet, Sweep};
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
