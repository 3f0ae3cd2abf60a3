//! `--approximate`, in every command and suite that takes it.

use crate::sandbox::Sandbox;

const NOTE: &str = "the approximate neighbours have a recall of";

/// Three far-apart clusters, with enough rows and axes to be searched approximately.
fn vectors() -> Sandbox {
    let sandbox = Sandbox::new();
    let value = |row: usize, axis: usize| {
        let waves = (1..=3).map(|wave| ((row * row * wave) as f64 + (axis * wave) as f64).sin());
        format!("{:.3}", waves.sum::<f64>() + (row % 3 * 10) as f64)
    };
    let line = |row| Vec::from_iter((0..32).map(|axis| value(row, axis))).join(",") + "\n";
    sandbox.write("in.csv", String::from_iter((0..4200).map(line)));
    sandbox
}

#[test]
fn hdbscan_finds_the_clusters_and_its_model_says_that_it_is_approximate() {
    let sandbox = vectors();
    let fit = "cluster hdbscan in.csv --min-cluster-size 1000 --min-samples 10 --approximate";
    assert!(sandbox.notes(&format!("{fit} --save-model m -o labels.csv")).contains(NOTE));
    let labels = sandbox.read("labels.csv");
    let first_column = labels.lines().skip(1).map(|line| &line[..1]);
    assert_eq!(String::from_iter(first_column), "012".repeat(1400));
    assert_eq!(sandbox.run(&format!("{fit} --threads 3")), labels);

    assert_eq!(sandbox.run("predict m in.csv"), labels);
    assert!(sandbox.notes("inspect m --summary").contains("fitted on approximate neighbours"));
}

#[test]
fn druhg_connects_its_forest() {
    let sandbox = vectors();
    let fit = "cluster druhg in.csv --connect --size-range 1000,1400";
    let notes = sandbox.notes(&format!("{fit} --approximate --recall 0.99 -o labels.csv"));
    assert!(notes.contains(NOTE), "{notes}");
    assert_eq!(sandbox.read("labels.csv"), format!("label\n{}", "0\n1\n2\n".repeat(1400)));
}

#[test]
fn with_umap_the_flag_is_for_the_embedding() {
    let umap = "in.csv --umap 2 --umap-epochs 5 --approximate";
    for command in ["cluster hdbscan", "cluster dbscan"] {
        let notes = vectors().notes(&format!("{command} {umap}"));
        assert!(notes.contains(NOTE) && !notes.contains("searching exactly"), "{notes}");
    }
}

#[test]
fn a_model_of_an_embedding_says_whether_it_is_approximate() {
    let sandbox = Sandbox::new();
    sandbox.run("generate clusgen -c -C 3 -P 40 -D 3 --output in.csv");
    for flag in ["", "--approximate"] {
        sandbox.run(&format!("cluster hdbscan in.csv --umap 2 --save-model model {flag}"));
        assert_eq!(sandbox.notes("inspect model").contains("--approximate"), !flag.is_empty());
    }
}

#[test]
fn small_input_is_searched_exactly_and_tune_repeats_the_flags() {
    let sandbox = Sandbox::new();
    sandbox.run("generate clusgen -c -C 3 -P 40 -D 3 --output in.csv");
    let fit = "cluster hdbscan in.csv";
    assert!(sandbox.notes(&format!("{fit} --approximate")).contains("searching exactly"));
    assert_eq!(sandbox.run(&format!("{fit} --approximate")), sandbox.run(fit));

    let flags = "--umap 2 --umap-epochs 50 --approximate --recall 0.9 --approximate-seed 4";
    assert!(sandbox.run(&format!("tune in.csv --algorithms hdbscan {flags}")).contains(flags));
}

#[test]
fn flags_that_would_do_nothing_are_refused_before_the_input_is_read() {
    for (command, cause) in [
        ("cluster dbscan absent.csv --approximate", "would do nothing"),
        ("cluster hdbscan absent.csv --recall 0.9", "--approximate"),
        ("cluster druhg absent.csv --approximate --recall 96", "at most 1"),
        ("cluster gmm absent.csv -k 2 --umap 2 --approximate --recall 0", "above 0"),
    ] {
        let message = Sandbox::new().refusal(command);
        assert!(message.contains(cause), "{command}: {message}");
    }
}

#[test]
fn suites_take_it_for_algorithms_and_embeddings() {
    let sandbox = vectors();
    let data = "scores = ['ch']\n[[dataset]]\nfile = 'in.csv'";
    for (keys, algorithm) in [
        ("", "'hdbscan'\napproximate = true\nrecall = 0.9"),
        ("", "'druhg'\napproximate = true\napproximate_seed = 1"),
        ("umap = 2\numap_epochs = 5\napproximate = true", "'hdbscan'"),
    ] {
        sandbox.write("suite.toml", format!("{data}\n{keys}\n[[algorithm]]\nname = {algorithm}"));
        let notes = sandbox.notes("bench suite.toml");
        assert!(notes.contains(NOTE), "{algorithm}: {notes}");
    }
}
