use crate::sandbox::Sandbox;

/// The labels of `rows`, which are parted by spaces.
fn labels(rows: &str, flags: &str) -> Vec<i32> {
    let sandbox = Sandbox::new();
    let command = format!("cluster dbscan in.csv {flags}");
    let output = sandbox.write("in.csv", rows.replace(' ', "\n")).run(&command);
    output.lines().skip(1).map(|line| line.split(',').next().unwrap().parse().unwrap()).collect()
}

fn refusal(rows: &str, flags: &str) -> String {
    let sandbox = Sandbox::new();
    sandbox
        .write("in.csv", rows.replace(' ', "\n"))
        .refusal(&format!("cluster dbscan in.csv {flags}"))
}

#[test]
fn labels_come_with_the_core_mask_and_on_request_the_input() {
    let sandbox = Sandbox::new();
    sandbox.write("in.csv", "id,x,label\n007,0,a\n008,1,a\n009,2,a\n010,9.5,=b\n");
    let command = "cluster dbscan in.csv --eps 1 --min-samples 3";
    assert_eq!(sandbox.run(command), "label,core\n0,0\n0,1\n0,0\n-1,0\n");
    assert_eq!(
        sandbox.run(&format!("{command} --keep-columns --border noise")),
        "label,core,id,x,input_label\n-1,0,007,0,a\n0,1,008,1,a\n-1,0,009,2,a\n-1,0,010,9.5,'=b\n"
    );
}

#[test]
fn wangs_command_line_works() {
    let sandbox = Sandbox::new();
    sandbox.write("points", "pbbs_sequencePoint2d\n0 0\n0 1\n5 5\n");
    sandbox.run("cluster dbscan -eps 1 -minpts 2 -o clusters.txt points");
    assert_eq!(sandbox.read("clusters.txt"), "cluster-id\n0\n0\n-1\n");
}

/// The rows of the hard cases that give an eps, and their labels.
const HARD_CASES: [(&str, &str, &[i32]); 6] = [
    ("0,0 1e10,0 2e10,0", "--eps 1e-3 --min-samples 2", &[-1, -1, -1]),
    ("0,0 1e10,0 2e10,0", "--eps 1e-300 --min-samples 2", &[-1, -1, -1]),
    ("1700000000 1700000001 1700000002 1700000050", "--eps 1 --min-samples 2", &[0, 0, 0, -1]),
    ("0 1 2 3 13 23 24 25 26", "--eps 10 --min-samples 4", &[0, 0, 0, 0, 0, 1, 1, 1, 1]),
    ("x,w 0,5 10,1", "--eps 1 --weights w", &[0, -1]),
    ("0,179.999 0,-179.999", "--eps 300 --min-samples 2 --metric haversine", &[0, 0]),
];

#[test]
fn hard_cases_keep_their_labels_beside_a_row_that_is_not_finite() {
    for (rows, flags, expected) in HARD_CASES {
        assert_eq!(labels(rows, flags), expected, "{rows}");
        for value in ["nan", "inf", "-inf"] {
            let row = if rows.contains(',') { format!("1,{value}") } else { value.to_owned() };
            let rows = format!("{rows} {row}");
            let message = refusal(&rows, flags);
            let place = format!("line {}, column", rows.split(' ').count());
            assert!(message.contains(&place) && message.contains("--skip-invalid"), "{message}");
            assert_eq!(
                labels(&rows, &format!("{flags} --skip-invalid")),
                [expected, &[-1]].concat()
            );
        }
    }
}

#[test]
fn tiny_inputs_are_empty_or_noise() {
    assert_eq!(labels("x,y", ""), [0; 0]);
    assert_eq!(labels("1.5,2", ""), [-1]);
    assert_eq!(labels("1.5,2 1.5,2", ""), [-1, -1]);
    assert!(refusal("", "").contains("no table"));
    assert!(refusal("label 1 2", "").contains("no column"));
}

#[test]
fn distances_may_be_a_matrix_or_a_list() {
    let flags = "--metric precomputed --eps 1 --min-samples 2";
    assert_eq!(labels("0,1,5 1,0,inf 5,inf,0", flags), [0, 0, -1]);
    assert_eq!(labels("i,j,distance 0,1,1 3,4,0.5 1,2,7", flags), [0, 0, -1, 1, 1]);
    assert!(refusal("0,1,5 1,0,4", flags).contains("square"));
    assert!(refusal("0,1,5 2,0,4 5,4,0", flags).contains("symmetric"));
    assert!(refusal("0,-1 -1,0", flags).contains("0 or more"));
}

#[test]
fn standardizing_evens_out_the_axes() {
    let rows = "0,0,7 0,1000,7 1,2000,7 1,3000,7";
    assert_eq!(labels(rows, "--eps 0.9 --min-samples 2 --standardize"), [0, 0, 1, 1]);
    assert_eq!(labels(rows, "--eps 0.89 --min-samples 2 --standardize"), [-1; 4]);
    assert!(refusal(rows, "--standardize --metric haversine").contains("--standardize"));
}

#[test]
fn a_row_is_blamed_by_its_place_in_the_file() {
    assert!(refusal("1,1 nan,1 0,0", "--metric cosine --skip-invalid").contains("row 2 "));
    assert!(refusal("0,0.5 120,0", "--metric haversine").contains("latitude 120"));
}

#[test]
fn a_useless_result_comes_with_an_eps_that_works() {
    let sandbox = Sandbox::new();
    let point = |at: i32| format!("{},{}\n", at % 10 * 3 + at / 100 * 200, at / 10 % 10 * 3);
    sandbox.write("in.csv", (0..300).map(point).collect::<String>());
    for (eps, verdict) in [("0.1", "every point is noise"), ("1000", "only one cluster")] {
        let notes = sandbox.notes(&format!("cluster dbscan in.csv --eps {eps}"));
        assert!(notes.contains(verdict), "{notes}");
        let likely = notes.split_once("try --eps ").unwrap().1.split(' ').next().unwrap();
        let notes = sandbox.notes(&format!("cluster dbscan in.csv --eps {likely}"));
        assert!(notes.contains("3 clusters") && !notes.contains("try"), "{notes}");
    }
    assert_eq!(sandbox.notes("cluster dbscan in.csv --quiet"), "");
}
