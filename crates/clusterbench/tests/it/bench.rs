use std::fs;
use std::process::Stdio;
use std::time::Duration;

use crate::sandbox::Sandbox;

const SUITE: &str = r#"
[[dataset]]
name = "walk"
generator = "densired"
n = 200
clunum = 3
ratio_noise = 0.1
vary = { seed = [1, 2] }

[[algorithm]]
name = "dbscan"
eps = [-1, 0.4, 0.8]
min_samples = [3, 6]

[[algorithm]]
name = "hdbscan"
min_cluster_size = [5, 10, 20]

[[algorithm]]
name = "kmeans"
k = 3
n_init = 1
"#;

const ROWS: usize = 20;

fn with_suite(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("suite.toml", text);
    sandbox
}

/// All that a run leaves in `folder` but for its times and reports.
fn outcome(sandbox: &Sandbox, folder: &str) -> [String; 3] {
    let results = sandbox.read(&format!("{folder}/results.csv"));
    let seconds = results.split(',').position(|name| name == "seconds").unwrap();
    let untimed = |line: &str| {
        let mut cells = Vec::from_iter(line.split(','));
        cells.remove(seconds);
        cells.join(",") + "\n"
    };
    let read = |name: &str| sandbox.read(&format!("{folder}/{name}"));
    [results.lines().map(untimed).collect(), read("ranking.csv"), read("labels/walk_2/hdbscan.csv")]
}

#[test]
fn a_suite_gives_a_leaderboard_tables_labels_and_reports() {
    let sandbox = with_suite(SUITE);
    let board = sandbox.run("bench suite.toml --pdf --top 1");
    assert!(board.starts_with("suite: 20 clusterings of 2 data sets"), "{board}");
    assert_eq!(board.lines().filter(|line| line.starts_with("walk_")).count(), 6);

    let results = sandbox.read("results/results.csv");
    let header = "dataset,algorithm,eps,min_samples,min_cluster_size,k,n_init,seed,n_clusters,\
                  noise_share,ari,nmi,seconds,status";
    assert_eq!(results.lines().next(), Some(header));
    assert_eq!(results.lines().filter(|line| line.ends_with(",ok")).count(), ROWS - 4);
    assert_eq!(results.lines().filter(|line| line.contains("failed: eps")).count(), 4);
    assert!(sandbox.read("results/report.html").contains("<h2>walk_2</h2>"));
    assert!(fs::read(sandbox.path("results/report.pdf")).unwrap().starts_with(b"%PDF"));
    assert_eq!(sandbox.read("results/labels/walk_1/kmeans.csv").lines().count(), 201);
}

#[test]
fn shards_merge_to_the_same_table_in_one_folder_or_several() {
    let sandbox = with_suite(SUITE);
    let bench = |flags: &str| sandbox.notes(&format!("bench suite.toml --no-report {flags}"));
    bench("-o whole --no-store");
    assert!(!sandbox.path("whole/store").exists());

    let mut rows = 0;
    for shard in 1..=3 {
        assert!(bench(&format!("-o part{shard} --shard {shard}/3")).contains("without --shard"));
        rows += sandbox.read(&format!("part{shard}/results.csv")).lines().count() - 1;
    }
    assert_eq!(rows, ROWS);
    assert!(bench("-o merged --merge part1,part2,part3").contains("20 of 20 rows are from"));
    assert_eq!(outcome(&sandbox, "merged"), outcome(&sandbox, "whole"));

    let start = |shard| {
        let arguments = format!("bench suite.toml --no-report --quiet -o one --shard {shard}/3");
        sandbox.command(&arguments).stdout(Stdio::null()).spawn().unwrap()
    };
    for mut job in [1, 2, 3].map(start) {
        assert!(job.wait().unwrap().success());
    }
    assert!(bench("-o one").contains("20 of 20 rows are from"));
    assert_eq!(outcome(&sandbox, "one"), outcome(&sandbox, "whole"));
}

#[cfg(unix)]
#[test]
fn a_run_that_is_killed_resumes_to_the_same_table() {
    use std::os::unix::process::ExitStatusExt;

    let sandbox = with_suite(&SUITE.replace("[5, 10, 20]", "{ from = 2, to = 60 }"));
    let has_rows = || {
        let entries = |folder| fs::read_dir(folder).into_iter().flatten().flatten();
        let mut files = entries(sandbox.path("killed/store")).flat_map(|it| entries(it.path()));
        files.any(|file| file.file_name().to_string_lossy().ends_with(".rows.json"))
    };
    let arguments = "bench suite.toml --no-report --threads 1 -o killed";
    let mut run = sandbox.command(arguments).stdout(Stdio::null()).spawn().unwrap();
    while !has_rows() && run.try_wait().unwrap().is_none() {
        std::thread::sleep(Duration::from_millis(1));
    }
    run.kill().unwrap();
    assert_eq!(run.wait().unwrap().signal(), Some(9));
    assert!(!sandbox.path("killed/results.csv").exists());

    let notes = sandbox.notes(arguments);
    assert!(notes.contains("of 132 rows are from") && !notes.contains("132 of 132"), "{notes}");
    sandbox.run("bench suite.toml --no-report --no-store -o whole");
    assert_eq!(outcome(&sandbox, "killed"), outcome(&sandbox, "whole"));
}

#[test]
fn a_users_file_and_another_tools_labels_are_scored_afresh_when_they_change() {
    let sandbox = with_suite(
        "dataset = [{ file = 'own.csv', labels = [{ tool = 'theirs', file = 'theirs.csv' }] }]\n\
         algorithm = [{ name = 'dbscan', eps = 1, min_samples = 2 }]",
    );
    let aris = || {
        sandbox.run("bench suite.toml --no-report");
        let results = sandbox.read("results/results.csv");
        let ari = |line: &str| line.rsplit(',').nth(3).unwrap().parse::<f64>().unwrap();
        Vec::from_iter(results.lines().skip(1).map(ari))
    };
    sandbox.write("own.csv", "x,class\n0.5,a\n1,a\n9,b\n9.5,b\n");
    sandbox.write("theirs.csv", "label\n0\n0\n0\n0\n");
    assert_eq!(aris(), [1.0, 0.0]);
    sandbox.write("theirs.csv", "label\n7\n7\n3\n3\n");
    assert_eq!(aris(), [1.0, 1.0]);
    sandbox.write("own.csv", "x,class\n0.5,a\n1,a\n2,b\n2.5,b\n");
    assert_eq!(aris(), [0.0, 1.0]);
}

#[test]
fn algorithms_and_data_sets_can_be_picked() {
    let sandbox = with_suite(SUITE);
    sandbox.run("bench suite.toml --no-report --algorithms kmeans,druhg --datasets walk_2");
    let results = sandbox.read("results/results.csv");
    let count = |start| results.lines().filter(|line| line.starts_with(start)).count();
    assert!(count("walk_2,druhg,") > 1);
    assert_eq!(count("walk_2,druhg,") + count("walk_2,kmeans,"), results.lines().count() - 1);
}

#[test]
fn mistakes_are_refused_with_their_remedy() {
    let sandbox = with_suite(SUITE);
    sandbox.write("newer.toml", "version = 2");
    for (arguments, remedy) in [
        ("fast", "quick, paper, scaling"),
        ("absent.toml", "absent.toml"),
        ("newer.toml", "version 2"),
        ("suite.toml --algorithms dbscam", "use dbscan, hdbscan"),
        ("suite.toml --datasets run", "use walk_1, walk_2"),
        ("suite.toml --shard 0/3", "from 1 to N"),
        ("suite.toml --merge nowhere", "no store in nowhere"),
        ("suite.toml -o suite.toml", "name of a folder"),
    ] {
        let message = sandbox.refusal(&format!("bench {arguments}"));
        assert!(message.contains(remedy), "{arguments}: {message}");
    }
}
