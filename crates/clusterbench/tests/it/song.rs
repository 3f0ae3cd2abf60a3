//! `clusterbench song`: flags, messages and exit statuses. The stages are tested in `birdsong`.

use std::io::Write;
use std::process::{Output, Stdio};

use crate::sandbox::Sandbox;

const SMALL: &str = "--songs 3 --syllables 30 --frequency-bins 16 --time-bins 8";
const QUICK: &str = "--n-neighbors 10 --min-dist 0.1 --epochs 100 --min-cluster-size 10 --no-plots";
const SUMMARY: &str = "birds/robin/default/results/master_summary.csv";

fn project() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run(&format!("song example birds {SMALL}"));
    sandbox
}

fn answer(sandbox: &Sandbox, arguments: &str, input: &str) -> Output {
    let mut command = sandbox.command(arguments);
    let pipes = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = pipes.spawn().unwrap();
    _ = child.stdin.take().unwrap().write_all(input.as_bytes());
    child.wait_with_output().unwrap()
}

#[test]
fn a_made_up_bird_is_labelled_alike_on_any_thread_count() {
    let sandbox = project();
    let run = format!("song run birds {QUICK} --metrics silhouette,nmi --weights nmi=2");
    let printed = sandbox.run(&format!("{run} --threads 1"));
    assert!(printed.contains("robin: wrote 2 label files, 0 up to date"), "{printed}");
    let summary = sandbox.read(SUMMARY);
    assert!(summary.lines().nth(1).unwrap().starts_with("1.0,1.0,90,5,10,0.1,euclidean,10,"));
    assert!(
        summary.contains(",birds/robin/default/stages/04_labels/euclidean_10neighbors_0.1dist/")
    );

    assert!(sandbox.run(&run).contains("robin: wrote 0 embeddings, 1 up to date"));
    sandbox.run(&format!("{run} --threads 3 --overwrite"));
    assert_eq!(sandbox.read(SUMMARY), summary);
}

#[test]
fn outputs_that_are_out_of_date_are_read_and_then_replaced() {
    let sandbox = project();
    sandbox.run(&format!("song run birds {QUICK}"));
    let printed = sandbox.run(&format!("song run birds {QUICK} --duration-weight 1"));
    assert_eq!(printed.matches(", 0 up to date").count(), 3, "{printed}");
}

#[test]
fn a_bad_file_is_named_and_everything_else_is_done() {
    let sandbox = project();
    sandbox.run(&format!("song example birds --bird wren {SMALL}"));
    sandbox.write("birds/robin/default/stages/01_specs/syllables_torn.h5", "no HDF5");
    let output = answer(&sandbox, &format!("song run birds {QUICK}"), "");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("syllables_torn.h5"));

    let printed = sandbox.run("song compare birds");
    assert!(printed.contains("0-1000") && printed.contains("cross_bird_recommendations.csv"));
    assert_eq!(sandbox.read("birds/cross_bird_aggregated_scores.csv").lines().count(), 5);
}

#[test]
fn an_output_that_cannot_be_written_is_no_fault_of_the_input() {
    let sandbox = project();
    sandbox.write("birds/robin/default/stages/02_features", "a file in the folder's place");
    assert_eq!(answer(&sandbox, "song flatten birds", "").status.code(), Some(1));
}

#[test]
fn clearing_asks_first() {
    let sandbox = project();
    sandbox.run(&format!("song run birds {QUICK}"));
    assert_eq!(sandbox.run("song clear birds --dry-run").lines().count(), 3);
    for refusal in ["", "\n", "no\n", "yes please\n"] {
        assert_eq!(answer(&sandbox, "song clear birds", refusal).status.code(), Some(1));
        assert!(sandbox.path(SUMMARY).exists());
    }
    assert!(answer(&sandbox, "song clear birds", "Y\n").status.success());
    assert!(!sandbox.path(SUMMARY).exists());

    sandbox.run("song label birds --no-plots --algorithms kmeans -k 5");
    assert_eq!(sandbox.run("song clear birds --yes"), "removed 2 files\n");
}

#[test]
fn refusals_come_before_any_work_and_name_the_remedy() {
    let sandbox = project();
    for (arguments, expected) in [
        ("run nowhere", "no folder"),
        ("run birds/robin", "use --bird"),
        ("run birds --bird wren", "no bird `wren`"),
        ("run birds --bird ../birds", "without slashes"),
        ("run birds --run second", "the run `second`"),
        ("run birds --weights 1,2,3", "silhouette, dbi"),
        ("run birds --weights ch=2", "add it to --metrics"),
        ("run birds --scoring upstream --metrics dbcv", "use silhouette"),
        ("run birds --min-dist 2", "min_dist"),
        ("run birds -k 3", "--algorithms kmeans"),
        ("run birds --scale-durations", "--duration-weight"),
        ("embed birds", "song flatten"),
        ("label birds", "song embed"),
        ("compare birds", "song label"),
        ("example birds", "exists already"),
    ] {
        let message = sandbox.refusal(&format!("song {arguments}"));
        assert!(message.contains(expected), "{arguments}: {message}");
    }
    assert!(!sandbox.path("birds/robin/default/stages/02_features").exists());
}
