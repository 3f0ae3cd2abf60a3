//! `cluster hdbscan`, `predict` and `inspect`.

use crate::sandbox::Sandbox;

pub(crate) const FIT: &str = "cluster hdbscan in.csv --min-cluster-size 3 --min-samples 1";

/// Two groups that lie close together, and a third far away.
pub(crate) const GROUPS: [f64; 9] = [0.0, 1.0, 2.0, 5.0, 6.0, 7.0, 100.0, 101.0, 102.0];

fn line(values: &[f64]) -> Sandbox {
    let sandbox = Sandbox::new();
    let rows: String = values.iter().map(|value| format!("{value}\n")).collect();
    sandbox.write("in.csv", format!("x\n{rows}"));
    sandbox
}

/// One column of CSV output, with spaces between its cells.
#[track_caller]
pub(crate) fn column(csv: &str, name: &str) -> String {
    let mut rows = csv.lines().map(|row| row.split(',').collect::<Vec<_>>());
    let at = rows.next().unwrap().iter().position(|&found| found == name).expect(name);
    rows.map(|row| row[at]).collect::<Vec<_>>().join(" ")
}

#[track_caller]
fn numbers(csv: &str, name: &str) -> Vec<f64> {
    column(csv, name).split(' ').map(|cell| cell.parse().unwrap()).collect()
}

#[track_caller]
pub(crate) fn labels(sandbox: &Sandbox, flags: &str) -> String {
    column(&sandbox.run(&format!("{FIT} {flags}")), "label")
}

#[track_caller]
pub(crate) fn assert_refused(sandbox: &Sandbox, arguments: &str, cause: &str) {
    let message = sandbox.refusal(arguments);
    assert!(message.contains(cause), "{arguments}\n{message}");
}

#[test]
fn each_row_gets_a_label_a_probability_and_an_outlier_score() {
    let sandbox = line(&[0.0, 1.0, 2.0, 10.0, 10.25, 10.5, 50.0]);
    let csv = sandbox.run(FIT);
    assert!(csv.starts_with("label,probability,outlier_score\n"));
    assert_eq!(column(&csv, "label"), "0 0 0 1 1 1 -1");
    assert_eq!(numbers(&csv, "probability"), [1.0, 1.0, 1.0, 1.0, 1.0, 1.0, 0.0]);
    assert_eq!(numbers(&csv, "outlier_score")[6], 1.0 - 0.25 / 39.5);

    sandbox.run(&format!("{FIT} -o out.txt"));
    assert_eq!(sandbox.read("out.txt"), "cluster-id\n0\n0\n0\n1\n1\n1\n-1\n");
}

#[test]
fn the_flags_reach_the_selection() {
    let sandbox = line(&[0.0, 2.0, 4.0, 7.0, 9.0, 11.0, 100.0, 102.0, 104.0]);
    let (two, three) = ("0 0 0 0 0 0 1 1 1", "0 0 0 1 1 1 2 2 2");
    assert_eq!(labels(&sandbox, ""), two);
    assert_eq!(labels(&sandbox, "--max-cluster-size 3"), three);
    assert_eq!(labels(&sandbox, "--selection leaf"), three);
    assert_eq!(labels(&sandbox, "--selection leaf --epsilon 4"), two);
    assert_eq!(labels(&sandbox, "--selection leaf --alpha 1.5"), two);
    assert_eq!(labels(&sandbox, "--cut 3"), three);
    assert_eq!(labels(&sandbox, "--cut 3.1"), two);
    assert_eq!(labels(&sandbox, "--allow-single-cluster --epsilon 100"), "0 0 0 0 0 0 0 0 0");

    let by_samples = |flags| sandbox.run(&format!("cluster hdbscan in.csv {flags}"));
    let counted = by_samples("--min-cluster-size 3 --count-self");
    assert_eq!(counted, by_samples("--min-cluster-size 3 --min-samples 2"));
    assert_ne!(counted, by_samples("--min-cluster-size 3"));
}

#[test]
fn distances_cluster_as_points_do_but_make_no_model() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "i,j,distance\n0,1,1\n1,2,1\n0,2,1\n3,4,1\n4,5,1\n3,5,1\n");
    assert_eq!(labels(&sandbox, "--metric precomputed"), "0 0 0 1 1 1");
    assert_refused(&sandbox, &format!("{FIT} --metric precomputed --save-model m"), "coordinates");
}

#[test]
fn bad_flags_are_refused_before_anything_is_written() {
    let sandbox = line(&GROUPS);
    for (flags, cause) in [
        ("--epsilon -1", "epsilon is -1"),
        ("--alpha 0", "alpha is 0"),
        ("--max-cluster-size 2", "below the minimum"),
        ("--cut nan", "--cut is NaN"),
        ("--cut 1 --selection leaf", "cannot be used with"),
        ("--save-model in.csv", "also an input"),
        ("--linkage ./out.csv", "two outputs"),
        ("--plot a.png --condensed-tree a.png", "two outputs"),
        ("--plot-axes 0,0", "--plot"),
        ("--linkage tree.dot", "cannot be written"),
        ("--condensed-tree tree.json", "can also be .dot"),
        ("--closest 2", "--plot"),
        ("--plot a.png --center centroid --metric manhattan", "use the medoid"),
    ] {
        assert_refused(&sandbox, &format!("{FIT} -o out.csv {flags}"), cause);
        assert!(!sandbox.path("out.csv").exists(), "{flags}");
    }
}

#[test]
fn the_trees_are_written_as_their_extensions_say() {
    let sandbox = line(&[0.0, 1.0, 3.0, 10.0, 10.5, 14.5]);
    sandbox.run(&format!(
        "{FIT} --linkage links.csv --spanning-tree mst.csv --spanning-tree mst.dot \
         --spanning-tree mst.svg --condensed-tree tree.csv --condensed-tree tree.gv \
         --condensed-tree tree.svg"
    ));
    let (links, edges) = (sandbox.read("links.csv"), sandbox.read("mst.csv"));
    assert_eq!([column(&links, "left"), column(&links, "right")], ["3 0 2 5 8", "4 1 7 6 9"]);
    assert_eq!(column(&links, "size"), "2 2 3 3 6");
    assert_eq!([column(&edges, "from"), column(&edges, "to")], ["3 0 1 4 2", "4 1 2 5 3"]);
    assert_eq!(numbers(&edges, "weight"), [0.5, 1.0, 2.0, 4.0, 7.0]);
    assert_eq!(column(&sandbox.read("tree.csv"), "child_size"), "3 3 1 1 1 1 1 1");
    assert!(sandbox.read("mst.dot").contains("2 -- 3"));
    assert!(sandbox.read("tree.gv").contains("6 -> 7"));
    assert!(sandbox.read("mst.svg").contains("Minimum spanning tree: 2 clusters"));
    assert!(sandbox.read("tree.svg").contains("cluster 1"));
}

#[test]
fn the_spanning_tree_is_drawn_on_the_chosen_axes() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "u,v,w\n0,0,0.5\n1,0,2\n0,2,0\n9,9,7\n");
    sandbox.run(&format!("{FIT} --spanning-tree mst.svg --plot-axes w,u"));
    assert!(sandbox.read("mst.svg").contains(">w<"));
}

#[test]
fn the_closest_and_furthest_are_marked_on_request() {
    let sandbox = line(&GROUPS);
    sandbox.run(&format!("{FIT} --plot plain.svg --save-model m"));
    sandbox.run(&format!("{FIT} --plot marked.svg --closest 1 --furthest 1"));
    sandbox.run("inspect m --plot inspected.svg --closest 1 --furthest 1");
    let marks = |name| ["closest", "furthest"].map(|mark| sandbox.read(name).contains(mark));
    assert_eq!(marks("plain.svg"), [false; 2]);
    assert_eq!([marks("marked.svg"), marks("inspected.svg")], [[true; 2]; 2]);
}

#[test]
fn predicting_the_fitted_rows_repeats_the_fit() {
    let sandbox = line(&GROUPS);
    for flags in ["--epsilon 4", "--standardize", "--cut 2", "--metric manhattan"] {
        let fitted = sandbox.run(&format!("{FIT} {flags} --save-model m --membership a.csv"));
        assert_eq!(sandbox.run("predict m in.csv --membership b.csv"), fitted, "{flags}");
        assert_eq!(sandbox.read("a.csv"), sandbox.read("b.csv"));
    }
    assert!(sandbox.read("a.csv").starts_with("cluster_0,cluster_1,cluster_2,noise\n"));
}

/// Posts in two groups, one of them with a gap in its coordinates.
const POSTS: &str =
    "text,u,v\na,0,50\nb,1,50\nbroken,,50\nc,3,50\nd,50,0\ne,50,2\nf,50,3\ng,500,500\n";

fn posts() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", POSTS).run(&format!("{FIT} --skip-invalid --save-model m"));
    sandbox
}

#[test]
fn new_points_are_matched_to_the_model_by_column_name() {
    let sandbox = posts();
    sandbox.write("swapped.csv", "v,age,u\n50,7.5,2\n1,,50\n").write("bare.csv", "2,50\n50,1\n");
    sandbox.write("other.csv", "p,q\n2,50\n50,1\n").write("wide.csv", "1.5,2.5,3.5\n");
    for input in ["swapped.csv", "bare.csv", "other.csv --columns p,q"] {
        assert_eq!(column(&sandbox.run(&format!("predict m {input}")), "label"), "0 1", "{input}");
    }
    assert_refused(&sandbox, "predict m other.csv", "unless --columns picks others");
    let bare = std::fs::File::open(sandbox.path("bare.csv")).unwrap();
    let csv = sandbox.command("predict m -").stdin(bare).output().unwrap().stdout;
    assert_eq!(column(&String::from_utf8(csv).unwrap(), "label"), "0 1");
    assert_refused(&sandbox, "predict m wide.csv", "3 coordinates");
    assert_refused(&sandbox, "predict in.csv bare.csv", "not an HDBSCAN model");
    assert_refused(&sandbox, "predict absent bare.csv", "absent");
    assert_refused(&sandbox, "predict m bare.csv -o m", "also an input");
}

#[test]
fn representatives_come_with_their_input_rows() {
    let sandbox = posts();
    let csv = sandbox.run("inspect m --input in.csv --show text --closest 1 --furthest 1");
    assert!(csv.starts_with("label,kind,rank,row,distance,probability,text\n"));
    assert_eq!(column(&csv, "kind"), "closest furthest closest furthest");
    assert_eq!([column(&csv, "row"), column(&csv, "text")], ["1 3 5 4", "b c e d"]);

    let csv = sandbox.run("inspect m --metric manhattan");
    assert_eq!(numbers(&csv, "distance"), [0.0, 1.0, 2.0, 0.0, 1.0, 2.0]);
    assert_eq!(numbers(&csv, "u"), [1.0, 0.0, 3.0, 50.0, 50.0, 50.0]);
    assert_eq!(column(&sandbox.run("inspect m --exemplars"), "rank"), "1 2 3 1 2 3");

    let csv = sandbox.run("inspect m --summary");
    assert_eq!([column(&csv, "size"), column(&csv, "closest_row")], ["3 3", "1 5"]);
    assert!((numbers(&csv, "u")[0] - 4.0 / 3.0).abs() < 1e-12);

    sandbox.write("ragged.csv", POSTS.replace("broken,,50", "broken,1,2,3"));
    let csv = sandbox.run("inspect m --input ragged.csv --skip-invalid --closest 1");
    assert_eq!(column(&csv, "text"), "b e");

    sandbox.write("short.csv", "text\na\n");
    assert_refused(&sandbox, "inspect m --input short.csv", "fitted on 8 rows");
    assert_refused(&sandbox, "inspect m --metric cosine --center centroid", "use the medoid");
}

#[test]
fn the_golden_model_keeps_its_columns_scaling_and_rows() {
    let golden = include_bytes!("../golden/posts-v1.model");
    let sandbox = posts();
    let fitted = sandbox.run(&format!("{FIT} --skip-invalid --standardize --save-model m"));
    assert_eq!(std::fs::read(sandbox.path("m")).unwrap(), golden);
    assert_eq!(sandbox.write("old", golden).run("predict old in.csv --skip-invalid"), fitted);

    let mut newer = golden.to_vec();
    newer[8] = 3;
    assert_refused(sandbox.write("newer", newer), "inspect newer", "version 3");
}
