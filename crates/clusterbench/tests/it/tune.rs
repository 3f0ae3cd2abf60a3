use crate::sandbox::Sandbox;

/// `points.csv`: three clusters and some noise, with the truth as its last column.
fn with_points() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(
        "generate densired -n 300 --clunum 3 --min-ratio 0.2 --min-dist 2 --ratio-noise 0.05 \
         -o points.csv",
    );
    sandbox
}

fn column(table: &str, name: &str) -> Vec<String> {
    let at = table.lines().next().unwrap().split(',').position(|it| it == name).expect(name);
    table.lines().skip(1).map(|line| line.split(',').nth(at).unwrap().to_owned()).collect()
}

#[test]
fn the_clusters_are_found_and_the_truth_plays_no_part() {
    let sandbox = with_points();
    let table = sandbox.run("tune points.csv -o seen --pdf --top 2");
    assert_eq!(table.lines().take_while(|line| !line.is_empty()).count(), 3, "{table}");
    let ranking = sandbox.read("seen/ranking.csv");
    assert!(column(&ranking, "ari")[0].parse::<f64>().unwrap() > 0.95, "{table}");
    let mut algorithms = column(&sandbox.read("seen/results.csv"), "algorithm");
    algorithms.dedup();
    assert_eq!(algorithms, ["hdbscan", "dbscan", "druhg"]);
    assert!(sandbox.read("seen/report.html").contains("<pre>clusterbench cluster "));
    assert!(sandbox.path("seen/report.pdf").exists());

    let points = sandbox.read("points.csv");
    let blind = points.lines().map(|line| format!("{}\n", line.rsplit_once(',').unwrap().0));
    sandbox.write("blind.csv", String::from_iter(blind));
    sandbox.run("tune blind.csv -o blind --no-report --threads 1");
    assert_eq!(sandbox.read("blind/labels.csv"), sandbox.read("seen/labels.csv"));
    let blind = sandbox.read("blind/ranking.csv");
    assert_eq!(column(&blind, "composite"), column(&ranking, "composite"));
    assert!(!blind.contains("ari"));
}

#[test]
fn the_printed_command_gives_the_winners_labels() {
    let sandbox = with_points();
    sandbox.write("points.csv", sandbox.read("points.csv").replacen('\n', "\n1.5,nan,0\n", 1));
    for (algorithm, flags) in [
        ("hdbscan", "--metric manhattan"),
        ("dbscan", "--standardize"),
        ("druhg", "--columns 1,0"),
        ("optics", ""),
    ] {
        let printed = sandbox.run(&format!(
            "tune points.csv --algorithms {algorithm} --skip-invalid --no-report {flags}"
        ));
        let command = printed.lines().last().unwrap().strip_prefix("clusterbench ").unwrap();
        assert!(command.starts_with(&format!("cluster {algorithm} points.csv ")), "{command}");
        let labels = column(&sandbox.read("results/labels.csv"), "label");
        assert_eq!((labels.len(), &*labels[0]), (301, "-1"));
        assert_eq!(column(&sandbox.run(command), "label"), labels, "{command}");
    }
}

#[test]
fn only_data_without_clusters_draws_a_warning() {
    let sandbox = with_points();
    sandbox.run("generate clusgen -C 1 -P 300 --seed 1 --output blob.csv");
    let warns = |file| sandbox.notes(&format!("tune {file} --no-report")).contains("warning");
    assert!(warns("blob.csv") && !warns("points.csv"));
}

#[test]
fn the_inputs_columns_can_be_kept() {
    let sandbox = Sandbox::new();
    let line = |row: usize| format!("{}.5,word{row}\n", row + row / 10 * 100);
    sandbox.write("words.csv", format!("x,text\n{}", String::from_iter((0..20).map(line))));
    sandbox.run("tune words.csv --keep-columns --no-report");
    let labels = sandbox.read("results/labels.csv");
    assert!(labels.starts_with("label,x,text\n0,0.5,word0\n"), "{labels}");
    assert!(labels.ends_with("1,119.5,word19\n"), "{labels}");
}

#[test]
fn what_cannot_be_tuned_is_refused_with_its_remedy() {
    let sandbox = with_points();
    sandbox.write("same.csv", format!("x,y\n{}", "1.5,2.5\n".repeat(30)));
    sandbox.write("one.csv", "x,y\n1.5,2.5\n").write("none.csv", "x,y\n");
    sandbox.write("matrix.csv", "0,1.5\n1.5,0\n").write("labels.csv", sandbox.read("points.csv"));
    for (arguments, remedy) in [
        ("same.csv", "no setting finds two clusters"),
        ("one.csv", "no setting finds two clusters"),
        ("none.csv", "no setting finds two clusters"),
        ("matrix.csv --metric precomputed", "needs coordinates"),
        ("points.csv --algorithms dbscam", "use dbscan, hdbscan"),
        ("labels.csv -o .", "input"),
    ] {
        let message = sandbox.refusal(&format!("tune {arguments}"));
        assert!(message.contains(remedy), "{arguments}: {message}");
    }
    assert!(!sandbox.path("results/labels.csv").exists());
    assert_eq!(sandbox.read("labels.csv"), sandbox.read("points.csv"));
}
