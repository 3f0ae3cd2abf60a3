use crate::sandbox::Sandbox;

/// Three tight groups of eight, their rows interleaved.
fn groups() -> (Sandbox, String) {
    let line = |row: usize| {
        let (group, member) = ((row % 3) as f64, (row / 3) as f64);
        format!("{},{}\n", 100.0 * group + member + 0.5, 50.0 * group * group + member % 3.0 / 4.0)
    };
    let sandbox = Sandbox::new();
    sandbox.write("points.csv", format!("x,y\n{}", String::from_iter((0..24).map(line))));
    (sandbox, format!("label\n{}", "0\n1\n2\n".repeat(8)))
}

#[test]
fn each_finds_separate_groups() {
    let (sandbox, truth) = groups();
    for flags in ["kmeans -k 3", "gmm --n-components 3", "optics --min-samples 6 --xi 0.5"] {
        assert_eq!(sandbox.run(&format!("cluster {flags} points.csv")), truth, "{flags}");
    }
}

#[test]
fn the_seed_decides_and_the_thread_count_does_not() {
    let sandbox = Sandbox::new();
    sandbox.run("generate densired -n 150 -o points.csv");
    // With many more components than clusters, each start ends in an optimum of its own.
    for algorithm in ["kmeans -k 7 --n-init 1", "gmm -k 12"] {
        let labels = |flags| sandbox.run(&format!("cluster {algorithm} points.csv {flags}"));
        let first = labels("--seed 1 --threads 1");
        assert_eq!(first, labels("--seed 1 --threads 3"), "{algorithm}");
        assert_ne!(first, labels("--seed 2"), "{algorithm}");
    }
}

#[test]
fn what_cannot_be_fitted_is_refused_with_its_remedy() {
    let (sandbox, _) = groups();
    for (flags, remedy) in [
        ("kmeans -k 25", "only 24 points"),
        ("kmeans --metric cosine", "leave out --metric"),
        ("gmm --metric manhattan", "leave out --metric"),
        ("gmm -k 0", "at least 1"),
        ("optics --xi -1", "xi is -1"),
        ("optics --min-samples 1", "at least 2"),
    ] {
        let message = sandbox.refusal(&format!("cluster {flags} points.csv -o labels.csv"));
        assert!(message.contains(remedy), "{flags}: {message}");
    }
    assert!(!sandbox.path("labels.csv").exists());
}
