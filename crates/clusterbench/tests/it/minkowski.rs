//! A high exponent, whose powers vanish or overflow at ordinary distances.

use crate::sandbox::Sandbox;

const METRIC: &str = "--metric minkowski:200";

#[test]
fn eps_is_neither_lost_nor_exceeded() {
    let sandbox = Sandbox::new();
    for (rows, eps, label) in
        [("0\n0.01\n0.02\n", 0.001, "-1,0\n"), ("0\n100\n200\n", 150.0, "0,1\n")]
    {
        sandbox.write("line.csv", rows);
        let command = format!("cluster dbscan line.csv --eps {eps} --min-samples 2 {METRIC}");
        assert_eq!(sandbox.run(&command), format!("label,core\n{}", label.repeat(3)));
    }
}

#[test]
fn on_a_line_every_algorithm_and_score_gives_what_the_manhattan_distance_does() {
    let sandbox = Sandbox::new();
    sandbox.write("labels.csv", format!("label\n{}", "0\n1\n2\n".repeat(20)));
    for scale in [1e-5, 1e4] {
        let place = |row: u32| f64::from(row % 3 * 20) + f64::from(row).sqrt();
        let rows = String::from_iter((0..60).map(|row| format!("{}\n", place(row) * scale)));
        sandbox.write("line.csv", format!("x\n{rows}"));
        for command in [
            "cluster hdbscan line.csv -o out.txt",
            "cluster druhg line.csv -o out.txt",
            "cluster optics line.csv -o out.txt",
            "score line.csv --labels labels.csv --metrics silhouette,dunn,dbcv",
        ] {
            let [found, expected] = [METRIC, "--metric manhattan"].map(|metric| {
                sandbox.run(&format!("{command} {metric}")) + &sandbox.read("out.txt")
            });
            assert_eq!(found, expected, "{command}, scale {scale}");
        }
    }
}
