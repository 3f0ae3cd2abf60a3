//! `clusterbench score`.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

fn line() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("points.csv", "x,class\n0,a\n1,a\n10,b\n500,c\n");
    sandbox.write("labels.csv", "label,other\n0,5\n0,6\n7,5\n-1,6\n");
    sandbox
}

fn scores(sandbox: &Sandbox, arguments: &str) -> Value {
    serde_json::from_str(&sandbox.run(&format!("score {arguments} --json"))).unwrap()
}

#[test]
fn noise_is_left_out_of_the_silhouette_and_said_to_be() {
    let arguments = "points.csv --labels labels.csv --metrics silhouette,ari";
    let found = scores(&line(), arguments);
    assert!((found["silhouette"].as_f64().unwrap() - (0.9 + 8.0 / 9.0) / 3.0).abs() < 1e-15);
    assert_eq!(found["ari"], 1.0);

    let text = line().run(&format!("score {arguments}"));
    let lines: Vec<_> = text.lines().collect();
    assert!(lines[0].ends_with("0.596296  without noise, 25.0 % of the rows"), "{text}");
    assert!(lines[1].ends_with("1.000000"), "{text}");
}

#[test]
fn json_keeps_the_order_asked_for_and_has_null_for_the_undefined() {
    let sandbox = line();
    sandbox.write("one.txt", "cluster-id\n0\n0\n0\n0\n");
    let text = sandbox.run("score points.csv --labels one.txt --metrics dunn,ari,dunn --json");
    assert_eq!(text, "{\"dunn\":null,\"ari\":0.0}\n");
}

#[test]
fn the_default_is_every_score_that_the_input_allows() {
    let sandbox = line();
    let count = |arguments| scores(&sandbox, arguments).as_object().unwrap().len();
    assert_eq!(count("points.csv --labels labels.csv"), 14);
    assert_eq!(count("points.csv --labels points.csv"), 8, "labels are not their own truth");

    sandbox.write("matrix.csv", "0,1,10,500\n1,0,9,499\n10,9,0,490\n500,499,490,0\n");
    assert_eq!(count("matrix.csv --metric precomputed --labels labels.csv"), 2);
    assert_eq!(count("matrix.csv --metric precomputed --labels labels.csv --dimension 1"), 3);
}

#[test]
fn labels_and_truth_come_from_any_file_or_column() {
    let arguments = "points.csv --labels labels.csv --labels-column other --truth labels.csv";
    assert_eq!(scores(&line(), &format!("{arguments} --metrics fmi")), json!({"fmi": 0.0}));
}

#[test]
fn a_skipped_row_takes_its_label_with_it() {
    let sandbox = Sandbox::new();
    sandbox.write("points.csv", "x\n0\nnan\n1\n10\n12\n").write("l.csv", "label\n0\n1\n0\n1\n1\n");
    let found = scores(&sandbox, "points.csv --skip-invalid --labels l.csv --metrics dunn");
    assert_eq!(found, json!({"dunn": 4.5}));
}

#[test]
fn refusals_name_the_remedy() {
    let sandbox = line();
    sandbox.write("bare.csv", "x\n0.5\n1\n10\n500\n").write("short.csv", "label\n0\n0\n");
    for (arguments, expected) in [
        ("bare.csv --labels labels.csv --metrics ari", "--truth FILE"),
        ("bare.csv --labels short.csv", "short.csv"),
        ("bare.csv --labels labels.csv --metrics sillhouette", "use ari, nmi"),
        ("bare.csv --labels labels.csv --noise keep", "label, drop or singletons"),
    ] {
        let message = sandbox.refusal(&format!("score {arguments}"));
        assert!(message.contains(expected), "{message}");
    }
}
