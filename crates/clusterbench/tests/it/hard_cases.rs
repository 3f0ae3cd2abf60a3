//! The hard cases that concern every algorithm. Each crate tests the values of its own.

use crate::hdbscan::{assert_refused, column};
use crate::sandbox::Sandbox;

const DENSITY_BASED: [&str; 4] = [
    "dbscan --eps 1.5 --min-samples 2",
    "hdbscan --min-cluster-size 3 --min-samples 1",
    "druhg",
    "optics --min-samples 3",
];

fn all() -> impl Iterator<Item = &'static str> {
    DENSITY_BASED.into_iter().chain(["kmeans -k 2", "gmm -k 2"])
}

/// A file of these rows, which are parted by spaces.
fn file(rows: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", rows.replace(' ', "\n"));
    sandbox
}

#[track_caller]
fn labels(rows: &str, flags: &str) -> String {
    column(&file(rows).run(&format!("cluster {flags} in.csv")), "label")
}

#[test]
fn a_row_that_is_not_finite_is_named_or_changes_nothing_else() {
    let duplicates = format!("{}{}100,100", "0,0 ".repeat(6), "5,5 ".repeat(6));
    let hdbscan = DENSITY_BASED[1];
    let particular = [
        ("0 1 2 4 6 7 8", ""),
        ("0 1 2 5 6 7 100 101 102", "--epsilon 4"),
        ("0 1 2 3 4 9", "--epsilon 100 --allow-single-cluster"),
        ("0 2 4 7 9 11 100 102 104", "--max-cluster-size 3"),
        ("0 1 2 10 10.25 10.5 50", "--standardize"),
        ("1,0 9,0.1 80,0 0,1 0.1,9 0,80", "--metric cosine"),
    ]
    .map(|(rows, flags)| (rows, format!("{hdbscan} {flags}")));
    let cases = all().map(|flags| (&*duplicates, flags.to_owned())).chain(particular);
    for ((rows, flags), value) in cases.zip(["nan", "inf", "-inf"].iter().cycle()) {
        let command = format!("cluster {flags} in.csv");
        let (row, at) =
            if rows.contains(',') { (format!("1,{value}"), 1) } else { (value.to_string(), 0) };
        let spoilt = file(&rows.replacen(' ', &format!(" {row} "), 1));
        assert_refused(&spoilt, &command, &format!("line 2, column {at}"));

        let skipped = spoilt.run(&format!("{command} --skip-invalid"));
        let mut lines: Vec<_> = skipped.lines().collect();
        assert_eq!(lines.remove(2).split(',').next(), Some("-1"), "{flags}");
        assert_eq!(lines, Vec::from_iter(file(rows).run(&command).lines()), "{flags}");
    }
}

#[test]
fn tiny_input_is_empty_noise_or_refused() {
    for (rows, noise) in [("x,y", ""), ("x,y 1.5,2", "-1"), ("x,y 1.5,2 3,4", "-1 -1")] {
        for algorithm in ["dbscan", "hdbscan", "druhg", "optics"] {
            assert_eq!(labels(rows, algorithm), noise, "{algorithm}");
        }
        for algorithm in ["kmeans", "gmm"] {
            assert_refused(&file(rows), &format!("cluster {algorithm} in.csv -k 3"), "k is 3");
        }
    }
    all().for_each(|flags| {
        assert_refused(&file("name a b"), &format!("cluster {flags} in.csv"), "no column")
    });
}

#[test]
fn a_matrix_gives_the_labels_of_its_points_unless_it_is_unsound() {
    let places = [0_i32, 1, 2, 4, 6, 7, 8];
    let points = places.map(|x| x.to_string()).join(" ");
    let matrix = places.map(|a| places.map(|b| (a - b).abs().to_string()).join(",")).join(" ");
    for flags in DENSITY_BASED {
        let precomputed = format!("{flags} --metric precomputed");
        assert_eq!(labels(&matrix, &precomputed), labels(&points, flags), "{flags}");
        for (rows, cause) in [
            ("0,1,5 1,0,4", "square"),
            ("0,1,5 2,0,4 5,4,0", "symmetric"),
            ("0,-1 -1,0", "0 or more"),
            ("0,nan nan,0", "line 1, column 1"),
        ] {
            assert_refused(&file(rows), &format!("cluster {precomputed} in.csv"), cause);
        }
    }
}

#[test]
fn directions_and_places_are_measured_and_checked() {
    let directions = "1,0 9,0.1 80,0 0,1 0.1,9 0,80";
    let places = "0,179.999 0,-179.999 0,180 0,10 0,10.001 0,10.002";
    for flags in DENSITY_BASED {
        let cosine = format!("{} --metric cosine", flags.replace("1.5", "0.1"));
        assert_eq!(labels(directions, &cosine), "0 0 0 1 1 1", "{flags}");
        assert_refused(&file("1,0.5 0,0"), &format!("cluster {cosine} in.csv"), "row 1");

        let haversine = format!("{} --metric haversine", flags.replace("1.5", "300"));
        assert_eq!(labels(places, &haversine), "0 0 0 1 1 1", "{flags}");
        assert_refused(&file("120,0.5"), &format!("cluster {haversine} in.csv"), "latitude 120");
    }
}

#[test]
fn a_large_offset_changes_no_label() {
    let rows = [0, 1, 2, 50, 51, 52].map(|x| (1_700_000_000 + x).to_string()).join(" ");
    for flags in all() {
        let labels = labels(&rows, flags);
        assert!(labels == "0 0 0 1 1 1" || labels == "1 1 1 0 0 0", "{flags}: {labels}");
    }
}

#[test]
fn a_sweep_builds_one_tree_for_each_min_samples() {
    let suite = "[[dataset]]\ngenerator='clusgen'\nn=60\n[[algorithm]]\nname='hdbscan'\n\
                 min_samples=[2,3,4]\nmin_cluster_size=[3,5,8]\nselection=['eom','leaf']";
    let sandbox = Sandbox::new();
    let log = sandbox.write("suite.toml", suite).notes("bench suite.toml --no-report --verbose");
    assert_eq!(sandbox.read("results/results.csv").lines().count(), 1 + 18);
    // One more may be built for the labels of the winner.
    assert!(matches!(log.matches("found the spanning tree").count(), 3 | 4), "{log}");
}

#[test]
fn all_noise_or_one_cluster_comes_with_a_hint() {
    let sandbox = file("0 1 2 3 4 9");
    for (flags, hint) in [
        ("dbscan --eps 0.1 --min-samples 2", "every point is noise; try --eps"),
        ("dbscan --min-samples 7", "every point is noise; try --min-samples 6"),
        ("dbscan --eps 99 --min-samples 2", "only one cluster; try --eps"),
        ("hdbscan", "every point is noise; try a smaller --min-cluster-size"),
        (
            "hdbscan --allow-single-cluster --min-cluster-size 3",
            "only one cluster; try --selection",
        ),
        ("druhg --size-range 6,6", "every point is noise; try a wider --size-range"),
        ("optics --min-samples 7", "every point is noise; try a smaller --xi"),
    ] {
        let notes = sandbox.notes(&format!("cluster {flags} in.csv"));
        assert!(notes.contains(hint), "{flags}\n{notes}");
    }
}
